"""One round set up on one table: who is searched, what each subject adds, and what rules cost."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from statistics import median

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.table import Table
from sysurv_widget.rules.rule import Rule, admits
from sysurv_widget.search import score
from sysurv_widget.search.bins import sample_rows
from sysurv_widget.search.design import Design, PaperDesign, SidedDesign
from sysurv_widget.search.individual_curves import Curves, Trees
from sysurv_widget.search.questions import ask
from sysurv_widget.search.request import Direction, Request
from sysurv_widget.search.score import Evidence, Exceptionality, Lane, Score, lanes_for

# Crisp rules are judged on every subject, so the soft ones before them can do with fewer.
_MOST_TRAINING_ROWS = 10_000
_MOST_TRAINING_FEATURES = 40
_COST_SCALE, _THINNESS_COST, _CROSSING_COST = 0.7, 6.0, 2.0
_WARM_UP_TO, _COOLING_POWER = 300, 0.25
_SCREENING_CUTS = np.arange(1, 8) / 8


class Problem:
    """All but the individual curves, so that null data sets can share the costly parts."""

    # Set by `posed`. Training sees the ``rows``, weighted in ``training_parts``.
    parts: Floats
    totals: Floats
    rows: Ints
    training_parts: Floats
    trees: Trees | None
    design: Design
    typical_cost: float
    score_unit: float

    def __init__(self, table: Table, request: Request) -> None:
        self.request, self.settings = request, request.settings
        self.scope = request.within.covers(table)
        self.table = table.take(self.scope)
        banned = {*request.exclude, *request.beyond}
        self.features = np.flatnonzero([f.name not in banned for f in table.features])
        earlier = [rule.covers(table) & self.scope for rule in request.away_from]
        # A group that holds the whole scope is an ancestor, not a rival.
        nested = len(request.within) > 0
        self.earlier = [g for g in earlier if g.any() and not (nested and g[self.scope].all())]
        self.fresh: Mask = np.ones(len(self.table), dtype=bool)
        if self.settings.diversity == "distinct" and self.earlier:
            self.fresh = ~np.logical_or.reduce(self.earlier)[self.scope]
        credited = self.table.take(self.fresh)
        self.question = ask(credited, [rule.covers(credited) for rule in request.given])
        self.by_evidence = self.settings.objective == "evidence"
        self.reads_curves = self.question.reads_curves or not self.by_evidence
        self.lanes = lanes_for(request, self.question.may_cross, self.reads_curves)
        self.overlapping = self.earlier if self.settings.diversity == "adjust" else []
        self._designs: dict[bytes, Design] = {}
        self._costs: dict[str, float] = {}

    @property
    def is_empty(self) -> bool:
        return (
            not len(self.features) or not self.question.outcome.event.any() or self.fresh.sum() < 2
        )

    def posed(self, curves: Curves | None, dealt: Ints | None = None) -> Problem:
        """A copy that is ready to train. In a null data set, the outcomes were ``dealt`` anew."""
        problem, own = copy.copy(self), self.question.parts
        parts = np.zeros((score.SHARED + len(self.overlapping) + len(own), len(self.table)))
        parts[score.SIZE], parts[score.FRESH] = 1, self.fresh
        for row, members in enumerate(self.overlapping, score.SHARED):
            parts[row] = members[self.scope]
        parts[-len(own) :, self.fresh] = own if dealt is None else own[:, dealt]
        if curves is not None and self.reads_curves:
            parts[score.BELOW : score.SHARED] = self._areas(curves) * self.fresh
        problem.parts, problem.totals = parts, parts.sum(axis=1)
        problem.rows, weights = problem._training_rows()
        problem.training_parts = parts if weights is None else parts[:, problem.rows] * weights
        problem.trees = curves.trees if curves and self.reads_curves else None
        problem.design = problem._design()
        problem.typical_cost = median(map(problem.feature_cost, problem.design.features))
        problem.score_unit = float(curves.times[-1]) if curves and not self.by_evidence else 1.0
        problem.lanes = lanes_for(self.request, self.question.may_cross, problem.trees is not None)
        return problem

    @property
    def temperature(self) -> float:
        """Where training starts. More subjects can show a sharper edge, so they start colder."""
        many = max(len(self.rows) / _WARM_UP_TO, 1) if self.by_evidence else 1
        return self.settings.temperature * many**-_COOLING_POWER

    def score(self, lanes: Sequence[Lane], totals: Floats) -> Score:
        kind = Evidence if self.by_evidence else Exceptionality
        return kind(type(self.question), self.settings, lanes, totals, len(self.overlapping))

    def lanes_towards(self, direction: Direction, gamma: float | None = None) -> list[Lane]:
        """The lanes whose winner has this direction, and this size setting if there are several."""
        fitting = [
            lane for lane in self.lanes if ("any" if lane.crossing else lane.direction) == direction
        ]
        return [lane for lane in fitting if lane.gamma == gamma] or fitting or self.lanes

    def judged(
        self, lanes: Sequence[Lane], sums: Floats, cost: Floats, *, diverse: bool = True
    ) -> Floats:
        """Crisp rules' scores, lengths by lanes. Each is spared a typical condition's cost."""
        score, spared = self.score(lanes, self.totals[:, None, None]), self.typical_cost
        net = np.maximum(cost - spared, 0) + _CROSSING_COST * spared * score.crossing
        scores = score.crisp(sums, net, diverse=diverse)
        if score.crossing.any():  # Each period must beat chance by itself.
            z = self.question.evidence(sums[score.own :], score.totals[score.own :]) * score.sign
            weak = np.minimum(z[1], -z[2]) < math.sqrt(_CROSSING_COST * spared)
            scores[score.crossing & weak] = -np.inf
        return scores

    def reported_score(self, rule: Rule, lanes: Sequence[Lane]) -> float:
        """A subgroup's score, with no diversity term, so that it means the same in every round.

        The paper reports the members' mean exceptionality, in units of time.
        """
        sums = (self.parts @ rule.covers(self.table))[:, None, None]
        if self.by_evidence or self.settings.gamma == "auto":
            value = self.judged(lanes, sums, np.array(self.cost(rule)), diverse=False)
        else:
            value = self.score(lanes, sums).area(sums, False) / np.maximum(sums[score.SIZE], 1)
        return max(float(value.max()), 0.0) * self.score_unit

    def cost(self, rule: Rule) -> float:
        """About the chi-square that chance gives a rule's conditions."""
        total = 0.0
        for condition in rule if self.by_evidence else ():
            total += self.feature_cost(condition.feature)
            j = self.table.positions[condition.feature]
            feature, values = self.table.features[j], self.table.values[self.rows, j]
            if feature.kind != "categorical":
                inside = values[admits(condition, feature, values) & ~np.isnan(values)]
                below, above = (
                    (values < inside.min(initial=np.inf)).mean(),
                    (values > inside.max(initial=-np.inf)).mean(),
                )
                if len(inside) and below and above:
                    total += float(self.slice_cost(1 - below - above))
        return total

    def feature_cost(self, name: str) -> float:
        """The best of m noise statistics is near 2 log m.

        Neighbouring thresholds are much alike, so they count for far fewer than their number.
        Each level of a category counts in full.
        """
        if name not in self._costs:
            j = self.table.positions[name]
            values = self.table.values[self.rows, j]
            cuts = max(len(np.unique(values[~np.isnan(values)])) - 1, 1)
            choices = 2 * math.log(min(cuts, 3 + 2 * math.log(cuts)))
            if self.table.features[j].kind == "categorical":
                choices = cuts - 1
            self._costs[name] = _COST_SCALE * (2 + 2 * math.log(len(self.features)) + choices)
        return self._costs[name]

    def slice_cost(self, width: Floats) -> Floats:
        """The cost of a second bound. The thinner the slice, the more of them there are to try."""
        return self.typical_cost - _THINNESS_COST * np.log(np.maximum(width, 1e-3))

    def _areas(self, curves: Curves) -> Floats:
        """Below and above the curve of those alike, then those of the earlier subgroups."""
        alike = np.zeros(len(self.scope), dtype=np.intp)
        alike[self.scope] = 1
        if self.question.given:
            alike[np.flatnonzero(self.scope)[self.fresh]] = 1 + self.question.cells
        areas = np.zeros((4, len(self.scope)))
        areas[:2] = curves.areas(curves.means(alike), alike)
        share = 1.0 if self.settings.diversity == "paper" else 1 / max(len(self.earlier), 1)
        for members in self.earlier:
            areas[2:] += share * curves.areas(curves.mean(members))
        return areas[:, self.scope]

    def _training_rows(self) -> tuple[Ints, Floats | None]:
        """All rows, or a weighted sample in which rare events are all kept."""
        n = len(self.table)
        if n <= _MOST_TRAINING_ROWS or not self.by_evidence:
            return np.arange(n), None
        event = self.parts[score.SHARED + len(self.overlapping)] > 0
        events, others = np.flatnonzero(event), np.flatnonzero(~event)
        fair = _MOST_TRAINING_ROWS * len(events) // n
        with_event = events[sample_rows(len(events), max(fair, _MOST_TRAINING_ROWS // 2))]
        without = others[sample_rows(len(others), _MOST_TRAINING_ROWS - len(with_event))]
        weights = len(events) / len(with_event), len(others) / max(len(without), 1)
        return np.append(with_event, without), np.repeat(weights, [len(with_event), len(without)])

    def _design(self) -> Design:
        chosen = self.features
        if self.by_evidence and len(chosen) > _MOST_TRAINING_FEATURES:
            rank = self._marginal_evidence() if self.trees is None else self.trees.importance.copy()
            rank[[self.table.positions[c.feature] for c in self.request.start or ()]] = np.inf
            best = np.argsort(-rank[chosen], kind="stable")[:_MOST_TRAINING_FEATURES]
            chosen = np.sort(chosen[best])
        sampled = len(self.rows) < len(self.table)
        kind = SidedDesign if self.by_evidence else PaperDesign
        if sampled:
            return kind(self.table.take(self.rows), chosen.tolist(), self.settings)
        if chosen.tobytes() not in self._designs:
            self._designs[chosen.tobytes()] = kind(self.table, chosen.tolist(), self.settings)
        return self._designs[chosen.tobytes()]

    def _marginal_evidence(self) -> Floats:
        """Each feature's best z-score at a few cuts, for screening where there is no forest."""
        own = self.training_parts[score.SHARED + len(self.overlapping) :]
        best = np.zeros(len(self.table.features))
        for j, feature in enumerate(self.table.features):
            values = self.table.values[self.rows, j]
            if feature.kind == "categorical":
                groups = values == np.arange(len(feature.levels))[:, None]
            else:
                groups = (
                    values <= np.sort(values)[(_SCREENING_CUTS * len(values)).astype(int), None]
                )
            z = self.question.evidence(own @ groups.T, own.sum(axis=1, keepdims=True))
            best[j] = np.abs(z[0]).max()
        return best

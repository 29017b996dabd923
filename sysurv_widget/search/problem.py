"""One round set up on one table: who is searched, and each subject's statistics."""

from __future__ import annotations

import copy
from functools import cached_property

import numpy as np
import torch
from torch import Tensor

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.table import MOST_ONE_HOT, Feature, Table, common_levels
from sysurv_widget.forest.bins import sample_rows
from sysurv_widget.forest.individual_curves import Curves, Trees
from sysurv_widget.learner.contrasts import CONTRASTS
from sysurv_widget.learner.default_score import DefaultScore
from sysurv_widget.learner.objectives import Objective
from sysurv_widget.learner.recipes import recipe_for
from sysurv_widget.learner.settings import Direction, Restart
from sysurv_widget.learner.statistics import CREDITED, EVENTS, SIZE, Blocks, SubjectStatistics
from sysurv_widget.rules.rule import Rule, condition_on
from sysurv_widget.rules.thresholds import tidy
from sysurv_widget.search.costs import RuleCosts
from sysurv_widget.search.encoding import Encoding, PairedEncoding, Scale, SidedEncoding
from sysurv_widget.search.labels import Levels
from sysurv_widget.search.questions import ask
from sysurv_widget.search.request import Request
from sysurv_widget.search.scan import Scan
from sysurv_widget.search.shortlist import Shortlist, wide_scan

_SCREENING_CUTS = np.arange(1, 8) / 8
_N_AREAS = 4
_MOST_CELLS_AT_ONCE = 1_000_000


class Problem:
    """All but the individual curves, so that null data sets can share what is costly to set up."""

    # Set by `posed`. Training sees the subjects in ``rows``, through ``training_statistics``.
    statistics: SubjectStatistics
    rows: Ints
    training_statistics: SubjectStatistics
    trees: Trees | None
    shortlist: Shortlist | None
    encoding: Encoding
    costs: RuleCosts
    objective: Objective

    def __init__(self, table: Table, request: Request) -> None:
        self.request, self.settings = request, request.settings
        self.recipe = recipe_for(request.settings)
        self.scope = request.within.covers(table)
        self.table = table.take(self.scope)
        banned = {*request.exclude, *request.beyond}
        self.too_many_levels = [
            each.name
            for each in table.features
            if self.recipe.paired and each.has_many_levels and len(each.levels) > MOST_ONE_HOT
            if each.name not in banned
        ]
        banned.update(self.too_many_levels)
        self.features = np.flatnonzero([f.name not in banned for f in table.features])
        self.constraints = request.constraints
        earlier = [rule.covers(table) & self.scope for rule in request.away_from]
        # A group that holds the whole scope is an ancestor, not a rival.
        nested = len(request.within) > 0
        self.earlier = [g for g in earlier if g.any() and not (nested and g[self.scope].all())]
        self.credited: Mask = np.ones(len(self.table), dtype=bool)
        if self.settings.diversity == "distinct" and self.earlier:
            self.credited = ~np.logical_or.reduce(self.earlier)[self.scope]
        credited = self.table.take(self.credited)
        given = [rule.covers(credited) for rule in request.given]
        self.question = ask(credited.without(request.barred), given)
        self.reads_curves = self.question.reads_curves or self.recipe.needs_curves
        self._is_scanned = table.is_wide and len(self.features) > self.recipe.most_features
        self.restarts = self._restarts(has_trees=self.reads_curves)
        self.overlapping = self.earlier if self.settings.diversity == "adjust" else []
        self._encodings: dict[bytes, tuple[Encoding, RuleCosts]] = {}

    @property
    def is_empty(self) -> bool:
        no_events = not self.question.outcome.event.any()
        return not len(self.features) or no_events or self.credited.sum() < 2

    @property
    def is_sampled(self) -> bool:
        return len(self.rows) < len(self.table)

    def posed(self, curves: Curves | None, permutation: Ints | None = None) -> Problem:
        """A copy that is ready to train. A null data set has a ``permutation`` of the outcomes."""
        scan = self._scan if self._is_scanned else None
        problem = copy.copy(self)
        curves = curves if self.reads_curves else None
        problem.statistics = problem.training_statistics = self._statistics(curves, permutation)
        problem.rows, weights = problem._training_rows()
        if weights is not None:
            problem.training_statistics = problem.statistics.sample(problem.rows, weights)
        problem.trees = curves.trees if curves else None
        problem.restarts = self._restarts(has_trees=problem.trees is not None)
        problem.shortlist = Shortlist(scan, permutation, problem.restarts) if scan else None
        problem.objective = self.recipe.objective(
            [problem.statistics], problem.restarts, self.settings
        )
        problem.encoding, problem.costs = problem._encoded()
        return problem

    @property
    def training_objective(self) -> Objective:
        """The objective on the subjects that training sees."""
        if not self.is_sampled:
            return self.objective
        return self.recipe.objective([self.training_statistics], self.restarts, self.settings)

    def restarts_towards(self, direction: Direction, gamma: float | None = None) -> list[int]:
        """The restarts whose winner has this direction, and this gamma if there are several."""
        every = range(len(self.restarts))
        fitting = [k for k in every if self.restarts[k].reported_direction == direction]
        return [k for k in fitting if self.restarts[k].gamma == gamma] or fitting or list(every)

    def measure(self, members: Mask) -> Tensor:
        """The objective's sums for one group, or for each row of a matrix of groups."""
        groups = torch.from_numpy(np.atleast_2d(members))[:, None]
        at_once = max(_MOST_CELLS_AT_ONCE // len(self.table), 1)
        return torch.cat([self.objective.measure(g.double()) for g in groups.split(at_once)])

    def reported_scores(self, rule: Rule) -> Floats:
        """The score that a subgroup with this rule reports, for each restart."""
        sums, cost = self.measure(rule.covers(self.table)), self.costs.of_rule(rule)
        return self.objective.reported(sums, self.objective.tensor(cost), self.costs.typical)[
            0
        ].numpy()

    def levels(self, name: str) -> Levels:
        assert isinstance(self.objective, DefaultScore)
        return Levels(self.table, self.table.positions[name], self.objective, len(self.features))

    def tidied(self, rule: Rule) -> Rule:
        return tidy(rule, self.table, self.constraints.steps, self.constraints.required)

    def own_conditions(self, rule: Rule) -> Rule:
        """A subgroup's rule without the conditions of the group that was searched within."""
        return Rule(c for c in rule if c != condition_on(self.request.within, c.feature))

    @cached_property
    def _scan(self) -> Scan:
        names = [self.table.features[j].name for j in self.features]
        return wide_scan(self.question, names, self.settings.max_conditions)

    def _restarts(self, *, has_trees: bool) -> list[Restart]:
        given, may_cross = self.request.start is not None, self.question.may_cross
        head_start = "node" if has_trees else "pair" if self.table.outcome.arm is not None else ""
        head_start = "scan" if self._is_scanned else head_start
        return self.recipe.restarts(given_start=given, may_cross=may_cross, head_start=head_start)

    def _statistics(self, curves: Curves | None, permutation: Ints | None) -> SubjectStatistics:
        question = self.question
        own = question.counted, question.compared, question.weighting
        sizes = Blocks(_N_AREAS, len(self.overlapping), EVENTS + len(own[0]), *map(len, own[1:]))
        cluster = self.table.outcome.cluster
        if cluster is not None and permutation is not None:
            cluster = cluster.copy()
            cluster[self.credited] = cluster[self.credited][permutation]
        statistics = SubjectStatistics(
            np.zeros((sum(sizes), len(self.table))),
            sizes,
            question.contrast,
            self.reads_curves,
            1.0 if curves is None else float(curves.times[-1]),
            cluster,
            *question.clustering,
        )
        areas, overlaps, counts, contrast, weighting = statistics.blocks
        if curves is not None:
            areas[:] = self._areas(curves) * self.credited
        for row, members in zip(overlaps, self.overlapping, strict=True):
            row[:] = members[self.scope]
        counts[SIZE], counts[CREDITED] = 1, self.credited
        credited = slice(None) if self.credited.all() else self.credited
        for block, rows in zip((counts[EVENTS:], contrast, weighting), own, strict=True):
            block[:, credited] = rows if permutation is None else rows[:, permutation]
        return statistics

    def _areas(self, curves: Curves) -> Floats:
        """Below and above the curve of those alike, then those of the earlier subgroups."""
        alike = self.scope.astype(np.intp)
        if self.question.given:
            alike[np.flatnonzero(self.scope)[self.credited]] = 1 + self.question.permutation_strata
        areas = np.zeros((_N_AREAS, len(self.scope)))
        areas[:2] = curves.areas(curves.means(alike), alike)
        share = 1.0 if self.settings.diversity == "paper" else 1 / max(len(self.earlier), 1)
        for members in self.earlier:
            areas[2:] += share * curves.areas(curves.mean(members))
        return areas if self.scope.all() else areas[:, self.scope]

    def _training_rows(self) -> tuple[Ints, Floats | None]:
        """All rows, or a weighted sample in which rare events are all kept."""
        n = len(self.table)
        if n <= self.recipe.most_subjects:
            return np.arange(n), None
        most, event = int(self.recipe.most_subjects), self.statistics.blocks.counts[EVENTS] > 0
        events, others = np.flatnonzero(event), np.flatnonzero(~event)
        with_event = events[sample_rows(len(events), max(most * len(events) // n, most // 2))]
        without = others[sample_rows(len(others), most - len(with_event))]
        weights = len(events) / len(with_event), len(others) / max(len(without), 1)
        return np.append(with_event, without), np.repeat(weights, [len(with_event), len(without)])

    def _encoded(self) -> tuple[Encoding, RuleCosts]:
        """Null data sets with the same subjects and features share these."""
        chosen, recipe = self._training_features(), self.recipe
        if (known := self._encodings.get(chosen.tobytes())) is not None:
            return known
        table = self.table.take(self.rows) if self.is_sampled else self.table
        features = (table.features[j] for j in chosen)
        ranked = {
            each.name: self._ranked_levels(each)
            for each in features
            if each.has_many_levels and not recipe.paired
        }
        by_rank = self.settings.scaling == "rank"
        scale = Scale(by_rank, recipe.greatest_z_score, self.constraints.steps, ranked)
        kind = PairedEncoding if recipe.paired else SidedEncoding
        encoding, charged = kind(table, chosen.tolist(), scale), recipe.charges_for_conditions
        costs = RuleCosts(table, len(self.features), encoding.features, charged=charged)
        if not (self.is_sampled or ranked):  # Both depend on the outcomes.
            self._encodings[chosen.tobytes()] = encoding, costs
        return encoding, costs

    def _ranked_levels(self, feature: Feature) -> tuple[Ints, Ints]:
        """The levels worth listing for doing worse, and for doing better."""
        levels, everybody = self.levels(feature.name), np.ones(len(self.table), dtype=bool)

        def towards(sign: int) -> Ints:
            fitting = [k for k, r in enumerate(self.restarts) if r.sign == sign and not r.crossing]
            codes = levels.best(everybody, fitting[0]) if fitting else np.zeros(0, np.intp)
            return codes[codes < len(feature.levels)]

        return towards(1), towards(-1)

    def _training_features(self) -> Ints:
        if len(self.features) <= self.recipe.most_features:
            return self.features
        if self.shortlist is not None:
            rank: Floats = np.zeros(len(self.table.features))
            rank[self.features] = self.shortlist.merits
        else:
            rank = self._marginal_z() if self.trees is None else self.trees.importance.copy()
        wanted = *(self.request.start or Rule()).features, *self.constraints.required
        rank[[self.table.positions[name] for name in wanted]] = np.inf
        best = np.argsort(-rank[self.features], kind="stable")[: int(self.recipe.most_features)]
        return np.sort(self.features[best])

    def _marginal_z(self) -> Floats:
        """Each feature's best z-score at a few cuts, for screening where there is no forest."""
        compared, sums = self.training_statistics.blocks.contrast, []
        for feature, column in zip(self.table.features, self.table.values.T, strict=True):
            values = column[self.rows]
            if feature.kind == "categorical":
                groups = values == common_levels(feature, values)[:, None]
            else:
                cuts = np.sort(values)[(_SCREENING_CUTS * len(values)).astype(int)]
                groups = values <= cuts[:, None]
            sums.append(compared @ groups.T)
        inside = np.hstack(sums).T
        sides = np.stack([inside, compared.sum(axis=1) - inside], axis=2).reshape(len(inside), -1)
        z = CONTRASTS[self.question.contrast].z_scores(torch.from_numpy(sides))
        firsts = np.cumsum([0, *(each.shape[1] for each in sums[:-1])])
        return np.maximum.reduceat(z[:, 0].abs().numpy(), firsts)

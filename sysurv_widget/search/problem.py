"""One round set up as a contest: a lane for each direction and size, on the subjects in scope."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.table import Table
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.bins import Bins, bin_table, sample_rows
from sysurv_widget.search.individual_curves import Curves
from sysurv_widget.search.objective import (
    Objective,
    condition_costs,
    make_objective,
)
from sysurv_widget.search.questions import ask
from sysurv_widget.search.request import Direction, Request
from sysurv_widget.search.soft_state import Axis, design_matrix, make_axes, starting_point

_GAMMAS = (0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5)
# Refinement sees every subject and feature, so the soft rule before it can do with fewer.
_MOST_TRAINING_ROWS = 10_000
_MOST_TRAINING_FEATURES = 40


@dataclass(frozen=True, eq=False)
class Design:
    """What the soft rules train on: ``x`` is axes by subjects."""

    axes: list[Axis]
    x: Floats
    start: Floats


class Arena:
    """All that a round needs of the features alone, so that shuffled outcomes can share it."""

    def __init__(self, table: Table, request: Request) -> None:
        self.request, settings = request, request.settings
        self.scope = request.within.covers(table)
        self.table = table.take(self.scope)
        banned = set(request.exclude)
        self.features = np.flatnonzero([f.name not in banned for f in table.features])
        earlier = [rule.covers(table) & self.scope for rule in request.away_from]
        # A group that holds the whole scope is an ancestor, not a rival.
        nested = len(request.within) > 0
        self.earlier = [g for g in earlier if g.any() and not (nested and g[self.scope].all())]
        self.fresh: Mask = np.ones(len(self.table), dtype=bool)
        if settings.diversity == "distinct" and self.earlier:
            self.fresh = ~np.logical_or.reduce(self.earlier)[self.scope]
        n = len(self.table)
        self.training_rows = sample_rows(n, _MOST_TRAINING_ROWS if settings.refine else n)
        self.directions: tuple[Direction, ...] = (
            ("worse", "better") if settings.direction == "auto" else (settings.direction,)
        )
        gammas = _GAMMAS if settings.gamma == "auto" else (float(settings.gamma),)
        self.lanes = [(direction, gamma) for direction in self.directions for gamma in gammas]
        self._designs: dict[bytes, Design] = {}

    @property
    def is_empty(self) -> bool:
        return not len(self.features) or self.fresh.sum() < 2

    @cached_property
    def bins(self) -> Bins:
        return bin_table(self.table, int(np.clip(len(self.table) // 5, 32, 256)))

    def design(self, importance: Floats | None) -> Design:
        """With many features, the design of those that the forest used most."""
        start, chosen = self.request.start or Rule(), self.features
        screened = self.request.settings.refine and len(chosen) > _MOST_TRAINING_FEATURES
        if screened and importance is not None:
            rank = importance.copy()
            rank[[self.table.positions[name] for name in start.features]] = np.inf
            best = np.argsort(-rank[chosen], kind="stable")[:_MOST_TRAINING_FEATURES]
            chosen = np.sort(chosen[best])
        if chosen.tobytes() not in self._designs:
            self._designs[chosen.tobytes()] = self._design(chosen, start)
        return self._designs[chosen.tobytes()]

    def _design(self, features: Ints, start: Rule) -> Design:
        sampled = len(self.training_rows) < len(self.table)
        table = self.table.take(self.training_rows) if sampled else self.table
        axes = make_axes(table, features.tolist(), self.request.settings)
        return Design(axes, design_matrix(axes, table), starting_point(axes, start))


class Contest:
    """An arena with outcomes: each subject's credit in training, and the crisp objectives."""

    def __init__(self, arena: Arena, table: Table, curves: Curves) -> None:
        self.arena, self.settings = arena, arena.request.settings
        self.table = table.take(arena.scope)
        self.time_unit = float(curves.times[-1])
        self._importance = curves.importance
        population = curves.mean(arena.scope)
        earlier = [curves.mean(members) for members in arena.earlier]
        share = 1 / max(len(earlier), 1) if self.settings.diversity == "distinct" else 1.0
        self.fit_credit, self.diversity_credit = {}, {}
        for direction in arena.directions:
            areas = [
                curves.relative_area(reference, direction)[arena.scope] * arena.fresh
                for reference in (population, *earlier)
            ]
            self.fit_credit[direction] = areas[0]
            self.diversity_credit[direction] = share * sum(areas[1:], np.zeros(len(self.table)))

    @cached_property
    def design(self) -> Design:
        return self.arena.design(self._importance)

    def training_credit(self) -> Floats:
        """Lanes by subjects. The diversity term is linear, so it is added here, once."""
        rows = self.arena.training_rows
        credit = np.array(
            [self.fit_credit[d][rows] + self.diversity_credit[d][rows] for d, _ in self.arena.lanes]
        )
        # Adam does not care for the scale, as long as its epsilon stays negligible.
        return credit / np.maximum(credit.mean(axis=1, keepdims=True), 1e-12)

    @cached_property
    def objectives(self) -> dict[Direction, Objective]:
        """What crisp rules compete on. Only the paper's diversity needs its term here."""
        if self.settings.diversity == "distinct" or not self.arena.earlier:
            return self.scoring
        return self._objectives(
            {d: credit + self.diversity_credit[d] for d, credit in self.fit_credit.items()}
        )

    @cached_property
    def scoring(self) -> dict[Direction, Objective]:
        """The objectives with no diversity term, so that every round's score means the same."""
        return self._objectives(self.fit_credit)

    def _objectives(self, areas: dict[Direction, Floats]) -> dict[Direction, Objective]:
        outcomes = ask(self.table.outcome).parts(self.arena.fresh)
        costs = condition_costs(self.arena.bins, len(self.arena.features))
        return {d: make_objective(outcomes, areas[d], costs, d, self.settings) for d in areas}

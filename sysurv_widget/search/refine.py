"""Hill climbing on a crisp rule: drop, move or add one condition at a time."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.bins import Bins
from sysurv_widget.search.merit_kernels import best_condition
from sysurv_widget.search.objective import Objective
from sysurv_widget.search.questions import N_SUMS, SIZE

_MOST_MOVES = 40

Box = dict[int, Mask]  # The allowed bins of each feature that has a condition.


@dataclass(frozen=True, eq=False)
class Step:
    """A state of the climb, and the move on ``feature`` that led to it."""

    move: Literal["start", "drop", "move", "add"]
    feature: int
    box: Box
    merit: float


class Climber:
    """Climbs one objective from any number of starts, sharing the work where their paths meet."""

    def __init__(
        self, bins: Bins, objective: Objective, features: Ints, max_conditions: int | None
    ) -> None:
        self.bins, self.objective, self.features = bins, objective, features
        self.max_conditions = max_conditions or len(features)
        self._next_steps: dict[frozenset[tuple[int, bytes]], Step | None] = {}

    def rule(self, box: Box) -> Rule:
        return Rule(self.bins.condition(j, allowed) for j, allowed in box.items())

    def cost(self, box: Box) -> float:
        return sum(self._condition_cost(j, allowed) for j, allowed in box.items())

    def members(self, box: Box) -> Mask:
        return self._failures(box)[0] == 0

    def climb(self, box: Box) -> Iterator[Step]:
        """The start, then every step up."""
        merit = self.objective.merit(self.objective.sums(self.members(box)), self.cost(box))
        step: Step | None = Step("start", -1, box, merit if box else -math.inf)
        for _ in range(len(box) + _MOST_MOVES):
            if step is None:
                return
            yield step
            key = frozenset((j, allowed.tobytes()) for j, allowed in step.box.items())
            if key not in self._next_steps:
                self._next_steps[key] = self._next(step)
            step = self._next_steps[key]

    def _next(self, step: Step) -> Step | None:
        box = step.box
        failures, culprit = self._failures(box)
        to_beat = step.merit + 1e-9 * abs(step.merit) if step.merit > -math.inf else step.merit
        drop = self._best_drop(box, failures, culprit) if len(box) > 1 else None
        if drop and (len(box) > self.max_conditions or drop.merit >= step.merit):
            return drop
        options = [
            self._best_on(box, np.array([j]), (failures == 0) | (failures == 1) & (culprit == j))
            for j in box
        ]
        if len(box) < self.max_conditions:
            unused = self.features[~np.isin(self.features, list(box))]
            options.append(self._best_on(box, unused, failures == 0))
        best = max(options, key=lambda option: option.merit)
        return best if best.merit > to_beat else None

    def _failures(self, box: Box) -> tuple[Ints, Ints]:
        """How many conditions each subject fails, and which one if it is just one."""
        failures = np.zeros(self.bins.codes.shape[1], dtype=np.int32)
        culprit = np.zeros_like(failures)
        for j, allowed in box.items():
            fails = (~allowed).take(self.bins.codes[j])
            failures += fails
            culprit += fails * np.int32(j)
        return failures, culprit

    def _best_drop(self, box: Box, failures: Ints, culprit: Ints) -> Step:
        """Where every drop leaves a group that is not allowed, the one that frees the most."""
        near = np.flatnonzero(failures == 1)
        freed = np.zeros((len(self.bins.counts), N_SUMS))
        np.add.at(freed, culprit[near], self.objective.parts[near])
        inside = self.objective.sums(failures == 0)
        costs = {j: self._condition_cost(j, allowed) for j, allowed in box.items()}
        cost = sum(costs.values())
        merit, _, j = max(
            (self.objective.merit(inside + freed[j], cost - costs[j]), freed[j, SIZE], j)
            for j in box
        )
        return Step("drop", j, {other: box[other] for other in box if other != j}, merit)

    def _best_on(self, box: Box, features: Ints, eligible: Mask) -> Step:
        bins, objective = self.bins, self.objective
        moving = len(features) == 1 and int(features[0]) in box
        others = {j: box[j] for j in box if not (moving and j == features[0])}
        allowed = np.zeros(bins.counts.max() + 1, dtype=bool)
        merit, j = best_condition(
            *(bins.codes, bins.counts, bins.ordered, features, np.flatnonzero(eligible)),
            *(objective.parts, float(self.cost(others)), objective.costs, objective.terms, allowed),
        )
        changed = {**box, j: allowed[: bins.counts[j] + 1]}
        return Step("move" if moving else "add", j, changed, merit)

    def _condition_cost(self, j: int, allowed: Mask) -> float:
        inner = self.bins.ordered[j] and not (allowed[0] or allowed[-2]) and allowed[:-1].any()
        return float(self.objective.costs[j, 0] + inner * self.objective.costs[j, 1])


_CORE_SHARE, _SMALLEST_CORE = 0.02, 10
_TAIL = 0.1
_LEAST_LIFT = 1.5
_MOST_CONDITIONS = 3


def core_box(bins: Bins, credit: Floats, rows: Ints, features: Iterable[int]) -> Box:
    """Conditions on the features in which the top of ``rows`` by ``credit`` lie closest."""
    size = max(_SMALLEST_CORE, int(_CORE_SHARE * len(rows)))
    core = rows[np.argsort(-credit[rows], kind="stable")[:size]]
    box, lifts = {}, {}
    for j in features:
        ours, theirs = (
            np.bincount(bins.codes[j, part], minlength=bins.counts[j] + 1) / len(part)
            for part in (core, rows)
        )
        allowed = _around(ours, theirs, bool(bins.ordered[j]))
        if ours[allowed].sum() > _LEAST_LIFT * theirs[allowed].sum():
            box[j], lifts[j] = allowed, ours[allowed].sum() / theirs[allowed].sum()
    return {j: box[j] for j in sorted(box, key=lambda j: -lifts[j])[:_MOST_CONDITIONS]}


def _around(core: Floats, everyone: Floats, ordered: bool) -> Mask:
    """The bins that hold the core's bulk, given each bin's share. The last is for missing."""
    allowed = core > everyone
    if ordered and (known := core[:-1].sum()):
        up_to = np.cumsum(core[:-1]) / known
        allowed[:-1] = (up_to > _TAIL) & (up_to - core[:-1] / known < 1 - _TAIL)
    return allowed

"""Training every lane, then dropping its conditions one by one and training on after each."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.search.design import LAST_COOLING
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.request import Settings
from sysurv_widget.search.score import Score
from sysurv_widget.search.soft_rule import SoftRules, repeatable_torch
from sysurv_widget.search.starts import starting_bounds

_CHECKPOINTS = 100
_STEPS_UNRECORDED = 50
# A sharp bound at the edge feels only the outermost subjects, and a very soft one the whole trend.
# So with no node to start from, bounds are this much softer for these shares of the first half.
_SCOUTING: tuple[tuple[float, float], ...] = ((0.25, 8.0), (0.45, 4.0))
_WARM_SHARE = 0.7
_LONGEST, _LONGEST_UNLIMITED, _RUNNERS_UP = 6, 10, 2


class _Stretch(NamedTuple):
    """Epochs up to ``end`` at one temperature, after pruning to ``length`` conditions."""

    end: int
    cooling: float
    length: int | None = None
    settles: bool = False


@dataclass(frozen=True, eq=False)
class Checkpoint:
    """All lanes at one moment. Arrays start with problems x lanes, but for ``sums``.

    It is ``pruned`` just after conditions were dropped, and ``settled`` where the training of one
    length ends: only those rules compete.
    """

    epoch: int
    temperature: float
    bounds: Floats
    weights: Floats
    sums: Floats
    pruned: bool = False
    settled: bool = False


def train(problems: Sequence[Problem], device: str, *, record: bool) -> Iterator[Checkpoint]:
    """Train problems whose designs have one layout in a batch. ``record`` gives every step."""
    first, settings = problems[0], problems[0].settings
    score, costs = batch_score(problems), np.array([_condition_costs(p) for p in problems])
    scouting = all(lane.start == "open" for lane in first.lanes)
    schedule = _schedule(settings, first.design.n_conditions, scouting)
    with repeatable_torch():
        rules = SoftRules(
            [problem.design for problem in problems],
            np.array([problem.training_parts for problem in problems]),
            np.array([starting_bounds(problem) for problem in problems]),
            first.temperature * schedule[0].cooling,
            first.temperature * schedule[-1].cooling,
            device,
        )

    def checkpoint(*, pruned: bool = False, settled: bool = False) -> Checkpoint:
        with repeatable_torch():
            state = rules.bounds, rules.weights, rules.forward()
        return Checkpoint(rules.steps, rules.tau, *state, pruned, settled)

    if record:
        yield checkpoint()
    stride = max(settings.epochs // _CHECKPOINTS, 1) if record else _STEPS_UNRECORDED
    for end, cooling, length, settles in schedule:
        if length is not None:
            with repeatable_torch():
                _prune(rules, score, costs, length)
            if record:
                yield checkpoint(pruned=True)
        rate = settings.learning_rate
        if first.by_evidence:  # A sharper edge needs shorter steps.
            rate *= math.sqrt(first.temperature * cooling / settings.temperature)
        while rules.steps < end or settles:
            with repeatable_torch():
                rules.cool_to(first.temperature * cooling)
                for _ in range(min(stride, end - rules.steps)):
                    rules.step(score.slopes, rate)
            settled = settles and rules.steps >= end
            if record or settled:
                yield checkpoint(settled=settled)
            settles &= not settled


def batch_score(problems: Sequence[Problem]) -> Score:
    totals = np.array([problem.training_parts.sum(axis=1) for problem in problems]).T[..., None]
    return problems[0].score(problems[0].lanes, totals)


def _schedule(settings: Settings, n_conditions: int, scouting: bool) -> list[_Stretch]:
    epochs = settings.epochs
    if settings.objective != "evidence":
        halves = [_Stretch(epochs // 2, 1), _Stretch(epochs * 3 // 4, 0.5)]
        return [*halves, _Stretch(epochs, LAST_COOLING, settles=True)]
    # An interval is two conditions here, so a little more than max_conditions is kept at first.
    longest = max((settings.max_conditions or _LONGEST_UNLIMITED) + 2, _LONGEST)
    lengths, half = range(min(longest, n_conditions), 0, -1), -(-epochs // 2)
    ends = np.linspace(half, epochs, len(lengths) + 1).round().astype(int)[1:].tolist()
    pruning = (_Stretch(end, 0.5, n, True) for n, end in zip(lengths, ends, strict=True))
    hot = [_Stretch(int(half * share), heat) for share, heat in _SCOUTING if scouting]
    return [*hot, _Stretch(int(half * _WARM_SHARE), 1), _Stretch(half, 0.5), *pruning]


def _condition_costs(problem: Problem) -> Floats:
    design = problem.design
    costs = np.zeros(design.n_conditions)
    costs[design.owner] = np.array(list(map(problem.feature_cost, design.features)))[
        design.feature_of
    ]
    return costs


def _prune(rules: SoftRules, score: Score, costs: Floats, length: int) -> None:
    """Keep each lane's ``length`` conditions that matter most."""
    sums, on = rules.forward(), rules.weights > 0
    most = int(on.sum(axis=2).max())
    if most <= length:
        return
    # Leaving out each of very many would cost too much, so those that do least go unexamined.
    order = np.argsort(-np.where(on, rules.odds(), -1), axis=2, kind="stable")
    order = order[..., : min(most, length + _RUNNERS_UP)]
    left = np.stack([score.soft(rules.sums_without(k)) for k in order.transpose(2, 0, 1)], axis=2)
    ratio = np.maximum(left, 0) / np.maximum(score.soft(sums), 1e-9)[..., None]
    chi_square = score.z(sums, score.totals)[..., None] ** 2
    worth = chi_square * (1 - ratio**2) - np.take_along_axis(costs[:, None], order, axis=2)
    worth = np.where(np.take_along_axis(on, order, axis=2), worth, -np.inf)
    best = np.take_along_axis(
        order, np.argsort(-worth, axis=2, kind="stable")[..., :length], axis=2
    )
    kept = np.zeros_like(on)
    np.put_along_axis(kept, best, True, axis=2)
    rules.keep(kept & on)

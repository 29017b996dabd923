"""Judging the trained rules once they are crisp, and finishing the winner."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.pruning import Cut, prune_steps, tidy
from sysurv_widget.search.request import Direction
from sysurv_widget.search.score import SIZE, Lane
from sysurv_widget.search.snap import snap
from sysurv_widget.search.training import Checkpoint

# A node was picked from hundreds for its score, so what it leads to must win clearly.
_HEAD_START_HANDICAP = 0.93
# In a later round, a further feature must do more than shed some of the earlier members.
_FEATURE_HANDICAP = 0.98
_LEFTOVER_BAR = 1.5  # In costs of its conditions.


@dataclass(frozen=True, eq=False)
class Standings:
    """Each lane's rule at each length, the longest first: arrays are lengths x lanes."""

    thresholds: Floats
    sizes: Floats
    scores: Floats

    @property
    def best(self) -> tuple[int, int]:
        """The length and lane with the best score. Of equals, the shortest and then the first."""
        top = self.scores.max()
        lengths, lanes = np.nonzero(self.scores[::-1] >= top - 1e-9 * min(abs(top), 1e9))
        return len(self.scores) - 1 - int(lengths[0]), int(lanes[0])


@dataclass(frozen=True, eq=False)
class Finding:
    """A round's result. ``rule`` includes the rule that was searched within.

    After training, conditions that change little were ``pruned`` and thresholds ``snapped``.
    """

    rule: Rule
    score: float
    direction: Direction
    pruned: tuple[Cut, ...]
    snapped: bool


def judge(problem: Problem, settled: Sequence[Checkpoint], place: int = 0) -> Standings:
    """Score the crisp rules of the problem at this place in a batch, on all its subjects."""
    design, settings = problem.design, problem.settings
    thresholds = np.array(
        [design.thresholds(c.bounds[place], c.weights[place], c.temperature) for c in settled]
    )
    shape, flat = thresholds.shape[:2], thresholds.reshape(-1, thresholds.shape[2])
    if design.paired or len(problem.rows) < len(problem.table):
        rules = [_short_enough(problem, design.rule(each)) for each in flat]
        known = {rule: problem.parts @ rule.covers(problem.table) for rule in set(rules)}
        sums, lengths = np.array([known[rule] for rule in rules]).T, np.array(list(map(len, rules)))
        costs = np.array([problem.cost(rule) for rule in rules])
    else:
        sums, costs, lengths = _measured_at_once(problem, flat)
    sums = sums.reshape(-1, *shape)
    scores = problem.judged(problem.lanes, sums, costs.reshape(shape))
    scores *= [_HEAD_START_HANDICAP if lane.start == "node" else 1 for lane in problem.lanes]
    if problem.overlapping:
        scores *= _FEATURE_HANDICAP ** (lengths.reshape(shape) - 1)
    scores[lengths.reshape(shape) > (settings.max_conditions or np.inf)] = -np.inf
    if settings.prune is None:  # Each lane enters with its longest rule that is allowed.
        scores[np.cumsum(np.isfinite(scores), axis=0) > 1] = -np.inf
    return Standings(thresholds, sums[SIZE], scores)


def choose(problem: Problem, standings: Standings) -> Finding | None:
    """The finished winner, unless no rule will do."""
    won = standings.best
    if standings.scores[won] <= (0 if problem.by_evidence else -math.inf):
        return None
    finding = finish(problem, problem.lanes[won[1]], problem.design.rule(standings.thresholds[won]))
    if problem.by_evidence and not problem.fresh.all():
        # With the earlier subgroups' members gone, what is left must beat chance by itself.
        own = Rule(c for c in finding.rule if c not in set(problem.request.within))
        sums = problem.parts @ own.covers(problem.table)[:, None]
        score = problem.score([problem.lanes[won[1]]], problem.totals[:, None])
        if score.z(sums, score.totals)[0] ** 2 <= _LEFTOVER_BAR * problem.cost(own):
            return None
    return finding


def finish(problem: Problem, lane: Lane, trained: Rule, *, snapping: bool = True) -> Finding:
    """Prune a winner, snap its thresholds, shorten its text, and score what is left."""
    settings, table = problem.settings, problem.table
    score = problem.score([lane], problem.totals[:, None])

    def allowed(members: Mask) -> bool:
        return bool(score.crisp(problem.parts @ members[:, None], 0.0)[0] > -math.inf)

    pruned = _surplus(problem, trained)
    if settings.prune is not None:
        pruned += tuple(
            prune_steps(pruned[-1][0] if pruned else trained, table, settings.prune, allowed)
        )
    rule = before = pruned[-1][0] if pruned else trained
    if settings.refine and snapping:
        rule = snap(rule, table, problem.parts, score)
        # A cut can move so far that a thin slice or a crossing no longer pays for itself.
        rule = rule if problem.reported_score(rule, [lane]) > 0 else before
    snapped = bool((rule.covers(table) != before.covers(table)).any())
    rule, direction = tidy(rule, table), "any" if lane.crossing else lane.direction
    value = problem.reported_score(rule, [lane])
    return Finding(problem.request.within & rule, value, direction, pruned, snapped)


def _measured_at_once(problem: Problem, thresholds: Floats) -> tuple[Floats, Floats, Floats]:
    """Many rules' sums, costs and lengths, without making a ``Rule`` of each."""
    design = problem.design
    rules, columns = np.nonzero(thresholds > design.open_bounds + 1e-6)
    shut = (design.columns[columns] < thresholds[rules, columns, None] - 1e-6).astype(np.float32)
    outside = (rules == np.arange(len(thresholds))[:, None]).astype(np.float32) @ shut
    excluded = np.zeros((3, len(thresholds), len(design.features)))  # By a gate, below and above.
    at = design.sides[columns], rules, design.feature_of[columns]
    np.add.at(excluded, at, shut.mean(axis=1))
    used, sliced = excluded.any(axis=0), excluded[1:].all(axis=0)
    costs = used @ np.array([problem.feature_cost(name) for name in design.features])
    costs += (sliced * problem.slice_cost(1 - excluded[1] - excluded[2])).sum(axis=1)
    return problem.parts @ (outside == 0).T, costs, used.sum(axis=1)


def _surplus(problem: Problem, rule: Rule) -> tuple[Cut, ...]:
    """The paper's training has no limit on length, so its rules are cut to ``max_conditions``."""
    surplus = len(rule) - (problem.settings.max_conditions or len(rule))
    if surplus <= 0 or problem.by_evidence:
        return ()
    return tuple(prune_steps(rule, problem.table, 0.0))[:surplus]


def _short_enough(problem: Problem, rule: Rule) -> Rule:
    cuts = _surplus(problem, rule)
    return cuts[-1][0] if cuts else rule

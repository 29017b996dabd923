"""Judging the trained rules once they are crisp, and finishing the winner."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.learner.default_score import DefaultScore
from sysurv_widget.learner.prune import PruningStep, pruning_steps
from sysurv_widget.learner.settings import Direction
from sysurv_widget.learner.statistics import SIZE
from sysurv_widget.learner.train import Checkpoint
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.snap import snap
from sysurv_widget.search.training import as_array

# A node was picked from hundreds for its score, so what it leads to must win clearly.
_HEAD_START_HANDICAP = 0.93
# In a later round, a further feature must do more than shed some of the earlier members.
_FEATURE_HANDICAP = 0.98
_LEFTOVER_BAR = 1.5  # In costs of its conditions.


@dataclass(frozen=True, eq=False)
class Standings:
    """Each restart's rule at each length, the longest first: arrays are lengths by restarts."""

    thresholds: Floats
    sizes: Floats
    scores: Floats

    @property
    def best(self) -> tuple[int, int]:
        """The length and restart with the best score. Of equals, the shortest, then the first."""
        top = self.scores.max()
        lengths, restarts = np.nonzero(self.scores[::-1] >= top - 1e-9 * min(abs(top), 1e9))
        return len(self.scores) - 1 - int(lengths[0]), int(restarts[0])


@dataclass(frozen=True, eq=False)
class Winner:
    """A round's finished rule, which includes the rule that was searched within.

    After training, conditions that change little were ``pruned`` and thresholds ``snapped``.
    """

    rule: Rule
    score: float
    direction: Direction
    pruned: tuple[PruningStep, ...]
    snapped: bool


class Judge:
    """Scores the crisp rules of the problem at ``place`` in a batch, on all of its subjects."""

    def __init__(self, problem: Problem, place: int = 0) -> None:
        self._problem, self._place = problem, place
        self._measured: dict[Rule, tuple[Tensor, float]] = {}

    def standings(self, settled: Sequence[Checkpoint]) -> Standings:
        problem, settings = self._problem, self._problem.settings
        thresholds = np.array([self._thresholds(checkpoint) for checkpoint in settled])
        shape, flat = thresholds.shape[:2], thresholds.reshape(-1, thresholds.shape[2])
        encoding = problem.encoding
        one_by_one = encoding.paired or encoding.has_ranked_levels or problem.is_sampled
        sums, costs, lengths = (self._one_by_one if one_by_one else self._at_once)(flat)
        if sums.shape[1] > 1:  # Measured for every restart, of which each rule needs its own.
            sums = sums.unflatten(0, shape).diagonal(dim1=1, dim2=2).mT
        sums, lengths = sums.reshape(*shape, -1), lengths.reshape(shape)
        cost = torch.from_numpy(costs.reshape(shape))
        scores = problem.objective.judged(sums, cost, problem.costs.typical).numpy()
        scores *= [_HEAD_START_HANDICAP if r.start == "node" else 1 for r in problem.restarts]
        if problem.overlapping:
            scores *= _FEATURE_HANDICAP ** ((lengths - 1) * np.sign(scores))
        scores[lengths > (settings.max_conditions or np.inf)] = -np.inf
        binding = thresholds > encoding.open_bounds + 1e-6
        for name in problem.constraints.required:
            scores[~binding[..., encoding.bounds_on[name]].any(axis=-1)] = -np.inf
        if settings.prune is None:  # Each restart enters with its longest rule that is allowed.
            scores[np.cumsum(np.isfinite(scores), axis=0) > 1] = -np.inf
        sizes = problem.statistics.sizes
        return Standings(thresholds, sums[..., sizes.areas + sizes.overlaps + SIZE].numpy(), scores)

    def _thresholds(self, checkpoint: Checkpoint) -> Floats:
        state = (as_array(each[self._place]) for each in (checkpoint.bounds, checkpoint.weights))
        bounds, weights = state
        return self._problem.encoding.thresholds(bounds, weights, checkpoint.temperature)

    def _one_by_one(self, thresholds: Floats) -> tuple[Tensor, Floats, Floats]:
        """Many rules' sums, costs and lengths."""
        problem = self._problem
        rules = [_short_enough(problem, problem.encoding.rule(each)) for each in thresholds]
        for rule in set(rules) - self._measured.keys():
            sums = problem.measure(rule.covers(problem.table))
            self._measured[rule] = sums, problem.costs.of_rule(rule)
        all_sums, costs = zip(*(self._measured[rule] for rule in rules), strict=True)
        return torch.cat(all_sums), np.array(costs), np.array(list(map(len, rules)))

    def _at_once(self, thresholds: Floats) -> tuple[Tensor, Floats, Floats]:
        """The same, without making a ``Rule`` of each."""
        problem, encoding = self._problem, self._problem.encoding
        rules, bounds = np.nonzero(thresholds > encoding.open_bounds + 1e-6)
        shut = encoding.positions[bounds] < thresholds[rules, bounds, None] - 1e-6
        owns = rules == np.arange(len(thresholds))[:, None]
        outside = owns.astype(np.float32) @ shut.astype(np.float32)
        # The shares that each feature excludes by a gate, from below and from above.
        excluded = np.zeros((3, len(thresholds), len(encoding.features)))
        at = encoding.sides[bounds], rules, encoding.feature_of[bounds]
        np.add.at(excluded, at, shut.mean(axis=1))
        used, sliced = excluded.any(axis=0), excluded[1:].all(axis=0)
        costs = used @ problem.costs.of_trained
        costs += (sliced * problem.costs.of_second_bound(1 - excluded[1] - excluded[2])).sum(axis=1)
        return problem.measure(outside == 0), costs, used.sum(axis=1)


def choose(problem: Problem, standings: Standings) -> Winner | None:
    """The finished winner, unless no rule will do."""
    won, objective = standings.best, problem.objective
    if standings.scores[won] <= objective.floor:
        return None
    winner = finish(problem, won[1], problem.encoding.rule(standings.thresholds[won]))
    if isinstance(objective, DefaultScore) and not problem.credited.all():
        # With the earlier subgroups' members gone, what is left must beat chance by itself.
        own = problem.own_conditions(winner.rule)
        z = objective.z(problem.measure(own.covers(problem.table)))[0, won[1]]
        if z**2 <= _LEFTOVER_BAR * problem.costs.of_rule(own):
            return None
    return winner


def finish(problem: Problem, restart: int, trained: Rule, *, snapping: bool = True) -> Winner:
    """Prune a restart's rule, snap its thresholds, shorten its text, and score what is left."""
    settings, table, objective = problem.settings, problem.table, problem.objective

    def allowed(members: Mask) -> bool:
        return bool(objective.crisp(problem.measure(members))[0, restart] > -math.inf)

    pruned = _surplus(problem, trained)
    if settings.prune is not None:
        longest = pruned[-1].rule if pruned else trained
        pruned += tuple(
            pruning_steps(longest, table, settings.prune, allowed, problem.constraints.required)
        )
    before = pruned[-1].rule if pruned else trained
    moved = snap(before, problem, restart) if settings.refine and snapping else before
    # A cut can move so far that a thin slice or a crossing no longer pays for itself.
    for candidate in dict.fromkeys([moved, before]):
        rule = problem.tidied(candidate)
        if (score := float(problem.reported_scores(rule)[restart])) > objective.floor:
            break
    snapped = candidate != before and bool((rule.covers(table) != before.covers(table)).any())
    direction = problem.restarts[restart].reported_direction
    return Winner(problem.request.within & rule, score, direction, pruned, snapped)


def _surplus(problem: Problem, rule: Rule) -> tuple[PruningStep, ...]:
    """The paper's training has no limit on length, so its rules are cut to ``max_conditions``."""
    surplus = len(rule) - (problem.settings.max_conditions or len(rule))
    if surplus <= 0 or problem.recipe.prunes_while_training:
        return ()
    steps = pruning_steps(rule, problem.table, 0.0, required=problem.constraints.required)
    return tuple(steps)[:surplus]


def _short_enough(problem: Problem, rule: Rule) -> Rule:
    steps = _surplus(problem, rule)
    return steps[-1].rule if steps else rule

"""The last step of a round: each threshold settles on the data, close to where training left it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import torch
from torch import Tensor

from sysurv_widget.core.arrays import Floats
from sysurv_widget.learner.default_score import DefaultScore
from sysurv_widget.rules.conditions import Interval, OneOf
from sysurv_widget.rules.multiples import multiple_below
from sysurv_widget.rules.rule import Rule, condition_on, with_condition, without
from sysurv_widget.search.problem import Problem

# The share of the members that one bound may let in or shut out, and that it usually does. In a
# small group a count's own standard error, its square root, is more.
_REACH, _USUAL_MOVE = 0.3, 0.04
_REQUIRED_SHARE = 1 / 8
_MOST_CUTS = 48  # That are tried where each needs a pass over all subjects.
_CUTS_AT_ONCE = 2000  # More would fall out of the processor's cache.


def snap(rule: Rule, problem: Problem, restart: int) -> Rule:
    """Move each numeric bound in turn, and review each list of labels. No condition is added."""
    for condition in rule:
        if isinstance(condition, OneOf):
            rule = _relisted(rule, condition, problem, restart)
        else:
            for side, bound in ((1, condition.lower), (-1, condition.upper)):
                if math.isfinite(bound):
                    rule = _snapped(rule, condition.feature, side, problem, restart)
    return rule


def _relisted(rule: Rule, condition: OneOf, problem: Problem, restart: int) -> Rule:
    """Only levels with evidence among the subjects who meet the rule's other conditions."""
    name, table = condition.feature, problem.table
    feature = table.features[table.positions[name]]
    if feature.kind != "categorical" or problem.recipe.paired or problem.restarts[restart].crossing:
        return rule
    levels, pool = problem.levels(name), without(rule, name).covers(table)
    n_levels = len(feature.levels)
    if feature.has_many_levels:
        codes = levels.best(pool, restart).tolist()
        labels, missing = [feature.levels[k] for k in codes if k < n_levels], n_levels in codes
    else:
        codes = levels.rare_and_unproven(pool, restart).tolist()
        unproven = {feature.levels[k] for k in codes if k < n_levels}
        labels, missing = [k for k in condition.labels if k not in unproven], condition.missing
    return with_condition(rule, OneOf(name, tuple(labels), missing)) if labels else rule


def _snapped(rule: Rule, name: str, side: int, problem: Problem, restart: int) -> Rule:
    table, objective, interval = problem.table, problem.objective, condition_on(rule, name)
    assert isinstance(interval, Interval)

    step = problem.constraints.steps.get(name)

    def cut_at(bound: float) -> Rule:
        if step is not None and side < 0 and math.isfinite(bound):
            upper = float(multiple_below(-bound, step, ahead=1))
            return with_condition(rule, replace(interval, upper=upper, upper_strict=True))
        if side > 0:
            return with_condition(rule, replace(interval, lower=bound, lower_strict=False))
        return with_condition(rule, replace(interval, upper=-bound, upper_strict=False))

    # Those whom only this bound can keep out, from the innermost outwards. Missing values lead.
    rows = np.flatnonzero(cut_at(-math.inf).covers(table))
    values = table.values[rows, table.positions[name]]
    if step is not None:
        values[~np.isnan(values)] = multiple_below(values[~np.isnan(values)], step)
    values = np.nan_to_num(side * values, nan=np.inf, posinf=np.inf)
    order = np.argsort(-values)
    values, size = values[order], np.count_nonzero(rule.covers(table))
    sizes = np.flatnonzero((values[1:] < values[:-1]) & (values[:-1] < np.inf)) + 1
    sizes = sizes[np.abs(sizes - size) <= _REACH * size]
    if name in problem.constraints.required:  # Its bound stays as far in as training held it.
        edge = np.nanquantile(side * table.values[:, table.positions[name]], _REQUIRED_SHARE)
        sizes = sizes[(sizes <= size) | (values[sizes - 1] > edge)]
    if not len(sizes):
        return rule
    entering = rows[order[: sizes[-1]]]
    if objective.is_additive:
        running = np.cumsum(problem.statistics.values[:, entering], axis=1)
        sums = torch.from_numpy(running.T[sizes - 1, None])
    else:
        now = int(np.abs(sizes - size).argmin())
        stride = -(-len(sizes) // _MOST_CUTS)
        sizes, rank = sizes[now % stride :: stride], np.full(len(table), len(table))
        rank[entering] = np.arange(len(entering))
        sums = problem.measure(rank < sizes[:, None])

    def of_each_cut(score: Callable[[Tensor], Tensor]) -> Floats:
        return torch.cat([score(part)[:, restart] for part in sums.split(_CUTS_AT_ONCE)]).numpy()

    scores = of_each_cut(objective.crisp)
    best = int(np.argmax(scores))
    if scores[best] <= objective.floor:
        return rule
    if isinstance(objective, DefaultScore):
        # The best cut follows the noise. The median of the cuts, weighted by their likelihood and
        # by their nearness to the trained one, moves far only to an edge that is really there.
        # The likelihood is the z-score's alone: the score would trim a real edge's milder side.
        z = of_each_cut(objective.z).clip(0)
        usual_move = max(_USUAL_MOVE * size, math.sqrt(size))
        support = z**2 / 2 - ((sizes - size) / usual_move) ** 2 / 2
        support[scores <= 0] = -np.inf
        likely = np.cumsum(np.exp(support - support.max()))
        best = int(np.searchsorted(likely, likely[-1] / 2))
    return cut_at(float(values[sizes[best] - 1]))

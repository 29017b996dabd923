"""The last step of a round: each threshold settles on the data, close to where training left it."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.table import Table
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.rules.rule import Rule, condition_on, with_condition
from sysurv_widget.search.score import Evidence, Score

# The share of the members that one bound may let in or shut out, and that it usually does.
_REACH, _USUAL_MOVE = 0.3, 0.04


def snap(rule: Rule, table: Table, parts: Floats, score: Score) -> Rule:
    """Move each numeric bound in turn. No condition or bound is added or dropped."""
    for condition in rule:
        if isinstance(condition, Interval):
            for side, bound in ((1, condition.lower), (-1, condition.upper)):
                if math.isfinite(bound):
                    rule = _snapped(rule, condition.feature, side, table, parts, score)
    return rule


def _snapped(rule: Rule, name: str, side: int, table: Table, parts: Floats, score: Score) -> Rule:
    interval = condition_on(rule, name)
    assert isinstance(interval, Interval)

    def cut_at(bound: float) -> Rule:
        if side > 0:
            return with_condition(rule, replace(interval, lower=bound, lower_strict=False))
        return with_condition(rule, replace(interval, upper=-bound, upper_strict=False))

    # Those whom only this bound can keep out, from the innermost outwards. Missing values lead.
    rows = np.flatnonzero(cut_at(-math.inf).covers(table))
    values = np.nan_to_num(
        side * table.values[rows, table.positions[name]], nan=np.inf, posinf=np.inf
    )
    order = np.argsort(-values)
    values, size = values[order], np.count_nonzero(rule.covers(table))
    sizes = np.flatnonzero((values[1:] < values[:-1]) & (values[:-1] < np.inf)) + 1
    sizes = sizes[np.abs(sizes - size) <= _REACH * size]
    if not len(sizes):
        return rule
    sums = np.cumsum(parts[:, rows[order[: sizes[-1]]]], axis=1)[:, sizes - 1]
    scores = score.crisp(sums, 0.0)
    best = int(np.argmax(scores))
    if scores[best] <= 0:
        return rule
    if isinstance(score, Evidence):
        # The best cut follows the noise. The median of the cuts, weighted by their likelihood and
        # by their nearness to the trained one, moves far only to an edge that is really there.
        z = np.maximum(scores, 0) / scores[best] * score.z(sums[:, [best]], score.totals)
        support = z**2 / 2 - ((sizes - size) / (_USUAL_MOVE * size)) ** 2 / 2
        likely = np.cumsum(np.exp(support - support.max()) * (scores > 0))
        best = int(np.searchsorted(likely, likely[-1] / 2))
    return cut_at(float(values[sizes[best] - 1]))

"""A rule with rounder thresholds and nearly the same members. The outcomes play no part in it."""

from __future__ import annotations

import math
from collections.abc import Container, Iterator
from dataclasses import replace

import numpy as np

from sysurv_widget.core.table import Table
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.rules.multiples import Step, multiple_below
from sysurv_widget.rules.rule import Rule, condition_on, feature_column, with_condition
from sysurv_widget.rules.similarity import jaccard

_LEAST_SIMILARITY = 0.85
_MOST_DIGITS = 6
_FURTHEST_MOVE = 0.25  # Of the threshold: where few subjects lie, 55 would otherwise become 100.


def rounder(rule: Rule, table: Table, fixed: Container[str] = ()) -> Rule:
    """Each threshold in turn becomes the roundest nearby that keeps a Jaccard similarity of 0.85.

    The conditions on ``fixed`` features stay as they are.
    """
    members = rule.covers(table)
    for name in (name for name in rule.features if name not in fixed):
        for side in ("lower", "upper"):
            interval = condition_on(rule, name)
            if not isinstance(interval, Interval) or not math.isfinite(getattr(interval, side)):
                continue
            for candidate in _candidates(interval, side, table):
                changed = with_condition(rule, candidate)
                if jaccard(changed.covers(table), members) >= _LEAST_SIMILARITY:
                    rule = changed
                    break
    return rule


def _candidates(interval: Interval, side: str, table: Table) -> Iterator[Interval]:
    """The roundest first, down to the bound itself. Each leaves some values on either side."""
    values, bound = feature_column(table, interval.feature)[1], getattr(interval, side)
    low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    # An interval that includes its last day ends on the day before the first of a month.
    shift = float(interval.dates and side == "upper" and not interval.upper_strict)
    for step in _steps(interval, max(abs(bound), high / 2 - low / 2)):
        around = [float(multiple_below(bound + shift, step, ahead)) - shift for ahead in (0, 1)]
        if (nearest := min(around, key=lambda each: abs(each - bound))) == bound:
            return
        is_near = nearest == 0 or abs(nearest - bound) <= _FURTHEST_MOVE * abs(bound)
        if is_near and low < nearest < high:
            yield (
                replace(interval, lower=nearest)
                if side == "lower"
                else replace(interval, upper=nearest)
            )


def _steps(interval: Interval, size: float) -> list[Step]:
    if interval.dates:
        return ["year", "quarter", "month"]
    first = min(math.ceil(math.log10(size)), 300) if size > 1e-290 else 0
    powers = range(first, first - _MOST_DIGITS, -1)
    return [float(text) for power in powers for text in (f"1e{power}", f"5e{power - 1}")]

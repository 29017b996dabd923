"""The shortest thresholds that keep a rule's members."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.table import Table
from sysurv_widget.rules.conditions import Condition, Interval, OneOf
from sysurv_widget.rules.rule import Rule


@lru_cache(maxsize=1024)  # The epochs of a round ask for the same few again and again.
def shortest_between(excluded: float, included: float) -> float:
    """The number with the fewest digits from ``included`` up to, but not at, ``excluded``."""
    excluded, included = float(excluded), float(included)
    low, high = sorted((excluded, included))
    middle = low / 2 + high / 2
    first = -min(math.floor(math.log10(max(-low, high))) + 1, 307)
    for digits in range(first, first + 18):
        for guess in (round(middle, digits), round(included, digits)):
            if low <= guess <= high and guess != excluded:
                return guess + 0.0
    return included


def tidy(rule: Rule, table: Table) -> Rule:
    """Shorten thresholds, and leave out each bound or condition that excludes nobody."""
    failing = {condition.feature: ~Rule([condition]).covers(table) for condition in rule}
    failures = sum(failing.values(), np.zeros(len(table), dtype=np.int32))
    members = failures == 0
    if not members.any():
        return rule
    kept = []
    for condition in rule:
        failures -= failing[condition.feature]
        rivals = (failures == 0) & ~members
        if rivals.any():
            values = table.values[:, table.positions[condition.feature]]
            kept.append(_shortened(condition, values, members, rivals))
            failures += ~Rule(kept[-1:]).covers(table)
    return Rule(kept)


def _shortened(condition: Condition, values: Floats, members: Mask, rivals: Mask) -> Condition:
    """``rivals`` are the subjects that only this condition keeps out."""
    inside, outside = values[members], values[rivals]
    missing = bool(np.isnan(inside).any())
    if isinstance(condition, OneOf):
        return OneOf(condition.feature, condition.labels, missing)
    inside = inside[~np.isnan(inside)]
    if not len(inside):
        return OneOf(condition.feature, (), missing=True)
    least, most = inside.min(), inside.max()
    below, above = outside[outside < least], outside[outside > most]
    lower = shortest_between(below.max(), least) if len(below) else -math.inf
    upper = shortest_between(above.min(), most) if len(above) else math.inf
    return Interval(condition.feature, lower, upper, missing)

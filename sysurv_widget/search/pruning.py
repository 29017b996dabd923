"""Shorter rules: dropping conditions (the paper's Algorithm 3), and shortening thresholds."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.table import Table
from sysurv_widget.rules.conditions import Condition, Interval, OneOf
from sysurv_widget.rules.rule import Rule

# A shorter rule, the condition dropped, and the similarity to the first rule's members.
Cut = tuple[Rule, Condition, float]


def jaccard(first: Mask, second: Mask) -> float:
    """The members that two groups share, over those in either."""
    either = np.count_nonzero(first | second)
    return float(np.count_nonzero(first & second) / either) if either else 1.0


def prune_steps(
    rule: Rule, table: Table, threshold: float, acceptable: Callable[[Mask], bool] = lambda _: True
) -> Iterator[Cut]:
    """Drop conditions while the members stay as similar as ``threshold``, and acceptable."""
    conditions = list(rule)
    failing = [np.flatnonzero(~Rule([condition]).covers(table)) for condition in conditions]
    failures = np.zeros(len(table), dtype=np.int32)
    for rows in failing:
        failures[rows] += 1
    original = failures == 0
    while conditions:
        # Dropping only ever adds members, so the fewest added is the most similar.
        least = int(np.argmin([np.count_nonzero(failures[rows] == 1) for rows in failing]))
        failures[failing.pop(least)] -= 1
        similarity = jaccard(original, failures == 0)
        if similarity < threshold or not acceptable(failures == 0):
            return
        dropped = conditions.pop(least)
        yield Rule(conditions), dropped, similarity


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

"""Dropping the conditions that barely change who is selected (the paper's Algorithm 3)."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from sysurv_widget.arrays import Mask
from sysurv_widget.data.table import Table
from sysurv_widget.learner.conditions import Condition
from sysurv_widget.learner.rule import Rule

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

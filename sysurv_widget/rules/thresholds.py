"""The shortest thresholds that keep a rule's members."""

from __future__ import annotations

import math
from collections.abc import Container, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.rules.conditions import Condition, Interval, OneOf
from sysurv_widget.rules.multiples import Step, multiple_below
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


def interval_on(
    feature: Feature, lower: float = -math.inf, upper: float = math.inf, missing: bool = False
) -> Interval:
    """An interval in the feature's own terms: on dates, the whole days between the bounds."""
    if feature.dates:
        lower, upper = float(np.ceil(lower)), float(np.floor(upper))
    return Interval(feature.name, lower, upper, missing, dates=feature.dates)


def interval_between(
    feature: Feature,
    below: tuple[float, float] | None,
    above: tuple[float, float] | None,
    missing: bool = False,
    step: Step | None = None,
) -> Interval:
    """The plainest interval with a bound in each gap, from an excluded value to an included one.

    With a ``step`` the bounds are its multiples. The upper one is then strict, so that
    ``age < 65`` and ``age >= 65`` part the subjects between them.
    """
    if step is not None:
        lower = float(multiple_below(below[1], step)) if below else -math.inf
        upper = float(multiple_below(above[1], step, ahead=1)) if above else math.inf
        return replace(interval_on(feature, lower, upper, missing), upper_strict=bool(above))
    between = _roundest_day if feature.dates else shortest_between
    lower, upper = between(*below) if below else -math.inf, between(*above) if above else math.inf
    return interval_on(feature, lower, upper, missing)


def _roundest_day(excluded: float, included: float) -> float:
    """A window that begins or ends with a year or a month, if that keeps the same days out."""
    for step in ("year", "month"):
        if excluded < (first := float(multiple_below(included, step))):
            return first
        if included < excluded > (last := float(multiple_below(included, step, ahead=1)) - 1):
            return last
    return included


def tidy(
    rule: Rule, table: Table, steps: Mapping[str, Step] | None = None, required: Container[str] = ()
) -> Rule:
    """Shorten thresholds, and leave out what excludes nobody and each label that no member has.

    Thresholds stay multiples of their feature's ``steps``, and ``required`` features stay.
    """
    failing = {condition.feature: ~Rule([condition]).covers(table) for condition in rule}
    failures = sum(failing.values(), np.zeros(len(table), dtype=np.int32))
    members = failures == 0
    if not members.any():
        return rule
    kept = []
    for condition in rule:
        failures -= failing[condition.feature]
        rivals = (failures == 0) & ~members
        inside, name = members, condition.feature
        if name in required and isinstance(condition, Interval):
            inside, rivals = ~failing[name], failing[name]  # Else it could widen to almost all.
        elif not (rivals.any() or name in required):
            continue
        j, step = table.positions[name], (steps or {}).get(name)
        values = table.values[:, j]
        kept.append(_shortened(condition, table.features[j], values[inside], values[rivals], step))
        failures += ~Rule(kept[-1:]).covers(table)
    return Rule(kept)


def _shortened(
    condition: Condition, feature: Feature, inside: Floats, outside: Floats, step: Step | None
) -> Condition:
    """``inside`` are the members' values, and ``outside`` of those whom only this keeps out."""
    missing = bool(np.isnan(inside).any())
    inside = inside[~np.isnan(inside)]
    if isinstance(condition, OneOf):
        labels = condition.labels
        if feature.kind == "categorical":  # Ordered levels stay an unbroken range.
            held = {feature.levels[int(code)] for code in np.unique(inside)}
            idle = set(feature.levels) - held
            labels = tuple(label for label in labels if label not in idle)
        return OneOf(condition.feature, labels, missing)
    if not len(inside):
        return OneOf(condition.feature, (), missing=True)
    least, most = inside.min(), inside.max()
    below, above = outside[outside < least], outside[outside > most]
    gaps = (below.max(), least) if len(below) else None, (above.min(), most) if len(above) else None
    return interval_between(feature, *gaps, missing, step)

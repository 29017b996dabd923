"""Bounds as inequalities that SQL and pandas both read."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import replace

from sysurv_widget.rules.conditions import Interval, as_day, bound_text


def inequalities(name: str, interval: Interval, written: Callable[[str], str] = str) -> list[str]:
    """As in "age >= 65", with a number's text ``written`` in some way. A date is a string."""
    if interval.dates:  # It stands for a whole day, and a cell may have a time of day.
        lower = interval.lower + interval.lower_strict
        upper = interval.upper + (not interval.upper_strict)
        interval = replace(
            interval, lower=lower, upper=upper, lower_strict=False, upper_strict=True
        )
        written = "'{}'".format
    ends = [
        (">" if interval.lower_strict else ">=", interval.lower),
        ("<" if interval.upper_strict else "<=", interval.upper),
    ]
    return [
        f"{name} {sign} {written(bound_text(interval, bound))}"
        for sign, bound in ends
        if math.isfinite(bound)
    ]


def days_apart(labels: Iterable[str]) -> tuple[list[Interval], list[str]]:
    """The labels that are dates, each as the span of its day, and the others."""
    days = {label: as_day(label) for label in labels}
    spans = [Interval("", day, day, dates=True) for day in days.values() if day is not None]
    return spans, [label for label, day in days.items() if day is None]

"""The two kinds of condition that a rule is made of, and how they print."""

from __future__ import annotations

import json
import math
import re
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.errors import RuleError
from sysurv_widget.reading.values.dates import date_text

KEYWORDS = frozenset({"and", "or", "in", "is", "not", "missing", "everyone"})
_PLAIN_WORD = re.compile(r"[\w+\-][\w.+\-/%]*")
_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)


@dataclass(frozen=True)
class Interval:
    """A numeric feature lies between two bounds. ``missing`` lets missing values in too.

    The bounds of ``dates`` are whole days since 1970.
    """

    feature: str
    lower: float = -math.inf
    upper: float = math.inf
    missing: bool = False
    lower_strict: bool = False
    upper_strict: bool = False
    dates: bool = field(default=False, compare=False)

    def __str__(self) -> str:
        name = _name_text(self.feature)
        lower, upper = bound_text(self, self.lower), bound_text(self, self.upper)
        up_to = f"{name} {'<' if self.upper_strict else '<='} {upper}"
        if self.lower == -math.inf:
            text = f"{name} is not missing" if self.upper == math.inf else up_to
        elif self.upper == math.inf:
            text = f"{name} {'>' if self.lower_strict else '>='} {lower}"
        else:
            text = f"{lower} {'<' if self.lower_strict else '<='} {up_to}"
        return f"{text} or missing" if self.missing else text


@dataclass(frozen=True, eq=False)
class OneOf:
    """A feature has one of some labels. ``missing`` lets missing values in too."""

    feature: str
    labels: tuple[str, ...]
    missing: bool = False

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OneOf) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[str, frozenset[str], bool]:
        return self.feature, frozenset(self.labels), self.missing

    def __str__(self) -> str:
        name = _name_text(self.feature)
        if self.missing and not self.labels:
            return f"{name} is missing"
        labels = ", ".join(map(_word_text, self.labels))
        text = f"{name} == {labels}" if len(self.labels) == 1 else f"{name} in {{{labels}}}"
        return f"{text} or missing" if self.missing else text


Condition = Interval | OneOf


def in_interval(interval: Interval, values: Floats) -> Mask:
    above = values > interval.lower if interval.lower_strict else values >= interval.lower
    below = values < interval.upper if interval.upper_strict else values <= interval.upper
    return (above & below) | np.isnan(values) if interval.missing else above & below


def among_labels(condition: OneOf, codes: Ints, levels: list[str]) -> Mask:
    """``codes`` index ``levels``, and are -1 where missing."""
    wanted = set(condition.labels)
    return np.array([level in wanted for level in levels] + [condition.missing])[codes]


def intersect(first: Condition, second: Condition) -> Condition:
    """The one condition that holds where two on the same feature both do."""
    missing = first.missing and second.missing
    if isinstance(first, OneOf) and isinstance(second, OneOf):
        shared = tuple(label for label in first.labels if label in second.labels)
        return OneOf(first.feature, shared, missing)
    if isinstance(first, OneOf):
        return intersect(second, first)
    if isinstance(second, OneOf):
        inside = in_interval(first, label_numbers(second, dates=first.dates))
        shared = tuple(label for label, ok in zip(second.labels, inside, strict=True) if ok)
        return OneOf(first.feature, shared, missing)
    kinds = {each.dates for each in (first, second) if not is_unbounded(each)}
    if len(kinds) > 1:
        raise RuleError(
            f"{first.feature!r} is compared with both a date and a number. Write dates as "
            "year-month-day, such as 2021-03-01."
        )
    low = max(first, second, key=lambda side: (side.lower, side.lower_strict))
    high = min(first, second, key=lambda side: (side.upper, not side.upper_strict))
    return Interval(
        first.feature,
        low.lower,
        high.upper,
        missing,
        low.lower_strict,
        high.upper_strict,
        any(kinds),
    )


def is_unbounded(interval: Interval) -> bool:
    return interval.lower == -math.inf and interval.upper == math.inf


def label_numbers(condition: OneOf, *, dates: bool = False) -> Floats:
    """The labels of a condition such as ``stage == 3`` on a numeric feature."""
    numbers = [as_day(label) if dates else as_number(label) for label in condition.labels]
    if None in numbers and dates:
        raise needs_dates(condition)
    if None in numbers:
        raise RuleError(
            f"{condition.feature!r} is used as a number, so '{condition}' does not apply to it. "
            f"Compare it with a number, as in '{Interval(condition.feature, 1)}'."
        )
    return np.array(numbers, dtype=float)


def needs_dates(condition: Condition) -> RuleError:
    return RuleError(
        f"{condition.feature!r} holds dates, so '{condition}' does not apply to it. Compare it "
        f"with a date, as in '{_name_text(condition.feature)} >= 2021-03-01'."
    )


def as_day(word: str) -> float | None:
    """The day since 1970 that a word spells as year-month-day, if any."""
    try:
        day = date.fromisoformat(word) if _DATE.fullmatch(word) else None
    except ValueError:
        return None
    return None if day is None else float((day - date(1970, 1, 1)).days)


def as_number(word: str) -> float | None:
    """The finite number that a word spells, if any."""
    try:
        number = float(word)
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def number_text(number: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(number) + 0.0).removesuffix(".0")


def bound_text(interval: Interval, bound: float) -> str:
    """One of an interval's bounds, as a date or a number."""
    return date_text(bound) if interval.dates and math.isfinite(bound) else number_text(bound)


def _name_text(name: str) -> str:
    return _word_text(name) if as_number(name) is None and as_day(name) is None else _quoted(name)


def _word_text(word: str) -> str:
    plain = _PLAIN_WORD.fullmatch(word) and word.lower() not in KEYWORDS
    return word if plain else _quoted(word)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable())

"""Conditions as text for ``DataFrame.query``."""

from __future__ import annotations

import keyword
import math
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

import pandas as pd

from sysurv_widget.core.errors import RuleError
from sysurv_widget.core.phrases import quoted
from sysurv_widget.rules.conditions import Condition, Interval, OneOf, as_number, number_text

_EVERY_ROW = "index == index or index != index"
# pandas looks for backticks before it looks for strings, and before 3.0 ignores escaped quotes.
_ESCAPED = re.compile(r"[`'\\]|[^ -~]")


def query_text(conditions: Iterable[Condition]) -> str:
    """An expression that is true of the rows that meet every condition."""
    return " and ".join(map(_condition, conditions)) or _EVERY_ROW


def _condition(condition: Condition) -> str:
    name = _column(condition.feature)
    if isinstance(condition, OneOf):
        values = [value for label in condition.labels for value in _values(label)]
        ways = [f"{name} in [{', '.join(values)}]"] * bool(values or not condition.missing)
    else:
        ways = [" and ".join(_bound_tests(name, condition)) or f"{name}.notna()"]
    ways += [f"{name}.isna()"] * condition.missing
    return f"({' or '.join(ways)})" if len(ways) > 1 else ways[0]


def _bound_tests(name: str, interval: Interval) -> Iterator[str]:
    if interval.lower > -math.inf:
        yield f"{name} {'>' if interval.lower_strict else '>='} {number_text(interval.lower)}"
    if interval.upper < math.inf:
        yield f"{name} {'<' if interval.upper_strict else '<='} {number_text(interval.upper)}"


def _values(label: str) -> Iterator[str]:
    """A label as text, and as the number or truth value that the column may hold instead."""
    yield f"'{_ESCAPED.sub(_escape, label)}'"
    if label.lower() in ("true", "false"):
        yield label.title()
    elif (number := as_number(label)) is not None:
        yield str(int(label)) if label.isdecimal() else number_text(number)


def _escape(found: re.Match[str]) -> str:
    character = found[0]
    if character.isascii():
        return f"\\x{ord(character):02x}"
    return character if character.isprintable() else ascii(character)[1:-1]


def _column(name: str) -> str:
    """Which names a query can spell depends on the version of pandas, so it is asked."""
    plain = name.isidentifier() and not keyword.iskeyword(name)
    text = name if plain else f"`{name.replace('`', '``')}`"
    with suppress(Exception):  # Its parser fails in many ways.
        if len(pd.DataFrame({name: [0, 1]}).query(f"{text} > 0 or {text}.isna()")) == 1:
            return text
    raise RuleError(
        f"DataFrame.query of pandas {pd.__version__} cannot name the column {quoted(name)}. "
        "Rename it, or select the rows with df[rule.covers(df)]."
    )

"""Conditions as text for ``DataFrame.query``."""

from __future__ import annotations

import keyword
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

import pandas as pd

from sysurv_widget.core.errors import RuleError
from sysurv_widget.core.phrases import quoted
from sysurv_widget.rules.conditions import Condition, OneOf, as_number, number_text
from sysurv_widget.rules.inequalities import days_apart, inequalities

_EVERY_ROW = "index == index or index != index"
# pandas looks for backticks before it looks for strings, and before 3.0 ignores escaped quotes.
_ESCAPED = re.compile(r"[`'\\]|[^ -~]")


def query_text(conditions: Iterable[Condition]) -> str:
    """An expression that is true of the rows that meet every condition."""
    return " and ".join(map(_condition, conditions)) or _EVERY_ROW


def _condition(condition: Condition) -> str:
    name = _column(condition.feature)
    if isinstance(condition, OneOf):
        days, labels = days_apart(condition.labels)
        ways = [" and ".join(inequalities(name, day)) for day in days]
        if labels or not (days or condition.missing):
            ways.append(f"{name} in [{', '.join(v for label in labels for v in _values(label))}]")
    else:
        ways = [" and ".join(inequalities(name, condition)) or f"{name}.notna()"]
    ways += [f"{name}.isna()"] * condition.missing
    return f"({' or '.join(ways)})" if len(ways) > 1 else ways[0]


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

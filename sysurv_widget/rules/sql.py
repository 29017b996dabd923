"""Conditions in standard SQL. A rule does not know its columns' types, so each suits them all."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sysurv_widget.rules.conditions import Condition, OneOf
from sysurv_widget.rules.inequalities import days_apart, inequalities

# Databases hold a truth value as a word, a whole number or a real one.
_TRUTH_SPELLINGS = {"true": ("true", "1", "1.0"), "false": ("false", "0", "0.0")}
_EXACT_DIGITS = 15


def sql_text(conditions: Iterable[Condition]) -> str:
    """What follows WHERE. It needs no brackets beside another AND."""
    return " AND ".join(map(_condition, conditions)) or "1 = 1"


def _condition(condition: Condition) -> str:
    name = _quoted(condition.feature, '"')
    if isinstance(condition, OneOf):
        days, labels = days_apart(condition.labels)
        ways = [*_label_tests(name, labels), *(" AND ".join(inequalities(name, d)) for d in days)]
    else:
        ways = [" AND ".join(inequalities(name, condition, _number)) or f"{name} IS NOT NULL"]
    ways += [f"{name} IS NULL"] * condition.missing
    return f"({' OR '.join(ways)})" if len(ways) > 1 else "".join(ways) or "1 = 0"


def _label_tests(name: str, labels: list[str]) -> Iterator[str]:
    """A label that spells a number is quoted too: a numeric column converts it."""
    if truths := [text for label in labels for text in _TRUTH_SPELLINGS.get(label.lower(), ())]:
        yield _among(f"LOWER(CAST({name} AS VARCHAR(20)))", truths)
    if others := [label for label in labels if label.lower() not in _TRUTH_SPELLINGS]:
        yield _among(name, others)


def _among(value: str, labels: list[str]) -> str:
    listed = ", ".join(_quoted(label, "'") for label in labels)
    return f"{value} IN ({listed})" if len(labels) > 1 else f"{value} = {listed}"


def _number(text: str) -> str:
    """Without an exponent it is a decimal, of which a long one may become another float."""
    return text if "e" in text or sum(map(str.isdigit, text)) <= _EXACT_DIGITS else f"{text}e0"


def _quoted(text: str, mark: str) -> str:
    return mark + text.replace(mark, 2 * mark) + mark

"""Rules: values that print, parse back, and select rows."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.errors import DataError, RuleError, warn_of
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.reading.features.column_kinds import read_missing
from sysurv_widget.reading.features.new_data import column_alerts
from sysurv_widget.reading.files.frames import as_frame, require_column
from sysurv_widget.reading.info import DataInfo, Familiar, Notes
from sysurv_widget.reading.rows.subjects import subject_values
from sysurv_widget.reading.values.cells import read_labels, read_numbers
from sysurv_widget.reading.values.dates import holds_dates, read_whole_days
from sysurv_widget.rules.conditions import (
    Condition,
    Interval,
    OneOf,
    among_labels,
    as_day,
    as_number,
    in_interval,
    intersect,
    is_unbounded,
    label_numbers,
    needs_dates,
)
from sysurv_widget.rules.parser import parse_conditions
from sysurv_widget.rules.query import query_text
from sysurv_widget.rules.sql import sql_text


class Rule:
    """Conditions that must all hold, at most one per feature.

    ``str(rule)`` is the rule's text and ``len(rule)`` counts its conditions. ``a & b`` selects
    what both do, and either may be text. Two rules are equal if they have the same conditions, in
    any order.

    Parameters
    ----------
    conditions : iterable, optional
        Conditions taken from other rules, by iterating over them. To make a rule from its text,
        use `Rule.parse`.

    Examples
    --------
    >>> import pandas as pd
    >>> rule = Rule.parse("age >= 65 or missing and grade in {II, III}")
    >>> print(rule)
    (age >= 65 or missing) and grade in {II, III}
    >>> rule.covers(pd.DataFrame({"age": [70, None, 50], "grade": ["I", "II", "II"]}))
    array([False,  True, False])
    """

    def __init__(self, conditions: Iterable[Condition] = ()) -> None:
        if isinstance(conditions, str):
            raise _not_conditions(conditions)
        self._conditions: dict[str, Condition] = {}
        for condition in conditions if isinstance(conditions, Iterable) else [conditions]:
            if not isinstance(condition, Condition):
                raise _not_conditions(conditions)
            earlier = self._conditions.get(condition.feature)
            merged = condition if earlier is None else intersect(earlier, condition)
            self._conditions[condition.feature] = merged

    @classmethod
    def parse(cls, text: str) -> Rule:
        """Read a rule from its text.

        Conditions are joined by ``and``. Each is ``x >= 1`` (or ``>``, ``<=``, ``<``),
        ``1 <= x <= 2``, ``x == label``, ``x in {a, b}``, ``x is missing`` or
        ``x is not missing``, and may end in ``or missing``. Names and labels with spaces or
        punctuation go in quotes. ``everyone`` is the rule with no conditions. A date is written
        as year-month-day, as in ``installed >= 2021-03-01``, and stands for the whole day.

        Parameters
        ----------
        text : str
            The conditions, as ``str(rule)`` prints them.

        Returns
        -------
        Rule
            The rule that the text describes.

        Examples
        --------
        >>> Rule.parse("40 <= age <= 65 and smoker == True").features
        ('age', 'smoker')
        """
        return cls(parse_conditions(text))

    @property
    def features(self) -> tuple[str, ...]:
        """The names of the columns that the rule needs."""
        return tuple(self._conditions)

    def covers(self, data: Any) -> Mask:
        """Which rows of a frame, array or file the rule selects, as a bool array.

        One ``DataWarning`` names the cells that it may misread, such as words among numbers.

        Parameters
        ----------
        data : DataFrame, array or path
            Any subjects, with the columns that the rule names.

        Returns
        -------
        ndarray of bool
            For each row, whether it meets every condition.

        Examples
        --------
        >>> Rule.parse("age >= 65").covers(pd.DataFrame({"age": [70, 50]}))
        array([ True, False])
        """
        return select(self, data) if isinstance(data, Table) else membership([self], data)[:, 0]

    def to_sql(self) -> str:
        """Write the rule as a condition in standard SQL.

        The table must hold clean cells, with NULL for a missing value: SQL does not read "NA" or
        "65 years" as `covers` does.

        Returns
        -------
        str
            What follows WHERE, with all names and labels quoted.

        Examples
        --------
        >>> print(Rule.parse("age >= 65 or missing and grade == III").to_sql())
        ("age" >= 65 OR "age" IS NULL) AND "grade" = 'III'
        """
        return sql_text(self)

    def to_query(self) -> str:
        """Write the rule for ``DataFrame.query``. As for `to_sql`, the cells must be clean.

        Returns
        -------
        str
            An expression that selects the members. A column that pandas cannot name is refused.

        Examples
        --------
        >>> print(Rule.parse("age >= 65 or missing and grade == III").to_query())
        (age >= 65 or age.isna()) and grade in ['III']
        """
        return query_text(self)

    def __and__(self, other: Rule | str) -> Rule:
        return Rule([*self, *(other if isinstance(other, Rule) else Rule.parse(other))])

    def __rand__(self, other: str) -> Rule:
        return Rule.parse(other) & self

    def __iter__(self) -> Iterator[Condition]:
        return iter(self._conditions.values())

    def __len__(self) -> int:
        return len(self._conditions)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rule) and self._conditions == other._conditions

    def __hash__(self) -> int:
        return hash(frozenset(self))

    def __str__(self) -> str:
        texts = [
            f"({text})" if len(self) > 1 and text.endswith(" or missing") else text
            for text in map(str, self)
        ]
        return " and ".join(texts) or "everyone"

    def __repr__(self) -> str:
        return f"Rule.parse({str(self)!r})"


def condition_on(rule: Rule, feature: str) -> Condition | None:
    return rule._conditions.get(feature)


def with_condition(rule: Rule, condition: Condition) -> Rule:
    """The rule with this condition in place of any other on its feature."""
    return Rule({**rule._conditions, condition.feature: condition}.values())


def without(rule: Rule, feature: str) -> Rule:
    return Rule(condition for condition in rule if condition.feature != feature)


def select(rule: Rule, data: Table | pd.DataFrame, dayfirst: bool | None = None) -> Mask:
    """As ``Rule.covers``, with no warning. A frame is one from ``as_frame``."""
    inside = np.ones(len(data), dtype=bool)
    for condition in rule:
        if isinstance(data, Table):
            inside &= admits(condition, *feature_column(data, condition.feature))
        else:
            inside &= _select_in_frame(condition, data, dayfirst)
    return inside


def membership(rules: Sequence[Rule], data: Any, fitted: DataInfo | None = None) -> Mask:
    """Rows by rules, with one warning for all that is unfamiliar since the data was ``fitted``."""
    frame = subject_values(as_frame(data), fitted, (c.feature for rule in rules for c in rule))
    inside = np.empty((len(frame), len(rules)), dtype=bool)
    by_feature: dict[str, list[Condition]] = {}
    for j, rule in enumerate(rules):
        inside[:, j] = select(rule, frame, fitted.options.get("dayfirst") if fitted else None)
        for condition in rule:
            by_feature.setdefault(condition.feature, []).append(condition)
    familiar = fitted.familiar if fitted else None
    warn_of([a for name, each in by_feature.items() for a in _alerts(frame[name], each, familiar)])
    return inside


def _alerts(column: pd.Series, conditions: list[Condition], familiar: Familiar | None) -> list[str]:
    if holds_dates(column):
        return []
    labels = [label for c in conditions if isinstance(c, OneOf) for label in c.labels]
    ends = [end for c in conditions if isinstance(c, Interval) for end in (c.lower, c.upper)]
    return column_alerts(column, labels, [end for end in ends if np.isfinite(end)], familiar)


def feature_column(table: Table, name: str) -> tuple[Feature, Floats]:
    """A feature and its values. A person's rule may also name a column set aside as a leak."""
    if name not in table.positions and table.leaks is not None and name in table.leaks.positions:
        table = table.leaks
    position = feature_position(table, name)
    return table.features[position], table.values[:, position]


def feature_position(table: Table, name: str) -> int:
    """A feature's column, or an error with the nearest names."""
    if name not in table.positions:
        nearest = get_close_matches(str(name), table.positions, cutoff=0.4)
        known = ", ".join(map(repr, nearest or list(table.positions)[:5]))
        raise RuleError(
            f"{name!r} is not one of the model's features, which include {known}. "
            "If the column was set aside, name it in features= to use it."
        )
    return table.positions[name]


def admits(condition: Condition, feature: Feature, values: Floats) -> Mask:
    """Which of a feature's values, coded as in a ``Table``, meet a condition."""
    if isinstance(condition, OneOf):
        if feature.kind == "numeric":
            listed = np.isin(values, label_numbers(condition, dates=feature.dates))
            return listed | (np.isnan(values) & condition.missing)
        return among_labels(condition, _codes(values), _spelt_like(condition, list(feature.levels)))
    if condition.dates != feature.dates and not is_unbounded(condition):
        raise needs_dates(condition) if feature.dates else _not_dates(condition)
    if feature.kind == "numeric" or is_unbounded(condition):
        return in_interval(condition, values)
    if (numbers := _level_numbers(feature.levels)) is not None:
        return in_interval(condition, np.append(numbers, np.nan)[_codes(values)])
    raise _not_numeric(condition, feature.levels)


def _select_in_frame(condition: Condition, frame: pd.DataFrame, dayfirst: bool | None) -> Mask:
    column = require_column(frame, condition.feature)
    if _is_about_dates(condition, column):
        try:
            days = read_whole_days(column, dayfirst, Notes())
        except DataError:
            if holds_dates(column):
                raise
            raise _not_dates(condition) from None
        return admits(condition, Feature(condition.feature, dates=True), days)
    if isinstance(condition, Interval) and not is_unbounded(condition):
        numbers = read_numbers(column)
        if np.isnan(numbers).all() and len(levels := read_labels(column).categories) > 1:
            raise _not_numeric(condition, tuple(levels))
        return in_interval(condition, numbers)
    if isinstance(condition, Interval):
        return ~read_missing(column) | condition.missing
    if not condition.labels:
        return read_missing(column) & condition.missing
    labels = read_labels(column)
    return among_labels(condition, labels.codes, _spelt_like(condition, list(labels.categories)))


def _is_about_dates(condition: Condition, column: pd.Series) -> bool:
    if isinstance(condition, OneOf):
        return any(as_day(label) is not None for label in condition.labels) and holds_dates(column)
    return not is_unbounded(condition) and (condition.dates or holds_dates(column))


def _spelt_like(condition: OneOf, levels: list[str]) -> list[str]:
    """In a column of numbers or booleans, let "3.0" match "3", and "True" match "1"."""
    numbers = _level_numbers(levels)
    if numbers is None:
        return levels
    typed = {_label_number(label): label for label in condition.labels if label not in levels}
    return [typed.get(number, level) for number, level in zip(numbers, levels, strict=True)]


def _level_numbers(levels: Iterable[str]) -> Floats | None:
    numbers = [_label_number(level) for level in levels]
    return None if None in numbers else np.array(numbers, dtype=float)


def _label_number(label: str) -> float | None:
    return {"true": 1.0, "false": 0.0}.get(label.lower(), as_number(label))


def _codes(values: Floats) -> Ints:
    return np.where(np.isnan(values), -1, values).astype(np.intp)


def _not_conditions(given: object) -> RuleError:
    example = given if isinstance(given, str) else "age >= 65"
    return RuleError(f"A rule is made from its text with Rule.parse({example!r}), not Rule(...).")


def _not_numeric(condition: Interval, levels: tuple[str, ...]) -> RuleError:
    return RuleError(
        f"{condition.feature!r} holds categories, so '{condition}' does not apply to it. "
        f"List the ones you want, as in '{OneOf(condition.feature, levels[:2])}'."
    )


def _not_dates(condition: Condition) -> RuleError:
    return RuleError(
        f"{condition.feature!r} does not hold dates, so '{condition}' does not apply to it. "
        "Convert the column with pandas.to_datetime, or compare it with a number or a label."
    )

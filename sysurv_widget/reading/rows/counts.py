"""Rows that stand for several subjects (frequency weights), repeated into a row for each.

Everything later then equals the repeated table, holdouts and resamples included.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted, listed, quoted
from sysurv_widget.reading.files.frames import name_list, require_names
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.limits import MAX_ROWS, most_rows
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import raw_numbers
from sysurv_widget.reading.values.events import competing_labels, event_labels


@dataclass(frozen=True, eq=False)
class Expansion:
    """The rows as given, and for each subject their ``row`` and the column that counted them."""

    given: pd.DataFrame
    columns: list[str]
    row: Ints
    counted_in: Ints

    def rows_of(self, subjects: Mask) -> tuple[pd.DataFrame, Ints]:
        """The given rows with the counts of these subjects alone, and one subject of each row."""
        chosen = np.flatnonzero(subjects)
        rows, first, place = np.unique(self.row[chosen], return_index=True, return_inverse=True)
        frame = self.given.iloc[rows].copy()
        for j, name in enumerate(self.columns):
            frame[name] = np.bincount(place[self.counted_in[chosen] == j], minlength=len(rows))
        return frame, chosen[first]


def expand(
    frame: pd.DataFrame, options: dict[str, Any], notes: Notes
) -> tuple[pd.DataFrame, Expansion]:
    """A row per subject, in which a column of counts is 1 for those whom it counted."""
    columns, event = require_names(frame, options["counts"]), name_list(frame, options.get("event"))
    is_life_table = bool(event) and event[0] in columns
    if is_life_table:
        _check_life_table(columns, event[0], options)
    elif len(columns) > 1:
        raise DataError(
            "Several columns in counts= are read as a life table, with one that counts the events "
            f"and others that count the censored. Name the first kind too, as in "
            f"event={columns[0]!r}."
        )
    counts = np.column_stack([_read_counts(frame[name]) for name in columns])
    _check_size(counts.sum(), frame.shape[1])
    cells = np.repeat(np.arange(counts.size), counts.ravel().astype(np.intp))
    row, counted_in = np.divmod(cells, len(columns))
    subjects = frame.iloc[row].copy(deep=False)
    for j, name in enumerate(columns):
        subjects[name] = (counted_in == j).astype(np.int8)
    if is_life_table and (rivals := competing_labels(options.get("competing"))):
        endings = [name if name in rivals else str(int(name in event)) for name in columns]
        subjects[event[0]] = np.array(endings, dtype=object)[counted_in]
    notes.routine.append(
        f"By {listed(columns)}, {counted(len(frame), 'row')} stand for "
        f"{counted(len(row), 'subject')}."
    )
    return subjects, Expansion(frame.copy(), columns, row, counted_in)


def life_table_columns(frame: pd.DataFrame, event: str) -> list[str]:
    """The event column and those that count the censored, if they look like a life table's."""
    deaths = raw_numbers(frame[event])
    if not are_counts(deaths):
        return []
    found = []
    for name in frame.columns:
        if name != event and names.LOSSES.search(names.words(name)):
            losses = raw_numbers(frame[name])
            # A status and its opposite are never both set, nor both zero.
            overlap = np.mean((deaths > 0) == (losses > 0)) > 0.1
            if not (are_counts(losses) and overlap):
                continue
            if losses.max() > 2 or (deaths.max() > 2 and deaths.min() == 0):
                found.append(name)
    return [event, *found] if found else []


def are_counts(numbers: Floats) -> bool:
    """Whether there are some numbers, and all are whole and not negative."""
    return len(numbers) > 0 and bool(
        (np.isfinite(numbers) & (numbers >= 0) & (numbers == np.floor(numbers))).all()
    )


def _check_life_table(columns: list[str], event: str, options: dict[str, Any]) -> None:
    if event_labels(options.get("event_value")) not in ([], ["1"]):
        raise DataError(
            f"In a life table, {quoted(event)} counts the events. Leave out event_value=."
        )
    if odd := [name for name in competing_labels(options.get("competing")) if name not in columns]:
        raise DataError(
            f"In a life table, competing= names the columns that count competing events, but "
            f"{listed(odd)} is not in counts=. List such a column in both."
        )


def _read_counts(column: pd.Series) -> Floats:
    counts, name = raw_numbers(column), quoted(column.name)
    for fault, rows, fix in (
        ("missing or no number", np.isnan(counts), "Fill these in, with 0 for nobody."),
        ("infinite", np.isinf(counts), "Correct these rows."),
        ("negative", counts < 0, "Correct these rows."),
        (
            "no whole number",
            counts != np.floor(counts),
            f"If these are sampling weights, pass weights={column.name!r} in place of counts=.",
        ),
    ):
        if rows.any():
            raise DataError(
                f"counts= says how many subjects each row stands for, but {name} is {fault} in "
                f"{counted(int(rows.sum()), 'row')}. {fix}"
            )
    return counts


def _check_size(n_subjects: float, n_columns: int) -> None:
    limit = most_rows(n_columns)
    if n_subjects > limit:
        fewer = " Keep fewer columns, or analyse" if n_subjects <= MAX_ROWS else " Analyse"
        raise DataError(
            f"The counts add up to {n_subjects:,.0f} subjects, and the limit is {limit:,}, as each "
            f"gets a row.{fewer} a random sample: replace each count by "
            f"numpy.random.binomial(count, {0.9 * limit / n_subjects:.2g})."
        )

"""Checks that each row is another subject, followed from time zero."""

from __future__ import annotations

import math
from collections.abc import Container

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted, quoted
from sysurv_widget.reading import names
from sysurv_widget.reading.cells import cell_label, distinct_cells, is_unknown, read_numbers
from sysurv_widget.reading.info import Notes

PIECES_ADVICE = (
    "If the rows are visits, cycles or start-stop intervals, make one row per subject from the "
    "first row's features and the last row's time and event: time-varying covariates are not "
    "supported."
)


def check_ids(frame: pd.DataFrame, cleared: Container[str], notes: Notes) -> None:
    """Refuse a subject id that repeats, unless the user has given the column another role."""
    for name in frame.columns:
        if _most_rows_per_id(name) and name not in cleared:
            _check_id(frame[name], name, notes)
    for level, title in enumerate(frame.index.names):
        if _most_rows_per_id(title) and title not in cleared:
            _check_id(pd.Series(frame.index.get_level_values(level)), title, notes)


def is_id_name(name: object) -> bool:
    return _most_rows_per_id(name) > 0


def check_intervals(frame: pd.DataFrame, time_columns: list[str]) -> None:
    """Refuse start-stop rows even where no id gives them away."""
    for chosen in time_columns:
        is_start, is_stop = (end.search(names.words(chosen)) for end in (names.START, names.STOP))
        for other in frame.columns.drop(chosen):
            spoken = names.words(other)
            if is_start and names.STOP.search(spoken):
                _check_pair(frame[chosen], frame[other])
            if is_stop and names.START.search(spoken):
                _check_pair(frame[other], frame[chosen])


def _most_rows_per_id(name: object) -> float:
    """Up to how many rows per value, on average, a column of this name is taken for subjects.

    The vaguer the name, the likelier that it is a feature, such as a school "subject".
    """
    spoken = names.words(name)
    if names.SUBJECT_ID.search(spoken):
        return math.inf
    if names.SUBJECT_NOUN.search(spoken):
        return 20
    if names.ENROLMENT_NUMBER.search(spoken):
        return 5
    return 5 if names.ANY_ID.search(spoken) and not names.GROUP.search(spoken) else 0


def _check_id(column: pd.Series, name: object, notes: Notes) -> None:
    codes, cells = distinct_cells(column)
    fractional = any(isinstance(cell, float) and not cell.is_integer() for cell in cells[:100])
    if fractional or len(cells) < max(3, len(column) / _most_rows_per_id(name)):
        return
    counts = np.bincount(codes[codes >= 0])
    labels = ((cell_label(cells[i]), counts[i]) for i in np.flatnonzero(counts > 1))
    repeats = [(label, count) for label, count in labels if label and not is_unknown(label)]
    if repeats:
        notes.offer(
            str(name), f"{quoted(name)} repeats, and each subject needs one row.", subject=name
        )
        raise DataError(
            f"One row per subject is needed, but {quoted(name)} repeats for "
            f"{counted(len(repeats), 'subject')}: {quoted(repeats[0][0])} has {repeats[0][1]} "
            f"rows. Pass subject={name!r} to join each subject's rows. If the column does not "
            "identify subjects, drop or rename it."
        )


def _precedes(start: pd.Series, stop: pd.Series) -> bool:
    first, last = read_numbers(start), read_numbers(stop)
    return bool((first > 0).any() and np.mean(first < last) > 0.9 and not (first > last).any())


def _check_pair(start: pd.Series, stop: pd.Series) -> None:
    """Rows are pieces of follow-up if some start at 0 and the others where another row stops."""
    if not _precedes(start, stop):
        return
    first, last = read_numbers(start), read_numbers(stop)
    later = first[first > 0]
    chained = np.isin(later, last).mean()
    # Whole numbers often match by chance. Fractions do not.
    fractions = np.unique(later[later > np.floor(later)])
    exact = len(fractions) >= 100 and np.isin(fractions, last).mean() > 0.5
    if ((first == 0).any() and chained > 0.9) or exact:
        raise DataError(
            f"One row per subject is needed, but {quoted(start.name)} and {quoted(stop.name)} look "
            f"like start-stop intervals. {PIECES_ADVICE} If they are not intervals, drop or rename "
            "the one that is not the follow-up time."
        )

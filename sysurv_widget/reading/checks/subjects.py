"""Checks that each row is another subject, followed from time zero."""

from __future__ import annotations

import math
from collections.abc import Container, Iterator
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted, quoted
from sysurv_widget.reading.info import Notes, Offer
from sysurv_widget.reading.rows.advice import advise_on_repeats
from sysurv_widget.reading.rows.merging import read_ids
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import cell_label, distinct_cells, is_unknown, read_numbers


def check_ids(
    frame: pd.DataFrame, cleared: Container[str], options: dict[str, Any], notes: Notes
) -> None:
    """Refuse a subject id that repeats, unless the user has given the column another role.

    It is only a doubt once the user has said who the subjects or clusters are, or if another id
    tells the rows apart and this one may be a group's.
    """
    for name in _id_names(frame):
        if name in cleared or not (repeats := _repeats(read_ids(frame, name), name)):
            continue
        found = (
            f"{quoted(name)} repeats for {counted(len(repeats), 'subject')}: "
            f"{quoted(repeats[0][0])} has {repeats[0][1]} rows."
        )
        if options.get("cluster") is not None:
            notes.alerts.append(f"{found} Each row counts as a subject of its cluster.")
        elif options.get("subject") is not None or (
            has_unique_ids(frame) and not names.PERSON_ID.search(names.words(name))
        ):
            reason = (
                f"{quoted(name)} repeats, so the subjects who share it may not be independent, as "
                "in a matched set or a family."
            )
            notes.suggest(Offer({"cluster": name}, name, reason, f"Cluster by {quoted(name)}"))
        else:
            raise DataError(
                f"One row per subject is needed, but {found} "
                f"{advise_on_repeats(frame, name, options, notes)} If the column does not identify "
                "subjects, drop or rename it."
            )


def has_unique_ids(frame: pd.DataFrame) -> bool:
    """Whether a column that is named like a subject's id has another value in every row."""
    named = (name for name in _id_names(frame) if _most_rows_per_id(name) == math.inf)
    return any(len(distinct_cells(read_ids(frame, name))[1]) == len(frame) for name in named)


def _id_names(frame: pd.DataFrame) -> Iterator[str]:
    levels = (title for title in frame.index.names if isinstance(title, str))
    return filter(is_id_name, dict.fromkeys([*frame.columns, *levels]))


def is_id_name(name: object) -> bool:
    return _most_rows_per_id(name) > 0


def check_intervals(frame: pd.DataFrame, time_columns: list[str], entry: str | None) -> None:
    """Refuse start-stop rows with no id, unless their start is named as the ``entry``."""
    for start, stop in _spans(frame, time_columns):
        chained = _are_chained(read_numbers(frame[start]), read_numbers(frame[stop]))
        if chained and start != entry and not has_unique_ids(frame):
            raise DataError(
                f"{' '.join(_on_intervals(start, stop))} If each row is another subject, name "
                f"{quoted(stop)} with time= and {quoted(start)} with entry=, or drop the one that "
                "is not the follow-up time."
            )


def flag_intervals(frame: pd.DataFrame, time_columns: list[str], event: Mask, notes: Notes) -> None:
    """Where they were not refused, flag rows that each begin as a row with no event stops."""
    for start, stop in _spans(frame, time_columns):
        if _are_chained(read_numbers(frame[start]), read_numbers(frame[stop]), ~event):
            notes.advise(*_on_intervals(start, stop))


def _on_intervals(start: str, stop: str) -> tuple[str, str]:
    return (
        f"One row per subject is needed, but {quoted(start)} and {quoted(stop)} look like "
        "start-stop intervals.",
        f"If so, name the subjects' id with subject=, and {quoted(start)} with measured_at=.",
    )


def _spans(frame: pd.DataFrame, time_columns: list[str]) -> Iterator[tuple[str, str]]:
    """The pairs of a time column and another one that are named like a start and a stop."""
    for chosen in time_columns:
        is_start, is_stop = (end.search(names.words(chosen)) for end in (names.START, names.STOP))
        for other in frame.columns.drop(chosen):
            spoken = names.words(other)
            if is_start and names.STOP.search(spoken):
                yield chosen, other
            if is_stop and names.START.search(spoken):
                yield other, chosen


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


def _repeats(column: pd.Series, name: str) -> list[tuple[str, int]]:
    """The ids that have several rows, with the number of rows."""
    codes, cells = distinct_cells(column)
    fractional = any(isinstance(cell, float) and not cell.is_integer() for cell in cells[:100])
    if fractional or len(cells) < max(3, len(column) / _most_rows_per_id(name)):
        return []
    counts = np.bincount(codes[codes >= 0])
    labels = ((cell_label(cells[i]), counts[i]) for i in np.flatnonzero(counts > 1))
    return [(label, count) for label, count in labels if label and not is_unknown(label)]


def _are_chained(first: Floats, last: Floats, may_go_on: Mask | slice = slice(None)) -> bool:
    """Rows are pieces of follow-up if some start at 0, and each other one continues a row."""
    if not ((first > 0).any() and np.mean(first < last) > 0.9 and not (first > last).any()):
        return False
    later, stops = first[first > 0], np.sort(last[may_go_on])
    moments, counts = np.unique(later, return_counts=True)
    stopping = np.searchsorted(stops, moments, side="right") - np.searchsorted(stops, moments)
    # Whole numbers often match by chance. Fractions do not.
    fractions = moments > np.floor(moments)
    exact = fractions.sum() >= 100 and np.mean(stopping[fractions] > 0) > 0.5
    return bool(
        exact or ((first == 0).any() and np.minimum(counts, stopping).sum() > 0.9 * len(later))
    )

"""One row per subject, from a table that has several: ``where`` and ``subject``."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Ints, Mask
from sysurv_widget.core.errors import DataError, warn_of
from sysurv_widget.core.phrases import counted, listed, quoted, tallied
from sysurv_widget.reading.cells import (
    cell_label,
    distinct_cells,
    is_unknown,
    label_counts,
    read_labels,
    read_numbers,
    rows_with,
)
from sysurv_widget.reading.events import as_typed, event_labels, read_events, spellings_of
from sysurv_widget.reading.frames import column_name, name_list, require_name
from sysurv_widget.reading.info import DataInfo, Notes
from sysurv_widget.reading.subjects import PIECES_ADVICE

_MUST_AGREE = ("time", "start", "end", "event", "entry", "treatment", "adjust_for")
_MOST_KINDS = 30


class Rows(NamedTuple):
    """The table, and for each column in how many subjects it conflicts. There it is blank."""

    frame: pd.DataFrame
    conflicts: dict[str, int]
    options: dict[str, Any]


def one_row_each(frame: pd.DataFrame, options: dict[str, Any], notes: Notes) -> Rows:
    """Keep the rows that ``where`` asks for, and join each subject's. Rows keep their order."""
    repeat: dict[str, Any] = {}
    if where := _checked_where(frame, options.get("where")):
        kept = _selected(frame, where, strict=True)
        repeat["where"] = {name: as_typed(values) for name, values in where.items()}
        notes.routine.append(
            f"Kept the {kept.sum():,} of {counted(len(frame), 'row')} where={repeat['where']!r}."
        )
        frame = frame[kept]
    if options.get("subject") is None:
        return Rows(frame, {}, repeat)
    ids = _ids(frame, options["subject"])
    repeat["subject"] = name = str(ids.name)
    subjects, n_blank = _subjects(ids)
    first = np.unique(subjects, return_index=True)[1]
    if len(first) == len(frame):
        return Rows(frame, {}, repeat)

    merged, conflicts = _merge(frame, subjects)
    for role in _MUST_AGREE:
        for column in name_list(frame, options.get(role)):
            if column in conflicts:
                raise _conflict(frame, ids, subjects, column, conflicts[column], options, notes)
    blank = f" With no id, {counted(n_blank, 'row')} stayed apart." if n_blank else ""
    notes.routine.append(
        f"Joined {len(frame):,} rows into {counted(len(first), 'subject')} by {quoted(name)}."
        + blank
    )
    merged.index, merged.attrs = frame.index[first], frame.attrs
    return Rows(merged, {key: int(rows.sum()) for key, rows in conflicts.items()}, repeat)


def subject_values(
    frame: pd.DataFrame, fitted: DataInfo | None, used: Iterable[str]
) -> pd.DataFrame:
    """New data row for row, in which each row has its subject's values of the ``used`` columns."""
    name = fitted and fitted.options.get("subject")
    columns = [column for column in dict.fromkeys(used) if column in frame.columns]
    if not (fitted and columns and has_ids(frame, name)):
        return frame
    where = {k: v for k, v in fitted.options.get("where", {}).items() if k in frame.columns}
    kept = _selected(frame, _checked_where(frame, where), strict=False)
    subjects = pd.factorize(2 * _subjects(_ids(frame, name))[0] + kept)[0]
    merged, conflicts = _merge(frame[columns], subjects)
    warn_of([conflict_alert(column, int(rows.sum())) for column, rows in conflicts.items()])
    frame = frame.copy(deep=False)
    for column in columns:
        frame[column] = merged[column].array.take(subjects)
    return frame


def has_ids(frame: pd.DataFrame, name: Any) -> bool:
    """Whether a column or a level of the index has this name."""
    return name is not None and (column_name(name) in frame.columns or name in frame.index.names)


def conflict_alert(name: str, count: int) -> str:
    return (
        f"{quoted(name)} differs between the rows of {counted(count, 'subject')}, for whom it "
        "counts as missing."
    )


def _checked_where(frame: pd.DataFrame, where: Any) -> dict[str, list[str]]:
    if where is not None and not isinstance(where, Mapping):
        raise DataError("where must map a column to its values, as in where={'PARAMCD': 'OS'}.")
    return {
        require_name(frame, name): event_labels([] if value is None else value, f"where[{name!r}]")
        for name, value in (where or {}).items()
    }


def _selected(frame: pd.DataFrame, where: dict[str, list[str]], *, strict: bool) -> Mask:
    kept = np.ones(len(frame), dtype=bool)
    for name, values in where.items():
        labels = read_labels(frame[name])
        counts = label_counts(labels)
        found = {value: spellings_of(value, counts) for value in values}
        if strict and (absent := [value for value in values if not found[value]]):
            raise DataError(
                f"No rows match {listed(absent)} in where=: {quoted(name)} holds "
                f"{tallied(counts) or 'nothing'}. Pass one of these."
            )
        kept &= rows_with(labels, {label for each in found.values() for label in each})
    return kept


def _ids(frame: pd.DataFrame, name: Any) -> pd.Series:
    if isinstance(name, str) and name not in frame.columns and name in frame.index.names:
        return pd.Series(frame.index.get_level_values(name), name=name)
    return frame[require_name(frame, name)]


def _subjects(ids: pd.Series) -> tuple[Ints, int]:
    """Each row's subject, numbered as they first appear, and how many rows have no id."""
    codes, known = _values(ids)
    apart = np.where(known == 2, codes, -1 - np.arange(len(ids)))
    return pd.factorize(apart)[0], int((known < 2).sum())


def _values(column: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """What to compare the cells by, and their worth: 0 if missing, 1 for "Unknown", else 2."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biufmM":
        values = column.to_numpy()
        return pd.factorize(values)[0], 2 * ~pd.isna(values)
    codes, cells = distinct_cells(column)
    labels = [cell_label(cell) for cell in cells]
    worth = np.array([0 if each is None else 2 - is_unknown(each) for each in labels] + [0])
    return pd.factorize(np.array([*labels, None], dtype=object))[0][codes], worth[codes]


def _agree(column: pd.Series, groups: Ints) -> tuple[Ints, Mask]:
    """For each group, the first row that has a value, and whether another row has another."""
    values, worth = _values(column)
    size = len(groups)
    best = np.full(groups.max(initial=-1) + 1, 3 * size)
    np.minimum.at(best, groups, (2 - worth) * size + np.arange(size))
    best %= max(size, 1)
    differs = (worth == 2) & (values != values[best][groups])
    return best, np.bincount(groups, differs, len(best)) > 0


def _merge(frame: pd.DataFrame, subjects: Ints) -> tuple[pd.DataFrame, dict[str, Mask]]:
    columns, conflicts = {}, {}
    for name in frame.columns:
        column = frame[name]
        best, conflict = _agree(column, subjects)
        columns[name] = column.iloc[best].reset_index(drop=True)
        if conflict.any():
            columns[name], conflicts[name] = columns[name].mask(conflict), conflict
    return pd.DataFrame(columns), conflicts


def _conflict(
    frame: pd.DataFrame,
    ids: pd.Series,
    subjects: Ints,
    column: str,
    conflict: Mask,
    options: dict[str, Any],
    notes: Notes,
) -> DataError:
    rows = np.flatnonzero(subjects == conflict.argmax())
    found = (
        f"{quoted(column)} differs between the rows of {counted(int(conflict.sum()), 'subject')}: "
        f"{quoted(cell_label(ids.iloc[rows[0]]))} has "
        f"{listed(read_labels(frame[column].iloc[rows]).categories, 4)}."
    )
    if not _are_pieces(frame, subjects, options) and (
        apart := _telling_column(frame, subjects, column, options)
    ):
        counts = label_counts(read_labels(frame[apart]))
        reason = (
            f"The outcome differs between a subject's rows, and {quoted(apart)} tells them apart."
        )
        choices = [{**(options.get("where") or {}), apart: as_typed([each])} for each in counts]
        for where, (label, count) in zip(choices, counts.items(), strict=True):
            notes.offer(f"{label} ({counted(count, 'row')})", reason, where=where)
        return DataError(
            f"{found} {quoted(apart)} tells the rows apart: {tallied(counts)}. If these are "
            f"endpoints, choose one, as in where={choices[0]!r}. {PIECES_ADVICE}"
        )
    return DataError(f"{found} Correct the rows if they should agree. {PIECES_ADVICE}")


def _are_pieces(frame: pd.DataFrame, subjects: Ints, options: dict[str, Any]) -> bool:
    """Visits have no event before each subject's last, where endpoints have one each."""
    times, event = (name_list(frame, options.get(key)) for key in ("time", "event"))
    if not (times and event and {times[0], event[0]} <= set(frame.columns)):
        return False
    time = pd.Series(read_numbers(frame[times[0]]))
    earlier = (time < time.groupby(subjects).transform("max")).to_numpy()
    events = read_events(frame[event[0]], options, earlier, Notes(), strict=False)
    n_extra = len(frame) - subjects.max() - 1
    return bool((earlier & ~events.happened).sum() > 0.9 * n_extra)


def _telling_column(
    frame: pd.DataFrame, subjects: Ints, conflicting: str, options: dict[str, Any]
) -> str | None:
    """The column with the fewest and shortest labels, under each of which the outcome agrees."""
    outcome = {name for role in _MUST_AGREE for name in name_list(frame, options.get(role))}
    found = {}
    for name in frame.columns:
        if name in outcome or frame[name].dtype.kind in "mM":
            continue
        codes, cells = distinct_cells(frame[name])
        if 2 <= len(cells) <= _MOST_KINDS and np.mean(codes < 0) < 0.5:
            pairs = pd.factorize(subjects * (len(cells) + 1) + codes + 1)[0]
            if not _agree(frame[conflicting], pairs)[1].any():
                worded = all(isinstance(cell, str) for cell in cells)
                found[name] = len(cells), not worded, sum(len(str(cell)) for cell in cells)
    return min(found, key=found.__getitem__, default=None)

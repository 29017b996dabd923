"""One row per subject, by ``where``, ``counts``, ``subject`` and ``measured_at``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Ints, Mask
from sysurv_widget.core.errors import DataError, warn_of
from sysurv_widget.core.phrases import counted, listed, quoted
from sysurv_widget.reading.files.frames import name_list, require_name
from sysurv_widget.reading.info import DataInfo, Notes
from sysurv_widget.reading.rows.advice import advise_on_repeats, subject_columns, visits_offer
from sysurv_widget.reading.rows.counts import Expansion, expand
from sysurv_widget.reading.rows.merging import (
    conflict_alert,
    has_ids,
    merge_rows,
    number_subjects,
    read_ids,
)
from sysurv_widget.reading.rows.selection import checked_where, selected_rows
from sysurv_widget.reading.rows.visits import (
    at_landmark,
    last_known,
    measurement_times,
    read_landmark,
)
from sysurv_widget.reading.values.cells import cell_label, read_labels
from sysurv_widget.reading.values.events import as_typed

# Marks a frame whose visits have been reduced, so that it is not reduced a second time.
_AT_LANDMARK = "sysurv_at_landmark"


@dataclass(frozen=True, eq=False)
class SubjectRows:
    """A row per subject, and the ``options`` that repeat the way to it.

    ``conflicts`` counts, by column, the subjects whose rows disagreed. There the column is blank.
    ``measured`` marks those who had a visit by the landmark.
    """

    frame: pd.DataFrame
    options: dict[str, Any]
    conflicts: dict[str, int] = field(default_factory=dict)
    measured: Mask | None = None
    expansion: Expansion | None = None


def one_row_each(frame: pd.DataFrame, options: dict[str, Any], notes: Notes) -> SubjectRows:
    """Keep the rows that ``where`` asks for, and repeat or join them. Rows keep their order."""
    _check_combination(frame, options)
    repeat: dict[str, Any] = {}
    if where := checked_where(frame, options.get("where")):
        kept = selected_rows(frame, where, strict=True)
        repeat["where"] = {name: as_typed(values) for name, values in where.items()}
        notes.routine.append(
            f"Kept the {kept.sum():,} of {counted(len(frame), 'row')} where={repeat['where']!r}."
        )
        frame = frame[kept]
    if name_list(frame, options.get("counts")):
        frame, expansion = expand(frame, options, notes)
        columns = expansion.columns
        repeat["counts"] = columns[0] if len(columns) == 1 else columns
        return SubjectRows(frame, repeat, expansion=expansion)
    if options.get("subject") is None:
        return SubjectRows(frame, repeat)

    ids = read_ids(frame, options["subject"])
    repeat["subject"] = str(ids.name)
    subjects, n_blank = number_subjects(ids)
    first = np.unique(subjects, return_index=True)[1]
    if len(first) < len(frame):
        notes.routine.append(
            f"Joined {len(frame):,} rows into {counted(len(first), 'subject')} by "
            f"{quoted(ids.name)}."
            + (f" With no id, {counted(n_blank, 'row')} stayed apart." if n_blank else "")
        )
    if options.get("measured_at") is not None:
        repeat["measured_at"] = require_name(frame, options["measured_at"])
        reduced, measured = at_landmark(frame, subjects, options, notes)
        reduced.index, reduced.attrs = frame.index[first], {**frame.attrs, _AT_LANDMARK: True}
        return SubjectRows(reduced, repeat, measured=measured)
    if len(first) == len(frame):
        return SubjectRows(frame, repeat)
    merged, conflicts = _join(frame, ids, subjects, options, notes)
    merged.index, merged.attrs = frame.index[first], frame.attrs
    return SubjectRows(merged, repeat, conflicts)


def subject_values(
    frame: pd.DataFrame, fitted: DataInfo | None, used: Iterable[str]
) -> pd.DataFrame:
    """New data row for row, in which each row has its subject's values of the ``used`` columns."""
    options = fitted.options if fitted else {}
    columns = [column for column in dict.fromkeys(used) if column in frame.columns]
    if not (columns and has_ids(frame, options.get("subject"))) or _AT_LANDMARK in frame.attrs:
        return frame
    where = {k: v for k, v in options.get("where", {}).items() if k in frame.columns}
    kept = selected_rows(frame, checked_where(frame, where), strict=False)
    subjects = pd.factorize(2 * number_subjects(read_ids(frame, options["subject"]))[0] + kept)[0]
    if options.get("measured_at") in frame.columns:
        values = _known_by_landmark(frame, subjects, options, columns)
    else:
        values, conflicts = merge_rows(frame[columns], subjects)
        warn_of([conflict_alert(column, int(rows.sum())) for column, rows in conflicts.items()])
    frame = frame.copy(deep=False)
    for column in columns:
        frame[column] = values[column].array.take(subjects)
    return frame


def _known_by_landmark(
    frame: pd.DataFrame, subjects: Ints, options: dict[str, Any], columns: list[str]
) -> pd.DataFrame:
    moments, landmark = measurement_times(frame, subjects, options), options.get("landmark", 0)
    if unseen := int((np.bincount(subjects, moments <= landmark) == 0).sum()):
        warn_of(
            [
                f"By the landmark at {landmark:g}, {counted(unseen, 'subject')} had not been "
                "measured. All their features count as missing."
            ]
        )
    return pd.DataFrame(last_known(frame, subjects, moments, landmark, columns))


def _check_combination(frame: pd.DataFrame, options: dict[str, Any]) -> None:
    read_landmark(options.get("landmark"))
    joining = [key for key in ("subject", "measured_at") if options.get(key) is not None]
    if joining and name_list(frame, options.get("counts")):
        raise DataError(
            f"counts= cannot be combined with {joining[0]}=: the first says that a row is several "
            "subjects, and the second that several rows are one. Leave one of them out."
        )
    if joining == ["measured_at"]:
        raise DataError("measured_at= is for a row per visit. Name the subjects' id with subject=.")


def _join(
    frame: pd.DataFrame, ids: pd.Series, subjects: Ints, options: dict[str, Any], notes: Notes
) -> tuple[pd.DataFrame, dict[str, int]]:
    """Rows that only repeat or complete each other, as one."""
    name, (merged, conflicts) = str(ids.name), merge_rows(frame, subjects)
    for column in filter(conflicts.__contains__, subject_columns(frame, options)):
        rows = np.flatnonzero(subjects == conflicts[column].argmax())
        raise DataError(
            f"{quoted(column)} differs between the rows of "
            f"{counted(int(conflicts[column].sum()), 'subject')}: "
            f"{quoted(cell_label(ids.iloc[rows[0]]))} has "
            f"{listed(read_labels(frame[column].iloc[rows]).categories, 4)}. "
            + advise_on_repeats(frame, name, options, notes)
        )
    if conflicts and (visits := visits_offer(frame, name, subjects, options, pieces=False)):
        notes.suggest(visits)
    return merged, {key: int(rows.sum()) for key, rows in conflicts.items()}

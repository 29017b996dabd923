"""Joining the rows that share an id, and finding where they disagree."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Ints, Mask
from sysurv_widget.core.phrases import counted, quoted
from sysurv_widget.reading.files.frames import column_name, require_name
from sysurv_widget.reading.values.cells import cell_label, distinct_cells, is_unknown


def has_ids(frame: pd.DataFrame, name: Any) -> bool:
    """Whether a column or a level of the index has this name."""
    return name is not None and (column_name(name) in frame.columns or name in frame.index.names)


def conflict_alert(name: str, count: int) -> str:
    return (
        f"{quoted(name)} differs between the rows of {counted(count, 'subject')}, for whom it "
        "counts as missing."
    )


def read_ids(frame: pd.DataFrame, name: Any) -> pd.Series:
    """A column of ids, which may be a level of the index."""
    if isinstance(name, str) and name not in frame.columns and name in frame.index.names:
        return pd.Series(frame.index.get_level_values(name), name=name)
    return frame[require_name(frame, name)]


def number_subjects(ids: pd.Series) -> tuple[Ints, int]:
    """Each row's subject, numbered as they first appear, and how many rows have no id."""
    codes, known = compared_cells(ids)
    apart = np.where(known == 2, codes, -1 - np.arange(len(ids)))
    return pd.factorize(apart)[0], int((known < 2).sum())


def compared_cells(column: pd.Series) -> tuple[np.ndarray, np.ndarray]:
    """What to compare the cells by, and their worth: 0 if missing, 1 for "Unknown", else 2."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biufmM":
        values = column.to_numpy()
        return pd.factorize(values)[0], 2 * ~pd.isna(values)
    codes, cells = distinct_cells(column)
    labels = [cell_label(cell) for cell in cells]
    worth = np.array([0 if each is None else 2 - is_unknown(each) for each in labels] + [0])
    return pd.factorize(np.array([*labels, None], dtype=object))[0][codes], worth[codes]


def first_value(column: pd.Series, groups: Ints) -> tuple[Ints, Mask]:
    """For each group, the first row that has a value, and whether another row has another."""
    values, worth = compared_cells(column)
    size = len(groups)
    best = np.full(groups.max(initial=-1) + 1, 3 * size)
    np.minimum.at(best, groups, (2 - worth) * size + np.arange(size))
    best %= max(size, 1)
    differs = (worth == 2) & (values != values[best][groups])
    return best, np.bincount(groups, differs, len(best)) > 0


def merge_rows(frame: pd.DataFrame, subjects: Ints) -> tuple[pd.DataFrame, dict[str, Mask]]:
    """A row per subject, blank where their rows disagree, and by column for whom they do."""
    columns, conflicts = {}, {}
    for name in frame.columns:
        column = frame[name]
        best, conflict = first_value(column, subjects)
        columns[name] = column.iloc[best].reset_index(drop=True)
        if conflict.any():
            columns[name], conflicts[name] = columns[name].mask(conflict), conflict
    return pd.DataFrame(columns), conflicts

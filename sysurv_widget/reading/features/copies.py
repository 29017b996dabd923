"""Columns that stand twice in a table, as after a merge. A search would give them double weight."""

from __future__ import annotations

import zlib

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.phrases import quoted
from sysurv_widget.reading.features.column_kinds import Column


def mark_copies(columns: list[Column], values: Floats) -> None:
    """Set aside each feature that equals an earlier one in every row."""
    originals: dict[object, int] = {}
    for j, column in enumerate(columns):
        if column.reason or column.flag:
            continue
        first = originals.setdefault((column.kind, column.levels, zlib.crc32(values[:, j].data)), j)
        if first == j or column.as_saved:
            continue
        if np.array_equal(values[:, j], values[:, first], equal_nan=True):
            column.reason, column.is_copy = f"a copy of {quoted(columns[first].name)}", True

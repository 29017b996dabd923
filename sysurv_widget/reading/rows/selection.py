"""The rows that ``where`` asks for."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted, tallied
from sysurv_widget.reading.files.frames import require_name
from sysurv_widget.reading.values.cells import label_counts, read_labels, rows_with
from sysurv_widget.reading.values.events import event_labels, spellings_of


def checked_where(frame: pd.DataFrame, where: Any) -> dict[str, list[str]]:
    """The labels wanted in each column."""
    if where is not None and not isinstance(where, Mapping):
        raise DataError("where must map a column to its values, as in where={'PARAMCD': 'OS'}.")
    return {
        require_name(frame, name): event_labels([] if value is None else value, f"where[{name!r}]")
        for name, value in (where or {}).items()
    }


def selected_rows(frame: pd.DataFrame, where: dict[str, list[str]], *, strict: bool) -> Mask:
    """Unless ``strict``, a label that was asked for may be absent."""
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

"""The one way from a user's data to a validated table."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.arrays import Floats, Mask
from sysurv_widget.data.cells import holds_numbers, read_labels, read_numbers
from sysurv_widget.data.frames import as_frame, require_column, require_names
from sysurv_widget.data.info import DataInfo
from sysurv_widget.data.table import Feature, Table


@dataclass(frozen=True, eq=False)
class Prepared:
    """The validated table, the frame that it came from, and how it was read."""

    table: Table
    frame: pd.DataFrame
    info: DataInfo


def read_outcome(data: Any, y: Any = None, **options: Any) -> tuple[Floats, Mask]:
    """Times and events. A time is NaN where the row's outcome cannot be used."""
    if y is not None:
        return y[y.dtype.names[1]].astype(float), y[y.dtype.names[0]].astype(bool)
    frame = as_frame(data)
    time = read_numbers(require_column(frame, options["time"]))
    event = read_numbers(require_column(frame, options["event"]))
    usable = (time >= 0) & ~np.isnan(event)
    return np.where(usable, time, np.nan), usable & (event == 1)


def prepare(data: Any, y: Any = None, *, warn: bool = True, **options: Any) -> Prepared:
    """Read and check a user's data."""
    frame = as_frame(data).copy()
    time, event = read_outcome(frame, y, **options)
    barred = {options.get("time"), options.get("event")}
    barred |= set(require_names(frame, options.get("exclude")))
    wanted = require_names(frame, options.get("features")) or frame.columns
    names = [name for name in wanted if name not in barred]
    values = np.empty((len(frame), len(names)), order="F")
    features = []
    for j, name in enumerate(names):
        if holds_numbers(frame[name].dtype):
            values[:, j] = read_numbers(frame[name])
            features.append(Feature(name))
        else:
            labels = read_labels(frame[name])
            values[:, j] = np.where(labels.codes < 0, np.nan, labels.codes)
            levels = tuple(labels.categories)
            features.append(Feature(name, "ordered" if labels.ordered else "categorical", levels))
    table = Table(tuple(features), values, time, event)
    given = {key: value for key, value in options.items() if value is not None}
    info = DataInfo(int(table.usable.sum()), int(event.sum()), names, options=given)
    return Prepared(table, frame, info)

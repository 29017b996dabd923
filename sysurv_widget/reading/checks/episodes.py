"""A subject's episodes, told by their times: unlike strangers', they never overlap."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.reading.values.cells import read_numbers
from sysurv_widget.reading.values.dates import rough_days

_MOST_PAIRS = 1000
_FEWEST_OVERLAPS, _FEWEST_MOMENTS = 15, 10


def clock_of_episodes(
    frame: pd.DataFrame, clocks: list[str], time: Floats, ids: Ints
) -> str | None:
    """The one of the ``clocks`` by which the rows of each id follow one another, if any.

    It may say when a row's ``time`` began or ended, or be the start for which that is the stop.
    ``ids`` is -1 for the rows to ignore.
    """
    order = np.argsort(ids, kind="stable")[np.count_nonzero(ids < 0) :]
    pairs = np.flatnonzero(np.diff(ids[order]) == 0)
    pairs = pairs[:: len(pairs) // _MOST_PAIRS + 1]
    if len(pairs) < _FEWEST_OVERLAPS or not clocks:
        return None
    rows = order[np.append(pairs, pairs + 1)]
    places = frame.columns.get_indexer(pd.Index(clocks))
    moments, time = _as_numbers(frame.iloc[rows, places]), time[rows, None]
    varied = (np.diff(np.sort(moments, axis=0), axis=0) > 0).sum(axis=0) >= _FEWEST_MOMENTS
    ones, partners = np.split(np.arange(len(rows)), 2)
    strangers = np.random.default_rng(0).permutation(partners)
    for start, stop in ((moments, moments + time), (moments, time), (moments - time, moments)):
        found = varied & (np.mean(start <= stop, axis=0) > 0.95)
        own, _ = _overlaps(start, stop, ones, partners)
        by_chance, tied = _overlaps(start, stop, ones, strangers)
        found &= by_chance - tied >= _FEWEST_OVERLAPS + 20 * own
        # A column that is the same in a subject's rows, such as an age, dates nothing.
        found &= np.mean(moments[ones] != moments[partners], axis=0) > 0.9
        if found.any():
            return clocks[found.argmax()]
    return None


def _overlaps(start: Floats, stop: Floats, ones: Ints, others: Ints) -> tuple[Ints, Ints]:
    """By column, how many pairs overlap, and how many begin together."""
    stop = np.broadcast_to(stop, start.shape)
    overlap = (start[ones] < stop[others]) & (start[others] < stop[ones])
    return overlap.sum(axis=0), (start[ones] == start[others]).sum(axis=0)


def _as_numbers(clocks: pd.DataFrame) -> Floats:
    if all(isinstance(dtype, np.dtype) and dtype.kind in "iuf" for dtype in clocks.dtypes):
        values = clocks.to_numpy(dtype=float)
        return np.where(np.isfinite(values), values, np.nan)
    read = (read_numbers if dtype.kind in "iuf" else rough_days for dtype in clocks.dtypes)
    return np.column_stack([each(clocks[name]) for each, name in zip(read, clocks, strict=True)])

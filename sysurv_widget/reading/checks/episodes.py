"""A subject's episodes, told by their times: unlike strangers', they never overlap."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.reading.values.cells import read_numbers
from sysurv_widget.reading.values.dates import rough_days

_MOST_PAIRS = 400
_FEWEST_OVERLAPS, _FEWEST_MOMENTS = 15, 10


def clock_of_episodes(clocks: pd.DataFrame, time: Floats, ids: Ints) -> str | None:
    """The one of the ``clocks`` by which the rows of each id follow one another, if any.

    It may say when a row's ``time`` began or ended, or be the start for which that is the stop.
    ``ids`` is -1 for the rows to ignore.
    """
    order = np.argsort(ids, kind="stable")[np.count_nonzero(ids < 0) :]
    pairs = np.flatnonzero(np.diff(ids[order]) == 0)
    pairs = pairs[:: len(pairs) // _MOST_PAIRS + 1]
    if len(pairs) < _FEWEST_OVERLAPS or clocks.empty:
        return None
    rows = order[np.append(pairs, pairs + 1)]
    moments, time = _as_numbers(clocks.iloc[rows]), time[rows, None]
    ones, partners = np.split(np.arange(len(rows)), 2)
    strangers = np.random.default_rng(0).permutation(partners)
    time = np.broadcast_to(time, moments.shape)
    for start, stop in ((moments, moments + time), (moments, time), (moments - time, moments)):
        own = _overlap(start, stop, ones, partners).sum(axis=0)
        for j in np.flatnonzero((20 * own < len(pairs)) & (np.mean(start <= stop, axis=0) > 0.95)):
            column = moments[:, j]
            by_chance = _overlap(start[:, j], stop[:, j], ones, strangers)
            # What only counts a subject's rows, or is the same in them all, dates nothing.
            by_chance &= column[ones] != column[strangers]
            dates = len(np.unique(column)) >= _FEWEST_MOMENTS
            dates &= bool(np.mean(column[ones] != column[partners]) > 0.9)
            if dates and by_chance.sum() >= _FEWEST_OVERLAPS + 20 * own[j]:
                return str(clocks.columns[int(j)])
    return None


def _overlap(start: Floats, stop: Floats, ones: Ints, others: Ints) -> Mask:
    return (start[ones] < stop[others]) & (start[others] < stop[ones])


def _as_numbers(clocks: pd.DataFrame) -> Floats:
    if all(isinstance(dtype, np.dtype) and dtype.kind in "iuf" for dtype in clocks.dtypes):
        values = clocks.to_numpy(dtype=float)
        return np.where(np.isfinite(values), values, np.nan)
    read = (read_numbers if dtype.kind in "iuf" else rough_days for dtype in clocks.dtypes)
    return np.column_stack([each(clocks[name]) for each, name in zip(read, clocks, strict=True)])

"""Features cut into bins, so that the forest's splits are scored from histograms."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.table import Table

_MOST_BINS = 64
_MOST_ROWS_FOR_EDGES = 50_000
_CELLS_IN_CACHE = 50_000


@dataclass(frozen=True, eq=False)
class Bins:
    """``codes`` is subjects by features. Feature j's missing values have the code ``counts[j]``."""

    codes: Ints
    counts: Ints
    ordered: Mask


def bin_table(table: Table, most_bins: int = _MOST_BINS) -> Bins:
    """Give each level a bin, and cut numbers at their quantiles into at most ``most_bins``."""
    codes = np.empty((len(table.features), len(table)), dtype=np.uint16)
    counts = np.zeros(len(table.features), dtype=int)
    numeric = np.array([feature.kind == "numeric" for feature in table.features], dtype=bool)
    if table.is_wide and len(table) <= _MOST_ROWS_FOR_EDGES:
        step = max(_CELLS_IN_CACHE // len(table), 1)
        for block in (slice(j, j + step) for j in range(0, len(numeric), step)):
            codes[block], plain = _plain_codes(table.values[:, block].T, most_bins)
            counts[block] = most_bins * (plain & numeric[block])
    for j in np.flatnonzero(counts == 0).tolist():
        values, n_levels = table.values[:, j], len(table.features[j].levels)
        tops = _tops(values, most_bins) if numeric[j] else np.arange(n_levels, dtype=float)
        codes[j], counts[j] = np.searchsorted(tops[:-1], values), len(tops)
        codes[j, np.isnan(values)] = len(tops)
    ordered = np.array([feature.kind != "categorical" for feature in table.features])
    return Bins(np.ascontiguousarray(codes.T), counts, ordered)


def sample_rows(n_rows: int, most: int) -> Ints:
    """All rows, or a fixed random sample of them: a stride could follow a pattern in the file."""
    if n_rows <= most:
        return np.arange(n_rows)
    return np.sort(np.random.default_rng(0).choice(n_rows, most, replace=False))


def _plain_codes(columns: Floats, n_bins: int) -> tuple[Ints, Mask]:
    """Many columns' codes at once, and for which they hold: those with no gaps or tied edges."""
    tops = np.sort(columns, axis=1)[:, np.arange(1, n_bins + 1) * columns.shape[1] // n_bins - 1]
    codes = np.zeros(columns.shape, dtype=np.uint8)
    for top in tops.T[:-1]:
        codes += (columns > top[:, None]).view(np.uint8)
    return codes, np.asarray((tops[:, 1:] > tops[:, :-1]).all(axis=1))


def _tops(values: Floats, most_bins: int) -> Floats:
    if len(values) > _MOST_ROWS_FOR_EDGES:
        extremes = [np.fmin.reduce(values), np.fmax.reduce(values)]
        values = np.append(values[sample_rows(len(values), _MOST_ROWS_FOR_EDGES)], extremes)
    known = np.sort(values[~np.isnan(values)])
    if not len(known):
        return np.zeros(1)
    distinct = _distinct(known)
    if len(distinct) <= most_bins:
        return distinct
    return _distinct(known[np.arange(1, most_bins + 1) * len(known) // most_bins - 1])


def _distinct(ascending: Floats) -> Floats:
    return ascending[np.append(ascending[1:] > ascending[:-1], True)]

"""Features cut into bins, so that the forest's splits are scored from histograms."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.table import Table

_MOST_BINS = 64
_MOST_ROWS_FOR_EDGES = 50_000


@dataclass(frozen=True, eq=False)
class Bins:
    """``codes`` is subjects by features. Feature j's missing values have the code ``counts[j]``."""

    codes: Ints
    counts: Ints
    ordered: Mask


def bin_table(table: Table, most_bins: int = _MOST_BINS) -> Bins:
    """Give each level a bin, and cut numbers at their quantiles into at most ``most_bins``."""
    codes = np.empty((len(table.features), len(table)), dtype=np.uint16)
    all_tops = []
    for j, feature in enumerate(table.features):
        values = table.values[:, j]
        if feature.kind == "numeric":
            tops = _tops(values, most_bins)
        else:
            tops = np.arange(len(feature.levels), dtype=float)
        codes[j] = np.searchsorted(tops[:-1], values)
        codes[j, np.isnan(values)] = len(tops)
        all_tops.append(tops)
    counts = np.array([len(tops) for tops in all_tops])
    ordered = np.array([feature.kind != "categorical" for feature in table.features])
    return Bins(np.ascontiguousarray(codes.T), counts, ordered)


def sample_rows(n_rows: int, most: int) -> Ints:
    """All rows, or a fixed random sample of them: a stride could follow a pattern in the file."""
    if n_rows <= most:
        return np.arange(n_rows)
    return np.sort(np.random.default_rng(0).choice(n_rows, most, replace=False))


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

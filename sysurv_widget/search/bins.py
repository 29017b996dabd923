"""Features cut into bins, so that splits and conditions are scored from histograms."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.rules.conditions import Condition, Interval, OneOf, in_interval, label_numbers

_MOST_ROWS_FOR_EDGES = 50_000


@dataclass(frozen=True, eq=False)
class Bins:
    """``codes`` is features by subjects. Feature j's missing values have the code ``counts[j]``.

    Numeric bin b holds the values over ``tops[j][b - 1]`` and up to ``tops[j][b]``.
    """

    features: tuple[Feature, ...]
    codes: Ints
    counts: Ints
    ordered: Mask
    tops: list[Floats]

    def condition(self, j: int, allowed: Mask) -> Condition:
        """The condition that selects the allowed bins; the last entry stands for missing."""
        feature, chosen, missing = self.features[j], np.flatnonzero(allowed[:-1]), allowed[-1]
        if feature.kind != "numeric" or not len(chosen):
            return OneOf(feature.name, tuple(feature.levels[b] for b in chosen), bool(missing))
        first, last = chosen[0], chosen[-1]
        lower = float(self.tops[j][first - 1]) if first else -np.inf
        upper = float(self.tops[j][last]) if last < self.counts[j] - 1 else np.inf
        return Interval(feature.name, lower, upper, bool(missing), lower_strict=bool(first))

    def allowed(self, j: int, condition: Condition) -> Mask:
        """The bins nearest to a condition, missing last."""
        feature = self.features[j]
        if isinstance(condition, Interval):
            inside = in_interval(condition, self.tops[j])
        elif feature.kind == "numeric":
            inside = np.isin(self.tops[j], label_numbers(condition))
        else:
            inside = np.isin(feature.levels, condition.labels)
        if self.ordered[j] and inside.any():
            chosen = np.flatnonzero(inside)
            inside[chosen[0] : chosen[-1]] = True
        return np.append(inside, condition.missing)


def bin_table(table: Table, most_bins: int) -> Bins:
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
    return Bins(table.features, codes, counts, ordered, all_tops)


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

"""How closely a column follows the outcome. Arrays in, numbers out; the verdicts are in leaks."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.reading.features.profile import ranks

_FEW_VALUES = 20


class Link(NamedTuple):
    """The share of wrong guesses that a column prevents, and the evidence for any link.

    The evidence is the gain in log-likelihood, less one for each group.
    """

    explained: float
    evidence: float


class Drift(NamedTuple):
    """How far those who leave differ from those at risk: in standard deviations, and as a z."""

    size: float
    z: float


def group(x: Floats, has_levels: bool) -> Ints:
    """Each row's group, 0 being missing. Many numbers are split into the commonest and others."""
    known = ~np.isnan(x)
    groups = np.zeros(len(x), dtype=np.intp)
    if has_levels:
        groups[known] = x[known] + 1
    else:
        _, codes, counts = np.unique(x[known], return_inverse=True, return_counts=True)
        groups[known] = 1 + (codes if len(counts) <= _FEW_VALUES else codes == counts.argmax())
    return groups


def link(groups: Ints, marked: Mask) -> Link:
    """How well the groups tell who is marked."""
    table = np.stack([np.bincount(groups, side) for side in (marked, ~marked)])
    table = table[:, table.sum(axis=0) > 0]
    rarer = table.sum(axis=1).min()
    if rarer == 0:
        return Link(0.0, 0.0)
    expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / len(marked)
    gain = (table * np.log(np.maximum(table, 1) / expected)).sum()
    return Link(float(1 - table.min(axis=0).sum() / rarer), float(gain - table.shape[1]))


def usual_value_gap(values: Floats, marked: Mask) -> Floats:
    """Per column, how much commoner one side's middle value is there than on the other side."""
    gap = np.zeros(values.shape[1])
    if marked.any() and not marked.all():
        filled = np.where(np.isnan(values), np.inf, values)
        sides = filled[marked], filled[~marked]
        for own, other in (sides, sides[::-1]):
            usual = np.partition(own, len(own) // 2, axis=0)[len(own) // 2]
            gap = np.maximum(gap, (own == usual).mean(axis=0) - (other == usual).mean(axis=0))
    return gap


def rank_link(x: Floats, y: Floats) -> float:
    """Spearman's correlation, or 0 on too few rows to tell."""
    pairs = np.column_stack([x, y])[~np.isnan(x) & ~np.isnan(y)]
    if len(pairs) < 10 or (pairs.min(axis=0) == pairs.max(axis=0)).any():
        return 0.0
    return float(np.asarray(np.corrcoef(ranks(pairs).T))[0, 1])


def drift(x: Floats, leaves: Mask, exits: Floats, entries: Floats, weights: Floats) -> Drift:
    """The log-rank test of ``x`` for one way of leaving. A row is at risk in (entry, exit]."""
    known = ~np.isnan(x)
    x, exits, entries, weights = (each[known] for each in (x, exits, entries, weights))
    leaves = leaves[known]
    moments = np.column_stack([weights, weights * x, weights * x**2])

    def from_then_on(times: Floats) -> Floats:
        order = np.argsort(times)
        tails = np.vstack([np.cumsum(moments[order][::-1], axis=0)[::-1], np.zeros(3)])
        return np.asarray(tails[np.searchsorted(times[order], exits[leaves])])

    size, total, squares = (from_then_on(exits) - from_then_on(entries)).T
    mean = total / size
    variance = np.maximum(squares / size - mean**2, 0)
    if variance.sum() < 1e-9:
        return Drift(0.0, 0.0)
    excess = (x[leaves] - mean).sum()
    return Drift(float(excess / np.sqrt(variance).sum()), float(excess / np.sqrt(variance.sum())))


def growth(x: Floats, time: Floats) -> float:
    """The power of time with which the mean grows: 1 for a total at a steady rate.

    The rows are in order of time. It is 0 if any value is negative.
    """
    third = max(len(time) // 3, 1)
    with np.errstate(all="ignore"):
        early, late = (
            np.nansum(part) / np.sum(~np.isnan(part)) for part in (x[:third], x[-third:])
        )
        power = np.log(late / early) / np.log(time[-third:].mean() / time[:third].mean())
    return float(power) if np.isfinite(power) and not (x < 0).any() else 0.0


def repeats_time(x: Floats, time: Floats) -> bool:
    """Another endpoint ends on the same day for everyone who had neither event."""
    same = x == time
    by_chance = np.mean(x == np.roll(time, len(time) // 2))
    return bool(same.mean() > 0.3 + 2 * by_chance and len(np.unique(x[same])) >= 8)


def bounded_by_time(x: Floats, time: Floats, surprise: float) -> bool:
    """Whether ``x`` comes close to the time but all but never passes it, as by chance it would.

    If it never does, the log of the chance of that must be below ``-surprise``.
    """
    known = ~np.isnan(x)
    x, time = x[known], time[known]
    if len(np.unique(x)) < 8 or np.mean(x < 0) > 0.2:
        return False
    past = (x > time).sum()
    if ((x > 0.7 * time) & (x <= time)).sum() < 6 + 10 * past:
        return False
    too_short = np.searchsorted(np.sort(time), np.sort(x))
    if past:
        return bool(too_short.mean() >= 8 + 20 * past)
    # In a shuffle, each value from the largest down must draw a long enough time of those left.
    return bool(-np.log1p(-too_short / np.arange(1, len(x) + 1)).sum() > surprise)


def pure_groups(groups: Ints, marked: Mask, surprise: float) -> tuple[Mask, Mask]:
    """The rows of the groups in which all are marked, and of those in which none is.

    Such a group counts if the log of the chance of it is below ``-surprise``.
    """
    sizes = np.bincount(groups)

    def wholly_in(side: Mask) -> Mask:
        unlikely = sizes * -np.log(max(side.mean(), 1e-9)) > surprise
        return np.asarray(unlikely & (np.bincount(groups, side) == sizes))[groups]

    return wholly_in(marked), wholly_in(~marked)


def correlations(values: Floats, y: Floats) -> Floats:
    """Each column's Pearson correlation with ``y``, taking a missing value for the mean."""
    x, y = _centred(values), _centred(y[:, None])[:, 0]
    with np.errstate(all="ignore"):
        return np.nan_to_num(y @ x / np.sqrt(np.square(x).sum(axis=0) * (y @ y)))


def differences_like(values: Floats, y: Floats) -> Ints:
    """The pairs of columns of which the first less the second all but gives ``y``."""
    known = ~np.isnan(values)
    x, present, y = _centred(values), known.astype(float), _centred(y[:, None])
    # Every sum is over the rows that have both columns of a pair.
    with np.errstate(all="ignore"):
        n, sums, products = present.T @ present, x.T @ present, (x * y).T @ present
        squares, y_sums = np.square(x).T @ present, (present * y).T @ present
        gap_sums = sums - sums.T
        covariance = products - products.T - gap_sums * y_sums / n
        gap_variance = squares + squares.T - 2 * x.T @ x - gap_sums**2 / n
        y_variance = (present * y**2).T @ present - y_sums**2 / n
        return np.argwhere((n >= 20) & (covariance > 0.95 * np.sqrt(gap_variance * y_variance)))


def _centred(values: Floats) -> Floats:
    known = ~np.isnan(values)
    with np.errstate(all="ignore"):
        means = np.nansum(values, axis=0) / known.sum(axis=0)
        return np.where(known, values - means, 0.0)

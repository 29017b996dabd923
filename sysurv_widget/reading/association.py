"""How closely a column follows the outcome. Arrays in, numbers out; the verdicts are in leaks."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.reading.profile import ranks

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


def growth(values: Floats, time: Floats) -> Floats:
    """Per column, the power of time with which its mean grows: 1 for a total at a steady rate.

    The rows are in order of time. It is 0 for a column with a negative value.
    """
    third = max(len(time) // 3, 1)
    with np.errstate(all="ignore"):
        early, late = (
            np.nansum(part, axis=0) / (~np.isnan(part)).sum(axis=0)
            for part in (values[:third], values[-third:])
        )
        power = np.log(late / early) / np.log(time[-third:].mean() / time[:third].mean())
    return np.where(np.isfinite(power) & ~(values < 0).any(axis=0), power, 0.0)


def repeats_time(x: Floats, time: Floats) -> bool:
    """Another endpoint ends on the same day for everyone who had neither event."""
    same = x == time
    by_chance = np.mean(x == np.roll(time, len(time) // 2))
    return bool(same.mean() > 0.3 + 2 * by_chance and len(np.unique(x[same])) >= 8)


def bounded_by_time(x: Floats, time: Floats) -> bool:
    """Whether ``x`` comes close to the time but all but never passes it, as by chance it would."""
    known = ~np.isnan(x)
    x, time = x[known], time[known]
    if len(np.unique(x)) < 8 or np.mean(x < 0) > 0.2:
        return False
    past = (x > time).sum()
    by_chance = np.searchsorted(np.sort(time), x).sum() / len(x)
    close = ((x > 0.7 * time) & (x <= time)).sum()
    return bool(by_chance >= 8 + 20 * past and close >= 8 + 10 * past)


def early_group(groups: Ints, time: Floats, event: Mask) -> int | None:
    """A group that amounts to "had the event before some day", if there is one."""
    sizes = np.bincount(groups)
    for each in np.flatnonzero((sizes >= 20) & (np.bincount(groups, event) == sizes)):
        inside = groups == each
        before = time <= time[inside].max()
        if (before & event & ~inside).sum() <= 0.05 * sizes[each] and (~before).sum() >= 20:
            return int(each)
    return None

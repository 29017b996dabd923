"""Individual survival curves, and each subject's exceptionality (the paper's Algorithm 2)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome

_QUANTILE_POINTS, _EVEN_POINTS = 96, 32
_BLOCK = 512


@dataclass(frozen=True, eq=False)
class Trees:
    """Each tree's nodes, the subjects' bins that they split on, and each feature's total score."""

    nodes: Ints
    codes: Ints
    importance: Floats


@dataclass(frozen=True, eq=False)
class Curves:
    """``survival`` is subjects by ``times``. ``trees`` are there if our forest gave them."""

    times: Floats
    survival: Floats
    trees: Trees | None = None

    def mean(self, rows: Mask | None = None) -> Floats:
        """The average curve of all subjects, or of some."""
        where = True if rows is None else rows[:, None]
        return np.mean(self.survival, axis=0, dtype=float, where=where)

    def means(self, codes: Ints) -> Floats:
        """The average curve of the subjects with each code."""
        counts = np.bincount(codes)
        if np.count_nonzero(counts) == 1:
            return np.tile(self.mean(), (len(counts), 1))
        return np.array(
            [self.survival[codes == c].sum(0, float) / max(n, 1) for c, n in enumerate(counts)]
        )

    @cached_property
    def from_population(self) -> Floats:
        """Each subject's exceptionality against the average curve, in units of time."""
        return self.areas(self.mean()).sum(axis=0) * self.times[-1]

    def areas(self, reference: Floats, codes: Ints | None = None) -> Floats:
        """Each subject's area below and above a curve, or the curve that their code picks.

        It is a part of the last follow-up time, and so free of the unit of time.
        """
        steps = np.diff(_relative(self.times))
        trapezoid = (np.append(steps, 0) + np.append(0, steps)) / 2 if len(steps) else np.ones(1)
        trapezoid, reference = trapezoid.astype(np.float32), reference.astype(np.float32)
        signed, absolute = np.empty((2, len(self.survival)))
        for start in range(0, len(signed), _BLOCK):
            rows = slice(start, start + _BLOCK)
            gap = self.survival[rows] - (reference if codes is None else reference[codes[rows]])
            # Not BLAS calls, whose sums may change with their number of threads.
            signed[rows] = np.einsum("it,t->i", gap, trapezoid)
            absolute[rows] = np.einsum("it,t->i", np.abs(gap, out=gap), trapezoid)
        return np.array([absolute - signed, absolute + signed]) / 2


def time_grid(outcome: Outcome) -> Floats:
    """At most 128 of the event times, as quantiles and even steps, and the last follow-up time."""
    times = np.unique(outcome.time[outcome.event])
    if len(times) > _QUANTILE_POINTS + _EVEN_POINTS:
        by_rank = np.linspace(0, len(times) - 1, _QUANTILE_POINTS).round().astype(int)
        by_time = np.searchsorted(_relative(times), np.arange(_EVEN_POINTS) / _EVEN_POINTS)
        times = times[np.union1d(by_rank, by_time)]
    return np.union1d(times, [outcome.time.max()])


def _relative(times: Floats) -> Floats:
    """Rounded, so that a change of unit leaves not even a last digit different."""
    return np.round(times / (times[-1] or 1.0), 9)

"""Individual survival curves, and each subject's exceptionality (the paper's Algorithm 2)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.search.request import Direction

_QUANTILE_POINTS, _EVEN_POINTS = 96, 32
_BLOCK = 4096


@dataclass(frozen=True, eq=False)
class Curves:
    """``survival`` is subjects by ``times``; ``importance`` has one entry per feature, if known."""

    times: Floats
    survival: Floats
    importance: Floats | None = None

    def mean(self, rows: Mask | None = None) -> Floats:
        """The average curve of all subjects, or of some."""
        where = True if rows is None else rows[:, None]
        return np.mean(self.survival, axis=0, dtype=float, where=where)

    @cached_property
    def from_population(self) -> Floats:
        """Each subject's exceptionality against the average curve."""
        return self.exceptionality(self.mean())

    def exceptionality(self, reference: Floats, direction: Direction = "any") -> Floats:
        """Each subject's area below ("worse"), above ("better") or either side of a curve."""
        return self.relative_area(reference, direction) * self.times[-1]

    def relative_area(self, reference: Floats, direction: Direction = "any") -> Floats:
        """The same as a part of the last event time, and so free of the unit of time."""
        steps = np.diff(_relative(self.times))
        trapezoid = (np.append(steps, 0) + np.append(0, steps)) / 2 if len(steps) else np.ones(1)
        area = np.empty(len(self.survival))
        for start in range(0, len(area), _BLOCK):
            gap = self.survival[start : start + _BLOCK] - reference
            if direction == "any":
                np.abs(gap, out=gap)
            else:
                np.maximum(gap if direction == "better" else -gap, 0, out=gap)
            # Not a BLAS call, whose sums may change with its number of threads.
            area[start : start + _BLOCK] = np.einsum("it,t->i", gap, trapezoid)
        return area


def time_grid(time: Floats, event: Mask) -> Floats:
    """At most 128 of the event times: quantiles, and even steps to cover a long tail."""
    times = np.unique(time[event]) if event.any() else np.array([time.max()])
    if len(times) <= _QUANTILE_POINTS + _EVEN_POINTS:
        return times
    by_rank = np.linspace(0, len(times) - 1, _QUANTILE_POINTS).round().astype(int)
    by_time = np.searchsorted(_relative(times), np.arange(_EVEN_POINTS) / _EVEN_POINTS)
    return times[np.union1d(by_rank, by_time)]


def time_slots(grid: Floats, time: Floats, event: Mask) -> Ints:
    """The last grid point, counted from 1, at which each subject is at risk."""
    return np.where(event, np.searchsorted(grid, time) + 1, np.searchsorted(grid, time, "right"))


def _relative(times: Floats) -> Floats:
    """Rounded, so that a change of unit leaves not even a last digit different."""
    return np.round(times / (times[-1] or 1.0), 9)

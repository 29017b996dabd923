"""Individual survival curves, and each subject's exceptionality on either side of a curve."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.learner.exceptionality import area_under, measure_exceptionality

_QUANTILE_POINTS, _EVEN_POINTS = 96, 32
_BLOCK = 1024
TREES_SEARCHED = 50  # For a node from which training can start.


@dataclass(frozen=True, eq=False)
class Trees:
    """Each tree's nodes, the subjects' bins that they split on, and each feature's total score."""

    nodes: Ints
    codes: Ints
    importance: Floats


@dataclass(frozen=True, eq=False)
class Curves:
    """``survival`` is subjects by ``times``. Averages go by ``weight``, if subjects have one."""

    times: Floats
    survival: Floats
    trees: Trees | None = None
    weight: Floats | None = None

    def mean(self, rows: Mask | None = None) -> Floats:
        """The average curve of all subjects, or of some."""
        if self.weight is None:
            where = True if rows is None else rows[:, None]
            return np.mean(self.survival, axis=0, dtype=float, where=where)
        weight = self.weight if rows is None else self.weight * rows
        return np.einsum("i,it->t", weight, self.survival) / weight.sum()

    def means(self, codes: Ints) -> Floats:
        """The average curve of the subjects with each code."""
        counts = np.bincount(codes)
        if np.count_nonzero(counts) == 1:
            return np.tile(self._population, (len(counts), 1))
        sums, weight = np.zeros((len(counts), len(self.times))), self.weight
        for code in np.flatnonzero(counts):
            rows = codes == code
            own = None if weight is None else weight[rows]
            sums[code] = Curves(self.times, self.survival[rows], None, own).mean()
        return sums

    @cached_property
    def from_population(self) -> Floats:
        """Each subject's exceptionality against the average curve, in units of time."""
        return self._from_population * self.times[-1]

    def areas(self, reference: Floats, codes: Ints | None = None) -> Floats:
        """Each subject's exceptionality below and above a curve, or the one that their code picks.

        It is a share of the last follow-up time, and so free of the unit of time.
        """
        if (reference == self._population).all():
            both = self._from_population
        else:
            both = self._exceptionality(reference, codes)
        expected = self._area(reference.astype(np.float32))
        above_less_below = self._own_areas - (expected if codes is None else expected[codes])
        return np.maximum([both - above_less_below, both + above_less_below], 0) / 2

    @cached_property
    def _population(self) -> Floats:
        return self.mean()

    @cached_property
    def _from_population(self) -> Floats:
        return self._exceptionality(self._population, None)

    @cached_property
    def _own_areas(self) -> Floats:
        return np.concatenate([self._area(self.survival[rows]) for rows in self._blocks])

    def _exceptionality(self, reference: Floats, codes: Ints | None) -> Floats:
        reference = reference.astype(np.float32)

        def of(rows: slice) -> Floats:
            own = reference if codes is None else reference[codes[rows]]
            if len(self.times) == 1:  # With no span to integrate over, the difference itself.
                return np.abs(self.survival[rows] - own)[:, 0]
            return measure_exceptionality(self.survival[rows], self._shares, own)

        return np.concatenate([of(rows) for rows in self._blocks], dtype=float)

    def _area(self, curves: Floats) -> Floats:
        return curves[..., 0] if len(self.times) == 1 else area_under(curves, self._shares)

    @cached_property
    def _shares(self) -> Floats:
        return _relative(self.times).astype(np.float32)

    @property
    def _blocks(self) -> list[slice]:
        """A few rows at a time stay in the processor's cache."""
        return [slice(start, start + _BLOCK) for start in range(0, len(self.survival), _BLOCK)]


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

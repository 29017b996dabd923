"""Kaplan and Meier's estimator, or Aalen and Johansen's, and the variances of what it gives."""

from __future__ import annotations

from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.sampling import (
    add_up,
    least_weight,
    needs_sandwich,
    total_before,
    weights_of,
)


class _Influence(NamedTuple):
    """Each subject's influence on the incidence, without a matrix of subjects by times.

    At any step it is a combination of the three rows of ``basis``. The coefficients start at zero,
    and jump when the subject enters and when they leave. ``steps`` is 2 by subjects, and ``jumps``
    3 by 2 by subjects.
    """

    basis: Floats
    steps: Ints
    jumps: Floats


class ProductLimit:
    """One group's curve. ``times`` holds 0, every event of any kind, and the end of follow-up.

    ``survival`` is the share without an event of any kind, and ``incidence`` the share with the
    event of interest. Without competing events they sum to 1.
    """

    def __init__(self, outcome: Outcome) -> None:
        self.outcome, time = outcome, outcome.time
        self.ended = outcome.event | (False if outcome.competing is None else outcome.competing)
        self.times = np.unique(np.concatenate([[0.0, time.max(initial=0.0)], time[self.ended]]))
        at_risk, events = count_at(self.times, outcome)
        exits = events if outcome.competing is None else tally(self.times, outcome, self.ended)
        least = least_weight(None if outcome.weight is None else weights_of(outcome))
        self.at_risk, among = at_risk, np.maximum(at_risk, least)
        stays = among - exits > least / 2
        self._hazard, self._own_hazard = np.where(stays, exits / among, 1.0), events / among
        self._per_survivor = stays / np.maximum(among - exits, least)
        self.survival = np.cumprod(1 - self._hazard)
        before = np.append(1.0, self.survival[:-1])
        self._per_event = before / among
        self.incidence = 1 - self.survival
        if outcome.competing is not None:
            self.incidence = np.cumsum(before * self._own_hazard).clip(max=1)

    @property
    def complete(self) -> bool:
        """Whether nobody is left to have an event."""
        return bool(self.survival[-1] == 0)

    def variance(self) -> Floats:
        """Of the curve at each step: Greenwood's, the delta method's, or the sandwich."""
        if needs_sandwich(self.outcome):
            return self._sandwich_variance()
        if self.outcome.competing is None:
            return self.survival**2 * np.cumsum(self._hazard * self._per_survivor)
        # The sum over earlier steps is multiplied out, so that it takes one pass.
        incidence, (overall, own, shared) = self.incidence, self._step_variances()
        variance = (
            incidence**2 * np.cumsum(overall)
            - 2 * incidence * np.cumsum(incidence * overall + shared)
            + np.cumsum(incidence**2 * overall + 2 * incidence * shared + own)
        )
        return variance.clip(0)

    def restricted_mean(self, horizon: float) -> float:
        """The mean time without the event, up to ``horizon``."""
        return float(self._area_after(1 - self.incidence, horizon)[0])

    def restricted_mean_variance(self, horizon: float) -> float:
        """For independent subjects of equal weight."""
        left = horizon - np.minimum(self.times, horizon)
        lost = self._area_after(self.incidence, horizon) - self.incidence * left
        overall, own, shared = self._step_variances()
        return max(float(np.sum(lost**2 * overall + left**2 * own - 2 * lost * left * shared)), 0.0)

    def restricted_mean_influence(self, horizon: float) -> Floats:
        """How far each subject moves the restricted mean."""
        basis, steps, jumps = self._influence()
        return -np.sum(self._area_after(basis, horizon)[:, steps] * jumps, axis=(0, 1))

    def _area_after(self, heights: Floats, horizon: float) -> Floats:
        widths = np.diff(np.minimum(self.times, horizon), append=horizon)
        return np.cumsum((heights * widths)[..., ::-1], axis=-1)[..., ::-1]

    def _step_variances(self) -> tuple[Floats, Floats, Floats]:
        """What each step adds through all causes, through this one, and their covariance."""
        shared = self._per_event * self._own_hazard
        own = shared * self._per_event * self.at_risk * (1 - self._own_hazard)
        return self._hazard * self._per_survivor, own, shared

    def _influence(self) -> _Influence:
        """The derivative of the curve by a subject's weight, times that weight.

        An event raises the incidence directly, and an exit of any kind scales down all that comes
        later. Each counts as observed less expected.
        """
        outcome, incidence = self.outcome, self.incidence
        scaling = self._hazard * self._per_survivor
        direct = self._per_event * self._own_hazard + incidence * scaling
        direct, scaling = (np.append(0.0, np.cumsum(each)) for each in (direct, scaling))
        ones = np.ones(len(outcome))
        stop = np.searchsorted(self.times, outcome.time, side="right")
        first = np.zeros_like(stop)
        if outcome.entry is not None:
            first = np.searchsorted(self.times, outcome.entry, side="right")
        last = np.maximum(stop - 1, first)
        own_scaling = self.ended * self._per_survivor[last]
        own_direct = outcome.event * self._per_event[last] + incidence[last] * own_scaling
        jumps = [
            [direct[first], own_direct - direct[stop]],
            [scaling[first], own_scaling - scaling[stop]],
            [ones, -ones],
        ]
        basis = [np.ones(len(incidence)), -incidence, incidence * scaling[1:] - direct[1:]]
        steps = np.array([first, last])
        return _Influence(np.array(basis), steps, np.array(jumps) * weights_of(outcome))

    def _sandwich_variance(self) -> Floats:
        """The sum over clusters of their squared influence, kept up to date jump by jump."""
        if not len(self.outcome):
            return np.zeros(1)
        basis, steps, jumps = self._influence()
        if self.outcome.cluster is None:
            after = np.cumsum(jumps, axis=1).reshape(3, -1)
            steps, jumps = steps.ravel(), jumps.reshape(3, -1)
        else:
            clusters = np.tile(self.outcome.cluster.astype(np.int64), 2)
            order = np.argsort(clusters * len(self.times) + steps.ravel())
            steps, jumps = steps.ravel()[order], jumps.reshape(3, -1)[:, order]
            opens = np.diff(clusters[order], prepend=-1) > 0
            running = np.cumsum(jumps, axis=1)
            after = running - (running - jumps)[:, opens][:, np.cumsum(opens) - 1]
        before, variance = after - jumps, np.zeros(len(self.times))
        for j, k in combinations_with_replacement(range(3), 2):
            change = add_up(steps, after[j] * after[k] - before[j] * before[k], len(variance))
            variance += (1 if j == k else 2) * np.cumsum(change) * basis[j] * basis[k]
        return variance.clip(0)


def count_at(times: Floats, outcome: Outcome) -> tuple[Floats, Floats]:
    """The weight at risk and that of the events at each of ``times``, which hold every event time.

    Without weights these are numbers of subjects.
    """
    weights = None if outcome.weight is None else weights_of(outcome)
    entered = len(outcome) if outcome.entry is None else total_before(times, outcome.entry, weights)
    return entered - total_before(times, outcome.time, weights), tally(
        times, outcome, outcome.event
    )


def tally(times: Floats, outcome: Outcome, rows: Mask) -> Floats:
    """The weight of the ``rows`` that leave at each of ``times``, which hold all their times."""
    if outcome.weight is None:
        places = np.searchsorted(times, np.sort(outcome.time[rows]))
        return np.bincount(places, minlength=len(times)).astype(float)
    return add_up(np.searchsorted(times, outcome.time[rows]), weights_of(outcome)[rows], len(times))

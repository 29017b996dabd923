"""Who is at risk at each event time, under strata, delayed entry and competing events."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.sampling import add_up, least_weight, total_before, weights_of


class _Lingering(NamedTuple):
    """Fine and Gray keep a subject at risk after a competing event, while the likes of them would
    still be observed. Their weight in a slot is ``by_subject * by_slot``.
    """

    rows: Ints
    by_subject: Floats
    by_slot: Floats


class RiskSets:
    """The distinct event times of each stratum in turn, called slots, and who is at risk in them.

    A subject is at risk from slot ``first`` to just before ``stop``, so a sum over all risk sets
    takes one pass. With competing events, censoring and entry are estimated in each stratum, and
    separately in each group that ``apart`` marks or numbers.

    The sums take no account of the subjects' ``weights``: multiply the values by them first.
    """

    def __init__(self, outcome: Outcome, apart: Mask | Ints | None = None) -> None:
        self.outcome, self.weights = outcome, weights_of(outcome)
        self.event = outcome.event * self.weights
        self.event_rows = np.flatnonzero(self.event)
        clock, leaves = np.unique(outcome.time, return_inverse=True)
        # A key orders by stratum, then by time.
        self._span = span = len(clock) + 1
        keys, rank, base = np.arange(len(clock)), leaves, np.zeros(len(outcome), dtype=np.intp)
        if outcome.stratum is not None:
            base = outcome.stratum.astype(np.intp) * span
            keys, rank = np.unique(leaves := base + leaves, return_inverse=True)
        counts = np.bincount(rank[self.event_rows], minlength=len(keys))
        self._keys, self.events = keys[counts > 0], counts[counts > 0]
        self.times, self.strata = clock[self._keys % span], self._keys // span
        self.stop: Ints = np.cumsum(counts > 0, dtype=np.intp)[rank]
        self.event_slots = self.stop[self.event_rows] - 1
        self.event_weight = self.with_event(self.weights)
        enters = base
        if outcome.entry is not None:
            enters = base + np.searchsorted(clock, outcome.entry, side="right")
        from_start = outcome.entry is None and outcome.stratum is None
        self.first = None if from_start else np.searchsorted(self._keys, enters)
        self._lingering: list[_Lingering] = []
        if outcome.competing is not None:
            self._end = np.searchsorted(self._keys, base + span)
            groups = np.zeros(len(outcome), dtype=bool) if apart is None else apart
            self._lingering = [
                self._linger((groups == group) & (self.weights > 0), enters, leaves)
                for group in np.unique(groups[outcome.competing])
            ]

    def __len__(self) -> int:
        return len(self.times)

    def at_risk(self, values: Floats) -> Floats:
        """For each slot, the sum of a value per subject over those at risk."""
        sums = self._spread(values, self.first, self.stop)
        for rows, by_subject, by_slot in self._lingering:
            weighted = values[rows] * by_subject
            sums += np.multiply(by_slot, self._spread(weighted, self.stop[rows], self._end[rows]))
        return sums

    def with_event(self, values: Floats) -> Floats:
        """For each slot, the sum of a value per subject over those who have their event in it."""
        return add_up(self.event_slots, values[self.event_rows], len(self))

    def accrued(self, values: Floats) -> Floats:
        """For each subject, the sum of a value per slot over those in which they are at risk.

        Slots, and then subjects, are on the last axis.
        """
        running = _running_sums(values)
        sums = running.take(self.stop, axis=-1)
        if self.first is not None:
            sums -= running.take(self.first, axis=-1)
        for rows, by_subject, by_slot in self._lingering:
            running = _running_sums(values * by_slot)
            later = running[..., self._end[rows]] - running[..., self.stop[rows]]
            sums[..., rows] += by_subject * later
        return sums

    def _spread(self, values: Floats, first: Ints | None, stop: Ints) -> Floats:
        changes = add_up(stop, values, len(self) + 1)
        if first is not None:
            changes -= add_up(first, values, len(self) + 1)
        return np.cumsum(changes[:0:-1])[::-1]

    def _linger(self, side: Mask, enters: Ints, leaves: Ints) -> _Lingering:
        """The chance of being observed goes as the number at risk over all-cause survival.

        That covers censoring and delayed entry at once (Geskus 2011). It is zero once the side's
        last subject has left, for whatever reason, as in cmprsk and in Gray's test.
        """
        event, competing = self.outcome.event, self.outcome.competing
        assert competing is not None
        ended = side & (event | competing)
        weights = None if self.outcome.weight is None else self.weights[side]
        least = least_weight(weights)
        keys = np.sort(np.append(self._keys, leaves[side]))  # Far quicker than union1d.
        keys = keys[np.diff(keys, prepend=-1) > 0]
        at_risk = total_before(keys + 1, enters[side], weights)
        at_risk -= total_before(keys, leaves[side], weights)
        at_risk[at_risk < least / 2] = 0
        own_keys = np.searchsorted(keys, leaves[ended])
        exits = add_up(own_keys, self.weights[ended], len(keys))
        # Survival is kept above zero, since others may enter later.
        steps = np.log1p(-exits / np.maximum(at_risk, exits + least))
        opening = np.searchsorted(keys, keys - keys % self._span)
        log_survival = np.cumsum(steps) - steps
        observed = at_risk / np.exp(log_survival - log_survival[opening])
        own = np.maximum(observed[own_keys[competing[ended]]], least)
        rows = np.flatnonzero(side & competing)
        return _Lingering(rows, 1 / own, observed[np.searchsorted(keys, self._keys)])


def _running_sums(values: Floats) -> Floats:
    """From zero, before the first value, to the total."""
    sums = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
    np.cumsum(values, axis=-1, out=sums[..., 1:])
    return sums

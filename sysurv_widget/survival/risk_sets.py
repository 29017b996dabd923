"""Who is at risk at each event time, under strata, delayed entry and competing events."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome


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
    separately for the subjects ``apart`` and the others.
    """

    def __init__(self, outcome: Outcome, apart: Mask | None = None) -> None:
        self.event, self.event_rows = outcome.event.astype(float), np.flatnonzero(outcome.event)
        clock, leaves = np.unique(outcome.time, return_inverse=True)
        # A key orders by stratum, then by time.
        self._span = span = len(clock) + 1
        keys, rank, base = np.arange(len(clock)), leaves, np.zeros(len(outcome), dtype=np.intp)
        if outcome.stratum is not None:
            base = outcome.stratum.astype(np.intp) * span
            keys, rank = np.unique(leaves := base + leaves, return_inverse=True)
        counts = np.bincount(rank[self.event_rows], minlength=len(keys))
        self._keys, self.events = keys[counts > 0], counts[counts > 0]
        self.times = clock[self._keys % span]
        self.stop: Ints = np.cumsum(counts > 0, dtype=np.intp)[rank]
        self.event_slots = self.stop[self.event_rows] - 1
        enters = base
        if outcome.entry is not None:
            enters = base + np.searchsorted(clock, outcome.entry, side="right")
        from_start = outcome.entry is None and outcome.stratum is None
        self.first = None if from_start else np.searchsorted(self._keys, enters)
        self._lingering: list[_Lingering] = []
        if outcome.competing is not None:
            self._end = np.searchsorted(self._keys, base + span)
            for side in [np.ones(len(outcome), dtype=bool)] if apart is None else [apart, ~apart]:
                if (side & outcome.competing).any():
                    self._lingering.append(self._linger(outcome, side, enters, leaves))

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
        """For each subject, the sum of a value per slot over those in which they are at risk."""
        running = np.concatenate([[0.0], np.cumsum(values)])
        sums = running[self.stop]
        if self.first is not None:
            sums -= running[self.first]
        for rows, by_subject, by_slot in self._lingering:
            running = np.concatenate([[0.0], np.cumsum(values * by_slot)])
            sums[rows] += by_subject * (running[self._end[rows]] - running[self.stop[rows]])
        return sums

    def _spread(self, values: Floats, first: Ints | None, stop: Ints) -> Floats:
        changes = add_up(stop, values, len(self) + 1)
        if first is not None:
            changes -= add_up(first, values, len(self) + 1)
        return np.cumsum(changes[:0:-1])[::-1]

    def _linger(self, outcome: Outcome, side: Mask, enters: Ints, leaves: Ints) -> _Lingering:
        """The chance of being observed goes as the number at risk over all-cause survival.

        That covers censoring and delayed entry at once (Geskus 2011).
        """
        assert outcome.competing is not None
        entered, left = np.sort(enters[side]), np.sort(leaves[side])
        keys = np.sort(np.append(self._keys, left), kind="stable")  # Far quicker than union1d.
        keys = keys[np.diff(keys, prepend=-1) > 0]
        before, upto = np.searchsorted(left, keys), np.searchsorted(left, keys, side="right")
        at_risk = np.searchsorted(entered, keys, side="right") - before
        ends = np.searchsorted(keys, np.sort(leaves[side & (outcome.event | outcome.competing)]))
        ended = np.bincount(ends, minlength=len(keys))
        # Survival is kept above zero, since others may enter later.
        steps = np.log1p(-ended / np.maximum(at_risk, ended + 1))
        opening = np.searchsorted(keys, keys - keys % self._span)
        log_survival = np.cumsum(steps) - steps
        observed = at_risk / np.exp(log_survival - log_survival[opening])
        # Where the last at risk all had an event, nothing says that observation has stopped.
        latest = np.maximum.accumulate(np.where(upto > before, np.arange(len(keys)), 0))
        carried = (at_risk == 0) & (latest >= opening) & (ended == at_risk)[latest]
        observed[carried] = observed[latest[carried]]
        rows = np.flatnonzero(side & outcome.competing)
        own = observed[np.searchsorted(keys, leaves[rows])]
        return _Lingering(rows, 1 / own, observed[np.searchsorted(keys, self._keys)])


def add_up(places: Ints, values: Floats, length: int) -> Floats:
    """The sum of the values in each of ``length`` places."""
    return np.asarray(np.bincount(places, values, length), dtype=float)

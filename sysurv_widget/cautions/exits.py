"""When, and in what way, the two sides of a split leave follow-up."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome

EVENT, CENSORING, COMPETING = range(3)
_N_WAYS = 3
_N_PERIODS = 64


class Tally(NamedTuple):
    """One side's exits, in effective subjects. Rows are ways to leave, and columns periods."""

    own: Floats
    everyone: Floats
    at_risk: Floats
    share: Floats  # Of those at risk in each period, the share who are on this side.
    hazard: Floats  # Everyone's cumulative hazard of an event of any kind, over each period.
    ends: Floats  # The time at which each period ends.

    def other_side(self) -> Tally:
        return self._replace(own=np.maximum(self.everyone - self.own, 0), share=1 - self.share)


class Exits:
    """Everyone's exits in periods that are shortest at the start, where immortal time shows.

    A split then takes one pass over the subjects, and nothing is sorted again.
    """

    def __init__(self, outcome: Outcome, time: Floats, entry: Floats | None = None) -> None:
        half = np.geomspace(1, max(len(time) / 2, 1), _N_PERIODS // 2)
        places = np.append(half - 1, np.linspace(0, len(time) - 1, _N_PERIODS // 2))
        self._ends: Floats = np.unique(np.sort(time)[places.round().astype(np.intp)])
        self._period: Ints = np.searchsorted(self._ends, time)
        self._first: Ints | None = None
        if entry is not None:
            self._first = np.minimum(np.searchsorted(self._ends, entry, side="right"), self._period)
        way = np.where(outcome.event, EVENT, CENSORING)
        if outcome.competing is not None:
            way[outcome.competing] = COMPETING
        self._cell = way * len(self._ends) + self._period
        self._weight = np.ones(len(time)) if outcome.weight is None else outcome.weight
        self._cluster = outcome.cluster
        # Kish's effective size, for each way to leave: weights may well depend on the outcome.
        sums, squares = (np.bincount(way, self._weight**k, _N_WAYS) for k in (1, 2))
        self._worth = (sums / np.where(squares > 0, squares, 1))[:, None]
        self._everyone = self._count(self._weight)

    def tally(self, side: Mask, among: Mask | None = None) -> Tally:
        """One side against all the others, or against the others ``among`` some subjects."""
        weight = self._weight if among is None else self._weight * among
        everyone, at_risk = self._everyone if among is None else self._count(weight)
        own, own_at_risk = self._count(weight * side)
        share = np.clip(own_at_risk / np.maximum(at_risk, 1e-12), 0, 1)
        midway = np.maximum(at_risk - everyone.sum(axis=0) / 2, 1e-12)
        hazard = everyone[[EVENT, COMPETING]].sum(axis=0) / midway
        worth = self._worth / self._design_effect(weight, side, share)
        return Tally(
            own * worth, everyone * worth, at_risk * worth[EVENT], share, hazard, self._ends
        )

    def _count(self, weight: Floats) -> tuple[Floats, Floats]:
        n_periods = len(self._ends)
        exits = np.bincount(self._cell, weight, _N_WAYS * n_periods).reshape(_N_WAYS, n_periods)
        at_risk = np.cumsum(exits.sum(axis=0)[::-1])[::-1]
        if self._first is not None:
            entering = np.bincount(self._first, weight, n_periods + 1)
            at_risk = at_risk - np.cumsum(entering[:0:-1])[::-1]
        return exits.astype(float), at_risk

    def _design_effect(self, weight: Floats, side: Mask, share: Floats) -> float:
        """How many subjects of a cluster it takes to say as much as one independent subject."""
        if self._cluster is None:
            return 1.0
        residuals = weight * (side - share[self._period])
        residuals -= weight * residuals.sum() / weight.sum()
        together = np.square(np.bincount(self._cluster, residuals)).sum()
        return float(max(together / max(np.square(residuals).sum(), 1e-12), 1.0))

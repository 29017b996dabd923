"""How much an event of either cause, at a given time, moves the cumulative incidence."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.product_limit import count_at, tally
from sysurv_widget.survival.sampling import least_weight, weights_of


class Influence(NamedTuple):
    """At each time of any event: what one more event adds, and what a competing one takes away.

    An event counts for less than 1, as the subject might have had it later anyway.
    """

    times: Floats
    event: Floats
    competing: Floats


def influence(outcome: Outcome, until: float = np.inf) -> Influence:
    """The weights of Gray's test, for the incidence up to a time."""
    assert outcome.competing is not None
    times = np.unique(outcome.time[outcome.event | outcome.competing])
    at_risk, events = count_at(times, outcome)
    exits = events + tally(times, outcome, outcome.competing)
    # Under delayed entry, survival must not reach zero while others are still to come.
    least = least_weight(None if outcome.weight is None else weights_of(outcome))
    at_risk[:-1] = np.maximum(at_risk, exits + least)[:-1]
    at_risk = np.maximum(at_risk, np.maximum(exits, least))  # Sums of weights are rounded.
    survival = np.cumprod(1 - exits / at_risk)
    before = np.append(1.0, survival)[:-1]
    rises = before * events / at_risk
    spared = 1 - np.cumsum(rises)
    # The chance of being observed is not let rise, or one early entrant could outweigh all.
    observed = np.maximum.accumulate((at_risk / before)[::-1])[::-1]
    counted = times <= until
    steps = counted * observed * rises / np.maximum(spared + rises, before)
    later = (np.cumsum(steps[::-1])[::-1] - steps) / observed
    forgone = later * np.maximum(spared / np.where(survival > 0, survival, 1), 1)
    return Influence(times, counted - (forgone - later), forgone)

"""Gray's (1988) test that two groups have the same cumulative incidence."""

from __future__ import annotations

import math

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.product_limit import count_at


def gray_z(outcome: Outcome, members: Mask) -> float:
    """The members' excess of events in standard errors, summed over strata: 0 if none compare.

    Each group has its own censoring, and its own rate of competing events.
    """
    strata = np.zeros(len(outcome), dtype=int) if outcome.stratum is None else outcome.stratum
    order = np.argsort(strata, kind="stable")
    parts = np.split(order, np.flatnonzero(np.diff(strata[order])) + 1)
    excess, variance = np.sum([_excess(outcome.take(rows), members[rows]) for rows in parts], 0)
    return float(excess / math.sqrt(variance)) if variance > 0 else 0.0


def _excess(outcome: Outcome, members: Mask) -> tuple[float, float]:
    """A stratum's score and its variance. Arrays have a row for members and one for the rest."""
    assert outcome.competing is not None
    ended = outcome.event | outcome.competing
    times = np.unique(outcome.time[ended])
    groups = outcome.take(members), outcome.take(~members)
    at_risk, events = np.stack([count_at(times, group) for group in groups], axis=1)
    rivals = np.array([count_at(times, _other_cause(group))[1] for group in groups])
    # Nothing is learnt once a group has run out.
    shared = (at_risk > 0).all(axis=0)
    at_risk, events, rivals = at_risk[:, shared], events[:, shared], rivals[:, shared]
    if not events.any():
        return 0.0, 0.0

    survival = np.cumprod(1 - (events + rivals) / at_risk, axis=1)
    before = np.c_[np.ones(2), survival[:, :-1]]
    uncensored = at_risk / before
    rises = events / uncensored
    # Those who could still count towards the incidence: the competing events stay among them.
    exposed = uncensored * (1 - np.cumsum(rises, axis=1) + rises)
    tied, everyone = events.sum(axis=0), uncensored.sum(axis=0)
    excess = np.sum(events[0] - tied * exposed[0] / exposed.sum(axis=0))

    pooled_rises = tied / everyone
    spared = 1 - np.cumsum(pooled_rises)
    weight = uncensored.prod(axis=0) / everyone
    drift = weight * _quotient(pooled_rises, spared + pooled_rises)
    later = drift.sum() - np.cumsum(drift)
    odds = _quotient(spared, survival)
    own = pooled_rises / uncensored * (1 - _quotient(tied - 1, everyone * before - 1))
    other = rivals / uncensored**2 * (1 - _quotient(rivals - 1, at_risk - 1))
    variance = np.sum(own * (weight + (1 - odds) * later) ** 2 + other * (odds * later) ** 2)
    return float(excess), float(variance)


def _other_cause(outcome: Outcome) -> Outcome:
    assert outcome.competing is not None
    return Outcome(outcome.time, outcome.competing)


def _quotient(above: Floats, below: Floats) -> Floats:
    return np.where(below > 0, above / np.where(below > 0, below, 1), 0.0)

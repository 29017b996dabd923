"""How a subgroup's survival differs from the rest's, with 95% intervals."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.curves import Z_95, KaplanMeier, kaplan_meier
from sysurv_widget.survival.logrank import risk_sets

# Past this quantile of follow-up, too few are at risk for an area to be trusted.
_HORIZON_QUANTILE = 0.9
_LOG_RATIO_LIMIT = 60.0


class Estimate(NamedTuple):
    """A figure and its 95% interval, all NaN where it is not estimable."""

    value: float = math.nan
    lower: float = math.nan
    upper: float = math.nan


@dataclass(frozen=True)
class Effects:
    """A subgroup against the rest.

    A median is infinite where it is not reached. ``rmst_difference`` is the members' restricted
    mean survival time minus the rest's, up to ``horizon``.
    """

    size: int
    events: int
    median: float
    rest_size: int
    rest_events: int
    rest_median: float
    hazard_ratio: Estimate
    rmst_difference: Estimate
    horizon: float


def describe(outcome: Outcome, members: Mask, horizon: float | None = None) -> Effects:
    """Compare the members with the rest.

    ``horizon`` defaults to the time by which 90% of all subjects have left follow-up. It is
    brought forward to where both curves are still defined, so nothing is extrapolated.
    """
    time, event = outcome.time, outcome.event
    inside = kaplan_meier(outcome.take(members))
    rest = kaplan_meier(outcome.take(~members))
    events, rest_events = int(event[members].sum()), int(event[~members].sum())
    if horizon is None:
        horizon = float(np.quantile(time, _HORIZON_QUANTILE)) if len(time) else 0.0
    horizon = float(min(horizon, inside.known_until, rest.known_until))
    comparable = events > 0 and rest_events > 0
    return Effects(
        size=inside.size,
        events=events,
        median=inside.median,
        rest_size=rest.size,
        rest_events=rest_events,
        rest_median=rest.median,
        hazard_ratio=hazard_ratio(outcome, members),
        rmst_difference=_rmst_difference(inside, rest, horizon) if comparable else Estimate(),
        horizon=horizon if inside.size and rest.size else math.nan,
    )


def hazard_ratio(outcome: Outcome, members: Mask) -> Estimate:
    """Cox's hazard ratio of the members to the rest, with Efron's ties and a Wald interval."""
    sets = risk_sets(outcome, members)
    ties = sets.events.astype(np.intp)
    at = np.repeat(np.arange(len(ties)), ties)
    # Efron: the k-th of d tied events sees a risk set from which k/d of each has gone.
    gone = np.arange(len(at)) - (np.cumsum(ties) - ties)[at]
    inside = sets.members_at_risk[at] - gone * sets.member_events[at] / ties[at]
    rest_events = sets.events - sets.member_events
    rest = (sets.at_risk - sets.members_at_risk)[at] - gone * rest_events[at] / ties[at]
    observed = sets.member_events.sum()
    # The likelihood has a peak only if each side has an event while the other is at risk.
    if not np.sum(rest == 0) < observed < np.sum(inside > 0):
        return Estimate()

    def shares(log_ratio: float) -> Floats:
        return inside / (inside + rest * math.exp(-log_ratio))

    peak = brentq(lambda x: observed - shares(x).sum(), -_LOG_RATIO_LIMIT, _LOG_RATIO_LIMIT)
    margin = Z_95 / math.sqrt(np.sum(shares(peak) * (1 - shares(peak))))
    return Estimate(math.exp(peak), math.exp(peak - margin), math.exp(peak + margin))


def _rmst_difference(inside: KaplanMeier, rest: KaplanMeier, horizon: float) -> Estimate:
    mean, variance = inside.restricted_mean(horizon)
    rest_mean, rest_variance = rest.restricted_mean(horizon)
    margin = Z_95 * math.sqrt(variance + rest_variance)
    if margin == 0:
        return Estimate()
    difference = mean - rest_mean
    return Estimate(difference, difference - margin, difference + margin)

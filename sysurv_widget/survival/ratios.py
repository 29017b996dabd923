"""Hazard ratios with 95% intervals: plain, adjusted, beyond other groups, and of a treatment."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.adjustment import covariate_columns
from sysurv_widget.survival.cox import GREATEST_VARIANCE, Cox
from sysurv_widget.survival.product_limit import count_at
from sysurv_widget.survival.risk_sets import RiskSets
from sysurv_widget.survival.sampling import Z_95, needs_sandwich, widening

FINE_GRAY_METHOD = (
    "Subdistribution hazard ratios (Fine and Gray 1999) have a robust variance, with censoring and "
    "delayed entry weighted in each group and stratum apart (Geskus 2011)."
)
_LOG_RATIO_LIMIT = 60.0
_RUN_OFF = 10.0  # A fitted log ratio this large is on its way to infinity.


class Estimate(NamedTuple):
    """A figure and its 95% interval, all NaN where it is not estimable."""

    value: float = math.nan
    lower: float = math.nan
    upper: float = math.nan


def is_adjusted(outcome: Outcome) -> bool:
    return outcome.stratum is not None or outcome.covariates is not None


def unadjusted(outcome: Outcome) -> Outcome:
    return replace(outcome, stratum=None, covariates=None)


def hazard_ratio(outcome: Outcome, members: Mask, given: Sequence[Mask] = ()) -> Estimate:
    """The members against the rest, beyond the outcome's strata and covariates and ``given``.

    It is Cox's, with Efron's ties and a Wald interval. Where events compete it is Fine and
    Gray's, with censoring estimated for members and rest apart. The interval is then robust, as it
    is with weights or clusters.
    """
    if len(given) or is_adjusted(outcome) or _is_robust(outcome):
        return _modelled_ratio(outcome, [members, *given], members)
    return _two_group_ratio(outcome, members)


def treatment_ratio(outcome: Outcome, among: Mask) -> Estimate:
    """The treated against the controls, among some subjects."""
    part = outcome.take(among)
    assert part.arm is not None
    return hazard_ratio(part, part.arm)


def interaction(outcome: Outcome, members: Mask, given: Sequence[Mask] = ()) -> Estimate:
    """The treatment's ratio among the members over that among the rest, from one Cox model."""
    assert outcome.arm is not None
    terms = interaction_terms(outcome.arm, members, given)
    return _modelled_ratio(outcome, terms, compared_groups(outcome, members))


def compared_groups(outcome: Outcome, members: Mask) -> Mask | Ints:
    """A code for each curve of a comparison: members and rest, and in a trial each by arm."""
    return members if outcome.arm is None else 2 * members + outcome.arm


def interaction_terms(arm: Mask, members: Mask, given: Sequence[Mask]) -> list[Mask]:
    """The interaction first. Each of ``given`` has an effect and an interaction of its own."""
    return [members & arm, arm, members, *given, *(group & arm for group in given)]


def _is_robust(outcome: Outcome) -> bool:
    return outcome.competing is not None or needs_sandwich(outcome)


def _modelled_ratio(outcome: Outcome, terms: Sequence[Mask], groups: Mask | Ints) -> Estimate:
    """The ratio of the first term, which compares the ``groups``."""
    if not (outcome.event[terms[0]].any() and outcome.event[~terms[0]].any()):
        return Estimate()
    fit = Cox(RiskSets(outcome, groups), [*terms, *covariate_columns(outcome)])
    variance = fit.variances()[0]
    if not (variance < GREATEST_VARIANCE and abs(fit.coefficients[0]) < _RUN_OFF):
        return Estimate()
    if _is_robust(outcome):
        variance = float(fit.variances(robust=True)[0])
    if outcome.cluster is not None:
        variance *= widening(outcome, *(groups == group for group in np.unique(groups))) ** 2
    return (
        _ratio(fit.coefficients[0], variance) if 0 < variance < _LOG_RATIO_LIMIT**2 else Estimate()
    )


def _two_group_ratio(outcome: Outcome, members: Mask) -> Estimate:
    """With nothing else in the model, the counts at each event time are enough."""
    times = np.unique(outcome.time[outcome.event])
    at_risk, events = count_at(times, outcome)
    members_at_risk, member_events = count_at(times, outcome.take(members))
    ties = events.astype(np.intp)
    at = np.repeat(np.arange(len(ties)), ties)
    gone = (np.arange(len(at)) - (np.cumsum(ties) - ties)[at]) / ties[at]
    inside = members_at_risk[at] - gone * member_events[at]
    rest = (at_risk - members_at_risk)[at] - gone * (events - member_events)[at]
    observed = member_events.sum()
    # The likelihood has a peak only if each side has an event while the other is at risk.
    if not np.sum(rest == 0) < observed < np.sum(inside > 0):
        return Estimate()

    def shares(log_ratio: float) -> Floats:
        return inside / (inside + rest * math.exp(-log_ratio))

    peak = brentq(lambda x: observed - shares(x).sum(), -_LOG_RATIO_LIMIT, _LOG_RATIO_LIMIT)
    return _ratio(peak, 1 / np.sum(shares(peak) * (1 - shares(peak))))


def _ratio(log_ratio: float, variance: float) -> Estimate:
    margin = Z_95 * math.sqrt(variance)
    return Estimate(*(math.exp(log_ratio + shift) for shift in (0, -margin, margin)))

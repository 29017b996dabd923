"""How a subgroup differs from the rest, under every design, with 95% intervals."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.curves import Curve, curve_of, with_band
from sysurv_widget.survival.product_limit import ProductLimit
from sysurv_widget.survival.ratios import (
    Estimate,
    hazard_ratio,
    interaction,
    is_adjusted,
    treatment_ratio,
    unadjusted,
)
from sysurv_widget.survival.restricted_mean import area_between
from sysurv_widget.survival.sampling import count_clusters, effective_size

# Past this quantile of follow-up, too few are at risk for an area to be trusted.
_HORIZON_QUANTILE = 0.9
# Under delayed entry, a curve is in doubt if this share has the event before so many are at risk.
_THIN_RISK_SET, _THIN_LOSS = 10, 0.05


@dataclass(frozen=True)
class Arms:
    """The treated against the controls, on one side of a rule.

    Where something is adjusted for, ``hazard_ratio`` is, and ``unadjusted_hazard_ratio`` is given.
    """

    treated_size: int
    treated_events: int
    treated_median: float
    control_size: int
    control_events: int
    control_median: float
    hazard_ratio: Estimate
    unadjusted_hazard_ratio: Estimate | None
    rmst_difference: Estimate


@dataclass(frozen=True)
class TreatmentEffects:
    """What a treatment does. An interaction is its ratio inside over its ratio outside."""

    inside: Arms
    outside: Arms
    overall: Estimate
    interaction: Estimate
    given_interaction: Estimate | None


@dataclass(frozen=True)
class Effects:
    """A subgroup against the rest. What the design does not have is None.

    A median is infinite where it is not reached. ``rmst_difference`` is the members' mean time
    without the event minus the rest's, from ``start``, when all groups have begun to enter, to
    ``horizon``. Up to ``thin_until``, too few had entered for some curve to be trusted.

    ``hazard_ratio`` is adjusted for nothing. Where events compete, it and the next two are of the
    subdistribution. The cause-specific ratios, of the event and of the competing event, allow for
    the same as ``headline``, and in a trial they are the treatment's among the members.

    Sizes and events count subjects, whatever their weights.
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
    adjusted_hazard_ratio: Estimate | None = None
    given_hazard_ratio: Estimate | None = None
    cause_specific_hazard_ratio: Estimate | None = None
    competing_hazard_ratio: Estimate | None = None
    competing_events: int | None = None
    rest_competing_events: int | None = None
    treatment: TreatmentEffects | None = None
    start: float = 0.0
    thin_until: float | None = None
    effective_size: float | None = None
    rest_effective_size: float | None = None
    clusters: int | None = None
    rest_clusters: int | None = None

    @property
    def headline(self) -> Estimate:
        """What ``headline_ratio`` gives."""
        return self.treatment.inside.hazard_ratio if self.treatment else self.contrast

    @property
    def contrast(self) -> Estimate:
        """What ``contrast_ratio`` gives."""
        if self.treatment:
            return self.treatment.given_interaction or self.treatment.interaction
        return self.given_hazard_ratio or self.adjusted_hazard_ratio or self.hazard_ratio

    @property
    def more_competing(self) -> bool | None:
        """Whether the members, or their treated, have more of the competing event, if clear."""
        ratio = self.competing_hazard_ratio
        if ratio is None or not (self.size and self.rest_size):
            return None
        if not math.isnan(ratio.value):
            return None if ratio.lower <= 1 <= ratio.upper else ratio.value > 1
        if self.treatment:
            return None
        # Where one side has none, that is clear if at the other's rate it would have had three.
        own, rest = self.competing_events or 0, self.rest_competing_events or 0
        missed = own * self.rest_size / self.size + rest * self.size / self.rest_size
        return None if (own and rest) or missed < 3 else own > 0

    @property
    def owed_to_competing(self) -> bool:
        """Whether the competing event pushes the members' incidence the way that it differs."""
        if self.more_competing is None:
            return False
        lower = self.headline.value < 1
        if math.isnan(self.headline.value):
            lower = self.events / self.size < self.rest_events / self.rest_size
        return self.more_competing == lower


def headline_ratio(outcome: Outcome, members: Mask, given: Sequence[Mask] = ()) -> Estimate:
    """The ratio that the question is about.

    It is the members' against the rest, beyond what is adjusted for and ``given``. In a trial it
    is the treatment's, among the members.
    """
    if outcome.arm is None:
        return hazard_ratio(outcome, members, given)
    return treatment_ratio(outcome, members)


def contrast_ratio(outcome: Outcome, members: Mask, given: Sequence[Mask] = ()) -> Estimate:
    """The ratio that is 1 if the members do not stand out: in a trial, the interaction."""
    return (hazard_ratio if outcome.arm is None else interaction)(outcome, members, given)


def describe(
    outcome: Outcome, members: Mask, horizon: float | None = None, given: Sequence[Mask] = ()
) -> Effects:
    """Compare the members with the rest, also beyond the groups ``given``.

    ``horizon`` defaults to the time by which 90% of all subjects have left follow-up. It is
    brought forward to where all curves are still defined, so nothing is extrapolated.
    """
    inside, rest = _Group(outcome, members), _Group(outcome, ~members)
    assigned = [] if outcome.arm is None else [outcome.arm, ~outcome.arm]
    arms = [_Group(outcome, side & arm) for side in (members, ~members) for arm in assigned]
    groups = [inside, rest, *(arm for arm in arms if arm.curve.size)]
    start = max(group.first_entry for group in groups)
    spans = {group: group.since(start) for group in groups}
    if horizon is None:
        horizon = float(np.quantile(outcome.time, _HORIZON_QUANTILE)) if len(outcome) else 0.0
    limit = float(
        min(horizon, *(fit.times[-1] for fit in spans.values() if not fit.complete), math.inf)
    )

    def gain(one: _Group, other: _Group) -> Estimate:
        comparable = one.events and other.events
        return area_between(spans[one], spans[other], limit) if comparable else Estimate()

    effects = Effects(
        size=inside.curve.size,
        events=inside.events,
        median=inside.curve.median,
        rest_size=rest.curve.size,
        rest_events=rest.events,
        rest_median=rest.curve.median,
        hazard_ratio=hazard_ratio(unadjusted(outcome), members),
        rmst_difference=gain(inside, rest),
        horizon=limit if inside.curve.size and rest.curve.size else math.nan,
        start=start,
        thin_until=thin_until(outcome, [group.curve for group in groups]),
    )
    if outcome.weight is not None:
        own, others = effective_size(inside.outcome), effective_size(rest.outcome)
        effects = replace(effects, effective_size=own, rest_effective_size=others)
    if outcome.cluster is not None:
        own, others = count_clusters(inside.outcome), count_clusters(rest.outcome)
        effects = replace(effects, clusters=own, rest_clusters=others)
    if outcome.competing is not None:
        effects = _with_causes(effects, outcome, members, given)
    if arms:
        treatment = TreatmentEffects(
            inside=_arms(outcome, members, arms[0], arms[1], gain(*arms[:2])),
            outside=_arms(outcome, ~members, arms[2], arms[3], gain(*arms[2:])),
            overall=treatment_ratio(outcome, np.ones_like(members)),
            interaction=interaction(outcome, members),
            given_interaction=interaction(outcome, members, given) if len(given) else None,
        )
        return replace(effects, treatment=treatment)
    if is_adjusted(outcome):
        effects = replace(effects, adjusted_hazard_ratio=hazard_ratio(outcome, members))
    if len(given):
        effects = replace(effects, given_hazard_ratio=hazard_ratio(outcome, members, given))
    return effects


def _with_causes(
    effects: Effects, outcome: Outcome, members: Mask, given: Sequence[Mask]
) -> Effects:
    competing, by_cause = outcome.competing, replace(outcome, competing=None)
    assert competing is not None
    return replace(
        effects,
        cause_specific_hazard_ratio=headline_ratio(by_cause, members, given),
        competing_hazard_ratio=headline_ratio(replace(by_cause, event=competing), members, given),
        competing_events=int(competing[members].sum()),
        rest_competing_events=int(competing[~members].sum()),
    )


class _Group:
    """The subjects behind one curve."""

    def __init__(self, outcome: Outcome, rows: Mask) -> None:
        self.outcome = own = unadjusted(outcome).take(rows)
        self._fit = ProductLimit(own)
        self.curve = with_band(self._fit)
        self.events = int(own.event.sum())
        self.first_entry = 0.0 if own.entry is None or not len(own) else float(own.entry.min())

    def since(self, start: float) -> ProductLimit:
        """The curve of those without an event by ``start``."""
        return ProductLimit(self.outcome.take(self.outcome.time > start)) if start else self._fit


def _arms(outcome: Outcome, side: Mask, treated: _Group, control: _Group, gain: Estimate) -> Arms:
    plain = treatment_ratio(unadjusted(outcome), side) if is_adjusted(outcome) else None
    return Arms(
        treated_size=treated.curve.size,
        treated_events=treated.events,
        treated_median=treated.curve.median,
        control_size=control.curve.size,
        control_events=control.events,
        control_median=control.curve.median,
        hazard_ratio=treatment_ratio(outcome, side),
        unadjusted_hazard_ratio=plain,
        rmst_difference=gain,
    )


def thin_until(outcome: Outcome, curves: list[Curve]) -> float | None:
    """The latest time before which a group's few entrants had events, or missed those of others."""
    if outcome.entry is None:
        return None
    everyone, doubts = curve_of(outcome), []
    for curve in curves:
        enough = min(_THIN_RISK_SET, curve.at_risk.max() / 2)
        filled = curve.times[np.argmax(curve.at_risk >= enough)]
        lost = max(
            1 - each.survival[each.times < filled].min(initial=1) for each in (curve, everyone)
        )
        if lost >= _THIN_LOSS:
            doubts.append(float(filled))
    return max(doubts, default=None)

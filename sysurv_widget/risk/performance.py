"""Discrimination and calibration of risk groups, after Royston and Altman (2013)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import numbered
from sysurv_widget.inference.risk_record import Basis, GroupFigures, Performance
from sysurv_widget.rules.scorecard import Scorecard
from sysurv_widget.survival.concordance import concordance
from sysurv_widget.survival.curves import Curve, curve_of
from sysurv_widget.survival.effects import thin_until
from sysurv_widget.survival.ratios import Estimate, hazard_ratio, unadjusted
from sysurv_widget.survival.sampling import count_clusters, effective_size, weights_of


@dataclass(frozen=True, eq=False)
class Sorted:
    """Subjects with their total points and risk group. Each ``fold`` had a card of its own."""

    outcome: Outcome
    totals: Ints
    groups: Ints
    n_groups: int
    fold: Ints | None = None

    @classmethod
    def by(cls, card: Scorecard, members: Mask, outcome: Outcome) -> Sorted:
        return cls(unadjusted(outcome), card.totals(members), card.groups(members), card.n_groups)

    def outcomes(self) -> list[Outcome]:
        """Each group's, from the lowest risk up."""
        return [self.outcome.take(self.groups == group) for group in range(self.n_groups)]

    def curves(self) -> list[Curve]:
        return list(map(curve_of, self.outcomes()))


def measure(
    card: Scorecard,
    subjects: Sorted,
    horizon: float,
    predicted: Floats | None = None,
    basis: Basis = "searched",
    number: int = 0,
) -> Performance:
    """``predicted`` is each subject's estimate at the horizon, unless these subjects make it."""
    outcome, curves, rows = subjects.outcome, subjects.curves(), []
    for group, curve in enumerate(curves):
        inside = subjects.groups == group
        observed = _at_horizon(outcome.take(inside), curve, horizon)
        expected, weights = observed.value, weights_of(outcome)[inside]
        if predicted is not None and weights.sum() > 0:
            expected = float(np.average(predicted[inside], weights=weights))
        both = inside | (subjects.groups == group - 1)
        comparable = outcome.event[inside].any() and outcome.event[both & ~inside].any()
        ratio = hazard_ratio(outcome.take(both), inside[both]) if comparable else Estimate()
        events = int(outcome.event[inside].sum())
        rows.append(GroupFigures(curve.size, events, expected, observed, ratio))
    return Performance(
        card,
        horizon,
        basis,
        number,
        tuple(rows),
        concordance(outcome, subjects.groups, subjects.fold),
        concordance(outcome, subjects.totals, subjects.fold),
        tuple(_notes(outcome, curves, rows, horizon)),
    )


def _at_horizon(outcome: Outcome, curve: Curve, horizon: float) -> Estimate:
    """One group's estimate. Nothing is extrapolated."""
    if not curve.size or horizon > curve.known_until:
        return Estimate()
    value, lower, upper = (float(each) for each in curve.at(horizon))
    if 0 < value < 1 - 1e-12:
        return Estimate(value, lower, upper)
    # Greenwood's interval has no width here. The exact one (Clopper and Pearson 1934) is that of
    # the subjects whose fate at the horizon is known.
    ended = outcome.event if outcome.competing is None else outcome.event | outcome.competing
    known = outcome.take(ended | (outcome.time >= horizon))
    limit = 0.025 ** (1 / max(min(effective_size(known), count_clusters(known)), 1))
    return Estimate(1.0, limit, 1.0) if value else Estimate(0.0, 0.0, 1 - limit)


def _notes(
    outcome: Outcome, curves: list[Curve], rows: list[GroupFigures], horizon: float
) -> Iterator[str]:
    if empty := [k for k, row in enumerate(rows) if not row.size]:
        yield f"Nobody is in risk {numbered('group', empty)}."
    if short := [k for k, curve in enumerate(curves) if curve.size and horizon > curve.known_until]:
        yield f"Nobody in risk {numbered('group', short)} was followed up to the horizon."
    sign = 1 if outcome.competing is None else -1
    shares = [sign * row.observed.value for row in rows if not math.isnan(row.observed.value)]
    if (np.diff(shares) > 1e-12).any():
        yield "At the horizon, the groups' observed risks are not in order."
    if (thin := thin_until(outcome, [curve for curve in curves if curve.size])) is not None:
        yield (
            f"Before time {thin:.3g} too few had entered for every group's curve to be trusted, "
            "and that carries on to the horizon. Consider a landmark=."
        )

"""Curves that go with an adjusted ratio: each group as if it had everybody's covariates.

This is direct standardisation. One Cox model, or Fine and Gray's, has a baseline of any shape for
each group and shares the effects of what is adjusted for. A group's curve is the mean of the curves
that it predicts for all subjects, had they been in that group.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.adjustment import covariate_columns
from sysurv_widget.survival.cox import Cox, above_rounding
from sysurv_widget.survival.curves import Compared, Curve, band, compared_curves
from sysurv_widget.survival.ratios import is_adjusted
from sysurv_widget.survival.risk_sets import RiskSets
from sysurv_widget.survival.sampling import cluster_sums, widening

METHOD = (
    "Where a ratio is adjusted, the curves are directly standardised to all subjects of the "
    "comparison, from a proportional hazards model with a separate baseline for each curve (Zhang "
    "et al. 2007; Zhang and Zhang 2011 for cumulative incidence). Their pointwise 95% bands come "
    "from the infinitesimal jackknife."
)
# A curve and its variance take a pass over the subjects for each time. They are exact at as many
# times as fit in so many cells, or at least at the fewest, and are interpolated between them.
_CELLS, _FEWEST_EXACT_TIMES = 15_000, 20
_MOST_STRATA = 30


def has_adjusted_figure(outcome: Outcome, given: Sequence[object] = ()) -> bool:
    """Whether the ratio between the curves allows for anything. Arms need no earlier groups."""
    return is_adjusted(outcome) or (len(given) > 0 and outcome.arm is None)


def shown_curves(
    outcome: Outcome, members: Mask, given: Sequence[Mask] = (), adjusted: bool | None = None
) -> list[Compared]:
    """``compared_curves``, standardised if their ratio is adjusted, unless ``adjusted`` is False.

    In a trial the two arms are standardised to their own side of the rule. Where the groups cannot
    be told from what is adjusted for, all curves stay plain.
    """
    plain = compared_curves(outcome, members)
    if (adjusted is not None and not adjusted) or not has_adjusted_figure(outcome, given):
        return plain
    shown: list[Compared] = []
    for pair in zip(plain[::2], plain[1::2], strict=True):
        rows = pair[0].rows | pair[1].rows
        if not rows.any():
            shown += pair
            continue
        known = given if outcome.arm is None else ()
        curves = _standardised_pair(outcome.take(rows), pair[0].rows[rows], known, pair)
        if curves is None:
            return plain
        shown += [each._replace(curve=curve) for each, curve in zip(pair, curves, strict=True)]
    return shown


def _standardised_pair(
    outcome: Outcome, first: Mask, given: Sequence[Mask], plain: Sequence[Compared]
) -> list[Curve] | None:
    if first.all() or not first.any() or not outcome.event.any():
        return None
    columns: list[Floats | Mask] = [*given, *covariate_columns(outcome)]
    columns += _stratum_columns(outcome, first)
    # With one stratum left and nothing else, a constant column gives the model something to fit.
    model = _Model(outcome, first, columns or [np.zeros(len(outcome))])
    curves = []
    for side, each in zip((True, False), plain, strict=True):
        if (steps := model.steps(side)) is None:
            return None
        times, survival, error = steps
        places = np.searchsorted(times, each.curve.times, side="right")
        estimate = survival[places] if outcome.competing is None else 1 - survival[places]
        lower, upper = band(estimate, error[places], widening(outcome, first == side))
        curve = replace(each.curve, estimate=estimate, lower=lower, upper=upper)
        curves.append(replace(curve, complete=False, standardised=True))
    return curves


def _stratum_columns(outcome: Outcome, first: Mask) -> list[Mask]:
    """An indicator for each stratum but one.

    Very many strata are pooled by their share of the first group. That share is their propensity
    score, which is all of them that can confound (Rosenbaum and Rubin 1983).
    """
    if outcome.stratum is None:
        return []
    codes: Ints = np.unique(outcome.stratum, return_inverse=True)[1]
    if codes.max() >= _MOST_STRATA:
        weights = np.ones(len(codes)) if outcome.weight is None else outcome.weight
        shares = (np.bincount(codes, weights * first) / np.bincount(codes, weights))[codes]
        edges = np.quantile(shares, np.arange(1, _MOST_STRATA) / _MOST_STRATA)
        codes = np.searchsorted(edges, shares)
    return [codes == code for code in np.unique(codes)[1:]]


class _Model:
    """The fit with a baseline for each side of ``first``, and Breslow's estimate of both."""

    def __init__(self, outcome: Outcome, first: Mask, columns: Sequence[Floats | Mask]) -> None:
        self._sets = sets = RiskSets(replace(outcome, stratum=first.astype(int)))
        fit = Cox(sets, columns, efron=False)
        self._covariance, self._coefficient_influence = fit.covariance(), fit.influence()
        self._x = np.array(columns, dtype=float)
        self._x -= self._x.mean(axis=1, keepdims=True)
        self._risk = np.exp(fit.risk)
        weighted = self._risk * sets.weights
        self._totals = above_rounding(sets.at_risk(weighted), weighted)
        self._hazard = sets.event_weight / self._totals
        self._means = np.array([sets.at_risk(x * weighted) for x in self._x]) / self._totals

    def steps(self, side: bool) -> tuple[Floats, Floats, Floats] | None:
        """A side's event times, then its survival and standard error from before the first on."""
        slots = np.flatnonzero(self._sets.strata == side)
        if not len(slots):
            return np.zeros(0), np.ones(1), np.zeros(1)
        cumulative = np.append(0.0, np.cumsum(self._hazard[slots]))
        knots = np.arange(len(cumulative))
        at_once = max(_CELLS // len(self._risk), 1)
        if len(slots) > (n_exact := max(at_once, _FEWEST_EXACT_TIMES)):
            # Half are spaced by events and half by hazard, both most closely at the start.
            shares = np.linspace(0, 1, n_exact // 2) ** 2
            by_count = np.ceil(shares * len(slots)).astype(int)
            knots = np.union1d(by_count, np.searchsorted(cumulative, shares * cumulative[-1]))
        batches = np.split(knots, range(at_once, len(knots), at_once))
        survival, slope, variance, doubt = np.hstack([self._after(slots, k) for k in batches])
        if doubt.max() > 1:
            return None
        survival = survival.clip(1e-100)
        spline = CubicHermiteSpline(cumulative[knots], np.log(survival), -slope / survival)
        curve = np.exp(np.minimum.accumulate(spline(cumulative)))
        curve[0] = 1
        # Between the knots, the variance of the log grows as that of the baseline does.
        growth = np.append(0.0, np.cumsum((self._hazard / self._totals)[slots]))
        relative = np.interp(growth, growth[knots], variance / survival**2)
        return self._sets.times[slots], curve, curve * np.sqrt(relative)

    def _after(self, slots: Ints, counts: Ints) -> Floats:
        """After each count of the slots: the mean survival, its fall per hazard, and two variances.

        The first is the sandwich. The second is what the coefficients add by the model's own
        account, which is vast if a column repeats the groups.
        """
        sets, shares = self._sets, self._sets.weights / len(self._risk)
        passed = np.zeros((len(counts), len(sets)))
        passed[:, slots] = np.arange(len(slots)) < counts[:, None]
        hazard, per_event = passed * self._hazard, passed / self._totals
        cumulative = hazard.sum(axis=1, keepdims=True)
        each = np.exp(-cumulative * self._risk)
        survival, falls = each @ shares, each * (shares * self._risk)
        slope = falls.sum(axis=1, keepdims=True)
        by_coefficient = slope * (hazard @ self._means.T) - cumulative * (falls @ self._x.T)
        on_baseline = -self._risk * sets.accrued(per_event * self._hazard)
        on_baseline[:, sets.event_rows] += per_event[:, sets.event_slots]
        influence = shares * (each - survival[:, None]) - slope * sets.weights * on_baseline
        influence += by_coefficient @ self._coefficient_influence
        variance = np.sum(cluster_sums(sets.outcome, influence) ** 2, axis=1)
        doubt = np.abs(np.sum(by_coefficient @ self._covariance * by_coefficient, axis=1))
        return np.array([survival, slope[:, 0], variance, doubt])

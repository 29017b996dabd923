"""Curves that go with an adjusted ratio: each group as if it had everybody's covariates.

This is direct standardisation. One Cox model, or Fine and Gray's, has a baseline of any shape for
each group and shares the effects of what is adjusted for. A group's curve is the mean of the curves
that it predicts for all subjects, had they been in that group.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.interpolate import CubicHermiteSpline

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.adjustment import covariate_columns
from sysurv_widget.survival.cox import Cox, above_rounding
from sysurv_widget.survival.curves import Compared, Curve, band, compared_curves
from sysurv_widget.survival.ratios import is_adjusted
from sysurv_widget.survival.risk_sets import RiskSets
from sysurv_widget.survival.sampling import cluster_sums, widening

METHOD = "Where a ratio is adjusted, its curves are directly standardised ({})."
# A curve and its variance take a pass over the subjects for each time. They are exact at as many
# times as fit in so many cells, or at least at the fewest, and are interpolated between them.
# Under weights or clusters a few subjects may dominate the variance, which takes twice as many.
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
        order = np.argsort(sets.event_slots, kind="stable")
        rows, self._event_slots = sets.event_rows[order], sets.event_slots[order]
        self._jumps = -sets.weights[rows] / self._totals[self._event_slots]
        self._event_units = rows
        if outcome.cluster is not None:
            self._event_units = np.unique(outcome.cluster, return_inverse=True)[1][rows]
        so_far = pd.Series(self._jumps).groupby(self._event_units).cumsum()
        self._earlier_jumps = so_far.to_numpy() - self._jumps

    def steps(self, side: bool) -> tuple[Floats, Floats, Floats] | None:
        """A side's event times, then its survival and standard error from before the first on."""
        slots = np.flatnonzero(self._sets.strata == side)
        if not len(slots):
            return np.zeros(0), np.ones(1), np.zeros(1)
        cumulative = np.append(0.0, np.cumsum(self._hazard[slots]))
        at_once = max(_CELLS // len(self._risk), 1)
        outcome = self._sets.outcome
        uneven = outcome.weight is not None or outcome.cluster is not None
        knots = self._knots(slots, cumulative, max(at_once, _FEWEST_EXACT_TIMES * (1 + uneven)))
        variances: list[Floats] = [np.zeros(1)]
        figures, last = [], None
        for batch in np.split(knots, range(at_once, len(knots), at_once)):
            survival, slope, doubt, influence = self._after(slots, batch)
            if doubt.max() > 1:
                return None
            figures.append([survival, slope])
            for count, on_hazard in zip(
                batch, influence / slope.clip(1e-100)[:, None], strict=True
            ):
                if last is not None:
                    variances.append(self._between(slots[last[0] : count], last[1], on_hazard))
                last = count, on_hazard
        survival, slope = np.hstack(figures)
        survival = survival.clip(1e-100)
        spline = CubicHermiteSpline(cumulative[knots], np.log(survival), -slope / survival)
        curve = np.exp(np.minimum.accumulate(spline(cumulative)))
        curve[0] = 1
        falls = curve * np.interp(cumulative, cumulative[knots], slope / survival)
        return self._sets.times[slots], curve, falls * np.sqrt(np.concatenate(variances).clip(0))

    def _knots(self, slots: Ints, cumulative: Floats, most: int) -> Ints:
        """The counts of slots after which the figures are exact."""
        if len(slots) <= most:
            return np.arange(len(slots) + 1)
        # Half are spaced by hazard, and half by the log of the weight at risk, which falls last.
        shares = np.linspace(0, 1, most // 2)
        change = np.cumsum(np.abs(np.diff(np.log(self._totals[slots]))))
        by_size = np.searchsorted(change, shares * change[-1]) + 1
        by_hazard = np.searchsorted(cumulative, shares**2 * cumulative[-1])
        return np.unique([0, *by_size, *by_hazard, len(slots)])

    def _between(self, slots: Ints, first: Floats, last: Floats) -> Floats:
        """The variance after each of these slots, from the influences before and after them all.

        An event makes its cluster's influence jump, by much if its weight is large. The jumps are
        exact, and only the steady drift of the influences is interpolated.
        """
        if len(slots) == 1:
            return np.array([last @ last])
        low, high = np.searchsorted(self._event_slots, [slots[0], slots[-1] + 1])
        units, jumps = self._event_units[low:high], self._jumps[low:high]
        drift = last - first - np.bincount(units, jumps, len(first))
        before = np.bincount(self._event_units[:low], self._jumps[:low], len(first))
        own = self._earlier_jumps[low:high] - before[units]
        upto = np.searchsorted(self._event_slots[low:high], slots, side="right") - 1
        jumped = np.cumsum(jumps * (2 * (first[units] + own) + jumps))[upto]
        along = np.cumsum((self._hazard / self._totals)[slots])
        along /= along[-1]
        crossed = first @ drift + np.cumsum(jumps * drift[units])[upto]
        return np.asarray(first @ first + jumped + along * (2 * crossed + along * (drift @ drift)))

    def _after(self, slots: Ints, counts: Ints) -> tuple[Floats, Floats, Floats, Floats]:
        """After each count of the slots: the mean survival, its fall per hazard, a doubt, and each
        cluster's influence on that survival.

        The doubt is the variance that the coefficients add by the model's own account, which is
        vast if a column repeats the groups.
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
        doubt = np.abs(np.sum(by_coefficient @ self._covariance * by_coefficient, axis=1))
        return survival, slope[:, 0], doubt, cluster_sums(sets.outcome, influence)

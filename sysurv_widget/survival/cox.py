"""Cox's model, or Fine and Gray's where events compete, fast enough to fit in every resample."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.adjustment import covariate_columns
from sysurv_widget.survival.incidence import influence
from sysurv_widget.survival.risk_sets import RiskSets
from sysurv_widget.survival.sampling import add_up, cluster_sums, needs_sandwich

_MOST_NEWTON_STEPS, _MOST_STEP_HALVINGS = 40, 18
# Newton's next step, as a squared number of standard errors, below which it is the last.
_LAST_STEP = 1e-7
# Running sums over weights further apart than this would be lost in rounding.
_LOG_RISK_LIMIT = 14.0
# An indicator's coefficient with a greater variance has run off, or repeats another column's.
GREATEST_VARIANCE = 100.0
# A ridge per event too slight to move an estimate. It gives collinear columns a vast variance.
_SLIGHT_RIDGE = 1e-9
# With fewer events in a group, the sandwich is far too small a variance for its score.
_EVENTS_FOR_SANDWICH = 10


class Expected(NamedTuple):
    """Per subject: expected events, their part up to the split, and the linear predictor."""

    total: Floats
    early: Floats
    risk: Floats


class _Point(NamedTuple):
    """The model at some coefficients. ``weights`` are the subjects' weights times their relative
    hazards, and ``totals`` has their sum over the risk set of each term.
    """

    coefficients: Floats
    risk: Floats
    weights: Floats
    totals: Floats
    log_likelihood: float


class Cox:
    """A fit to ``columns``, of which ``ridge`` penalises each standardised one, or all alike.

    A coefficient that the data cannot bound, by separation or collinearity, ends up finite with a
    vast variance. Ties are Efron's, or else Breslow's. Coefficients given in ``at`` are not fitted.
    The subjects' weights enter as in R's ``coxph``.
    """

    def __init__(
        self,
        sets: RiskSets,
        columns: Sequence[Floats | Mask],
        *,
        ridge: Floats | float = 0.0,
        efron: bool = True,
        at: Floats | None = None,
    ) -> None:
        self._sets = sets
        self._x, self._scale = _standardised(columns)
        n_events = len(sets.event_rows)
        self._ridge = np.full(len(self._x), _SLIGHT_RIDGE * max(n_events, 1)) + ridge
        # The likelihood has a term per slot. Efron's has one per event: the k-th of d tied events
        # sees a risk set from which k/d of each has gone.
        self._slot, self._count = np.arange(len(sets)), sets.event_weight
        self._gone = None
        if efron and n_events > len(sets):
            self._slot = np.repeat(self._slot, sets.events)
            self._count = (sets.event_weight / sets.events)[self._slot]
            earlier = (np.cumsum(sets.events) - sets.events)[self._slot]
            self._gone = (np.arange(n_events) - earlier) / sets.events[self._slot]
        self._point = self._maximum() if at is None else self._at(at * self._scale)

    @property
    def coefficients(self) -> Floats:
        return self._point.coefficients / self._scale

    def covariance(self) -> Floats:
        """Of the coefficients, from the information: right for independent, unweighted subjects."""
        return np.linalg.inv(self._slopes(self._point)[1]) / np.outer(self._scale, self._scale)

    def influence(self) -> Floats:
        """How far each subject moves each coefficient (dfbeta): coefficients by subjects."""
        return self.covariance() @ (self._scores() * self._scale[:, None])

    def variances(self, *, robust: bool = False) -> Floats:
        """Of the coefficients: from the information, or the sandwich of the clusters' scores."""
        if robust:
            return np.sum(cluster_sums(self._sets.outcome, self.influence()) ** 2, axis=1)
        return np.abs(np.diag(self.covariance()))

    def next_step(self) -> Floats:
        """How far Newton's method would move the coefficients."""
        gradient, information = self._slopes(self._point)
        return np.linalg.solve(information, gradient) / self._scale

    @property
    def risk(self) -> Floats:
        """Each subject's linear predictor, about a mean of zero."""
        return self._point.risk

    def _maximum(self) -> _Point:
        point = self._at(np.zeros(len(self._x)))
        for _ in range(_MOST_NEWTON_STEPS):
            gradient, information = self._slopes(point)
            step = np.linalg.solve(information, gradient)
            if abs(gradient @ step) < _LAST_STEP:
                return self._at(point.coefficients + step)
            for halvings in range(_MOST_STEP_HALVINGS):
                trial = self._at(point.coefficients + step / 2**halvings)
                if trial.log_likelihood > point.log_likelihood:
                    break
            else:
                break
            point = trial
        return point

    def _at(self, coefficients: Floats) -> _Point:
        risk = (coefficients @ self._x).clip(-_LOG_RISK_LIMIT, _LOG_RISK_LIMIT)
        weights = np.exp(risk) * self._sets.weights
        totals = above_rounding(self._sums(weights), weights)
        fit = risk @ self._sets.event - self._count @ np.log(totals)
        return _Point(coefficients, risk, weights, totals, fit - self._ridge @ coefficients**2 / 2)

    def _slopes(self, point: _Point) -> tuple[Floats, Floats]:
        """The gradient of the log likelihood, and the information."""
        weighted = self._x * (point.weights * self._accrued(self._count / point.totals))
        means = self._means(point)
        gradient = self._x @ self._sets.event - weighted.sum(axis=1)
        information = weighted @ self._x.T - (means * self._count) @ means.T
        return gradient - self._ridge * point.coefficients, information + np.diag(self._ridge)

    def _scores(self) -> Floats:
        """What each subject adds to the gradient."""
        sets, point = self._sets, self._point
        hazard = self._count / point.totals
        scores = self._x * (sets.event - point.weights * self._accrued(hazard))
        for score, mean in zip(scores, self._means(point), strict=True):
            score += point.weights * self._accrued(hazard * mean)
            slot_mean = np.bincount(self._slot, self._count * mean, len(sets)) / sets.event_weight
            score[sets.event_rows] -= sets.event[sets.event_rows] * slot_mean[sets.event_slots]
        return scores

    def _means(self, point: _Point) -> Floats:
        return np.array([self._sums(column * point.weights) for column in self._x]) / point.totals

    def _sums(self, values: Floats) -> Floats:
        """From a value per subject to its sum over each term's risk set."""
        sums = self._sets.at_risk(values)
        if self._gone is None:
            return sums
        return sums[self._slot] - self._gone * self._sets.with_event(values)[self._slot]

    def _accrued(self, values: Floats) -> Floats:
        """From a value per term to its sum over the risk sets that each subject is in."""
        sets = self._sets
        if self._gone is None:
            return sets.accrued(values)
        sums = sets.accrued(add_up(self._slot, values, len(sets)))
        sums[sets.event_rows] -= np.bincount(self._slot, values * self._gone)[sets.event_slots]
        return sums


def above_rounding(totals: Floats, weights: Floats) -> Floats:
    """Sums of ``weights`` over risk sets, none of which rounding may empty."""
    return np.maximum(totals, weights.min(initial=np.inf, where=weights > 0))


def score_z(
    sets: RiskSets, tested: Mask, known: Sequence[Floats | Mask], *, robust: bool = False
) -> float:
    """The score test of adding ``tested`` to a fit of ``known``: NaN if it adds nothing new.

    With weights or clusters it is the robust score test. Otherwise ``robust`` takes the larger of
    the sandwich and the model's variance.
    """
    null = Cox(sets, known).coefficients if known else np.zeros(0)
    model = Cox(sets, [tested, *known], at=np.append(0.0, null))
    variance = model.variances()[0]
    if not variance < GREATEST_VARIANCE:
        return np.nan
    if needs_sandwich(sets.outcome):
        floor = variance * _typical_weight_if_few_events(sets, tested)
        variance = max(floor, model.variances(robust=True)[0])
    elif robust:
        variance = max(variance, model.variances(robust=True)[0])
    if not variance > 0:
        return np.nan
    return float(model.next_step()[0] / np.sqrt(variance))


def _typical_weight_if_few_events(sets: RiskSets, tested: Mask) -> float:
    """The factor by which weights scale the model's variance, or 0 if the sandwich can do alone."""
    sparser = min(tested, ~tested, key=lambda side: np.count_nonzero(sets.event[side]))
    weights = sets.weights[sparser]
    if np.count_nonzero(sets.event[sparser]) >= _EVENTS_FOR_SANDWICH or not weights.any():
        return 0.0
    return float(weights @ weights / weights.sum())


def expected_events(
    outcome: Outcome,
    extra: Floats | Mask | None = None,
    *,
    ridge: float = 0.0,
    split: float | None = None,
) -> Expected:
    """Each subject's expected events, given the strata, covariates, arm and ``extra`` columns.

    They are Breslow's, and sum to the observed events in each stratum. The log likelihood loses
    ``ridge / 2`` times the squared coefficient of each standardised ``extra`` column, in which a
    missing value counts as the mean. With weights the fit is weighted and the result is not, so
    it is the weighted sums that agree.

    Where events compete, observed less expected is the subject's part in Gray's test, from a model
    of each cause, and ``risk`` is the event's own. One subject's expectation can then be negative.
    Fine and Gray's residuals would mistake a group with more censoring for a protected one.
    """
    own, risk = _residuals(outcome, extra, ridge)
    limits = [np.inf] if split is None else [np.inf, split]
    observed = [outcome.event & (outcome.time <= limit) for limit in limits]
    if outcome.competing is None:
        excess = [own(np.array([limit, np.inf]), np.array([1.0, 0.0])) for limit in limits]
        excess = [np.minimum(*each) for each in zip(excess, observed, strict=True)]  # Rounding.
    else:
        other = _residuals(replace(outcome, event=outcome.competing), extra, ridge)[0]
        weights = [influence(outcome, limit) for limit in limits]
        excess = [own(w.times, w.event) - other(w.times, w.competing) for w in weights]
    return Expected(observed[0] - excess[0], observed[-1] - excess[-1], risk)


def _residuals(
    outcome: Outcome, extra: Floats | Mask | None, ridge: float
) -> tuple[Callable[[Floats, Floats], Floats], Floats]:
    """Observed less expected events as a function of their worth up to each time, and the risk."""
    sets = RiskSets(replace(outcome, competing=None))
    risk: Floats = np.zeros(len(outcome))
    free: list[Any] = [*covariate_columns(outcome), *([] if outcome.arm is None else [outcome.arm])]
    penalised: list[Any] = [] if extra is None else list(extra.T)
    ridges = np.full(len(penalised), float(ridge))
    if ridge and len(penalised) > len(outcome):
        penalised, ridges = _rotated(penalised, ridge)
    if len(sets) and (free or penalised):
        ridges = np.append(np.zeros(len(free)), ridges)
        risk = Cox(sets, free + penalised, ridge=ridges, efron=False).risk
    weights = np.exp(risk)
    weighted = weights * sets.weights
    hazard = sets.event_weight / above_rounding(sets.at_risk(weighted), weighted)

    def residuals(times: Floats, worths: Floats) -> Floats:
        worth = worths[np.searchsorted(times, sets.times)]
        excess = -weights * sets.accrued(worth * hazard)
        excess[sets.event_rows] += worth[sets.event_slots]
        return excess

    return residuals, risk


def _rotated(columns: Sequence[Floats | Mask], ridge: float) -> tuple[list[Floats], Floats]:
    """No more columns than subjects, and the ridges with which they give the same fit."""
    x = _standardised(columns)[0]
    squares, axes = np.linalg.eigh(x.T @ x)
    kept = squares > 1e-9 * squares[-1]
    return list(axes.T[kept]), ridge * len(axes) / squares[kept]


def _standardised(columns: Sequence[Floats | Mask]) -> tuple[Floats, Floats]:
    """A row for each column, with mean 0 and variance 1, and what it was divided by."""
    x, scale = np.array(columns, dtype=float), np.ones(len(columns))
    for index, row in enumerate(x):
        if not (known := np.isfinite(row)).all():
            row[~known] = row[known].mean() if known.any() else 0.0
        row -= row[0]  # A constant becomes exactly zero.
        row -= row.sum() / len(row)
        scale[index] = np.sqrt(row @ row / len(row)) or 1.0
        row /= scale[index]
    return x, scale

from dataclasses import replace

import numpy as np
import pytest
from lifelines import KaplanMeierFitter, NelsonAalenFitter
from numpy.testing import assert_allclose
from scipy.optimize import minimize_scalar
from sksurv.linear_model import CoxPHSurvivalAnalysis
from sksurv.util import Surv

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.cox import expected_events
from sysurv_widget.survival.ratios import hazard_ratio, interaction
from tests.survival.designs import drawn, lifelines_cox, two_causes


@pytest.mark.parametrize("tied", [True, False])
@pytest.mark.parametrize("parts", [(), ("entry",), ("stratum",), ("entry", "stratum")])
def test_ratios_equal_lifelines(parts, tied):
    outcome, members, x = drawn(*parts, size=200, tied=tied)
    other = (x[:, 0] > 0) | members & (x[:, 1] > 0)
    assert_allclose(hazard_ratio(outcome, members), lifelines_cox(outcome, m=members), rtol=1e-4)
    theirs = lifelines_cox(outcome, m=members, other=other)
    assert_allclose(hazard_ratio(outcome, members, [other]), theirs, rtol=1e-4)


def test_an_interaction_given_another_group_equals_lifelines():
    outcome, members, x = drawn("arm", "entry")
    arm, other = outcome.arm, x[:, 0] > 0
    theirs = lifelines_cox(outcome, i=arm & members, m=members, a=arm, o=other, oa=other & arm)
    assert_allclose(interaction(outcome, members, [other]), theirs, rtol=1e-4)


def test_with_nothing_to_fit_expected_events_are_nelson_aalens():
    outcome = drawn()[0]
    theirs = NelsonAalenFitter(nelson_aalen_smoothing=False).fit(outcome.time, outcome.event)
    total, early, risk = expected_events(outcome, split=7)
    assert_allclose(total, theirs.predict(outcome.time))
    assert_allclose(early, theirs.predict(np.minimum(outcome.time, 7)))
    assert not risk.any()


@pytest.mark.parametrize(("ridge", "width"), [(0, 2), (50, 2), (200, 130)])
def test_expected_events_equal_scikit_survivals(ridge, width):
    outcome, _, x = drawn(size=120)
    x = np.c_[x, np.random.default_rng(1).normal(size=(120, width - 2))]
    standard = (x - x.mean(axis=0)) / x.std(axis=0)
    fit = CoxPHSurvivalAnalysis(ridge).fit(standard, Surv.from_arrays(outcome.event, outcome.time))
    total, _, risk = expected_events(outcome, 100 * x + 5, ridge=ridge)
    assert_allclose(risk, fit.predict(standard), atol=1e-5)
    assert_allclose(total, np.exp(risk) * fit.cum_baseline_hazard_(outcome.time), atol=1e-4)


@pytest.mark.parametrize("last", ["competing", "arm"])
def test_nothing_in_the_model_is_left_in_the_residuals(last):
    outcome, members, x = drawn("entry", "stratum", "covariates", last)
    total, early, _ = expected_events(outcome, members[:, None], split=9)
    strata = [outcome.stratum == code for code in (0, 2, 5)]
    known = np.array([*strata, members, x[:, 0], *([outcome.arm] if last == "arm" else [])])
    left = known @ (outcome.event - total)
    assert_allclose(left[:3], 0, atol=1e-9)
    # The weights of Gray's test leave a little, where 20 events and more would be without the fit.
    assert_allclose(left[3:], 0, atol=1e-4 if last == "arm" else 2)
    assert_allclose(strata @ ((outcome.event & (outcome.time <= 9)) - early), 0, atol=1e-9)


def test_a_ridge_spares_the_covariates():
    outcome, members, _ = drawn("covariates")
    held = expected_events(outcome, members[:, None], ridge=1e12)
    assert_allclose(held.total, expected_events(outcome).total, atol=1e-5)


def test_a_curved_effect_and_missing_values_leave_nothing_behind():
    rng = np.random.default_rng(0)
    age, missing = rng.uniform(20, 90, 6000), rng.random(6000) < 0.1
    time = rng.exponential(np.exp(-(((age - 50) / 22) ** 2) * ~missing - missing))
    outcome = Outcome(
        time, rng.random(6000) < 0.8, covariates=np.where(missing, np.nan, age)[:, None]
    )
    for members in (age < 30, abs(age - 50) < 10, age > 80, missing):
        assert abs(np.log(hazard_ratio(replace(outcome, covariates=None), members).value)) > 0.15
        excess = (outcome.event - (total := expected_events(outcome).total))[members].sum()
        assert abs(excess) < 1.5 * np.sqrt(total[members].sum())


@pytest.mark.parametrize("parts", [(), ("entry", "stratum"), ("competing", "covariates")])
def test_separation_and_repeated_columns_are_safe(parts):
    outcome, members, x = drawn(*parts)
    hostile = [~outcome.event, outcome.time, members, ~members, x[:, 0] * 0 + 0.1, x[:, 0] * np.nan]
    for extra in (*([column] for column in hostile), hostile):
        total, early, risk = expected_events(outcome, np.column_stack(extra), split=5)
        assert np.isfinite([total, early, risk]).all()
        assert total.sum() == pytest.approx(outcome.event.sum(), rel=1e-3)
    assert np.isnan(hazard_ratio(outcome, members, [~members])).all()
    assert np.isnan(hazard_ratio(outcome, ~outcome.event, [members])).all()
    spared = replace(outcome, event=outcome.event & ~members)
    assert np.isfinite(hazard_ratio(spared, x[:, 1] > 0, [members])).all()
    nothing = replace(outcome, event=np.zeros_like(members))
    assert not expected_events(nothing, x).total.any()


def test_fine_and_grays_ratio_follows_its_definition():
    """Censoring curves from lifelines, and the weighted likelihood written out in full."""
    outcome, members = two_causes(np.random.default_rng(0), 150, 2, 0.5, 3)
    time, event, competing = outcome.time, outcome.event, outcome.competing
    weights = (time[:, None] >= time[event]).astype(float)
    for side in (members, ~members):
        observed = KaplanMeierFitter().fit(time[side], ~(event | competing)[side]).predict
        rows = side & competing
        lingering = observed(time[event]).to_numpy() / observed(time[rows]).to_numpy()[:, None]
        weights[rows] = np.where(weights[rows], 1, lingering * (time[event] <= time[side].max()))

    def loss(beta):
        return np.log(np.exp(beta * members) @ weights).sum() - beta * members[event].sum()

    beta = minimize_scalar(loss, tol=1e-12).x
    shares = weights * np.exp(beta * members)[:, None]
    shares /= shares.sum(axis=0)
    mean = members @ shares
    scores = -(shares * (members[:, None] - mean)).sum(axis=1)
    scores[event] += members[event] - mean
    margin = 1.959964 * np.linalg.norm(scores) / np.sum(mean * (1 - mean))
    assert_allclose(hazard_ratio(outcome, members), np.exp(beta + np.r_[0, -margin, margin]), 1e-5)


def test_without_censoring_competing_subjects_stay_at_risk_for_ever():
    outcome, members, _ = drawn("stratum")
    competing = ~outcome.event & (members | (outcome.time < 9))
    time = np.where(members & competing, np.minimum(outcome.time, 3), outcome.time)
    time = np.minimum(time, 12)  # Both groups are then observed until the last event.
    ours = Outcome(time, ~competing, competing=competing, stratum=outcome.stratum)
    same = Outcome(np.where(competing, 1e6, time), ~competing, stratum=outcome.stratum)
    assert hazard_ratio(ours, members).value == pytest.approx(hazard_ratio(same, members).value)
    ours, same = (expected_events(replace(o, stratum=None), split=6) for o in (ours, same))
    assert_allclose(ours, same, atol=1e-12)


def test_the_status_of_a_groups_last_subject_cannot_swing_fine_and_grays_ratio():
    """cmprsk's crr with cengroup gives 3.48 both times."""
    rng, members = np.random.default_rng(0), np.arange(500) < 40
    causes = [rng.exponential(np.where(members, 1, 10)) for _ in range(2)]
    ends = np.array([rng.uniform(5, 30, 500), *causes])
    time, cause = ends.min(axis=0), ends.argmin(axis=0)
    last = np.arange(500) == time[members].argmax()
    for status in (cause, np.where(last, 0, cause)):
        outcome = Outcome(time, status == 1, competing=status == 2)
        assert hazard_ratio(outcome, members).value == pytest.approx(3.48, abs=0.005)


@pytest.mark.parametrize("uneven", ["censoring", "entry"])
def test_where_events_compete_uneven_observation_passes_for_no_effect(uneven):
    rng = np.random.default_rng(0)
    outcome, members = two_causes(rng, 30_000, censoring_factor=5 if uneven == "censoring" else 1)
    if uneven == "entry":
        entry = rng.exponential(0.5, 30_000) * members
        seen = entry < outcome.time
        outcome, members = replace(outcome, entry=entry).take(seen), members[seen]
    total = expected_events(outcome).total[members].sum()
    assert abs(outcome.event[members].sum() - total) < 3 * np.sqrt(total)


def test_a_subdistribution_ratio_is_recovered_under_uneven_delayed_entry():
    rng, size = np.random.default_rng(0), 40_000
    members, draw = rng.random(size) < 0.3, rng.random(size)
    # Incidence is 1 - (1 - 0.4 (1 - exp(-t))) ** ratio, as in Fine and Gray's own simulation.
    share = (1 - draw ** (1 / np.where(members, 2, 1))) / 0.4
    event = share < 1
    time = np.where(event, -np.log1p(-share * event), rng.exponential(4, size))
    entry = rng.exponential(np.where(members, 0.6, 0.1)) * (rng.random(size) < 0.7)
    seen = entry < time
    late = Outcome(time, event, entry, ~event).take(seen)
    assert hazard_ratio(late, members[seen]).value == pytest.approx(2, rel=0.06)
    assert abs(hazard_ratio(replace(late, entry=None), members[seen]).value - 2) > 0.12

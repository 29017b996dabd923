import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from lifelines import AalenJohansenFitter, KaplanMeierFitter
from numpy.testing import assert_allclose
from sksurv.nonparametric import cumulative_incidence_competing_risks

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.curves import compared_curves, curve_of, risk_rows
from sysurv_widget.survival.effects import contrast_ratio, describe, headline_ratio
from sysurv_widget.survival.logrank import contrast_z, large_enough, logrank_z, name_of_test
from sysurv_widget.survival.product_limit import ProductLimit
from tests.survival.designs import drawn, lifelines_cox, two_causes

PARTS = ("entry", "stratum", "covariates")
DESIGNS = (
    [
        (*parts, *last)
        for size in range(4)
        for parts in itertools.combinations(PARTS, size)
        for last in ((), ("competing",), ("arm",))
    ]
    + [
        (*parts, *sampling)
        for parts in ((), ("competing",), ("arm",), (*PARTS, "competing", "arm"))
        for sampling in (("weight",), ("cluster",), ("weight", "cluster"))
    ]
    + [("competing", "arm")]
)


def test_survival_under_delayed_entry_equals_lifelines():
    outcome = drawn("entry")[0]
    theirs = KaplanMeierFitter().fit(outcome.time, outcome.event, entry=outcome.entry)
    ours = curve_of(outcome)
    expected = np.c_[theirs.survival_function_, theirs.confidence_interval_]
    assert_allclose(np.transpose(ours.at(theirs.timeline)), expected, atol=1e-9)
    assert ours.median == theirs.median_survival_time_


@pytest.mark.parametrize("parts", [(), ("entry",)])
def test_incidence_and_its_band_equal_lifelines(parts):
    outcome = drawn("competing", *parts, size=120, tied=False)[0]
    cause = outcome.event + 2 * outcome.competing
    theirs = AalenJohansenFitter().fit(outcome.time, cause, 1, entry=outcome.entry)
    times = np.sort(outcome.time[outcome.event])[:-1]
    band = np.sort(theirs.confidence_interval_.loc[times], axis=1)
    expected = np.c_[theirs.cumulative_density_.loc[times], band]
    assert_allclose(np.transpose(curve_of(outcome).at(times)), expected, atol=1e-9)


def test_tied_incidence_equals_scikit_survival():
    outcome = drawn("competing")[0]
    cause = outcome.event + 2 * outcome.competing
    times, incidence = cumulative_incidence_competing_risks(cause, outcome.time)
    curve = curve_of(outcome)
    assert curve.kind == "incidence"
    assert_allclose(curve.at(times)[0], incidence[1])
    assert curve.median == times[incidence[1] >= 0.5][0]


def test_uncensored_incidence_is_a_share_and_its_area_a_mean():
    outcome = drawn()[0]
    fit = ProductLimit(replace(outcome, competing=~outcome.event))
    free = np.where(outcome.event, np.minimum(outcome.time, 15), 15)
    assert fit.restricted_mean(15) == pytest.approx(free.mean())
    assert fit.restricted_mean_variance(15) == pytest.approx(free.var() / len(free))
    assert curve_of(fit.outcome).known_until == math.inf


def test_the_at_risk_rows_account_for_everybody():
    time, entry = np.array([2, 3, 4, 5.0]), np.array([0, 0, 2, 3.5])
    outcome = Outcome(time, time == 2, entry, competing=time == 3)
    assert {name: row.tolist() for name, row in risk_rows(outcome, [0, 2, 4, 6]).items()} == {
        "at risk": [2, 3, 2, 0],
        "censored": [0, 0, 0, 2],
        "events": [0, 0, 1, 1],
        "competing events": [0, 0, 1, 1],
        "not yet entered": [2, 1, 0, 0],
    }
    assert curve_of(outcome).at_risk.tolist() == [2, 2, 2, 1]


def test_a_trial_is_described_arm_by_arm():
    outcome, members, _ = drawn("arm", "stratum")
    effects = describe(outcome, members)
    trial, curves = effects.treatment, compared_curves(outcome, members)
    assert [each[:2] for each in curves] == list(
        itertools.product(["members", "rest"], ["treated", "control"])
    )
    for arms, side, pair in (
        (trial.inside, members, curves[:2]),
        (trial.outside, ~members, curves[2:]),
    ):
        own = outcome.take(side)
        assert (arms.treated_size, arms.control_events) == (
            own.arm.sum(),
            own.event[~own.arm].sum(),
        )
        assert_allclose(arms.hazard_ratio, lifelines_cox(own, a=own.arm), rtol=1e-4)
        plain = lifelines_cox(replace(own, stratum=None), a=own.arm)
        assert_allclose(arms.unadjusted_hazard_ratio, plain, rtol=1e-4)
        treated, control = (
            ProductLimit(outcome.take(each.rows)).restricted_mean(effects.horizon) for each in pair
        )
        assert arms.rmst_difference.value == pytest.approx(treated - control)
    assert_allclose(trial.overall, lifelines_cox(outcome, a=outcome.arm), rtol=1e-4)


@pytest.mark.parametrize("parts", DESIGNS, ids="+".join)
def test_every_design_agrees_with_itself_and_survives_edge_cases(parts):
    outcome, members, x = drawn(*parts)
    for given in ([], [x[:, 1] > 0]):
        effects = describe(outcome, members, given=given)
        assert effects.headline == headline_ratio(outcome, members, given)
        assert effects.contrast == contrast_ratio(outcome, members, given)
        value, _, upper = np.log(effects.contrast)
        wald = 1.96 * value / (upper - value)
        assert contrast_z(outcome, members, given) == pytest.approx(wald, rel=0.3, abs=0.05)
    for rows in (members | True, members & False, np.arange(400) == 3, ~outcome.event):
        assert (
            math.isnan(describe(outcome, rows, given=[members]).contrast.value) or rows.sum() == 1
        )
        contrast_z(outcome, rows)
    nothing = replace(outcome, event=members & False)
    assert math.isnan(describe(nothing, members).headline.value)
    assert contrast_z(nothing, members) == 0


def test_the_score_test_is_the_log_rank_test_where_both_apply():
    outcome, members, _ = drawn("entry", "stratum", tied=False)
    assert name_of_test(outcome, [members]) == "Cox score"
    ours = contrast_z(outcome, members, [members & False])
    assert ours == pytest.approx(logrank_z(outcome, members), rel=1e-5)
    assert math.isnan(contrast_z(outcome, members, [~members]))


def test_a_trial_needs_enough_in_each_arm_on_each_side():
    outcome, members, _ = drawn("arm")
    assert large_enough(outcome, members)
    assert not large_enough(outcome, members & outcome.arm)


@pytest.mark.parametrize(
    ("event_factor", "competing_factor", "owed"),
    [(1, 4, True), (1, 0.2, True), (0.3, 1, False), (6, 2, False), (1, 1e4, True), (1, 1e-9, True)],
)
def test_a_difference_that_the_competing_event_makes_is_flagged(
    event_factor, competing_factor, owed
):
    outcome, members = two_causes(np.random.default_rng(1), 1500, event_factor, competing_factor)
    effects = describe(outcome, members)
    assert effects.owed_to_competing == owed
    if competing_factor == 4:
        assert effects.hazard_ratio.upper < 0.7 < 1 < effects.cause_specific_hazard_ratio.upper
        assert effects.rmst_difference.lower > 0


def test_a_group_that_enters_late_gains_no_time_from_that():
    rng = np.random.default_rng(0)
    members = rng.random(4000) < 0.5
    entry = np.where(members, 1.0, 0.0)
    outcome = Outcome(entry + rng.exponential(2, 4000), np.ones(4000, bool), entry)
    effects = describe(outcome, members)
    assert effects.rmst_difference.lower < 0 < effects.rmst_difference.upper
    assert effects.start == 1
    assert effects.thin_until == pytest.approx(1, abs=0.01)
    assert describe(outcome, np.arange(4000) < 1000).thin_until is None


def test_an_early_death_among_few_entrants_is_flagged():
    time, entry = np.r_[1, 9, np.linspace(4, 9, 198)], np.r_[0, 0, np.full(198, 3.0)]
    effects = describe(Outcome(time, np.ones(200, bool), entry), np.arange(200) % 2 == 0)
    assert effects.thin_until >= 3

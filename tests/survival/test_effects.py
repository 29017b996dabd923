import math

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter
from numpy.testing import assert_allclose

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.inference import wording
from sysurv_widget.survival.effects import describe


def test_hazard_ratio_equals_lifelines(sample):
    time, event, members = sample
    frame = pd.DataFrame({"time": time, "event": event, "member": members * 1.0})
    cox = CoxPHFitter().fit(frame, "time", "event", fit_options={"precision": 1e-12})
    theirs = cox.summary[["exp(coef)", "exp(coef) lower 95%", "exp(coef) upper 95%"]].iloc[0]
    assert_allclose(describe(Outcome(time, event), members).hazard_ratio, theirs, rtol=1e-4)


def test_uncensored_rmst_difference_is_a_difference_of_means(sample):
    time, _, members = sample
    inside, rest = np.minimum(time[members], 6), np.minimum(time[~members], 6)
    margin = 1.959964 * math.sqrt(inside.var() / len(inside) + rest.var() / len(rest))
    effects = describe(Outcome(time, np.ones(len(time), bool)), members, horizon=6)
    expected = inside.mean() - rest.mean() + np.array([0, -margin, margin])
    assert_allclose(effects.rmst_difference, expected, rtol=1e-6)


def test_censored_rmst_interval_matches_the_spread_over_samples():
    rng = np.random.default_rng(0)
    members = np.arange(300) < 100
    estimates = []
    for _ in range(400):
        death, loss = rng.exponential(np.where(members, 4, 10)), rng.exponential(8, 300)
        estimates.append(
            describe(Outcome(np.minimum(death, loss), death < loss), members, 5).rmst_difference
        )
    value, lower, upper = np.array(estimates).T
    truth = 4 * (1 - math.exp(-5 / 4)) - 10 * (1 - math.exp(-5 / 10))
    assert value.mean() == pytest.approx(truth, abs=0.04)
    assert (upper - lower).mean() / (2 * 1.96) == pytest.approx(value.std(), rel=0.12)


def test_horizon_stops_where_follow_up_does_unless_the_curve_is_zero():
    time, members = np.array([1, 2, 3, 1.5, 8, 9]), np.arange(6) < 3
    assert describe(Outcome(time, np.array([1, 1, 0, 1, 1, 0], bool)), members, 7).horizon == 3
    assert describe(Outcome(time, np.array([1, 1, 1, 1, 1, 0], bool)), members, 7).horizon == 7


@pytest.mark.parametrize("case", ["no member events", "no other events", "everyone", "nobody"])
def test_one_sided_comparisons_are_not_estimable(sample, case):
    time, event, members = sample
    event = {"no member events": event & ~members, "no other events": event & members}.get(
        case, event
    )
    members = {"everyone": members | True, "nobody": members & False}.get(case, members)
    effects = describe(Outcome(time, event), members)
    assert wording.estimate_text(effects.hazard_ratio) == "not estimable"
    assert wording.estimate_text(effects.rmst_difference) == "not estimable"


def test_groups_that_never_share_a_risk_set_have_no_hazard_ratio():
    effects = describe(Outcome(np.arange(1.0, 11), np.ones(10, bool)), np.arange(10) < 4)
    assert math.isnan(effects.hazard_ratio.value)
    assert effects.rmst_difference.upper < 0


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (2.3, "2.30"), (9.996, "10.0"), (-1807.2, "-1,807"), (0.04567, "0.0457")],
)
def test_number_text(value, text):
    assert wording.number_text(value) == text


def test_words_for_what_is_not_a_number():
    assert wording.median_text(math.inf) == "not reached"
    assert wording.median_text(math.nan) == "not estimable"
    assert [wording.p_text(p) for p in (1e-9, 0.05, 0.0502)] == ["< 0.001", "0.050", "0.051"]

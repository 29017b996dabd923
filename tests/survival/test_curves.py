import math

import numpy as np
import pytest
from lifelines import KaplanMeierFitter
from lifelines.statistics import logrank_test
from lifelines.utils import restricted_mean_survival_time
from numpy.testing import assert_allclose

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.curves import curve_of, risk_rows
from sysurv_widget.survival.logrank import contrast_z, large_enough, logrank, two_sided_p
from sysurv_widget.survival.product_limit import ProductLimit


def test_curve_band_and_median_equal_lifelines(sample):
    time, event, _ = sample
    theirs, ours = KaplanMeierFitter().fit(time, event), curve_of(Outcome(time, event))
    survival, lower, upper = ours.at(theirs.timeline)
    assert_allclose(survival, theirs.survival_function_.iloc[:, 0], atol=1e-12)
    assert_allclose(np.c_[lower, upper], theirs.confidence_interval_, atol=1e-9)
    assert ours.median == theirs.median_survival_time_
    assert ProductLimit(Outcome(time, event)).restricted_mean(8) == pytest.approx(
        restricted_mean_survival_time(theirs, 8)
    )


def test_uncensored_restricted_mean_has_the_variance_of_a_sample_mean():
    time = np.random.default_rng(1).exponential(5, 200).round(1)
    fit = ProductLimit(Outcome(time, np.ones(200, bool)))
    mean, variance = fit.restricted_mean(7), fit.restricted_mean_variance(7)
    assert mean == pytest.approx(np.minimum(time, 7).mean())
    assert variance == pytest.approx(np.minimum(time, 7).var() / 200)


@pytest.mark.parametrize("size", [2, 6, 14, 98, 1000])
def test_a_curve_that_lands_on_one_half_has_reached_its_median(size):
    assert curve_of(Outcome(np.arange(1, size + 1), np.ones(size, bool))).median == size / 2


def test_no_events_and_nobody():
    flat = curve_of(Outcome(np.array([1.0, 4.0]), np.array([False, False])))
    assert (flat.median, flat.end, flat.censor_times.tolist()) == (math.inf, 4, [1, 4])
    assert_allclose(flat.at([0, 2, 9]), 1)
    assert math.isnan(curve_of(Outcome(np.array([]), np.array([], bool))).median)


def test_risk_rows_counts_a_subject_at_risk_at_their_own_time():
    table = risk_rows(Outcome(np.array([1, 2, 2, 3.0]), np.array([1, 0, 1, 0], bool)), [0, 2, 3, 4])
    assert np.array(list(table.values())).tolist() == [[4, 3, 1, 0], [0, 0, 1, 2], [0, 1, 2, 2]]


def test_logrank_equals_lifelines(sample):
    time, event, members = sample
    theirs = logrank_test(time[members], time[~members], event[members], event[~members])
    assert logrank(Outcome(time, event), members) == pytest.approx(theirs.test_statistic)
    assert two_sided_p(contrast_z(Outcome(time, event), members)) == pytest.approx(theirs.p_value)


@pytest.mark.parametrize("everyone", [True, False])
def test_logrank_with_nothing_to_compare(sample, everyone):
    time, event, _ = sample
    members = np.full(len(time), everyone)
    assert logrank(Outcome(time, event), members) == 0
    assert not large_enough(Outcome(time, event), members)

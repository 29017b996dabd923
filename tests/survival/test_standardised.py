from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter
from numpy.testing import assert_allclose

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival import standardised
from sysurv_widget.survival.curves import compared_curves
from sysurv_widget.survival.sampling import Z_95
from sysurv_widget.survival.standardised import shown_curves
from tests.survival.designs import drawn


def estimates(compared, times):
    return np.array([each.curve.at(times)[0] for each in compared])


def test_curves_are_the_means_of_lifelines_predictions():
    outcome, members, x = drawn(tied=False)
    frame = pd.DataFrame({"time": outcome.time, "event": outcome.event, "m": members * 1})
    frame = frame.assign(high=1.0 * (x[:, 0] > 0), low=1.0 * (x[:, 0] < -1))
    fit = CoxPHFitter().fit(frame, "time", "event", strata="m")
    times = np.sort(outcome.time)[:380:10]
    theirs = [fit.predict_survival_function(frame.assign(m=m), times).mean(axis=1) for m in (1, 0)]
    ours = shown_curves(outcome, members, [x[:, 0] > 0, x[:, 0] < -1])
    assert_allclose(estimates(ours, times), theirs, atol=1e-4)


@pytest.mark.parametrize("parts", [("stratum",), ("entry", "covariates")], ids="+".join)
def test_bands_are_those_of_the_infinitesimal_jackknife(parts):
    outcome, members, _ = drawn("weight", "cluster", *parts, size=90)
    times, curve = [3, 8, 15], shown_curves(outcome, members)[1].curve
    share, _, upper = curve.at(times)
    error = np.log(np.log(share) / np.log(upper)) * share * -np.log(share) / Z_95

    def nudged(cluster):
        weight = outcome.weight * (1 + 1e-3 * (outcome.cluster == cluster))
        return estimates(shown_curves(replace(outcome, weight=weight), members), times)[1]

    slopes = np.array([nudged(cluster) - share for cluster in np.unique(outcome.cluster)]) / 1e-3
    assert_allclose(error, np.linalg.norm(slopes, axis=0), rtol=0.002)


@pytest.mark.parametrize("design", ["number", "many strata", "competing", "trial"])
def test_a_gap_that_confounding_makes_is_closed(design):
    rng, size = np.random.default_rng(0), 8000
    site = rng.integers(0, 50, size)
    exposed, time = rng.random(size) < 0.15 + site / 70, rng.exponential(np.exp(-site / 25))
    outcome = Outcome(time, rng.random(size) < 0.9, covariates=site[:, None] * 1.0)
    members = exposed
    if design == "many strata":
        outcome = replace(outcome, covariates=None, stratum=site)
    elif design == "competing":
        # Those who would outlive time 1 have the competing event: Fine and Gray's model holds.
        ends = np.where(time < 1, time, rng.exponential(1, size))
        outcome = replace(outcome, time=ends, event=time < 1, competing=time >= 1)
    elif design == "trial":
        outcome, members = replace(outcome, arm=exposed), np.arange(size) % 2 == 0
    plain = estimates(shown_curves(outcome, members, adjusted=False), 0.3)
    shown = shown_curves(outcome, members)
    assert all(each.curve.standardised for each in shown)
    assert np.abs(np.diff(plain)[::2]).min() > 0.12
    assert np.abs(np.diff(estimates(shown, 0.3))[::2]).max() < 0.035


def test_curves_stay_plain_with_nothing_to_adjust_for_or_nothing_to_compare():
    outcome, members, x = drawn("stratum")
    cases = [
        (replace(outcome, stratum=None), members, []),
        (outcome, outcome.stratum == 2, []),
        (outcome, members, [x[:, 0] > 0, ~members]),
        (outcome, members | True, []),
        (replace(outcome, event=members & False), members, []),
    ]
    for each, rows, given in cases:
        shown = shown_curves(each, rows, given)
        assert not any(one.curve.standardised for one in shown)
        assert_allclose(estimates(shown, 9), estimates(compared_curves(each, rows), 9))


@pytest.mark.parametrize("last", [(), ("competing",), ("arm",)])
def test_tiny_groups_and_those_with_no_event_give_proper_curves(last):
    outcome, members, _ = drawn("entry", "stratum", "covariates", "weight", "cluster", *last)
    for rows in (members, ~outcome.event, np.arange(400) < 3, outcome.time < 3, members & False):
        for each in shown_curves(outcome, rows):
            curve = each.curve
            assert np.all((curve.lower >= 0) & (curve.lower <= curve.estimate + 1e-12))
            assert np.all((curve.estimate <= curve.upper + 1e-12) & (curve.upper <= 1))
            assert np.all(np.diff(curve.survival) <= 0)


@pytest.mark.parametrize("other", ["stratum", "cluster", "entry", "competing"])
def test_interpolated_bands_are_within_5_percent_of_the_exact_ones(other, monkeypatch):
    outcome, members, _ = drawn("weight", "covariates", other, size=1500, seed=77, tied=False)
    outcome = replace(outcome, weight=outcome.weight**2 / np.mean(outcome.weight**2))

    def widths():
        return np.hstack([k.curve.upper - k.curve.lower for k in shown_curves(outcome, members)])

    interpolated = widths()
    monkeypatch.setattr(standardised, "_CELLS", 10**7)
    exact = widths()
    assert not np.allclose(interpolated, exact, rtol=1e-6)
    assert_allclose(interpolated, exact, rtol=0.05, atol=1e-9)

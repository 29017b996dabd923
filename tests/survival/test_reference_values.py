"""Figures from R's survival 3.5-3 and cmprsk 2.2-11, on data that other packages ship."""

from dataclasses import replace

import numpy as np
import pytest
from lifelines.datasets import load_multicenter_aids_cohort_study
from numpy.testing import assert_allclose
from sksurv.datasets import load_bmt, load_gbsg2
from SurvSet.data import SurvLoader

from sysurv_widget import datasets
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.curves import curve_of
from sysurv_widget.survival.effects import describe
from sysurv_widget.survival.logrank import contrast_z
from tests.survival.designs import log_and_error


def causes(time, cause, wanted):
    time, cause = np.asarray(time, dtype=float), np.asarray(cause)
    return Outcome(time, cause == wanted, competing=(cause != wanted) & (cause > 0))


@pytest.mark.filterwarnings("ignore:numpy.core:DeprecationWarning")  # SurvSet's old pickles.
@pytest.mark.parametrize(
    ("cause", "incidence", "gray"), [(1, [0.3774, 0.4908], 8.7692), (2, [0.05235, 0.09456], 2.6764)]
)
def test_follicular_lymphoma(cause, incidence, gray):
    frame = SurvLoader().load_dataset("follic")["df"]
    outcome, stage = causes(frame["time"], frame["event"], cause), frame["fac_clinstg"].to_numpy()
    assert_allclose(curve_of(outcome).at([5, 10])[0], incidence, rtol=2e-4)
    assert contrast_z(outcome, stage == stage[0]) ** 2 == pytest.approx(gray, abs=5e-5)


@pytest.mark.parametrize(("cause", "incidence"), [(1, [0.2728, 0.2728]), (2, [0.3408, 0.4813])])
def test_bone_marrow_transplants(cause, incidence):
    y = load_bmt()[1]
    curve = curve_of(causes(y["ftime"], y["status"], cause))
    assert_allclose(curve.at([12, 36])[0], incidence, atol=5e-5)


def test_delayed_entry_in_the_aids_cohort():
    frame = load_multicenter_aids_cohort_study()
    outcome = Outcome(frame["T"].to_numpy(), frame["D"].to_numpy() == 1, frame["W"].to_numpy())
    assert_allclose(curve_of(outcome).at([4, 6])[0], [0.4670, 0.4246], atol=5e-5)


def test_gbsg2():
    x, y = load_gbsg2()
    outcome, treated = Outcome(y["time"], y["cens"]), (x["horTh"] == "yes").to_numpy()
    stratified = replace(outcome, stratum=x["menostat"].cat.codes.to_numpy())
    chi_squares = [contrast_z(each, treated) ** 2 for each in (outcome, stratified)]
    assert_allclose(chi_squares, [8.5648, 9.5118], atol=5e-5)

    effects = describe(replace(outcome, arm=treated), (x["estrec"] <= 0).to_numpy())
    assert (effects.size, round(effects.headline.value, 2)) == (82, 1.95)
    assert_allclose(log_and_error(effects.contrast), [1.1403, 0.3411], atol=5e-5)


def test_actg175():
    frame = datasets.load("actg175").query("arm in ['ddI', 'ZDV+ddI']")
    time, event = frame["time"].to_numpy(float), frame["event"].to_numpy(bool)
    outcome = Outcome(time, event, arm=(frame["arm"] != "ddI").to_numpy())
    effects = describe(outcome, frame.eval("preanti <= 744.5 and age > 34").to_numpy())
    assert (effects.size, round(effects.headline.value, 2)) == (382, 0.52)
    assert_allclose(log_and_error(effects.contrast), [-0.7128, 0.2922], atol=5e-5)

"""The examples' units, labels and designs, and the synthetic trial."""

import sys

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter, KaplanMeierFitter
from sksurv.datasets import load_gbsg2

from sysurv_widget import Sysurv, SysurvError, datasets
from sysurv_widget.synthetic import make_trial

DAYS = {"days": 1, "weeks": 7, "years": 365.25}
LONGEST_YEARS = {
    "gbsg2": 7,
    "breast_cancer_genes": 25,
    "flchain": 14,
    "whas500": 6,
    "veterans": 3,
    "rossi": 1,
    "flchain_by_age": 104,
    "flchain_causes": 14,
    "actg175": 3,
    "capacitors": 1,
}


def log_ratios(frame):
    return CoxPHFitter().fit(frame, "time", "event").params_


@pytest.mark.parametrize("name", datasets.names())
def test_each_has_its_unit_and_labels(name):
    frame = datasets.load(name)
    assert round(frame.time.max() * DAYS[frame.attrs["time_unit"]] / 365.25) == LONGEST_YEARS[name]
    assert set() < set(frame.attrs["labels"]) <= set(frame.columns)
    assert list(frame.columns[-2:]) == ["time", "event"]
    assert all(f"{option}=" in datasets.describe(name) for option in datasets.design_of(name))


def test_gbsg2_equals_the_copy_in_scikit_survival():
    features, outcome = load_gbsg2()
    features["tgrade"] = pd.Categorical(features["tgrade"].astype(str), ordered=True)
    theirs = features.assign(time=outcome["time"], event=outcome["cens"])
    pd.testing.assert_frame_equal(datasets.load("gbsg2"), theirs)


def test_without_scikit_survival_an_example_loads_or_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "sksurv", None)
    working = ["gbsg2", "rossi", "actg175", "capacitors"]
    assert all(len(datasets.load(name)) for name in working)
    for name in set(datasets.names()) - set(working):
        with pytest.raises(SysurvError, match=r"pip install scikit-survival.*gbsg2, rossi"):
            datasets.load(name)


def test_ignoring_delayed_entry_lengthens_lives():
    frame = datasets.load("flchain_by_age")
    right, wrong = (
        KaplanMeierFitter().fit(frame.time, frame.event, entry=entry).median_survival_time_
        for entry in (frame.entry, None)
    )
    assert (frame.entry < frame.time).all()
    assert wrong - right > 2


def test_the_capacitors_weakness_is_found_once_their_counts_are_used():
    frame = datasets.load("capacitors")
    assert "simulated" in datasets.describe("capacitors")
    assert np.average(frame.event, weights=frame.units) < 0.2 < 0.8 < frame.event.mean()
    model = Sysurv(1, random_state=0).fit(frame, time="time", event="event", counts="units")
    weak = (frame.supplier == "C") & (frame.temperature >= 105)
    assert model.subgroups_[0].rule.covers(frame).tolist() == weak.tolist()
    assert model.subgroups_[0].size == frame.units[weak].sum()


def test_causes_split_the_deaths():
    counts = datasets.load("flchain_causes").event.value_counts().to_dict()
    assert counts == {"alive": 5705, "other death": 1602, "cancer death": 567}


def test_actg175_has_baseline_columns_only_and_the_published_subgroup():
    frame, design = datasets.load("actg175"), datasets.design_of("actg175")
    assert not {"cd420", "cd496", "cd820", "r", "offtrt", "treat"} & set(frame.columns)
    group = frame[frame.arm.isin([design["control"], design["treated"]])]
    group = group.query("preanti <= 744.5 and age > 34")
    ratios = log_ratios(group[["time", "event"]].assign(arm=group.arm == design["treated"]))
    assert (len(group), round(np.exp(ratios["arm"]), 2)) == (382, 0.52)


def test_the_trial_has_the_effects_that_were_asked_for():
    trial = make_trial(8000, 4, ratio_inside=2, ratio_outside=0.5, allocation=2, random_state=0)
    frame, inside = trial.frame, trial.members[0]
    terms = frame[["time", "event", "x2"]].assign(
        marked=frame.x3 > 0.7, inside=frame.arm * inside, outside=frame.arm * ~inside
    )
    assert log_ratios(terms).tolist() == pytest.approx([1.5, 1, np.log(2), np.log(0.5)], abs=0.12)
    assert (frame.arm.mean(), inside.mean()) == pytest.approx((2 / 3, 0.25), abs=0.02)


def test_a_curved_prognosis_spares_the_middle():
    frame = make_trial(4000, curved=True, random_state=0).frame
    low, middle, high = frame.event.groupby((frame.x2 * 3).astype(int)).mean()
    assert middle < min(low, high) - 0.1


def test_a_trial_needs_its_four_features():
    with pytest.raises(SysurvError, match="at least 4"):
        make_trial(n_features=3)

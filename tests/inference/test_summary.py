import math
import pickle

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter, KaplanMeierFitter
from sklearn.exceptions import NotFittedError

from sysurv_widget import Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from tests.inference.models import cohorts, quick_fit


def test_figures_equal_lifelines_and_a_nested_group_faces_the_whole_rest(model, frame):
    nested = model.add(f"{model.subgroups_[0].rule} and site == west", parent=1)
    table = model.summary()
    assert table.index.tolist() == [1, 2, nested.number]
    for group in model.subgroups_:
        row, inside = table.loc[group.number], frame[group.members]
        cox = CoxPHFitter().fit(frame[["time", "event"]].assign(x=group.members), "time", "event")
        median = KaplanMeierFitter().fit(inside["time"], inside["event"]).median_survival_time_
        assert (row["size"], row["events"]) == (len(inside), inside["event"].sum())
        assert (row["median"], row["rule"]) == (median, str(group.rule))
        assert row["hazard_ratio"] == pytest.approx(cox.hazard_ratios_["x"], rel=1e-3)


def test_searched_figures_are_labelled_and_have_no_p_value(model):
    table = model.summary()
    assert table["note"].str.contains("optimistic").all()
    assert not [name for name in table if name == "p" or name.endswith("_p")]


def test_corrected_figures_lead_once_they_exist(model):
    assert "corrected_hazard_ratio" not in model.summary()
    corrected = model.corrected_effects(20)
    typed = model.add("x0 <= 0.5")
    table = model.summary()
    assert table.filter(like="hazard_ratio").columns[0] == "corrected_hazard_ratio"
    names = ["corrected_hazard_ratio", "corrected_lower", "corrected_upper"]
    assert tuple(table.loc[1, names]) == tuple(corrected.loc[1, names])
    assert table.loc[typed.number, names].isna().all()
    assert "corrected_lower" not in repr(table)
    assert "not estimable" not in repr(table)


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
def test_a_doubtful_feature_is_flagged_on_the_subgroups_that_use_it(frame):
    model = quick_fit(frame, 0)
    study_of(model).info.doubts["x0"] = "'x0' may give the outcome away."
    model.add("x0 <= 0.5 and x1 > 0.5")
    model.add("x1 > 0.5")
    for table in (model.summary(), model.evaluate(cohorts()[1])):
        assert table["note"].str.contains("give the outcome away").tolist() == [True, False]


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
def test_a_year_is_explained_without_a_thousands_mark(frame):
    model = quick_fit(frame.assign(built=2015 + frame["x0"] / 4), 0)
    assert " 2015 " in repr(model.explain(model.add("x0 <= 0.5")).features)


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
def test_no_events_prints_in_words_and_stays_numeric(frame):
    frame.loc[frame["site"] == "west", "event"] = False
    model = quick_fit(frame, 0)
    model.add("site == west")
    table = model.summary()
    assert table.loc[1, "median"] == math.inf
    assert table[["hazard_ratio", "rmst_difference_lower"]].isna().all(axis=None)
    assert table["hazard_ratio"].dtype == table["median"].dtype == float
    picked = repr(table[["rule", "median", "hazard_ratio"]])
    for shown in (repr(table), picked, table._repr_html_(), table.to_csv()):
        assert all(words in shown for words in ("not reached", "not estimable", "optimistic"))
    assert "not estimable" in model._repr_html_()


def test_the_table_behaves_as_a_data_frame(model):
    table = model.summary()
    assert type(table.round(1)) is type(table.T) is pd.DataFrame
    assert repr(pickle.loads(pickle.dumps(table))) == repr(table)
    table["mine"] = [0.5, None]
    assert "mine" in repr(table)


def test_horizon(model):
    assert (model.summary(horizon=1.5)["horizon"] == 1.5).all()
    for bad in (0, -1, math.nan, "5"):
        with pytest.raises(SysurvError, match="horizon must be a positive time"):
            model.summary(horizon=bad)


def test_no_subgroups_and_not_fitted(frame):
    empty = quick_fit(frame, 0)
    assert len(empty.summary()) == len(empty.overlap()) == 0
    assert "hazard_ratio" in repr(empty.summary())
    with pytest.raises(NotFittedError):
        Sysurv().summary()


def test_overlap_is_jaccard(frame):
    model = quick_fit(frame, 0)
    model.add("site in {north, south}")
    model.add("site in {south, west}")
    np.testing.assert_allclose(model.overlap(), [[1, 1 / 3], [1 / 3, 1]])


def test_explanation_of_conditions_and_features(frame):
    model = quick_fit(frame, 0)
    group = model.add("x0 <= 0.5 and site == west")
    explanation = model.explain(group)
    row = explanation.conditions.loc["site == west"]
    low, west = frame["x0"] <= 0.5, frame["site"] == "west"
    assert row[["keeps_out", "size_without", "size_alone"]].tolist() == [
        (low & ~west).sum(),
        low.sum(),
        west.sum(),
    ]
    without = model.add("x0 <= 0.5")
    assert row["hazard_ratio_without"] == model.summary().loc[without.number, "hazard_ratio"]

    features, x0 = explanation.features, frame["x0"]
    assert features.index[:2].tolist() == ["site", "x0"]
    assert features.loc["site", ["measure", "members"]].tolist() == ["share west", 1]
    gap = (x0[group.members].mean() - x0[~group.members].mean()) / x0.std(ddof=0)
    assert features.loc["x0", "difference_in_sd"] == pytest.approx(gap)
    assert "optimistic" in repr(explanation)


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
def test_explanation_of_a_feature_that_no_member_has(frame):
    frame["x4"] = (frame["x4"] * 1e30).mask(frame["site"] == "west")
    model = quick_fit(frame, 0)
    row = model.explain(model.add("site == west")).features.loc["x4"]
    assert math.isnan(row["members"])
    assert (row["members_missing_share"], row["rest_missing_share"]) == (1, 0)
    assert row["rest"] == pytest.approx(frame["x4"].mean())


def test_a_horizon_past_the_data_is_said_to_be_shortened(frame):
    model = quick_fit(frame, 0)
    model.add("x0 <= 0.5")
    assert "shortened" not in model.summary(horizon=frame["time"].median())["note"].iloc[0]
    censored = quick_fit(frame.assign(event=frame["event"] & (frame["time"].rank() < 100)), 0)
    censored.add("x0 <= 0.5")
    assert "horizon was shortened from 1,000,000 to" in censored.summary(horizon=1e6).note[1]

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import DataWarning, Sysurv
from sysurv_widget.core.errors import DataError
from sysurv_widget.reading.prepare import prepare
from tests.reading.cohort import OUTCOME, make_cohort, notes_of, quick_fit, read, read_outcome


@pytest.fixture
def trial(cohort):
    return cohort.assign(arm=np.random.default_rng(1).choice(["placebo", "drug"], len(cohort)))


@pytest.fixture
def causes(cohort):
    return cohort.assign(event=cohort["event"] * (1 + cohort.index % 2))


def test_a_plain_outcome_has_no_design(cohort):
    prepared = read(cohort, adjust_for=[], competing=[])
    assert list(prepared.table.outcome.parts()) == ["time", "event"]
    assert prepared.info.options == OUTCOME


def test_categories_stratify_and_numbers_are_covariates(cohort):
    cohort.loc[:29, "grade"] = None
    cohort.loc[0, "marker"] = np.inf
    prepared = read(cohort, adjust_for=["grade", "marker", "smoker"])
    outcome = prepared.table.outcome
    cells = cohort.groupby(["grade", "smoker"], dropna=False).ngroup()
    assert len(set(zip(cells, outcome.stratum, strict=True))) == len(set(outcome.stratum)) == 8
    np.testing.assert_array_equal(outcome.covariates[:, 0], [np.nan, *cohort["marker"][1:]])
    assert prepared.info.features == ["age"]
    assert read(cohort, adjust_for="age", features=["age"]).info.features == ["age"]


def test_numbered_sites_are_categories(cohort):
    outcome = read(cohort.assign(site=cohort.index % 4), adjust_for="site").table.outcome
    assert outcome.covariates is None
    assert len(set(outcome.stratum)) == 4


def test_thin_strata_are_flagged_or_refused(cohort):
    wards = cohort.assign(ward=[f"w{i // 3}" for i in cohort.index])
    assert "add little evidence" in "".join(read(wards, adjust_for="ward").alerts)
    with pytest.raises(DataError, match="nobody to be compared with"):
        read(cohort.assign(ward=[f"w{i}" for i in cohort.index]), adjust_for="ward")


def test_entry_leaves_out_those_never_at_risk(cohort):
    entry = cohort["time"] / 50
    entry[:4] = [cohort["time"][0], cohort["time"][1] + 1, np.nan, -3]
    prepared = read(cohort.assign(joined=entry), entry="joined")
    assert list(prepared.info.left_out.values()) == [1, 2]
    np.testing.assert_array_equal(prepared.table.outcome.entry[3:], [0, *entry[4:]])
    assert "joined" not in prepared.info.features
    assert "Too few have entered" not in notes_of(prepared)


def test_entry_as_a_date(cohort):
    born = pd.Timestamp("2001-01-01") + pd.to_timedelta(cohort.index, unit="D")
    wait = cohort["time"] // 3
    dates = {"a": born, "b": born + pd.to_timedelta(cohort.pop("time"), unit="D")}
    dated = cohort.assign(**dates, c=(born + pd.to_timedelta(wait, unit="D")).astype(str))
    prepared = read(dated, start="a", end="b", entry="c")
    np.testing.assert_array_equal(prepared.table.outcome.entry, wait)
    assert prepared.info.time_unit == "days"
    with pytest.raises(DataError, match="read as days"):
        read(dated, start="a", end="b", time_unit="years")


def test_a_thin_early_risk_set_is_flagged(cohort):
    cohort = cohort.assign(time=cohort["time"] + 100, joined=100)
    cohort.loc[:1, ["joined", "time", "event"]] = [[0, 5, 1], [0, 500, 0]]
    assert "as few as 2" in notes_of(read(cohort, entry="joined"))


def test_competing_events(causes):
    prepared = read(causes, competing=2)
    np.testing.assert_array_equal(prepared.table.outcome.competing, causes["event"] == 2)
    np.testing.assert_array_equal(prepared.table.outcome.event, causes["event"] == 1)
    assert not prepared.info.cause_specific
    assert "competing=" in notes_of(read(causes, event_value=1))


def test_arms(trial):
    trial.loc[:4, "arm"] = [None, "unknown", "other", "other", "other"]
    copies = {
        "dose": np.where(trial["arm"] == "drug", trial["age"], 0),
        "on": trial["arm"] == "drug",
    }
    prepared = read(trial.assign(**copies), treatment="arm", treated="drug", control="Placebo")
    assert prepared.info.left_out == {"missing arm": 2, "another arm": 3}
    assert prepared.info.arms == ("placebo", "drug")
    assert prepared.info.set_aside == dict.fromkeys(copies, "it repeats the arm")
    np.testing.assert_array_equal(prepared.table.outcome.arm, trial["arm"] == "drug")
    assert "randomised" in notes_of(prepared)
    assert "confounded" not in notes_of(prepared)
    pooled = read(trial, treatment="arm", control="placebo", treated=["drug", "other"])
    assert pooled.info.arms == ("placebo", "drug or other")


@pytest.mark.parametrize("cause", ["age > 60", "grade == 'II'", "abs(marker - 5) > 1.3"])
def test_features_that_predict_the_arm(cause):
    cohort = make_cohort(400)
    chosen = np.random.default_rng(1).random(400) < np.where(cohort.eval(cause), 0.7, 0.3)
    assert "confounded" in read(cohort.assign(arm=chosen), treatment="arm").alerts[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"control": "placebo"}, "with treatment="),
        ({"treatment": "grade"}, "control="),
        ({"treatment": "grade", "control": "I"}, "treated="),
        ({"treatment": "arm", "control": "sugar"}, "No rows match control='sugar'"),
        ({"treatment": "arm", "features": ["arm"]}, "The arm cannot be a feature"),
        ({"treatment": "arm", "adjust_for": "arm"}, "both treatment and adjust_for"),
        ({"adjust_for": "time"}, "both time and adjust_for"),
        ({"entry": "time"}, "both time and entry"),
        ({"event_value": 1, "competing": 1}, "both event_value= and competing="),
        ({"competing": 7}, "competing='7'"),
        ({"time_unit": "moons"}, "time_unit must be"),
        ({"labels": {"agee": "Age"}}, "nearest names are 'age'"),
    ],
)
def test_refusals(trial, options, message):
    with pytest.raises(DataError, match=message):
        read(trial, **options)


def test_units_and_labels(cohort):
    assert read(cohort).info.time_unit is None
    cohort.attrs = {"time_unit": "days", "labels": {"age": "Age", "marker": "M", "gone": "G"}}
    info = read(cohort, labels={"marker": "CA-125"}).info
    assert (info.time_unit, info.labels) == ("days", {"age": "Age", "marker": "CA-125"})
    assert "labels" in cohort.attrs
    derived = cohort.assign(os_years=cohort["time"] / 365)
    assert read(derived, time="os_years").info.time_unit == "years"
    with pytest.warns(DataWarning, match="from weeks to days"):
        outside = read_outcome(cohort, None, info, **OUTCOME, time_unit="weeks")
    np.testing.assert_array_equal(outside.time, 7 * cohort["time"])


def test_a_design_beside_y(trial):
    y = np.rec.fromarrays([trial.pop("event") == 1, trial.pop("time")], names="dead,days")
    prepared = prepare(trial, y, warn=False, treatment="arm", adjust_for="age")
    again = prepare(trial, y, warn=False, **prepared.info.options)
    assert list(again.table.outcome.parts()) == ["time", "event", "covariates", "arm"]


@pytest.mark.parametrize("design", [{"treatment": "arm"}, {"competing": [2]}])
def test_the_options_repeat_the_reading(trial, causes, design, tmp_path):
    data = (causes if "competing" in design else trial).assign(joined=trial["time"] // 9)
    options = {"entry": "joined", "adjust_for": ["grade", "age"], "time_unit": "weeks"}
    model = quick_fit(data, n_subgroups=0, labels={"marker": "M"}, **options | design)
    expected = read(data, **options | design).table.outcome.parts()
    np.testing.assert_equal(read_outcome(data, **model.data_.options).parts(), expected)
    model.save(tmp_path / "model.json")
    assert Sysurv.load(tmp_path / "model.json").data_ == model.data_
    assert Sysurv.load(tmp_path / "model.json", data=data).data_ == model.data_


def test_adjusting_for_a_leak_is_flagged(cohort):
    prepared = read(cohort.assign(x=cohort["time"] * 2), adjust_for=["x", "age"])
    (alert,) = prepared.alerts
    assert alert.startswith("'x' gives the outcome away")

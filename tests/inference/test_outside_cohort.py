import numpy as np
import pandas as pd
import pytest
from sksurv.util import Surv

from sysurv_widget import DataWarning, Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from tests.inference.models import cohorts, quick_fit


def with_rule(data, y=None, **reading):
    model = Sysurv(0, n_trees=5, random_state=0).fit(data, y, **reading)
    model.add("x1 > 0.55 and x2 > 0.55")
    return model


@pytest.mark.parametrize("name", ["CNSR", "event"])
def test_event_value_carries_over_only_to_the_same_column(name):
    ours, theirs = (
        each.drop(columns="event").assign(**{name: 1 - each["event"]}) for each in cohorts()
    )
    model = with_rule(ours, time="time", event=name, event_value=0)
    died, features = theirs[name] == 0, theirs.drop(columns=["time", name])
    tables = [
        model.evaluate(theirs),
        model.evaluate(theirs, event=name),
        model.evaluate(features, theirs[["time", name]]),
        model.evaluate(theirs.drop(columns=name).assign(died=died.astype(int)), event="died"),
        model.evaluate(features, Surv.from_arrays(died, theirs["time"])),
    ]
    expected = died[model.transform(theirs)[:, 0]].sum()
    assert [table.loc[1, "unseen_events"] for table in tables] == [expected] * 5


def test_a_y_is_read_as_the_y_of_fit_was():
    ours, theirs = (
        (each.filter(like="x"), Surv.from_arrays(~each["event"], each["time"]))
        for each in cohorts()
    )
    model = with_rule(*ours, event_value=False)
    expected = np.sum(~theirs[1]["event"] & model.transform(theirs[0])[:, 0])
    assert model.evaluate(*theirs).loc[1, "unseen_events"] == expected


def test_a_model_without_data_says_that_it_could_not_check(model, frame, tmp_path):
    model.evaluate(cohorts()[1])
    loaded = Sysurv.load(model.save(tmp_path / "model.json"))
    for verdict in loaded.evaluate(frame.iloc[1:])["verdict"]:
        assert "could not be checked" in verdict
        assert "on unseen subjects" not in verdict
    assert loaded.evaluate(cohorts()[1])["verdict"].str.startswith("Confirmed on unseen").all()


def test_an_overlap_that_was_found_is_remembered_without_the_data(model, frame, tmp_path):
    with pytest.warns(DataWarning, match="repeats subjects"):
        model.evaluate(frame.iloc[1:])
    loaded = Sysurv.load(model.save(tmp_path / "model.json"))
    assert loaded.evaluate(frame.iloc[1:])["unseen_p"].isna().all()


def test_the_holdout_cannot_be_seen_or_tested_again_through_evaluate(frame, tmp_path):
    model = quick_fit(frame, 1, holdout=0.3)
    sealed = frame[study_of(model).data.sealed]
    loaded = Sysurv.load(model.save(tmp_path / "model.json"))
    attempts = [(each, cohort) for each in (model, loaded) for cohort in (frame, sealed)]
    attempts += [(model, pd.concat([cohorts()[1], sealed[:1]])), (model, frame[:400])]
    attempts += [(model, sealed.assign(time=sealed["time"] + 1))]
    for each, cohort in attempts:
        with pytest.raises(SysurvError, match=r"sealed holdout.*reveal\(\)"):
            each.evaluate(cohort)
        assert (each.n_reveals_, study_of(each).record.cohorts) == (0, ())
    assert model.evaluate(cohorts()[1])["unseen_p"].notna().all()

    model.reveal()
    model.add("x3 < 0.45 and x4 < 0.45")
    with pytest.warns(DataWarning, match="subjects of the holdout"):
        assert model.evaluate(sealed[1:])["unseen_p"].isna().all()


def test_each_cohort_keeps_the_rules_and_adjustment_of_its_first_look(frame, tmp_path):
    model, cohort = quick_fit(frame, 0), cohorts()[1]
    one, other = cohort[:300], cohort[300:]
    assert model.evaluate(one).empty
    for k in range(5):
        model.add(f"x1 > 0.{k + 3}")
    first = model.evaluate(one)
    for number in (1, 2, 4, 5):
        model.remove(number)
    model.add("x2 > 0.5")
    assert model.evaluate(other)["verdict"].str.contains("adjusted for 2").all()

    model = Sysurv.load(model.save(tmp_path / "model.json"), frame)
    again = model.evaluate(one[::-1].assign(time=2 * one["time"]).drop(columns="site"))
    assert again.loc[3, "unseen_adjusted_p"] == pytest.approx(5 * first.loc[3, "unseen_p"])
    assert again.loc[6, "verdict"] == "No test: chosen after a look at this cohort."
    assert np.isnan(again.loc[6, "unseen_p"])
    told = "2 outside cohorts evaluated, in 3 looks. Shown is the last: look 2 at cohort 1, of 300"
    assert told in again.attrs["caption"]
    assert told in model.report(tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("factor", [1 / 365.25, 12])
def test_times_in_another_unit_get_a_warning(model, factor, tmp_path):
    cohort = cohorts()[1]
    for each in (Sysurv.load(model.save(tmp_path / "model.json")), model):
        with pytest.warns(DataWarning, match="another unit"):
            table = each.evaluate(cohort.assign(time=cohort["time"] * factor))
        assert "another unit" in table.attrs["caption"]
        assert "another unit" not in each.evaluate(cohort).attrs["caption"]

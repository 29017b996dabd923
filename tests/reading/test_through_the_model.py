"""Awkward data through fit, transform and evaluate."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal

from sysurv_widget import DataWarning, Rule, Sysurv, SysurvError
from sysurv_widget.reading.prepare import prepare_again
from tests.reading.cohort import OUTCOME, assert_same_table, make_cohort, quick_fit, read


def with_rule(frame, text, **options):
    model = quick_fit(frame, n_subgroups=0, **options)
    model.add(text)
    return model


def selected(model, data):
    return np.asarray(model.transform(data))[:, 0].astype(bool)


def test_an_untidy_export_gives_the_clean_frames_results(tmp_path):
    clean = make_cohort(300)
    export = clean.assign(event=np.where(clean.event, "Dead ", "alive"), patient_id=range(300))
    path = tmp_path / "export.csv"
    path.write_text("Export\n\n" + export.to_csv(sep=";", decimal=","), encoding="utf-16")
    with pytest.warns(DataWarning) as caught:
        model = Sysurv(1, epochs=100, n_trees=10, random_state=0).fit(path, **OUTCOME)
    expected = quick_fit(clean)
    assert len(caught) == 1
    assert model.subgroups_[0].rule == expected.subgroups_[0].rule
    assert_array_equal(selected(model, path), expected.subgroups_[0].members)
    outside = make_cohort(seed=1)
    outside.assign(event=np.where(outside.event, "yes", "no")).to_csv(path, sep="\t")
    assert_frame_equal(model.evaluate(path), expected.evaluate(outside))


def test_members_have_one_entry_per_given_row(cohort):
    cohort.loc[:4, "time"] = -1
    model = with_rule(cohort, "age >= 50")
    assert_array_equal(model.subgroups_[0].members, cohort.age >= 50)
    assert model.subgroups_[0].size == (cohort.age[5:] >= 50).sum()


def test_the_rule_says_that_missing_is_inside():
    frame = make_cohort(400)
    at_risk = (frame.age >= 50) & (frame.grade == "III")
    frame = frame[["marker", "time", "event"]].assign(marker=frame.marker.where(~at_risk))
    (group,) = quick_fit(frame, direction="worse").subgroups_
    assert "missing" in str(group.rule)
    assert group.members[at_risk].all()


def test_conditions_on_ordered_categories_are_ranges():
    frame = make_cohort(600)
    order = ["none", "mild", "moderate", "severe", "extreme"]
    codes = np.random.default_rng(1).integers(0, 5, 600)
    frame["time"] = frame.time / np.where(np.isin(codes, [0, 4]), 10, 1)
    frame["pain"] = pd.Categorical.from_codes(codes, order, ordered=True)
    (group,) = quick_fit(frame, features=["pain"]).subgroups_
    assert set(np.diff(np.unique(codes[group.members]))) <= {1}


def test_infinity_and_extreme_values_overflow_nothing():
    frame = make_cohort(300)
    frame.loc[:3, "marker"] = [np.inf, 1.7e308, -1.7e308, 999]
    (group,) = quick_fit(frame).subgroups_
    assert "grade" in group.rule.features
    assert np.isfinite(group.exceptionality)


def test_transform_takes_reordered_extra_and_unseen(cohort):
    model = with_rule(cohort, "grade in {II, III} and age >= 50")
    new = pd.DataFrame({"extra": 1, "grade": ["IV", "II ", None, "III"], "age": [60, "90+", 60, 9]})
    for frame in (new, pl.from_pandas(new.astype(str))):
        with pytest.warns(DataWarning, match=r"'90\+' \(1\) as 90"):
            assert selected(model, frame).tolist() == [False, True, False, False]
    for method in (model.transform, model.evaluate):
        with pytest.raises(SysurvError, match="no column 'grade'"):
            method(cohort.drop(columns="grade"))


@pytest.mark.parametrize(("fitted", "new"), [(bool, int), (int, bool), (float, str), (bool, str)])
def test_a_flag_may_change_its_dtype_after_fitting(cohort, fitted, new):
    label = True if fitted is bool else 1
    model = with_rule(cohort.astype({"smoker": fitted}), f"smoker == {label}")
    assert_array_equal(selected(model, cohort.astype({"smoker": new})), cohort.smoker)


@pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
def test_is_missing_means_in_a_raw_frame_what_it_meant_in_the_fit(cohort):
    frame = cohort.astype({"age": object})
    frame.loc[:1, "age"], frame.loc[:1, "grade"] = ["Unknown", "lost"], ["Unknown", None]
    frame.loc[0, "marker"] = np.inf
    for name, rows in {"age": [0, 1], "marker": [0], "grade": [1]}.items():
        missing = frame.index.isin(rows)
        assert_array_equal(with_rule(frame, f"{name} is missing").subgroups_[0].members, missing)
        assert_array_equal(Rule.parse(f"{name} is missing").covers(frame), missing)
        assert_array_equal(Rule.parse(f"{name} is not missing").covers(frame), ~missing)
    assert Rule.parse("age is missing").covers(frame.head(1)).all()


def test_the_fitted_data_gives_no_warning_from_transform(cohort, tmp_path):
    frame = cohort.astype({"age": object})
    frame.loc[:1, "age"], frame.loc[0, "grade"] = ["many", 999], "iii"
    model = with_rule(frame, "age >= 50 and grade == III")
    for each in (model, Sysurv.load(model.save(tmp_path / "model.json"))):
        assert_array_equal(selected(each, frame), model.subgroups_[0].members)


def test_all_that_is_new_makes_one_warning_per_call(cohort):
    model = with_rule(cohort, "age >= 50", event_value=1)
    model.add("grade == III")
    new = make_cohort(seed=1).astype({"age": object})
    new.loc[0, ["age", "grade", "event"]] = ["many", "X", 9]
    for method, parts in ((model.transform, []), (model.evaluate, ["censored: '9' (1)"])):
        with pytest.warns(DataWarning) as caught:
            method(new)
        assert [each.filename for each in caught] == [__file__]
        assert all(part in str(caught[0].message) for part in ["'many' (1)", "'X' (1)", *parts])


def test_numbers_are_not_compared_with_words(cohort):
    with pytest.raises(SysurvError, match="grade"):
        Rule.parse("grade >= 2").covers(cohort)


def test_evaluate_reads_the_outcome_as_fit_did(cohort):
    outside = make_cohort(seed=1)
    outside.loc[0, "time"] = np.nan
    expected = with_rule(cohort, "age >= 50").evaluate(outside.dropna())
    model = with_rule(cohort.assign(event=2 - cohort.event), "age >= 50", event_value=1)
    with pytest.warns(DataWarning, match="1 row"):
        result = model.evaluate(outside.assign(event=2 - outside.event))
    assert_frame_equal(result, expected)
    with pytest.raises(SysurvError, match="One row per subject"):
        model.evaluate(outside.assign(patient_id=outside.index // 2))


def test_saved_data_is_read_as_it_was_then(cohort):
    """An earlier release left blank events out, and took 4A+ for a missing number."""
    codes = np.resize([*"1235678", "4A+"], 120)
    frame = cohort.assign(event=(cohort.event + 1).where(cohort.index % 3 > 0), code=codes)
    then = frame.dropna().assign(code=lambda d: d.code.replace("4A+", "unknown"))
    then.attrs["labels"] = {"age": "Age"}
    saved = read(then, event_value=2).info
    again = prepare_again(frame.assign(added=cohort.marker), None, saved)
    assert again.info.labels == {"age": "Age"}
    usable = again.table.take(again.table.outcome.usable)
    assert_same_table(usable, read(then, event_value=2).table)


def test_confounding_is_recorded_and_never_read_from_a_note(cohort, tmp_path):
    named = cohort.assign(confounded=cohort.index % 2)
    assert (
        "may be confounded" not in quick_fit(named, n_subgroups=0, treatment="confounded").methods()
    )
    model = quick_fit(
        cohort.assign(arm=cohort.age + 9 * cohort.smoker > 62), n_subgroups=0, treatment="arm"
    )
    path = model.save(tmp_path / "model.json")
    for each in (model, Sysurv.load(path)):
        assert "may be confounded" in each.methods()

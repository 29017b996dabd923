"""Months, codes with leading zeros, and columns that stand twice."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget import Sysurv, read_table
from sysurv_widget.estimator import study_of
from sysurv_widget.reading.prepare import prepare_again
from tests.reading.cohort import (
    assert_same_table,
    feature_of,
    make_cohort,
    notes_of,
    quick_fit,
    read,
)

DAYS = pd.Timestamp("1999-01-01") + pd.to_timedelta(np.arange(120) * 37 % 120 * 6, "D")
TOWNS = [f"{state:02}{town:03}" for state in range(1, 13) for town in range(1, 6)]


@pytest.fixture
def misleading():
    frame = make_cohort(600)
    return frame.assign(
        began=np.tile(DAYS.strftime("%y-%b"), 5),
        town=np.random.default_rng(0).choice(TOWNS, 600),
        marker_y=frame.marker,
        grade_y=frame.grade,
    )


@pytest.mark.parametrize("spelling", ["%y-%b", "%b-%y", "%B %Y", "%Y-%m", "%m/%Y"])
def test_months_are_in_the_order_of_the_calendar(cohort, spelling):
    feature, values = feature_of(read(cohort.assign(began=DAYS.strftime(spelling))), "began")
    assert feature.kind == "ordered"
    assert_array_equal(values, 12 * (DAYS.year - 1999) + DAYS.month - 1)


@pytest.mark.parametrize(("spelling", "key"), [("%b", "%m"), ("%d-%b", "%m%d")])
def test_months_and_days_with_no_year(cohort, spelling, key):
    values = feature_of(read(cohort.assign(began=DAYS.strftime(spelling))), "began")[1]
    assert_array_equal(values, pd.factorize(DAYS.strftime(key), sort=True)[0])


def test_names_that_are_partly_months_stay_unordered(cohort):
    nurses = np.resize(["April", "June", "May", "Ruth"], 120)
    assert feature_of(read(cohort.assign(nurse=nurses)), "nurse")[0].kind == "categorical"


def test_area_codes_are_categories_and_padded_quantities_are_numbers(misleading, tmp_path):
    misleading.assign(age=misleading.age.map("{:03}".format)).to_csv(
        tmp_path / "a.csv", index=False
    )
    prepared = read(tmp_path / "a.csv")
    assert feature_of(prepared, "town")[0].levels == tuple(TOWNS)
    assert_array_equal(feature_of(prepared, "age")[1], misleading.age)
    assert "Read 'age' as numbers, despite leading zeros" in notes_of(prepared)


def test_a_file_keeps_leading_zeros_and_options_match_with_or_without(cohort, tmp_path):
    padded = cohort.assign(site=cohort.index % 3 + 5).astype(str)
    padded[["site", "event", "time"]] = "0" + padded[["site", "event", "time"]]
    padded.assign(mixed=["06", "6", "7"] * 40).to_csv(path := tmp_path / "a.csv", index=False)
    assert read_table(path).loc[1, ["site", "mixed"]].tolist() == ["06", 6]
    outcome = read(path, where={"site": 6}).table.outcome
    assert_array_equal(outcome.time, cohort.time[1::3])
    assert_array_equal(outcome.event, cohort.event[1::3])


def test_copies_are_set_aside_and_a_typed_rule_may_still_use_one(cohort):
    twice = cohort.join(cohort[["age", "grade"]].add_suffix("_y"))
    assert_same_table(read(twice).table, read(cohort).table)
    model = quick_fit(twice, n_subgroups=0)
    assert model.data_.set_aside == {"age_y": "a copy of 'age'", "grade_y": "a copy of 'grade'"}
    group = model.add("age_y >= 60")
    assert (group.size, group.cautions) == ((cohort.age >= 60).sum(), {})
    twice.loc[0, "age_y"] += 1
    assert "age_y" in read(twice).info.features


def test_a_saved_model_reads_them_alike(misleading, tmp_path):
    model = quick_fit(misleading, n_subgroups=0)
    group = model.add("town in {01001, 02003} and marker_y >= 4")
    assert group.size == (misleading.town.isin(["01001", "02003"]) & (misleading.marker >= 4)).sum()
    loaded = Sysurv.load(model.save(tmp_path / "model.json"), misleading)
    assert loaded.data_ == model.data_
    assert_array_equal(loaded.subgroups_[0].members, group.members)


def test_a_model_that_knew_nothing_of_them_reads_as_it_did(misleading):
    misleading["site_id"] = ["01", "02", "10"] * 200
    then = misleading.astype({"town": int, "site_id": int})
    then["began"] = "x" + then["began"]
    earlier = read(then, features=[name for name in then if name not in ("time", "event")])
    levels = earlier.info.familiar.levels
    levels["began"] = [label[1:] for label in levels["began"]]
    saved = replace(earlier.info, options={"time": "time", "event": "event"})
    again = prepare_again(misleading, None, saved)
    assert [each.kind for each in again.table.features] == [f.kind for f in earlier.table.features]
    assert again.info.familiar.levels == levels
    assert_array_equal(again.table.values, earlier.table.values)


@pytest.mark.parametrize(("name", "size"), [("features", 1), ("design", 144)])
def test_what_release_34ca05f_made_of_such_a_file_still_loads_with_it(name, size, tmp_path):
    """It dropped the zeros, left the months unordered, kept the copy and took cp1250 for 1252."""
    folder = Path(__file__).parent / "earlier_reading"
    model = Sysurv.load(folder / f"{name}.json", folder / "cohort.csv")
    model = Sysurv.load(model.save(tmp_path / "again.json"), folder / "cohort.csv")
    assert model.subgroups_[0].members[study_of(model).data.searched].sum() == size

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.table import Feature
from tests.reading.cohort import feature_of, make_cohort, notes_of, read

ROWS = np.arange(120)


@pytest.mark.parametrize(
    ("name", "cells", "reason"),
    [
        ("patient_id", ROWS * 17 + 4000, "an identifier"),
        ("Record No.", ROWS * 17, "an identifier"),
        ("k", ROWS[::-1] + 1, "an identifier"),
        ("k", [f"S-{i}" for i in ROWS], "an identifier"),
        ("k", [f"S-{i % 90}" for i in ROWS], "90 different values in 120 rows, like an identifier"),
        ("k", [f"seen on ward {i} today" for i in ROWS], "free text"),
        ("k", 3.5, "constant"),
        ("k", ["A", None] * 60, "constant"),
        ("k", np.nan, "empty"),
        ("k", "[Not Available]", "empty"),
        ("k", pd.date_range("2020", periods=120), "dates"),
        ("k", ["01/02/2020", "05/02/2020"] * 60, "dates"),
        ("k", [f"{i} {'mg' if i else 'g'}" for i in ROWS], "mixes units, as in '0 g', '119 mg'"),
    ],
)
def test_columns_are_set_aside_with_the_reason(cohort, name, cells, reason):
    expected = read(cohort).table.values
    cohort.insert(1, name, cells)
    prepared = read(cohort)
    assert prepared.info.set_aside == {name: reason}
    assert_array_equal(prepared.table.values, expected)
    assert prepared.table.values.flags.f_contiguous


def test_distinct_measurements_are_no_ids(cohort):
    assert read(cohort.assign(income=ROWS * 311 + 9000, ID1=ROWS / 7)).info.set_aside == {}


def test_features_overrides_what_can_be_overridden(cohort):
    frame = cohort.assign(k=ROWS, site="A", dose=[f"{i} {'mg' if i else 'g'}" for i in ROWS])
    prepared = read(frame, features=["k", "site", "age"])
    assert (prepared.info.features, prepared.info.set_aside) == (["k", "age"], {"site": "constant"})
    with pytest.raises(DataError, match=r"'dose' cannot be a feature \(mixes units"):
        read(frame, features=["dose"])


def test_hundreds_of_centres_are_a_feature_and_what_may_be_subjects_is_not():
    rows = np.arange(3000)
    frame = make_cohort(3000).assign(
        centre=[f"H{i % 250}" for i in rows],
        code=pd.Categorical(rows % 251),
        site_id=rows % 252,
        ward=[f"W{i % 1001}" for i in rows],
        sample=[f"S{i}" for i in rows],
    )
    prepared = read(frame)
    assert feature_of(prepared, "centre")[0].levels == tuple(f"H{i}" for i in range(250))
    assert len(feature_of(prepared, "code")[0].levels) == 251
    assert prepared.info.set_aside == {
        "site_id": "an identifier",
        "ward": "1,001 different values in 3,000 rows, like an identifier",
        "sample": "an identifier",
    }
    named = read(frame, features=["ward", "site_id"]).table.features
    assert [len(each.levels) for each in named] == [1001, 252]


def test_ten_thousand_levels_are_the_limit():
    rows = np.arange(21_000)
    frame = make_cohort(21_000).assign(
        most=[f"W{i % 10_000}" for i in rows], ward=[f"W{i % 10_001}" for i in rows]
    )
    assert len(read(frame, features="most").table.features[0].levels) == 10_000
    with pytest.raises(DataError, match=r"10,001 categories, over the limit.*at most 10,000"):
        read(frame, features="ward")


@pytest.mark.parametrize(
    ("name", "cells", "kind", "levels"),
    [
        ("k", [0, 1, None], "boolean", ("0", "1")),
        ("k", pd.Categorical(["0", "1", "1"]), "boolean", ("0", "1")),
        ("k", [True, None, False], "boolean", ("False", "True")),
        ("k", [1, 2, 3], "numeric", ()),
        ("k", [True, 0, 1], "numeric", ()),
        ("k", ["1", "2", "Unknown"], "numeric", ()),
        ("k", pd.Categorical([10, 2, 3]), "categorical", ("2", "3", "10")),
        ("site_id", [10, 2, 3], "categorical", ("2", "3", "10")),
        ("k", ["0", "1+", "2+"], "categorical", ("0", "1+", "2+")),
        ("k", ["None", "1", "2"], "categorical", ("1", "2", "None")),
        ("k", pd.Categorical(list("HLM"), list("LMXH"), ordered=True), "ordered", tuple("LMH")),
    ],
)
def test_kinds(cohort, name, cells, kind, levels):
    cohort[name] = pd.Series(cells).iloc[ROWS % 3].array
    assert feature_of(read(cohort), name)[0] == Feature(name, kind, levels)


def test_a_value_in_a_left_out_row_still_has_its_place(cohort):
    frame = cohort.assign(k=[2, *ROWS[1:] % 2], time=cohort.time.where(ROWS > 0))
    feature, values = feature_of(read(frame), "k")
    assert (feature.kind, values[0]) == ("numeric", 2)


@pytest.mark.parametrize("dtype", [object, "category"])
def test_odd_cells_among_numbers_are_listed_with_their_reading(cohort, dtype):
    cells = pd.Series(["<5", "<5", "90+", "haemolysed", *cohort.age[4:]], dtype=dtype)
    prepared = read(cohort.assign(age=cells))
    feature, values = feature_of(prepared, "age")
    assert feature.kind == "numeric"
    assert_array_equal(values, [5, 5, 90, np.nan, *cohort.age[4:]])
    for reading in ("'<5' (2) as 5", "'90+' (1) as 90", "'haemolysed' (1) as missing"):
        assert reading in notes_of(prepared)


def test_numbers_among_many_words_are_not_silently_categories(cohort):
    cohort["k"] = [i % 20 if i % 2 else "ABCDE"[i % 5] for i in ROWS]
    assert "'k' as 15 categories, not as numbers, because of 'A' (12)" in notes_of(read(cohort))


def test_labels_that_look_alike_are_flagged(cohort):
    cohort.loc[0, "grade"] = "ii."
    assert "'II', 'ii.' look alike" in notes_of(read(cohort))


def test_missing_values_drop_no_row(cohort):
    cohort.loc[:9, ["marker", "grade"]] = np.nan
    prepared = read(cohort)
    assert prepared.info.n_rows == 120
    assert np.isnan(prepared.table.values).sum(axis=0).tolist() == [0, 10, 10, 0]


@pytest.mark.parametrize(
    ("cell", "value", "note"),
    [
        (-np.inf, np.nan, "infinite values as missing: 1 in 'marker'"),
        (999, 999, "missing value were kept as numbers: 999 in 'marker'"),
        (-99, -99, "missing value were kept as numbers: -99 in 'marker'"),
        (650, 650, "Extreme values were kept as numbers: 650 in 'marker'"),
        (-1.7e308, -1.7e308, "Extreme values were kept as numbers: -1.7e+308 in 'marker'"),
    ],
)
def test_odd_values_are_flagged(cohort, cell, value, note):
    cohort.loc[0, "marker"] = cell
    prepared = read(cohort)
    assert_array_equal(feature_of(prepared, "marker")[1], [value, *cohort.marker[1:]])
    assert note in notes_of(prepared)


def test_a_real_99_is_not_flagged(cohort):
    cohort.loc[:3, "age"] = 99
    assert len(read(cohort).info.notes) == 1


def test_wide_data_keeps_its_columns_in_place_across_blocks():
    genes = np.random.default_rng(0).normal(size=(120, 9000))
    genes[:, 8500] = 1
    frame = pd.DataFrame(genes).join(make_cohort()[["time", "event"]])
    prepared = read(frame)
    assert prepared.info.set_aside == {"8500": "constant"}
    assert_array_equal(prepared.table.values, np.delete(genes, 8500, axis=1))


@pytest.mark.parametrize(
    ("cells", "kind"),
    [
        ([*"12356789", "10", "4A+", "4A-"], "categorical"),
        ([*map(str, range(1, 23)), "X", "Y"], "categorical"),
        ([*map(str, range(400, 440)), "V45", "V57", "E880", "E885"], "categorical"),
        ([*"12356789", "refused"], "numeric"),
        ([*map(str, range(30, 80)), "6o"], "numeric"),
    ],
)
def test_codes_among_numbers_are_categories(cohort, cells, kind):
    assert feature_of(read(cohort.assign(x=np.resize(cells, 120))), "x")[0].kind == kind

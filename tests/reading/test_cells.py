import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget.reading.values.cells import read_labels, read_numbers
from tests.reading.cohort import feature_of, read

NUMBERS = {
    "0034": 34,
    " 1.5 ": 1.5,
    "1,5": 1.5,
    "0,125": 0.125,
    "1,234": 1234,
    "1,234.5": 1234.5,
    "1.234,5": 1234.5,
    "1.234.567": 1234567,
    "1'234": 1234,
    "1\xa0234,5": 1234.5,
    "\u22123": -3,
    "\uff11\uff12\uff0e\uff15": 12.5,
    "1e3": 1000,
    "12%": 12,
    "<5": 5,
    ">= 0,5": 0.5,
    "90+": 90,
    "65 years": 65,
    "90+ years": 90,
    "$1,200": 1200,
    "2 days 12:00:00": 2.5,
    "TRUE": 1,
    Decimal("2.25"): 2.25,
    datetime.timedelta(hours=36): 1.5,
}


@pytest.mark.parametrize(("cell", "number"), NUMBERS.items())
def test_a_cell_spells_a_number(cell, number):
    assert read_numbers(pd.Series([cell]))[0] == number


@pytest.mark.parametrize(
    "cell", ["Unknown", "inf", np.inf, "1_000", "1,2,3", "12-15", "T2", "2020-01-02", None, [1], 1j]
)
def test_other_cells_are_no_number(cell):
    assert np.isnan(read_numbers(pd.Series([cell]))[0])


def test_labels_have_one_spelling():
    cells = [3, 3.0, "3.0", " 3", True, "true", 1, b"x", "e\u0301", "\xe9", "a\xa0b", 0.5, "NA"]
    labels = read_labels(pd.Series(cells)).add_categories("gap").fillna("gap")
    expected = ["3"] * 4 + ["True", "True", "1", "x", "\xe9", "\xe9", "a b", "0.5", "gap"]
    assert list(labels) == expected


def test_words_that_are_real_answers_stay_labels():
    cells = ["None", "null", "Unknown", "-", "NAT"]
    assert list(read_labels(pd.Series(cells))) == cells


@pytest.mark.parametrize("dtype", [object, "string", "string[pyarrow]", "category"])
def test_level_order_is_natural_whatever_the_dtype_or_row_order(dtype):
    cells = pd.Series(["T10", "t3", "10", "T2", "9"]).astype(dtype)
    for column in (cells, cells[::-1]):
        assert list(read_labels(column).categories) == ["9", "10", "T2", "t3", "T10"]


def test_a_cell_reads_the_same_alone_as_in_its_column():
    column = pd.Series([*NUMBERS, "x", None, True, 1, 2.0], dtype=object)
    rows = [column.iloc[[i]] for i in range(len(column))]
    assert_array_equal([read_numbers(row)[0] for row in rows], read_numbers(column))
    assert [str(read_labels(row)[0]) for row in rows] == list(map(str, read_labels(column)))


def test_the_signalling_nan_of_r_becomes_an_ordinary_one(cohort):
    r_missing = np.array([0x7FF00000000007A2], "u8").view("f8")
    for name in ("marker", "time"):
        cohort[name] = np.concatenate([r_missing, cohort[name].to_numpy(float)[1:]])
    prepared = read(cohort)
    for values in (read_numbers(cohort.marker), feature_of(prepared, "marker")[1]):
        assert values[:1].view("u8") == np.array([np.nan]).view("u8")
    assert prepared.info.left_out == {"missing time": 1}

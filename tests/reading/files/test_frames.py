import json
import tracemalloc
import warnings

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget.core.errors import DataError, DataWarning
from sysurv_widget.core.table import Feature
from sysurv_widget.export.saved.data_info import DATA
from sysurv_widget.reading import limits
from sysurv_widget.reading.files.frames import as_frame
from sysurv_widget.reading.prepare import prepare
from tests.reading.cohort import OUTCOME, assert_same_table, read

FORMS = {
    "nullable": lambda frame: frame.convert_dtypes(),
    "arrow": lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
    "object": lambda frame: frame.astype(object),
    "text": lambda frame: frame.astype(str),
    "category": lambda frame: frame.astype(
        dict.fromkeys(["grade", "smoker", "marker", "time", "event"], "category")
    ),
    "unused levels": lambda frame: frame.astype(
        {"grade": pd.CategoricalDtype(["IV", "III", "II", "I"])}
    ),
    "arrow dictionary": lambda frame: pa.table(frame.astype({"grade": "category"})).to_pandas(
        types_mapper=pd.ArrowDtype
    ),
    "sparse": lambda frame: frame.astype({"marker": "Sparse[float]", "smoker": "Sparse[bool]"}),
    "narrow": lambda frame: frame.astype({"age": "uint8", "time": "float32", "event": bool}),
    "repeated index": lambda frame: frame.set_axis([7] * len(frame)),
    "multi-index": lambda frame: frame.set_index([frame.grade.rename("g"), frame.index[::-1]]),
    "polars": pl.from_pandas,
    "dict": lambda frame: frame.to_dict("list"),
    "records": lambda frame: frame.to_records(index=False),
}


def test_the_plain_frame(cohort):
    table = prepare(cohort, **OUTCOME).table
    assert table.features == (
        Feature("age"),
        Feature("marker"),
        Feature("grade", "categorical", ("I", "II", "III")),
        Feature("smoker", "boolean", ("False", "True")),
    )
    codes = cohort.grade.str.len() - 1
    assert_array_equal(table.values.T, [cohort.age, cohort.marker, codes, cohort.smoker])
    assert_array_equal([table.outcome.time, table.outcome.event], [cohort.time, cohort.event])
    assert table.values.flags.f_contiguous


@pytest.mark.parametrize("form", FORMS)
def test_other_forms_give_the_same_table(cohort, form):
    cohort.loc[3, "marker"] = cohort.loc[4, "grade"] = np.nan
    assert_same_table(prepare(FORMS[form](cohort), **OUTCOME).table, read(cohort).table)


def test_a_numpy_array_has_numbered_columns(cohort):
    prepared = read(cohort.to_numpy(), time="x4", event="x5")
    assert prepared.info.features == ["x0", "x1", "x2", "x3"]
    assert_array_equal(prepared.table.values, read(cohort).table.values)


def test_names_need_not_be_text_or_unique(cohort):
    cohort.columns = [0, ("lab", "marker"), "a", "a", 4, 5.5]
    prepared = read(cohort, time=4, event=5.5, exclude=[0])
    assert prepared.info.features == ["lab.marker", "a", "a.1"]
    assert "'a.1'" in repr(prepared.info)


def test_the_callers_frame_is_neither_changed_nor_shared(cohort):
    cohort[7] = cohort.marker.where(cohort.index > 0, np.inf)
    before = cohort.copy()
    prepared = read(cohort)
    pd.testing.assert_frame_equal(cohort, before)
    cohort.iloc[:, 0] = cohort.iloc[:, 4] = 0
    assert_array_equal(prepared.frame.age, before.age)
    assert_same_table(prepared.table, read(before).table)


@pytest.mark.parametrize(
    "data", [None, 3, [1, 2], np.zeros((2, 2, 2)), {"a": [1], "b": [1, 2]}, pl.LazyFrame()]
)
def test_what_is_no_table_is_refused(data):
    with pytest.raises(DataError, match=r"not a table|collect"):
        as_frame(data)


@pytest.mark.parametrize(
    ("shape", "unit"),
    [((6_000_000, 2), "rows"), ((20, 200_000), "columns"), ((2_000_000, 100), "cells")],
)
def test_too_much_data_is_refused_before_allocating(shape, unit):
    huge = np.broadcast_to(np.float32(1), shape)
    tracemalloc.start()
    with pytest.raises(DataError, match=f"{unit} and the limit is"):
        read(huge)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000


def test_the_limits_leave_room_for_the_promised_sizes():
    for shape in ((1_000_000, 52), (500, 20_002)):
        assert as_frame(np.broadcast_to(1.0, shape)).shape == shape
    assert limits.MAX_FILE_BYTES > 1_000_000 * 52 * 20


def test_everything_is_warned_about_once_from_the_callers_line(cohort):
    messy = cohort.assign(site="A", time=cohort.time.where(cohort.index > 1), age=cohort.age + 0.0)
    messy.loc[5, "age"] = 999
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        info = prepare(messy, **OUTCOME).info
    (warning,) = caught
    assert (warning.category, warning.filename) == (DataWarning, __file__)
    for fact in ("2 rows: missing time", "'site' (constant)", "999 in 'age'"):
        assert fact in str(warning.message)
        assert fact in repr(info)


def test_info_survives_json_and_its_options_repeat_the_reading(cohort):
    cohort["event"] += 1
    first = read(cohort, event_value=np.int64(2), features=cohort.columns[:3], exclude="marker")
    info = DATA.read(json.loads(json.dumps(DATA.write(first.info))), 1)
    assert info == first.info
    assert info.features == ["age", "grade"]
    assert_same_table(prepare(cohort, **info.options).table, first.table)


def test_a_misspelt_option_gets_the_nearest(cohort):
    with pytest.raises(DataError, match="Use event_value="):
        read(cohort, event_values=1)

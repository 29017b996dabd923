"""Properties that hold for any table. The examples are the same on every run."""

import contextlib
import os
import warnings

import numpy as np
import pandas as pd
from hypothesis import example, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal

from sysurv_widget import DataWarning, Rule, SysurvError, read_table
from sysurv_widget.reading.proposal import propose
from sysurv_widget.reading.values.cells import cell_label, read_labels, read_numbers
from tests.reading.cohort import make_cohort, quick_fit, read

# SYSURV_EXAMPLES=20 tries twenty times as many.
SCALE = int(os.environ.get("SYSURV_EXAMPLES", "1"))
seeds = st.integers(0, 1000)
hostile = st.text(max_size=6) | st.sampled_from(
    [
        *("and", "a and b", "or missing", "<script>", "=cmd|' /C calc'!A0", 'say "hi"', "it's"),
        *("a\nb", "{a, b}", "x >= 1", "3", "1e5", "\\", "年齢", "возраст", "עברית", "everyone"),
    ]
)
cells = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(),
    st.floats(),
    hostile,
    st.dates(),
    st.timedeltas(),
    st.decimals(allow_nan=False),
    st.lists(st.integers(), max_size=1),
    st.text("0123456789.,-+<> e%$", max_size=7),
    st.sampled_from(["NA", "Unknown", "Dead", "Alive", "1:X", "01/02/2020", "3 days", "2.0"]),
)


@st.composite
def columns(draw, n_rows):
    pool = draw(
        st.lists(cells, min_size=1, max_size=8)
        | st.lists(st.floats(), min_size=2, max_size=20)
        | st.lists(st.integers(0, 9), min_size=2)
    )
    picks = np.random.default_rng(draw(seeds)).integers(len(pool), size=n_rows)
    column = pd.Series([pool[i] for i in picks], dtype=object)
    with contextlib.suppress(TypeError, ValueError, OverflowError, ArithmeticError):
        column = column.astype(draw(st.sampled_from([object, "category", "string", float])))
    return column


@st.composite
def tables(draw):
    frame = make_cohort(draw(st.sampled_from([40, 12, 3])), draw(seeds))
    targets = st.sampled_from(["age", "marker", "grade", "time", "event", "id", "site_id", "stop"])
    for name in draw(st.lists(targets | hostile, min_size=1, max_size=4)):
        frame[name] = draw(columns(len(frame)))
    return frame


def assert_text_selects_members(model, frame):
    """A bare rule warns of odd cells such as infinity. The model, which has seen them, does not."""
    for group, members in zip(model.subgroups_, model.transform(frame).T, strict=True):
        parsed = Rule.parse(str(group.rule))
        assert parsed == group.rule
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DataWarning)
            assert_array_equal([parsed.covers(frame), members], [group.members] * 2)


@settings(max_examples=20 * SCALE)
@given(
    seeds,
    st.lists(hostile, min_size=4, max_size=4, unique=True),
    st.lists(hostile, min_size=3, max_size=3, unique_by=cell_label),
    st.sampled_from([1, 1 / 3, 1e-9, -1e12]),
)
def test_a_rules_text_selects_its_members_and_parses_back(seed, names, labels, unit):
    frame = make_cohort(200, seed)
    frame["grade"] = frame.grade.map(dict(zip(["I", "II", "III"], labels, strict=True)))
    frame["age"] = (frame.age * unit).where(frame.index % 9 > 0)
    frame.columns = [*names, "time", "event"]
    model = quick_fit(frame, n_subgroups=2)
    assert model.subgroups_
    assert_text_selects_members(model, frame)


@settings(max_examples=8 * SCALE)
@given(seeds, st.data())
def test_results_do_not_depend_on_dtype_or_index(seed, data):
    plain = make_cohort(200, seed)
    dtypes = {
        "age": ["Int16", "float32", "int64[pyarrow]", object, str],
        "marker": ["Float64", "double[pyarrow]", object, str],
        "grade": ["category", "string", "string[pyarrow]"],
        "smoker": ["boolean", "bool[pyarrow]", "category", int, float, str],
        "time": ["Int64", float, str],
        "event": [bool, "category", "Int8", str],
    }
    other = plain.astype({name: data.draw(st.sampled_from(dtypes[name])) for name in dtypes})
    other.index = data.draw(st.sampled_from([plain.index[::-1], plain.grade, [0] * 200]))
    assert_array_equal(members(other), members(plain))


@settings(max_examples=8 * SCALE)
@given(seeds, st.sampled_from([1 / 365.25, 86_400e9, 1e-9]) | st.floats(1e-3, 1e3))
def test_rescaling_time_changes_no_members(seed, factor):
    frame = make_cohort(200, seed)
    assert_array_equal(members(frame.assign(time=frame.time * factor)), members(frame))


def members(frame):
    return [group.members for group in quick_fit(frame, n_subgroups=2).subgroups_]


@settings(max_examples=60 * SCALE)
@given(tables())
@example(make_cohort(200).replace({"age": {30: np.inf, 31: -np.inf}}))
def test_any_table_ends_in_a_result_or_our_own_error(frame):
    try:
        read(frame)
    except SysurvError:
        return
    model = quick_fit(frame)
    assert_text_selects_members(model, frame)
    assert len(model.summary()) == len(model.subgroups_)


@settings(max_examples=150 * SCALE)
@given(tables())
def test_a_table_holds_what_its_cells_read_as(frame):
    before = frame.copy()
    propose(frame)
    try:
        table = read(frame).table
    except SysurvError:
        return
    assert_frame_equal(frame.astype(str), before.astype(str))
    for feature, values in zip(table.features, table.values.T, strict=True):
        if feature.kind == "numeric":
            assert_array_equal(values, read_numbers(frame[feature.name]))
        else:
            labels = [None if np.isnan(code) else feature.levels[int(code)] for code in values]
            expected = read_labels(frame[feature.name])
            assert labels == [None if pd.isna(label) else label for label in expected]


@settings(max_examples=150 * SCALE)
@given(st.text('ab12.,;"\t\n\r #-é', max_size=60), st.sampled_from(["utf-8", "utf-16", "cp1252"]))
def test_any_text_file_ends_in_a_frame_or_a_named_cause(tmp_path_factory, text, encoding):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_bytes(text.encode(encoding))
    try:
        outcome = f"{len(read_table(path))} rows"
    except SysurvError as error:
        outcome = str(error)
    assert "damaged" not in outcome  # the catch-all for a failure inside a library

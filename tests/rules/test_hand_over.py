"""SQL and pandas queries select exactly the members, whatever the names and labels hold."""

import sqlite3
from contextlib import closing

import duckdb
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sysurv_widget import Rule, SysurvError
from sysurv_widget.reading.values.cells import cell_label
from sysurv_widget.rules.conditions import Interval, OneOf
from sysurv_widget.rules.scorecard import Scorecard

# Of what the cells may mean, such as 999999 for a missing value.
pytestmark = pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")

N_ROWS = 12
AWKWARD = ["it's", 'say "no"', "a;--b", "x'); DROP TABLE t; --", "50%", "a\\", "`", "größe", "@x"]
TEXT = st.text(st.sampled_from("ab '\"`\\;-#@&|é中\n{}%?:"), min_size=1, max_size=6)
LABELS = (st.sampled_from([*AWKWARD, "II", "select"]) | TEXT).filter(lambda x: cell_label(x) == x)
NAMES = (st.sampled_from([*AWKWARD, "age", "class", "order", "tumour size"]) | TEXT).filter(
    lambda name: name == name.strip()
)
NUMBERS = st.floats(-1e6, 1e6).map(lambda x: x if abs(x) > 1e-30 else 0.0) | st.integers(-3, 3)
MOMENTS = st.integers(0, 9).map(lambda k: pd.Timestamp("2020-02-28") + pd.Timedelta(hours=8 * k))
VALUES = {
    "number": NUMBERS,
    "date": MOMENTS,
    "label": LABELS,
    "code": st.integers(-2, 3),
    "truth": st.booleans(),
}


@st.composite
def columns(draw, name):
    """A column with gaps, and a condition on it whose bounds or labels are among its values."""
    kind = draw(st.sampled_from(list(VALUES)))
    values = draw(st.lists(VALUES[kind], min_size=2, max_size=4))
    cell = st.sampled_from(values + [None] * draw(st.booleans()))
    cells = [values[0], *draw(st.lists(cell, min_size=N_ROWS - 1, max_size=N_ROWS - 1))]
    missing, some = draw(st.booleans()), draw(st.lists(st.sampled_from(values), max_size=2))
    column, dates = pd.Series(cells, dtype=float if kind == "number" else None), kind == "date"
    if dates and draw(st.booleans()):
        return column, OneOf(name, tuple({str(each.date()): 0 for each in some}), missing)
    if dates:
        some = [(each - pd.Timestamp(0)).days for each in some]
    elif kind != "number":
        return column, OneOf(name, tuple(dict.fromkeys(map(str, some))), missing)
    lower, upper = sorted([*some, *draw(st.permutations([-np.inf, np.inf]))][:2])
    lower, upper = (-np.inf, upper) if lower == np.inf else (lower, upper)
    strict = draw(st.booleans()), draw(st.booleans())
    return column, Interval(name, lower, upper, missing, *strict, dates)


@st.composite
def tables(draw):
    names = draw(st.lists(NAMES, min_size=1, max_size=3, unique_by=str.lower))
    parts = [draw(columns(name)) for name in names]
    frame = pd.DataFrame({name: cells for name, (cells, _) in zip(names, parts, strict=True)})
    return frame, [condition for _, condition in parts]


@pytest.fixture(scope="module")
def duck():
    with duckdb.connect(config={"threads": 1}) as connection:
        yield connection


def in_databases(duck, frame, query):
    """The first column of a query on the table t, from SQLite and from DuckDB."""
    numbered = frame.assign(row_number=range(len(frame)))
    with closing(sqlite3.connect(":memory:")) as lite:
        # pandas cannot insert under every name, so they are set afterwards.
        numbered.set_axis([f"c{k}" for k in range(numbered.shape[1])], axis=1).to_sql("t", lite)
        for k, name in enumerate(numbered):
            lite.execute('ALTER TABLE t RENAME c{} TO "{}"'.format(k, name.replace('"', '""')))
        duck.register("t", numbered)
        ordered = f"{query} ORDER BY row_number"
        return [[row[0] for row in each.execute(ordered).fetchall()] for each in (lite, duck)]


@settings(max_examples=150)
@given(tables(), st.data())
def test_databases_select_the_members_and_sort_them_into_the_groups(duck, table, data):
    frame, conditions = table
    rules = Rule(conditions), *(Rule([each]) for each in conditions)
    members = np.column_stack([rule.covers(frame) for rule in rules])
    query = f"SELECT row_number FROM t WHERE {rules[0].to_sql()}"
    assert in_databases(duck, frame, query) == [np.flatnonzero(members[:, 0]).tolist()] * 2

    points = (1, *(data.draw(st.integers(-3, 3)) for _ in conditions))
    card = Scorecard(rules, points, 0.1, tuple(sorted(data.draw(st.sets(st.integers(-2, 3))))))
    found = in_databases(duck, frame, f"SELECT {card.to_sql()} FROM t")
    assert found == [card.groups(members).tolist()] * 2


@settings(max_examples=120)
@given(tables(), st.booleans())
def test_a_query_selects_the_members_or_is_refused(table, usual_names):
    frame, conditions = table
    if usual_names:  # These must never be refused.
        names = dict(zip(frame, ["tumour size (mm)", "class", "größe"], strict=False))
        frame = frame.rename(columns=names)
        conditions = [type(c)(**vars(c) | {"feature": names[c.feature]}) for c in conditions]
    rule = Rule(conditions)
    try:
        query = rule.to_query()
    except SysurvError:
        assert not usual_names
    else:
        assert frame.query(query).index.tolist() == np.flatnonzero(rule.covers(frame)).tolist()


def test_the_text_is_what_a_person_would_write():
    rule = Rule.parse('40 <= age < 65.5 and grade in {II, III} or missing and "a b" == "it\'s"')
    assert rule.to_sql() == (
        """"age" >= 40 AND "age" < 65.5 AND ("grade" IN ('II', 'III') OR "grade" IS NULL) """
        """AND "a b" = 'it''s'"""
    )
    assert rule.to_query() == (
        "age >= 40 and age < 65.5 and (grade in ['II', 'III'] or grade.isna()) "
        "and `a b` in ['it\\x27s']"
    )


@pytest.mark.parametrize("index", [[3, 4], pd.Index(["a", None], name="id")])
def test_everyone_selects_all_rows(duck, index):
    frame = pd.DataFrame({"x": [1, None]}, index)
    assert len(frame.query(Rule().to_query())) == 2
    query = f"SELECT row_number FROM t WHERE {Rule().to_sql()}"
    assert in_databases(duck, frame, query) == [[0, 1]] * 2


def test_a_name_that_pandas_cannot_spell_is_refused_with_another_way():
    with pytest.raises(SysurvError, match=r"cannot name the column.*rule\.covers"):
        Rule.parse('"inf" > 1').to_query()

"""Rows that stand for several subjects."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget import DataWarning, Sysurv
from sysurv_widget.core.errors import DataError
from sysurv_widget.reading.outside_cohort import read_cohort
from sysurv_widget.reading.prepare import prepare
from sysurv_widget.reading.proposal import offers, propose
from tests.reading.cohort import OUTCOME, assert_same_table, make_cohort, quick_fit, read


@pytest.fixture
def counted(cohort):
    return cohort.assign(k=np.random.default_rng(0).integers(0, 6, len(cohort)))


def repeated(frame):
    return frame.loc[frame.index.repeat(frame.k)].drop(columns="k")


@pytest.fixture
def life_table():
    rng = np.random.default_rng(0)
    rows = [(s, day, *rng.integers(0, [7, 3, 2])) for s in "abc" for day in range(1, 15)]
    return pd.DataFrame(rows, columns=["strain", "time", "dead", "lost", "eaten"])


@pytest.mark.parametrize(
    "design",
    [
        {},
        {"adjust_for": "grade", "landmark": 100},
        {"treatment": "smoker", "weights": "age", "where": {"grade": ["I", "III"]}},
        {"cluster": "age"},
    ],
)
def test_the_table_is_the_repeated_one(counted, design):
    assert_same_table(
        read(counted, counts="k", **design).table, read(repeated(counted), **design).table
    )


def test_y_is_repeated_too(counted):
    y = counted[["time", "event"]]
    prepared = prepare(counted.drop(columns=list(y)), y, counts="k", warn=False)
    assert_same_table(prepared.table, read(repeated(counted)).table)


def test_rules_and_holdout_are_those_of_the_repeated_table(counted):
    short, long = (Sysurv(1, holdout=0.3, n_trees=10) for _ in range(2))
    short.fit(counted, **OUTCOME, counts="k")
    with pytest.warns(DataWarning, match="repeat"):
        long.fit(repeated(counted), **OUTCOME)
    assert short.data_.n_rows == counted.k.sum()
    pd.testing.assert_frame_equal(short.reveal(), long.reveal())


def test_a_row_comes_back_once_with_the_count_of_the_chosen(counted):
    prepared = read(counted, counts="k")
    everyone = np.ones(counted.k.sum(), dtype=bool)
    pd.testing.assert_frame_equal(prepared.rows_of(everyone)[0], counted[counted.k > 0])
    some = np.arange(len(everyone)) % 3 == 0
    rows, subjects = prepared.rows_of(some)
    assert_array_equal(repeated(rows).marker, prepared.frame.marker[some])
    assert_array_equal(rows.marker, prepared.frame.marker.iloc[subjects])


def test_members_transform_and_load(counted, tmp_path):
    model = quick_fit(counted, n_subgroups=0, counts="k")
    group, old = model.add("age >= 50"), counted.age >= 50
    pd.testing.assert_frame_equal(model.members(group), counted[old & (counted.k > 0)])
    assert_array_equal(model.transform(counted)[:, 0], old)
    loaded = Sysurv.load(model.save(tmp_path / "model.json"), data=counted)
    assert loaded.subgroups_[0].members.sum() == counted.k[old].sum() == group.size


def test_an_outside_cohort_may_have_counts_or_not(counted):
    info, new = read(counted, counts="k").info, make_cohort(seed=1)
    assert len(read_cohort(new.assign(k=3), None, info, **info.options)[1]) == 360
    with pytest.warns(DataWarning, match="each row counts as one subject"):
        assert len(read_cohort(new, None, info, **info.options)[1]) == 120


def test_the_rows_own_id_is_no_feature(counted):
    assert "lot_id" in read(counted.assign(lot_id=range(120)), counts="k").info.set_aside


@pytest.mark.parametrize(
    ("count", "message"),
    [(np.nan, "missing"), (-1, "negative"), (np.inf, "infinite"), (1.5, "weights='k'")],
)
def test_bad_counts_are_refused(counted, count, message):
    with pytest.raises(DataError, match=message):
        read(counted.assign(k=[count, *counted.k[1:]]), counts="k")


@pytest.mark.parametrize("count", [10**5, 1e30])
def test_too_many_subjects_are_refused_before_they_are_made(counted, count):
    with pytest.raises(DataError, match="the limit is 5,000,000"):
        read(counted.assign(k=count), counts="k")


def test_counts_do_not_combine_with_joining(counted):
    with pytest.raises(DataError, match="counts= cannot be combined with subject="):
        read(counted, counts="k", subject="age")


def test_counts_are_offered_and_never_applied(counted):
    frame = counted.rename(columns={"k": "Count"})
    assert [each.options for each in offers(frame, **OUTCOME)] == [{"counts": "Count"}]
    assert read(frame).info.n_rows == 120
    assert not offers(counted.rename(columns={"k": "platelet count"}), **OUTCOME)


def test_a_life_table(life_table):
    columns = ["dead", "lost", "eaten"]
    prepared = read(life_table, event="dead", counts=columns, competing="eaten")
    outcome, by_day = prepared.table.outcome, life_table.groupby("time")[columns].sum()
    endings = (outcome.event, ~outcome.event & ~outcome.competing, outcome.competing)
    for name, rows in zip(columns, endings, strict=True):
        assert_array_equal(np.bincount(outcome.time.astype(int), rows)[1:], by_day[name])
    rows = prepared.rows_of(outcome.usable)[0]
    pd.testing.assert_frame_equal(rows, life_table[life_table[columns].any(axis=1)])


def test_a_life_table_is_proposed_and_its_deaths_are_no_codes(life_table):
    with pytest.raises(DataError, match=r"counts=\['dead', 'lost'\]"):
        read(life_table, event="dead")
    first = propose(life_table).endpoints[0]
    assert first.guessed
    assert read(life_table, **first.options).info.n_events == life_table.dead.sum()


def test_numbers_of_deaths_under_any_name_are_shown_the_way_in(life_table):
    with pytest.raises(DataError, match="list it in counts="):
        read(life_table.rename(columns={"lost": "b", "dead": "a"}), event="a")

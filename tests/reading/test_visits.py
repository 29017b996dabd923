"""A row per visit or start-stop interval, and landmarks."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget import DataWarning, Sysurv
from sysurv_widget.core.errors import DataError
from sysurv_widget.reading.outside_cohort import read_cohort
from sysurv_widget.reading.proposal import offers
from tests.reading.cohort import OUTCOME, assert_same_table, make_cohort, notes_of, quick_fit, read

VISITS = {"subject": "id", "measured_at": "day"}
DAY_ZERO = pd.Timestamp("2010-01-01")


def as_visits(cohort):
    """A visit every 150 days, with the final outcome on each row. The marker drifts."""
    rows = cohort.assign(id=cohort.index).loc[cohort.index.repeat(-(-cohort.time // 150))]
    rows = rows.assign(day=150 * rows.groupby("id").cumcount()).reset_index(drop=True)
    return rows.assign(marker=rows.marker + rows.day / 150)


def as_intervals(visits):
    stop = np.minimum(visits.day + 150, visits.time)
    return visits.assign(time=stop, event=visits.event * (stop == visits.time))


def by_hand(cohort, landmark):
    later = cohort[cohort.time > landmark]
    return later.assign(time=later.time - landmark, marker=later.marker + landmark // 150)


def analysed(prepared):
    return prepared.table.take(prepared.table.outcome.usable)


@pytest.mark.parametrize("landmark", [0, 300, 320])
@pytest.mark.parametrize("layout", [lambda rows: rows, as_intervals])
def test_the_state_at_the_landmark_with_the_final_outcome(cohort, layout, landmark):
    rows = layout(as_visits(cohort)).sort_values(["id", "day"], ascending=[True, False])
    prepared = read(rows, **VISITS, landmark=landmark)
    assert_same_table(analysed(prepared), read(by_hand(cohort, landmark)).table)
    assert sum(prepared.info.left_out.values()) == (cohort.time <= landmark).sum()


@pytest.mark.parametrize("open_ended", [False, True])
def test_dated_intervals(cohort, open_ended):
    rows = as_intervals(as_visits(cohort))
    start, end = (DAY_ZERO + pd.to_timedelta(rows.pop(k) + rows.id, "D") for k in ("day", "time"))
    rows, expected = rows.assign(day=start, end=end), by_hand(cohort, 300)
    options = {"start": "day", "end": "end", "landmark": 300, **VISITS}
    if open_ended:
        rows["end"] = end.mask(~rows.id.duplicated(keep="last") & (rows.event == 0))
        options["cutoff"] = DAY_ZERO + pd.Timedelta(days=3000)
        cut = 3000 - np.arange(len(cohort))
        expected = cohort.assign(time=cohort.time.where(cohort.event == 1, cut))
    found = analysed(read(rows, **options))
    expected = by_hand(expected, 300) if open_ended else expected
    assert_array_equal([found.outcome.time, found.outcome.event], [expected.time, expected.event])


def test_the_last_known_value_is_carried_forward(cohort):
    rows = as_visits(cohort)
    rows = rows.assign(
        marker=rows.marker.mask(rows.day == 300), grade=rows.grade.mask(rows.day > 0, "Unknown")
    )
    expected = by_hand(cohort, 299).query("time > 1").assign(time=lambda each: each.time - 1)
    assert_same_table(analysed(read(rows, **VISITS, landmark=300)), read(expected).table)


def test_nothing_measured_later_can_reach_a_rule(cohort):
    rows = as_visits(cohort).assign(arm=lambda each: each.id % 2, w=1.0, only_later=np.nan)
    rows.loc[(rows.id < 30) & (rows.day <= 300), "marker"] = np.nan
    undated = rows[rows.day == 0].assign(day=np.nan)
    honest = pd.concat([rows, undated], ignore_index=True)
    later, telling = ~(honest.day <= 300), honest.astype({"smoker": object, "age": float})
    for name in ("age", "marker", "only_later", "w"):
        telling.loc[later, name] = honest.time * (1 + honest.event)
    telling.loc[later, ["grade", "smoker"]] = "dying"
    telling.loc[later, "arm"] = honest.event
    for design in ({"treatment": "arm", "weights": "w"}, {"adjust_for": "age"}, {}):
        one, other = (read(each, **VISITS, landmark=300, **design) for each in (honest, telling))
        assert_same_table(one.table, other.table)
    model = quick_fit(honest, n_subgroups=0, **VISITS, landmark=300)
    model.add("marker >= 6 and grade in {III}")
    assert_array_equal(model.transform(telling), model.transform(honest))


def test_those_first_measured_after_the_landmark_are_counted(cohort):
    rows = as_visits(cohort[cohort.time > 150]).query("id >= 30 or day > 0")
    late = ((cohort.index < 30) & (cohort.time > 150)).sum()
    assert read(rows, **VISITS).info.left_out == {"not measured by the landmark at 0": late}


def test_a_landmark_alone_moves_entry_too(cohort):
    frame = cohort.assign(entered=cohort.time // 2)
    found = analysed(read(frame, landmark=200, entry="entered")).outcome
    later = frame[frame.time > 200]
    assert_array_equal([found.time, found.entry], [later.time - 200, (later.entered - 200).clip(0)])


def test_another_endpoint_is_still_a_leak_after_a_landmark(cohort):
    frame = cohort.assign(x=cohort.time.where(cohort.index % 2 == 0, cohort.time.to_numpy()[::-1]))
    assert "x" in read(frame, landmark=100).info.set_aside


def test_members_transform_evaluate_and_load(cohort, tmp_path):
    rows, new = as_visits(cohort), make_cohort(seed=1)
    model = quick_fit(rows, n_subgroups=0, **VISITS, landmark=300)
    plain = quick_fit(by_hand(cohort, 300), n_subgroups=0)
    group, _ = (each.add("marker >= 7") for each in (model, plain))
    inside = cohort.marker + np.minimum((cohort.time - 1) // 150, 2) >= 7
    assert_array_equal(model.transform(rows)[:, 0], inside[rows.id])
    assert model.transform(model.members(group)).all()
    with pytest.warns(DataWarning, match="Left out"):
        found = model.evaluate(as_intervals(as_visits(new)))
    pd.testing.assert_frame_equal(found, plain.evaluate(by_hand(new, 300)))
    loaded = Sysurv.load(model.save(tmp_path / "model.json"), data=rows)
    assert_array_equal(loaded.subgroups_[0].members, group.members)


def test_the_landmark_is_converted_with_an_outside_cohort(cohort):
    info = read(cohort, landmark=70, time_unit="days").info
    with pytest.warns(DataWarning, match="Converted"):
        found = read_cohort(cohort, None, info, **info.options | {"time_unit": "weeks"})[1]
    assert_array_equal(found.time, (7 * cohort.time - 70).where(cohort.time > 10))


@pytest.mark.parametrize("layout", [lambda rows: rows, as_intervals])
@pytest.mark.parametrize("chosen", [{}, {"subject": "id"}])
def test_visits_are_offered(cohort, layout, chosen):
    assert offers(layout(as_visits(cohort)), **OUTCOME, **chosen)[0].options == VISITS


def test_gaps_are_named(cohort):
    rows = as_intervals(as_visits(cohort))
    assert "gaps" not in notes_of(read(rows, **VISITS))
    assert "gaps" in notes_of(read(rows[rows.day != 600], **VISITS))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"subject": None}, "Name the subjects' id"),
        ({"landmark": -1}, "0 or later"),
        ({"landmark": "2020-01-01"}, "must be a number"),
        ({"landmark": 10**6}, "earlier landmark"),
        ({"measured_at": "grade"}, "holds no numbers"),
        ({"measured_at": "date"}, "holds dates"),
        ({"event": "again"}, "recurrent events"),
    ],
)
def test_refusals(cohort, options, message):
    rows = as_intervals(as_visits(cohort))
    with pytest.raises(DataError, match=message):
        read(rows.assign(date=DAY_ZERO, again=rows.day == 150), **VISITS | options)

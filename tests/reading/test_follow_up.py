"""Times that can be read, but are not the ones that the user means."""

import numpy as np
import pandas as pd
import pytest

from sysurv_widget.core.errors import DataError
from tests.reading.cohort import make_cohort, notes_of, read

DATES = {"start": "diagnosed", "end": "ended"}
DEATH, LAST = "days_to_death", "days_to_last_follow_up"


@pytest.fixture
def dated(cohort):
    start = pd.Timestamp("2015-01-01") + pd.to_timedelta(7 * cohort.index.to_series(), "D")
    end = start + pd.to_timedelta(cohort.pop("time"), "D")
    return cohort.assign(diagnosed=start.astype(str), ended=end.astype(str))


@pytest.fixture
def gdc(cohort):
    time, dead = cohort.pop("time"), cohort.event == 1
    return cohort.assign(**{DEATH: time.where(dead), LAST: time.where(~dead, time // 2)})


@pytest.mark.parametrize("date", ["1900-01-01", "1899-12-30", "1970-01-01", "1911-11-11"])
def test_a_placeholder_start_is_flagged(dated, date):
    dated.loc[::25, "diagnosed"] = date
    assert f"real dates: {date} in 'diagnosed' (5 rows)." in notes_of(read(dated, **DATES))


@pytest.mark.parametrize("date", ["2099-12-31", "2222-02-22"])
def test_a_placeholder_end_is_flagged(dated, date):
    dated.loc[dated.event == 0, "ended"] = date
    rows = (dated.event == 0).sum()
    assert f"real dates: {date} in 'ended' ({rows} rows)." in notes_of(read(dated, **DATES))


@pytest.mark.parametrize("date", ["9999-12-31", "31/12/9999", "31DEC9999"])
def test_a_placeholder_past_the_calendar_is_refused(dated, date):
    dated.loc[dated.event == 0, "ended"] = date
    with pytest.raises(DataError, match=f"placeholders for dates: '{date}'.*last contact"):
        read(dated, **DATES)


def test_such_a_placeholder_in_a_date_column_is_flagged(dated):
    ended = dated.ended.where(dated.event == 1, "9999-12-31").to_numpy("datetime64[s]")
    assert "9999-12-31 in 'ended'" in notes_of(read(dated.assign(ended=ended), **DATES))


def test_a_common_closing_date_is_no_placeholder(dated):
    dated.loc[dated.event == 0, "ended"] = "2024-12-31"
    assert read(dated, **DATES).alerts == []


def test_the_rows_that_took_each_column_are_counted(gdc):
    prepared, deaths = read(gdc, time=[DEATH, LAST]), gdc.event.sum()
    assert f"'{DEATH}' ({deaths}), '{LAST}' ({120 - deaths})." in notes_of(prepared)
    assert prepared.alerts == []


@pytest.mark.parametrize("only_deaths", [False, True])
def test_a_reversed_order_is_flagged_with_the_right_one(gdc, only_deaths):
    (alert,) = read(gdc[gdc.event >= only_deaths], time=[LAST, DEATH]).alerts
    assert f"looks reversed: {gdc.event.sum()} events took '{LAST}'" in alert
    assert alert.endswith(f"time={[DEATH, LAST]}.")


def test_an_order_that_changes_nothing_is_not_flagged(gdc):
    gdc[LAST] = gdc[DEATH].fillna(gdc[LAST])
    assert read(gdc, time=[LAST, DEATH]).alerts == []


def test_losing_the_censored_is_flagged_with_the_fix(gdc):
    notes, deaths = notes_of(read(gdc, time=DEATH)), gdc.event.sum()
    assert f"{120 - deaths} of {120 - deaths} censored subjects and 0 of {deaths} with" in notes
    assert "too short" in notes
    assert f"time={[DEATH, LAST]}" in notes
    assert f"event: '1' ({deaths}); censored: '0' (0)." in notes


def test_losing_the_events_is_flagged_with_the_fix(gdc):
    gdc[LAST] = gdc[LAST].mask((gdc.event == 1) & (gdc.index >= 40))
    notes = notes_of(read(gdc, time=LAST))
    assert "too long" in notes
    assert f"time={[DEATH, LAST]}" in notes
    with pytest.raises(DataError, match=r"no events.*with missing time.*take a list"):
        read(gdc[40:], time=LAST)


def test_rows_lost_at_random_are_only_counted(cohort):
    cohort["time"] = cohort.time.mask(cohort.index % 3 == 0)
    assert read(cohort).alerts == ["Left out 40 rows: missing time."]


def test_the_hint_never_names_a_yes_or_no_as_the_time(gdc):
    for flag in ("Yes", 1):
        frame = gdc.drop(columns=LAST).assign(lost_to_follow_up=flag)
        assert f"time={[DEATH, '...']}" in notes_of(read(frame, time=DEATH))


def test_a_calendar_year_as_the_time_is_flagged(cohort):
    assert "calendar year" in notes_of(read(cohort.assign(time=2000 + cohort.age % 20)))


def test_the_living_with_a_day_of_death_are_counted(gdc):
    stale = gdc.index[gdc.event == 1][:9]
    gdc.loc[stale, "event"] = 0
    (alert,) = read(gdc, time=[DEATH, LAST]).alerts
    assert f"{DEATH!r} disagree: 9 subjects with no event" in alert
    gdc.loc[stale, "event"] = 2  # Those who died of another cause rightly have one.
    for options in ({}, {"competing": 2}):
        assert "disagree" not in notes_of(read(gdc, time=[DEATH, LAST], event_value=1, **options))


@pytest.mark.parametrize("never", [np.nan, np.inf])
def test_the_bounds_of_intervals_are_not_taken_for_times_in_silence(cohort, never):
    left = cohort.time // 150 * 150
    frame = cohort.assign(time=left, r=(left + 150.5).where(cohort.event == 1, never))
    assert "interval censoring" in notes_of(read(frame))
    for other in (left, left * 24, left + 365 * cohort.age):
        assert "interval" not in notes_of(read(frame.assign(r=other.where(cohort.event == 1))))


def test_follow_up_that_counts_from_entry_is_named_as_the_cause():
    frame = make_cohort(500).assign(entry=np.random.default_rng(0).integers(0, 300, 500))
    notes, late = notes_of(read(frame, entry="entry")), (frame.entry > frame.time).sum()
    assert f"in {late} rows, as if the time counted from entry" in notes
    assert "too long" in notes
    assert not read(frame.assign(time=frame.time + frame.entry), entry="entry").info.left_out


def test_so_are_rounded_times(cohort):
    frame = cohort.assign(entry=cohort.time.where(cohort.index < 20, 0))
    assert "equals the end of follow-up in 20 rows" in notes_of(read(frame, entry="entry"))


def test_a_placeholder_that_makes_times_negative_is_named_with_its_bias(dated):
    stays, options = dated.pop("event") == 0, {"event": None, "cutoff": "2024-01-01", **DATES}
    notes = notes_of(read(dated.assign(ended=dated.ended.mask(stays, "1900-01-01")), **options))
    assert f"{stays.sum()} have 1900-01-01, which may stand for 'not yet'" in notes
    assert "too short" in notes
    assert read(dated.assign(ended=dated.ended.mask(stays)), **options).info.n_rows == 120


def test_other_negative_times_are_named_with_their_bias(cohort):
    cohort.loc[:19, "time"] *= -1
    assert "20 rows with a negative time, they end before they begin" in notes_of(read(cohort))


@pytest.mark.parametrize("none", [None, "-", "1900-01-01", "9999-12-31"])
def test_in_a_column_of_dates_a_date_is_the_event(dated, none):
    happened = dated.pop("event") == 1
    frame = dated.assign(failed=dated.ended.where(happened, none))
    frame.loc[0, "failed"] = "unknown"
    outcome = read(frame, **DATES, event="failed").table.outcome
    assert outcome.event[1:].tolist() == happened[1:].tolist()
    assert outcome.usable.tolist() == [False] + [True] * 119


def test_a_column_of_statuses_for_each_group_gets_code_that_stacks_them(cohort):
    groups = {name: cohort.event.where(cohort.grade == name) for name in ("I", "II", "III")}
    table = cohort[["time"]].assign(**groups)
    with pytest.raises(DataError, match="for each group") as refusal:
        read(table, event="I")
    code = str(refusal.value).partition("with ")[2].partition(", and name")[0]
    info = read(eval(code, {"table": table}), event="status").info
    assert (info.n_rows, info.n_events, info.features) == (120, cohort.event.sum(), ["group"])
    assert "for each group" in notes_of(read(table.assign(age=cohort.age), event="II"))

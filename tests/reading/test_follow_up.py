"""Times that can be read, but are not the ones that the user means."""

import pandas as pd
import pytest

from sysurv_widget.core.errors import DataError
from tests.reading.cohort import notes_of, read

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

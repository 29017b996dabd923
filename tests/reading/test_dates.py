from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from sysurv_widget.core.errors import DataError
from sysurv_widget.reading.prepare import prepare_again
from tests.reading.cohort import notes_of, quick_fit, read

DATES = {"start": "entered", "end": "left"}


@pytest.fixture
def dated(cohort):
    entered = pd.Timestamp("2015-01-01") + pd.to_timedelta(cohort.age * 9, "D")
    left = entered + pd.to_timedelta(cohort.time, "D")
    return cohort.drop(columns="time").assign(entered=entered, left=left)


@pytest.mark.parametrize("dtype", ["timedelta64[s]", "duration[ms][pyarrow]", object, str])
def test_a_timedelta_is_in_days(cohort, dtype):
    durations = pd.to_timedelta(cohort.time * 12, "h").astype(dtype)
    assert_array_equal(read(cohort.assign(time=durations)).table.outcome.time, cohort.time / 2)


@pytest.mark.parametrize(
    "form",
    [
        *("%Y-%m-%d", "%Y/%m/%d %H:%M", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m/%d/%Y %I:%M %p"),
        *("%d%b%Y", "%d-%b-%y", "%B %d, %Y", "%Y-%m-%dT%H:%M:%SZ"),
        lambda dates: dates,
        lambda dates: dates.dt.date,
        lambda dates: dates.dt.date.astype("date32[pyarrow]"),
        lambda dates: dates.dt.tz_localize("UTC"),
        lambda dates: dates.dt.strftime("%Y%m%d").astype(int),
    ],
)
def test_two_dates_give_days(cohort, dated, form):
    for name in DATES.values():
        dated[name] = form(dated[name]) if callable(form) else dated[name].dt.strftime(form)
    prepared = read(dated, **DATES)
    assert_array_equal(prepared.table.outcome.time, cohort.time)
    assert (prepared.info.time_label, prepared.info.set_aside) == ("days since entered", {})


def test_ambiguous_order_is_an_error_until_it_is_given(dated):
    dated = dated.assign(entered="01/02/2021", left=["01/03/2021", "01/04/2021"] * 60)
    with pytest.raises(DataError, match=r"day and month.*ambiguous.*dayfirst="):
        read(dated, **DATES)
    assert_array_equal(read(dated, **DATES, dayfirst=True).table.outcome.time[:2], [28, 59])
    assert_array_equal(read(dated, **DATES, dayfirst=False).table.outcome.time[:2], [1, 2])


def test_one_column_settles_the_order_for_both_and_iso_is_never_swapped(dated):
    prepared = read(
        dated.assign(entered="01/02/2021", left=["13/02/2021", "2021-03-01"] * 60), **DATES
    )
    assert_array_equal(prepared.table.outcome.time[:2], [12, 28])
    assert "day first, as in '13/02/2021'" in notes_of(prepared)


@pytest.mark.parametrize(
    ("cells", "options", "message"),
    [
        (["13/02/2021", "02/14/2021"], {}, "mix day-first"),
        (["13/02/2021", "14/02/2021"], {"dayfirst": False}, "not whole dates: '13/02/2021'"),
        (["2021-02-30", "2021-02-01"], {}, "not whole dates: '2021-02-30'"),
        (["2021-02", "March"], {}, "not whole dates: '2021-02', 'March'"),
        ([440, 441], {}, "pass the later as time="),
        (["2021-02-01"] * 2, {"time": "age"}, "not both"),
    ],
)
def test_bad_dates_are_named(dated, cells, options, message):
    with pytest.raises(DataError, match=message):
        read(dated.assign(left=cells * 60), **DATES, **options)


def test_the_end_is_the_first_date_present(cohort, dated):
    dated["died"] = dated.left.where(dated.event == 1)
    dated["left"] = dated.left.where(dated.event == 0, dated.entered)
    dated.loc[0, "entered"], dated.loc[1, "entered"] = pd.NaT, pd.Timestamp("2100-01-01")
    prepared = read(dated, start="entered", end=["died", "left"])
    assert_array_equal(prepared.table.outcome.time, [np.nan, np.nan, *cohort.time[2:]])
    assert prepared.info.left_out == {"missing time": 1, "negative time": 1}


def test_spreadsheet_numbers_are_dates(cohort, dated):
    serial = (dated.left - pd.Timestamp("1899-12-30")).dt.days
    mixed = serial.astype(object).where(dated.index % 2 == 0, dated.left.astype(str))
    for left in (serial, serial.astype(float), mixed):
        prepared = read(dated.assign(left=left), **DATES)
        assert_array_equal(prepared.table.outcome.time, cohort.time)
        assert "as a spreadsheet's dates" in notes_of(prepared)


@pytest.mark.parametrize("cutoff", ["2018-06-30", pd.Timestamp("2018-06-30"), "30/06/2018"])
@pytest.mark.parametrize("blank", [None, "9999-12-31"])
def test_a_cutoff_censors_the_open_and_the_later(dated, cutoff, blank):
    last, happened = pd.Timestamp("2018-06-30"), dated.pop("event") == 1
    days = (dated.left.where(happened, last).clip(upper=last) - dated.entered).dt.days
    staff = dated.assign(left=dated.left.astype(str).where(happened, blank))
    prepared = read(staff, **DATES, event=None, cutoff=cutoff)
    assert_array_equal(prepared.table.outcome.time, days)
    assert_array_equal(prepared.table.outcome.event, happened & (dated.left <= last))
    assert prepared.info.options == DATES | {"cutoff": "2018-06-30"}


def test_a_cutoff_beside_an_event_column(dated):
    dated = dated.assign(event=dated.event.astype(object), left=dated.left.astype(str))
    dated.loc[:3, ["event", "left"]] = [[1, None], [0, None], [None, None], [0, "unknown"]]
    prepared = read(dated, **DATES, cutoff="2021-06-30")
    days = (pd.Timestamp("2021-06-30") - dated.entered).dt.days
    assert_array_equal(prepared.table.outcome.time[:4], [np.nan, days[1], days[2], np.nan])
    assert "data's last date" in notes_of(read(dated, **DATES, cutoff="2040-01-01"))


def test_under_a_cutoff_only_the_first_end_column_is_the_event(cohort, dated):
    died = dated.left.where(dated.pop("event") == 1)
    options = {"start": "entered", "end": ["died", "left"], "event": None, "cutoff": "2022-01-01"}
    outcome = read(dated.assign(died=died), **options).table.outcome
    assert_array_equal([outcome.time, outcome.event], [cohort.time, cohort.event])


def test_a_bad_cutoff_is_refused(cohort, dated):
    with pytest.raises(DataError, match="cutoff must be a date"):
        read(dated, **DATES, cutoff="01/02/2020")
    with pytest.raises(DataError, match="not time="):
        read(cohort, cutoff="2020-01-01")
    with pytest.raises(DataError, match="as cutoff="):
        read(dated, **DATES, event=None)


def test_copied_code_repeats_a_cutoff(dated):
    staff = dated.assign(left=dated.left.where(dated.pop("event") == 1))
    model = quick_fit(staff, n_subgroups=0, time=None, event=None, **DATES, cutoff="2021-06-30")
    assert "fit(df, start='entered', end='left', cutoff='2021-06-30')" in model.to_code()


@pytest.mark.parametrize(
    ("first_day", "dated"), [(18_000, ["start"]), (18_000, ["end"]), (9_900, [])]
)
def test_day_numbers_from_stata_are_not_taken_for_a_spreadsheets(cohort, first_day, dated):
    time = cohort.pop("time")
    frame = cohort.assign(start=first_day + cohort.index, end=first_day + cohort.index + time)

    def converted(columns):
        dates = {k: pd.to_datetime(frame[k], unit="D", origin="1960-01-01") for k in columns}
        return read(frame.assign(**dates), start="start", end="end")

    with pytest.raises(DataError, match="Stata and SAS count days from 1960"):
        converted(dated)
    assert list(converted(["start", "end"]).table.outcome.time) == list(time)


@pytest.mark.parametrize("backend", ["numpy_nullable", "pyarrow"])
def test_a_time_with_a_zone_is_read_on_its_own_clock_beside_a_plain_date(cohort, backend):
    days = cohort.pop("time") % 5 + 0.25
    died = (pd.Timestamp("2020-01-01") + pd.to_timedelta(days, "D")).dt.tz_localize("Asia/Tokyo")
    frame = cohort.assign(start=pd.Timestamp("2020-01-01"), end=died)
    frame = frame.convert_dtypes(dtype_backend=backend)
    prepared = read(frame, start="start", end="end")
    assert list(prepared.table.outcome.time) == list(days)
    saved = replace(prepared.info, read_by_earlier_release=True)
    in_utc = (days - 9 / 24).where(days > 1)
    np.testing.assert_allclose(prepare_again(frame, None, saved).table.outcome.time, in_utc)

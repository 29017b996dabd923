"""Date columns. The order of day and month comes from the data or the user, never a guess."""

from __future__ import annotations

import re
import warnings
from collections.abc import Container, Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.values.cells import (
    cell_label,
    is_unknown,
    read_labels,
    read_numbers,
    rows_with,
)

_YEAR_LAST = re.compile(r"(\d\d?)([./-]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?:,? (\d\d?:.*))?")
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_UNAMBIGUOUS = re.compile(
    rf"(?:\d{{4}}([./-])\d\d?\1\d\d?|(?:19|20)\d\d[01]\d[0-3]\d|\d{{4}}[ -]{_MONTH}[ -]\d\d?"
    rf"|(?:\d\d?\.?[ /-]?{_MONTH}[ /-]?|{_MONTH} \d\d?,? )(?:\d{{4}}|\d\d))(?:[ T]\d\d?:.*)?",
    re.I,
)
_OUT_OF_RANGE = re.compile(r"(?<![\d:])(?:9999|8888|2999|0001|0000)(?!\d)")
_SERIAL = re.compile(r"[1-7]\d{4}(?:\.\d+)?")  # 1927 to 2119
SERIAL_OF_1970 = 25569
_FARTHEST = 106_000  # days from 1970; older pandas can go no further
_CENTURY_PIVOT = 69  # as in POSIX: 69 is 1969, and 68 is 2068
_YEAR = 365.25
# Day zero of databases, Excel, SAS and Unix, and the usual ways to write "not yet".
_PLACEHOLDERS = np.array(
    [
        *("0001-01-01", "1753-01-01", "1800-01-01", "1899-12-30", "1899-12-31", "1900-01-01"),
        *("1901-01-01", "1904-01-01", "1960-01-01", "1970-01-01", "9999-09-09"),
        *(f"{year}-{day}" for year in (2099, 2100, 2999, 9999) for day in ("01-01", "12-31")),
    ],
    dtype="datetime64[D]",
).astype(float)


def is_date(label: str) -> bool:
    """Whether a label spells a whole date."""
    return bool(_YEAR_LAST.fullmatch(label) or _UNAMBIGUOUS.fullmatch(label))


def holds_dates(column: pd.Series) -> bool:
    """Whether a column has a date type, or starts with text that is mostly dates."""
    if column.dtype.kind in "Mbiufm":
        return column.dtype.kind == "M"
    labels = [cell_label(cell) for cell in column.dropna().head(200)]
    known = [label for label in labels if label and not is_unknown(label)]
    return 2 * sum(is_date(label) and not label.isdigit() for label in known) > len(known)


def has_time_zone(column: pd.Series) -> bool:
    """Whether a column of dates says in which zone they are."""
    dtype = getattr(column.dtype, "pyarrow_dtype", column.dtype)
    return getattr(dtype, "tz", None) is not None


def in_utc(column: pd.Series) -> pd.Series:
    """A column of dates in UTC, which is also the zone of those that state none."""
    is_arrow = isinstance(column.dtype, pd.ArrowDtype)
    return pd.to_datetime(column.astype(object) if is_arrow else column, utc=True)


def _wall_clock(column: pd.Series) -> pd.Series:
    dtype = getattr(column.dtype, "pyarrow_dtype", column.dtype)
    return in_utc(column).dt.tz_convert(getattr(dtype, "tz", None)).dt.tz_localize(None)


def holds_serials(column: pd.Series) -> bool:
    """Whether a column's numbers could be a spreadsheet's dates that lost their format."""
    numbers = read_numbers(column) if column.dtype.kind not in "mM" else np.empty(0)
    numbers = numbers[~np.isnan(numbers)]
    return len(numbers) > 0 and bool(((numbers >= SERIAL_OF_1970) & (numbers < 60_000)).all())


def full_year(year: int) -> int:
    """A year with its century, if it has two digits."""
    return year if year > 99 else year + (1900 if year >= _CENTURY_PIVOT else 2000)


def placeholders_among(dates: Floats) -> list[float]:
    """Of some distinct days in order, those that lie apart, as the ones for "no date" do."""
    usual = np.isin(dates, _PLACEHOLDERS)
    real = dates[~usual]
    if len(real) < 2:
        return []
    odd = dates[usual & ((dates < real[0] - _YEAR) | (dates > real[-1] + _YEAR))].tolist()
    if len(real) >= 10:
        far = max(real[-2] - real[1], 10 * _YEAR)
        odd += [real[end] for end, by in ((0, 1), (-1, -2)) if abs(real[end] - real[by]) > far]
    return list(odd)


def says_no_date(column: pd.Series) -> Mask:
    """The cells of a date column that are blank, or hold one of the usual placeholders."""
    days, labels = np.floor(rough_days(column)), read_labels(column)
    apart = np.intersect1d(placeholders_among(np.unique(days[~np.isnan(days)])), _PLACEHOLDERS)
    endless = rows_with(labels, set(filter(_OUT_OF_RANGE.search, labels.categories)))
    return np.asarray((labels.codes < 0) | np.isin(days, apart) | endless)


def date_text(day: float) -> str:
    """A day since 1970 as year-month-day."""
    return str(np.datetime64(int(np.floor(day)), "D"))


def in_years(days: Floats) -> Floats:
    """Days since 1970 for a table of numbers, where the middle of 2021 is 2021.5."""
    return 1970 + days / 365.2425


def read_cutoff(cutoff: Any, dayfirst: bool | None) -> float | None:
    """The day of the option ``cutoff``."""
    if cutoff is None:
        return None
    cell = pd.Series([cell_label(cutoff)], name="cutoff", dtype=object)
    try:
        day = read_days([cell], dayfirst, Notes())[0][0]
    except DataError:
        day = np.nan
    if np.isnan(day):
        raise DataError(f"cutoff must be a date such as '2024-06-30', not {cutoff!r}.")
    return float(np.floor(day))


def rough_days(cells: pd.Series, dayfirst: bool | None = None) -> Floats:
    """As ``read_days``, where the order of day and month matters little. All NaN if unreadable."""
    for order in (dayfirst, True):
        with suppress(DataError):
            return read_days([cells], order, Notes(), open_ended=[str(cells.name)])[0]
    return np.full(len(cells), np.nan)


def read_days(
    columns: Sequence[pd.Series],
    dayfirst: bool | None,
    notes: Notes,
    open_ended: Container[str] = (),
    *,
    local: bool = False,
) -> list[Floats]:
    """Each column as days since 1970, NaN where missing. All share one order of day and month.

    In the ``open_ended`` columns, a placeholder such as 9999-12-31 is no date. Times with a
    zone are read on their own wall clock if asked to be ``local``, or beside dates that have none.
    """
    if local or not all(map(has_time_zone, columns)):
        columns = [_wall_clock(each) if has_time_zone(each) else each for each in columns]
    texts = {i: read_labels(col) for i, col in enumerate(columns) if col.dtype.kind != "M"}
    cells = [label for labels in texts.values() for label in labels.categories]
    year_last = [match for match in map(_YEAR_LAST.fullmatch, cells) if match]
    if year_last and dayfirst is None:
        dayfirst = _infer_order(year_last, [column.name for column in columns], notes)
    if any(len(match[4]) == 2 for match in year_last):
        notes.alerts.append("Read two-digit years as lying between 1969 and 2068.")
    if serial := next(filter(_SERIAL.fullmatch, cells), None):
        notes.alerts.append(
            f"Read numbers as a spreadsheet's dates: {serial} is "
            f"{date_text(float(serial) - SERIAL_OF_1970)}."
        )
    return [
        _parse(texts[i], str(column.name), bool(dayfirst), column.name in open_ended)
        if i in texts
        else _days(column)
        for i, column in enumerate(columns)
    ]


def _infer_order(dates: list[re.Match[str]], names: Iterable[object], notes: Notes) -> bool:
    day_first = next((date[0] for date in dates if int(date[1]) > 12), None)
    month_first = next((date[0] for date in dates if int(date[3]) > 12), None)
    if day_first and month_first:
        raise DataError(
            f"The dates in {listed(names)} mix day-first ({day_first!r}) and month-first "
            f"({month_first!r}) order. Write them all as year-month-day."
        )
    if proof := day_first or month_first:
        notes.alerts.append(f"Read dates {'day' if day_first else 'month'} first, as in {proof!r}.")
    elif doubt := next((date[0] for date in dates if int(date[1]) != int(date[3])), None):
        raise DataError(
            f"The order of day and month in {listed(names)} is ambiguous: {doubt!r} could be "
            "either. Pass dayfirst=True or dayfirst=False, or write dates as year-month-day."
        )
    return bool(day_first)


def _parse(labels: pd.Categorical, name: str, dayfirst: bool, open_ended: bool) -> Floats:
    cells = labels.categories.tolist()
    spelt = pd.Series([_year_first(cell, dayfirst) for cell in cells], dtype=object)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of time zone names that pandas does not know
        days = _days(pd.to_datetime(spelt, format="mixed", errors="coerce", utc=True))
    serials = np.array([float(cell) if _SERIAL.fullmatch(cell) else np.nan for cell in cells])
    days = np.where(np.abs(days) <= _FARTHEST, days, serials - SERIAL_OF_1970)
    unread = [cells[i] for i in np.flatnonzero(np.isnan(days)) if not is_unknown(cells[i])]
    endless = [cell for cell in unread if _OUT_OF_RANGE.search(cell)]
    if open_ended:
        unread = [cell for cell in unread if cell not in endless]
    elif endless:
        raise DataError(
            f"{quoted(name)} has placeholders for dates: {listed(endless, 4)}. Put the real dates "
            "there, or empty the cells. A censored subject needs the date of the last contact, "
            "or cutoff=."
        )
    if unread:
        raise DataError(
            f"{quoted(name)} has cells that are not whole dates: {listed(unread, 4)}. Write them "
            "as in 2021-03-31, or empty these cells. If start= and end= name columns that "
            "hold numbers, pass the later as time= and the earlier as entry=."
        )
    return np.append(days, np.nan)[labels.codes]


def _year_first(label: str, dayfirst: bool) -> str | None:
    date = _YEAR_LAST.fullmatch(label)
    if date is None:
        return label if is_date(label) else None
    day, month = (int(date[1]), int(date[3])) if dayfirst else (int(date[3]), int(date[1]))
    year = full_year(int(date[4])) if len(date[4]) == 2 else int(date[4])
    # pandas would swap an impossible month with the day.
    return f"{year:04}-{month:02}-{day:02} {date[5] or ''}".strip() if month <= 12 else None


def _days(column: pd.Series) -> Floats:
    moments = in_utc(column).dt.tz_localize(None).to_numpy("datetime64[us]")
    return (moments - np.datetime64("1970-01-01")) / np.timedelta64(1, "D")


def read_whole_days(cells: pd.Series, dayfirst: bool | None, notes: Notes) -> Floats:
    """A feature's dates as days since 1970, by the local calendar. A placeholder is missing."""
    return np.floor(read_days([cells], dayfirst, notes, [str(cells.name)], local=True)[0])

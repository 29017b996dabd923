"""Each row's time of entry and length of follow-up, from durations or from dates."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted, quoted
from sysurv_widget.reading.checks.follow_up import flag_placeholders
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import (
    first_present,
    label_counts,
    raw_numbers,
    read_labels,
    rows_with,
)
from sysurv_widget.reading.values.dates import (
    SERIAL_OF_1970,
    date_text,
    holds_dates,
    holds_serials,
    read_cutoff,
    read_days,
    rough_days,
)
from sysurv_widget.reading.values.spelling import Spellings

# In place of an end date these do not say "not yet", as a blank or a dash does.
_DATE_UNKNOWN = ("unknown", "unk", "not known", "missing")
_NO_YEAR, _NO_DAY_NUMBER = 2200, 80_000
_DAY_OF_1985 = 5479


class Cutoff(NamedTuple):
    """The rows that it censors: those with no end date, and those that end after it.

    ``ended`` are the rows that end by then on a date of the first end column.
    """

    date: str
    open: Mask
    later: Mask
    ended: Mask


class Clock(NamedTuple):
    """``read`` has the columns' own values, and ``in_days`` is set by dates and timedeltas."""

    time: Floats
    entry: Floats | None
    read: dict[str, Floats]
    label: str
    in_days: bool
    cutoff: Cutoff | None = None


def read_clock(
    source: pd.DataFrame,
    spans: dict[str, list[str]],
    entry: pd.Series | None,
    options: dict[str, Any],
    notes: Notes,
) -> Clock:
    """``spans`` has the columns for "time", "start" and "end"."""
    if times := spans["time"]:
        if entry is not None and holds_dates(entry):
            raise DataError(
                "entry= holds dates, but time= holds durations. Give the entry on the clock of "
                "time=, or name the dates that follow-up starts and ends with start= and end=."
            )
        read = {name: _read_times(source[name], notes) for name in times}
        in_days = all(source[name].dtype.kind == "m" for name in times)
        label = " or ".join(times) + (" (days)" if in_days else "")
        clock = Clock(first_present(read[name] for name in times), None, read, label, in_days)
    else:
        clock = _from_dates(source, spans["start"], spans["end"], entry, options, notes)
    if entry is None:
        return clock
    entered = _read_times(entry, notes) if clock.entry is None else clock.entry
    if early := int((entered < 0).sum()):
        notes.alerts.append(
            f"{quoted(entry.name)} is before time 0 in {counted(early, 'row')}. Those subjects are "
            "at risk from time 0."
        )
    return clock._replace(entry=np.maximum(entered, 0.0))


def _from_dates(
    source: pd.DataFrame,
    starts: list[str],
    ends: list[str],
    entry: pd.Series | None,
    options: dict[str, Any],
    notes: Notes,
) -> Clock:
    dayfirst = options.get("dayfirst")
    if dayfirst not in (None, True, False):
        raise DataError(f"dayfirst must be True or False, not {dayfirst!r}.")
    last_day = read_cutoff(options.get("cutoff"), dayfirst)
    columns = [source[name] for name in starts + ends]
    dated_entry = entry is not None and (holds_dates(entry) or holds_serials(entry))
    columns += [entry] if entry is not None and dated_entry else []
    if not options.get("settled"):
        _check_day_numbers(columns)
    has_cutoff = last_day is not None
    days = read_days(columns, dayfirst, notes, ends if has_cutoff else (), local=has_cutoff)
    read = {str(column.name): each for column, each in zip(columns, days, strict=True)}
    origin, end = (first_present(read[name] for name in each) for each in (starts, ends))
    cutoff = None
    if last_day is None:
        flag_placeholders(read, notes)
    else:
        known = {k: np.where(np.floor(each) > last_day, np.nan, each) for k, each in read.items()}
        flag_placeholders(known, notes)
        _flag_distant_cutoff(known, last_day, notes)
        still_open, later = np.isnan(end), np.floor(end) > last_day
        labels = read_labels(source[ends[0]][still_open])
        vague = [label for label in labels.categories if label.lower() in _DATE_UNKNOWN]
        end = np.where(still_open | later, last_day, end)
        end[np.flatnonzero(still_open)[rows_with(labels, vague)]] = np.nan
        cutoff = Cutoff(date_text(last_day), still_open, later, ~np.isnan(known[ends[0]]))
    entered = days[-1] - origin if dated_entry else None
    return Clock(end - origin, entered, read, f"days since {starts[0]}", True, cutoff)


def _check_day_numbers(columns: list[pd.Series]) -> None:
    """Refuse numbers that cannot be a spreadsheet's dates, as other programs count differently."""
    dated = [column for column in columns if holds_dates(column)]
    for column in columns:
        if column.dtype.kind not in "iuf" or names.BIRTH.search(names.words(column.name)):
            continue
        numbers = pd.Series(raw_numbers(column)).dropna()
        if numbers.empty or not numbers.between(_NO_YEAR, _NO_DAY_NUMBER).mean() > 0.5:
            continue
        too_small = numbers[numbers.between(_NO_YEAR, 9998)].nunique() > 1  # One may be a code.
        # Those of 1960 to 2030 in Stata's count would be the years 1900 to 1970 in a spreadsheet's.
        too_early = bool(dated) and numbers.median() < SERIAL_OF_1970 and _are_recent(dated[0])
        if too_small or too_early:
            raise DataError(
                f"{quoted(column.name)} holds numbers such as {numbers.median():.0f}, which look "
                "like dates that lost their format. Stata and SAS count days from 1960-01-01, R "
                "from 1970-01-01, and spreadsheets from 1899-12-30. Convert the column with the "
                "right origin, as in pandas.to_datetime(column, unit='D', origin='1960-01-01')."
            )


def _are_recent(dates: pd.Series) -> bool:
    """Whether most dates lie so long after 1970 that follow-up from before then is implausible."""
    days = rough_days(dates)
    return bool(2 * np.sum(days > _DAY_OF_1985) > np.sum(~np.isnan(days)))


def _flag_distant_cutoff(days: dict[str, Floats], last_day: float, notes: Notes) -> None:
    every = np.concatenate(list(days.values()))
    first, last = np.fmin.reduce(every, initial=last_day), np.fmax.reduce(every, initial=-np.inf)
    if np.isfinite(last) and last_day - last > max(365, (last - first) / 4):
        notes.alerts.append(
            f"The cutoff is {date_text(last_day)}, but the data's last date is {date_text(last)}. "
            "If nothing was recorded after that, survival looks too long: make it the cutoff."
        )


def _read_times(column: pd.Series, notes: Notes) -> Floats:
    name = quoted(column.name)
    if holds_dates(column):
        raise DataError(
            f"The time column {name} holds dates, not durations. Name the two date columns with "
            "start= and end= instead."
        )
    if column.dtype.kind not in "biufm":
        spellings = Spellings(label_counts(read_labels(column)))
        if spellings.mostly_words:
            raise DataError(
                f"The time column {name} must hold numbers, but has {spellings.words()}. "
                "Name the column with the length of follow-up."
            )
        if conflict := spellings.conflict():
            raise DataError(f"The time column {name} {conflict}. Write all times in one way.")
        if note := spellings.note(str(column.name)):
            notes.alerts.append(note)
    return raw_numbers(column)

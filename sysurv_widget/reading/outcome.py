"""Each row's follow-up time and whether it ended in the event."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import counted, quoted
from sysurv_widget.reading.cells import label_counts, raw_numbers, read_labels
from sysurv_widget.reading.dates import holds_dates, read_days
from sysurv_widget.reading.events import event_labels, read_events
from sysurv_widget.reading.follow_up import flag_placeholders, flag_uneven_loss, report_fallbacks
from sysurv_widget.reading.frames import as_frame, check_same_order, require_name, require_names
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.limits import MIN_ROWS
from sysurv_widget.reading.spelling import Spellings
from sysurv_widget.reading.subjects import check_ids, check_intervals

# Some programs mark a missing value with the largest float, which would overflow any sum.
_ENDLESS = 1e100


class UnnamedOutcomeError(DataError):
    """The caller has not said which columns hold the outcome."""


@dataclass(frozen=True, eq=False)
class OutcomeReading:
    """Times, NaN where a row is left out, and events. ``columns`` are the data's own.

    ``censored`` counts the event column's labels that do not mean an event.
    """

    time: Floats
    event: Mask
    columns: list[str]
    left_out: dict[str, int]
    options: dict[str, Any]
    time_label: str
    cause_specific: bool
    censored: dict[str, int]

    @property
    def outcome(self) -> Outcome:
        return Outcome(self.time, self.event)


def find_outcome(
    frame: pd.DataFrame, y: Any, options: dict[str, Any], notes: Notes, *, strict: bool
) -> OutcomeReading:
    """Read the outcome from ``y``, or else from the columns that ``options`` name."""
    source = frame
    if y is not None:
        source, options = _unpack(y, len(frame), options, strict)
        check_same_order(frame, y)
    times, starts, ends = (require_names(source, options.get(k)) for k in ("time", "start", "end"))
    _check_named(source, times, starts, ends, options.get("event"))
    event = require_name(source, options["event"])
    if event in times + starts + ends:
        raise DataError(f"{quoted(event)} is named as both time and event. Name two columns.")
    check_ids(frame, require_names(frame, options.get("features")))
    check_intervals(source, times + starts + ends, notes)

    dayfirst, event_value = options.get("dayfirst"), options.get("event_value")
    if times:
        read = {name: _read_times(source[name], notes) for name in times}
        time = _first_present(read, times)
        in_days = all(source[name].dtype.kind == "m" for name in times)
        label = " or ".join(times) + (" (days)" if in_days else "")
    else:
        if dayfirst not in (None, True, False):
            raise DataError(f"dayfirst must be True or False, not {dayfirst!r}.")
        days = read_days([source[name] for name in starts + ends], dayfirst, notes)
        read = dict(zip(starts + ends, days, strict=True))
        flag_placeholders(read, notes)
        time = _first_present(read, ends) - _first_present(read, starts)
        label = f"days since {starts[0]}"
    timed = (time >= 0) & (time <= _ENDLESS)
    events = read_events(source[event], event_value, timed, notes, strict=strict)
    for option, several in (("time", times), ("start", starts), ("end", ends)):
        report_fallbacks(option, {name: read[name] for name in several}, events, notes)
    flag_uneven_loss(source, "time" if times else "end", times or ends, timed, events, notes)

    usable, left_out = np.ones(len(time), dtype=bool), {}
    for reason, rows in (
        ("missing time", np.isnan(time)),
        ("negative time", time < 0),
        ("infinite time", time > _ENDLESS),
        ("missing event", ~events.known),
    ):
        if count := int((usable & rows).sum()):
            left_out[reason] = count
            usable &= ~rows
    reading = {
        "time": _one_or_list(times),
        "start": _one_or_list(starts),
        "end": _one_or_list(ends),
        "event": event,
        "event_value": _one_or_list([_plain(label) for label in event_labels(event_value)]),
        "dayfirst": None if dayfirst is None else bool(dayfirst),
    }
    # The names in a y that explains itself are no columns of the data, so are not passed again.
    repeat = {} if options.get("implied") else {k: v for k, v in reading.items() if v is not None}
    return OutcomeReading(
        np.where(usable, time + 0.0, np.nan),
        events.happened & usable,
        [*times, *starts, *ends, event] if y is None else [],
        left_out,
        repeat,
        label,
        events.cause_specific,
        events.censored,
    )


def _check_named(
    frame: pd.DataFrame, times: list[str], starts: list[str], ends: list[str], event: Any
) -> None:
    if times and (starts or ends):
        raise DataError(
            "Pass either time=, or the date columns start= and end=, not both. "
            "Delayed entry is not supported."
        )
    if (times or (starts and ends)) and event is not None:
        return
    raise UnnamedOutcomeError(
        "Name the outcome with time= and event=, or with start=, end= and event=, or pass y. "
        "If nobody is censored, add a column of ones as the event."
    )


def _unpack(
    y: Any, n_rows: int, options: dict[str, Any], strict: bool
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """``y`` as a frame, with the options that name its columns."""
    advice = (
        "y must hold an event and a time for each row, as from "
        "sksurv.util.Surv.from_arrays(event, time). Or name columns with time= and event=."
    )
    if not (getattr(getattr(y, "dtype", None), "names", None) or hasattr(y, "columns")):
        raise DataError(advice)
    source = as_frame(y)
    if len(source) != n_rows:
        raise DataError(f"y has {len(source):,} rows and the data {n_rows:,}. They must match.")
    named = options.get("event") is not None
    if named and str(options["event"]) in source.columns and options.get("time") is not None:
        return source, options
    if strict and (named or any(options.get(key) is not None for key in ("time", "start", "end"))):
        raise DataError("Pass either y, or time= and event=, not both.")
    events = [name for name in source.columns if source[name].dtype.kind == "b" or name == "event"]
    if source.shape[1] != 2 or len(events) != 1:
        raise DataError(advice)
    # In scikit-survival's convention True is the event, whatever the field is called.
    event_value = None if named else options.get("event_value")
    time = source.columns.drop(events[0])[0]
    if source[events[0]].dtype.kind == "b" and not hasattr(y, "columns") and time != "event":
        source, events = source.rename(columns={events[0]: "event"}), ["event"]
    found = {"time": time, "event": events[0], "event_value": event_value}
    return source, found | {"features": options.get("features"), "implied": event_value is None}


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


def _first_present(read: dict[str, Floats], names: list[str]) -> Floats:
    columns = (read[name] for name in names)
    return reduce(lambda first, other: np.where(np.isnan(first), other, first), columns)


def _one_or_list(items: list[Any]) -> Any:
    return items[0] if len(items) == 1 else items or None


def _plain(label: str) -> Any:
    """A label as the user would type it: 2 rather than "2"."""
    if label.isascii() and label.isdigit() and str(int(label)) == label:
        return int(label)
    return {"True": True, "False": False}.get(label, label)


def check_enough(outcome: OutcomeReading) -> None:
    """Refuse an outcome from which nothing can be learned."""
    time = outcome.time[~np.isnan(outcome.time)]
    lost = ", ".join(f"{count:,} with {why}" for why, count in outcome.left_out.items())
    if len(time) < MIN_ROWS:
        raise DataError(
            f"Too few rows: at least {MIN_ROWS} with a time and an event status are needed, and "
            f"the data has {counted(len(time), 'such row')}{lost and f' (left out: {lost})'}."
        )
    if not outcome.event.any():
        raise DataError(
            "There are no events: every subject is censored, and at least one event is needed. "
            "Check event=, and say which value marks an event with event_value=."
            + (lost and f" If the rows left out ({lost}) are the events, check their times: ")
            + (lost and "time= and end= take a list, with the event's column first.")
        )
    if time.min() == time.max():
        raise DataError(
            f"Every subject has the same time, {time[0]:g}. At least two distinct times are "
            "needed: check that time= names the length of follow-up."
        )

"""Each row's follow-up time and whether it ended in the event."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import counted, quoted
from sysurv_widget.reading.adjustment import read_adjustment
from sysurv_widget.reading.arms import read_arms
from sysurv_widget.reading.captions import check_unit, implied_unit
from sysurv_widget.reading.cells import label_counts, raw_numbers, read_labels
from sysurv_widget.reading.dates import holds_dates, read_days
from sysurv_widget.reading.events import competing_labels, event_labels, read_events
from sysurv_widget.reading.follow_up import (
    flag_placeholders,
    flag_thin_start,
    flag_uneven_loss,
    report_fallbacks,
)
from sysurv_widget.reading.frames import (
    as_frame,
    check_same_order,
    require_column,
    require_name,
    require_names,
)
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
    """An outcome, with a time of NaN where a row is left out. ``columns`` are the data's own.

    ``censored`` counts the event column's labels that mean no event of any kind.
    """

    outcome: Outcome
    columns: list[str]
    left_out: dict[str, int]
    options: dict[str, Any]
    time_label: str
    time_unit: str | None
    cause_specific: bool
    censored: dict[str, int]
    arms: tuple[str, str] | None

    @property
    def time(self) -> Floats:
        return self.outcome.time

    @property
    def event(self) -> Mask:
        return self.outcome.event


class _Clock(NamedTuple):
    """Each row's time and entry, and the columns that they were read from."""

    time: Floats
    entry: Floats | None
    read: dict[str, Floats]
    label: str
    in_days: bool


def find_outcome(
    frame: pd.DataFrame, y: Any, options: dict[str, Any], notes: Notes, *, strict: bool
) -> OutcomeReading:
    """Read the outcome from ``y``, or else from the columns that ``options`` name."""
    _check_design(options)
    source = frame
    if y is not None:
        source, options = _unpack(y, len(frame), options, strict)
        check_same_order(frame, y)
    spans = {key: require_names(source, options.get(key)) for key in ("time", "start", "end")}
    timing = [name for each in spans.values() for name in each]
    _check_named(spans["time"], spans["start"], spans["end"], options.get("event"))
    event = require_name(source, options["event"])
    entry, treatment = (_column(options.get(key), source, frame) for key in ("entry", "treatment"))
    adjusted = require_names(frame, options.get("adjust_for"))
    design = {"entry": entry, "treatment": treatment}
    named = {key: str(column.name) for key, column in design.items() if column is not None}
    own = {"time": timing, "event": [event]} if y is None else {}
    _check_roles(own | {key: [name] for key, name in named.items()}, adjusted)
    check_ids(frame, require_names(frame, options.get("features")) + adjusted)
    check_intervals(source, timing, notes if entry is None else None)

    clock = _read_clock(source, spans, entry, options.get("dayfirst"), notes)
    time, event_value = clock.time, options.get("event_value")
    timed = (time >= 0) & (time <= _ENDLESS)
    rivals = competing_labels(options.get("competing"))
    events = read_events(source[event], event_value, rivals, timed, notes, strict=strict)
    for option, several in spans.items():
        report_fallbacks(option, {name: clock.read[name] for name in several}, events, notes)
    last = "time" if spans["time"] else "end"
    flag_uneven_loss(source, last, spans[last], timed, events, notes)

    unusable = {
        "missing time": np.isnan(time),
        "negative time": time < 0,
        "infinite time": time > _ENDLESS,
        "missing event": ~events.known,
    }
    if clock.entry is not None:
        unusable["missing entry"] = np.isnan(clock.entry)
        unusable["entry at or after the end of follow-up"] = clock.entry >= time
    arms = None
    if treatment is not None:
        arms = read_arms(treatment, options.get("control"), options.get("treated"), strict=strict)
        unusable |= {"missing arm": ~arms.known, "another arm": ~arms.compared}
    usable, left_out = np.ones(len(time), dtype=bool), {}
    for reason, rows in unusable.items():
        if count := int((usable & rows).sum()):
            left_out[reason] = count
            usable &= ~rows
    outcome = Outcome(
        np.where(usable, time + 0.0, np.nan),
        events.happened & usable,
        None if clock.entry is None else np.where(usable, clock.entry, 0.0),
        None if events.competing is None else events.competing & usable,
        *read_adjustment(frame, adjusted, usable, notes, strict=strict),
        arms.is_treated & usable if arms else None,
    )
    if entry is not None:
        flag_thin_start(outcome, named["entry"], notes)

    unit, dayfirst = check_unit(options.get("time_unit")), options.get("dayfirst")
    if strict and clock.in_days and unit not in (None, "days"):
        raise DataError(
            f"time_unit={unit!r} names the unit that the data is in, but dates and timedeltas are "
            f"read as days. Leave it out, and draw with plot(time_unit={unit!r})."
        )
    repeat = {key: _one_or_list(each) for key, each in spans.items()} | {
        "event": event,
        "event_value": _as_typed(event_labels(event_value)),
        "dayfirst": None if dayfirst is None else bool(dayfirst),
    }
    if options.get("implied"):  # The names in a y that explains itself are no columns of the data.
        repeat = {}
    repeat |= named | {
        "control": arms and _as_typed(arms.control),
        "treated": arms and _as_typed(arms.treated),
        "competing": _as_typed(rivals),
        "adjust_for": adjusted or None,
        "time_unit": unit,
    }
    return OutcomeReading(
        outcome,
        [*(name for each in own.values() for name in each), *named.values()],
        left_out,
        {key: value for key, value in repeat.items() if value is not None},
        clock.label,
        "days" if clock.in_days else unit or implied_unit(frame, timing),
        events.cause_specific,
        events.censored,
        arms.titles if arms else None,
    )


def _check_design(options: dict[str, Any]) -> None:
    if options.get("treatment") is None:
        for option in ("control", "treated"):
            if options.get(option) is not None:
                raise DataError(f"{option}= names an arm. Name the arms' column with treatment=.")
    elif competing_labels(options.get("competing")):
        raise DataError(
            "treatment= cannot be combined with competing=. Leave out competing= to compare the "
            "arms' cause-specific hazards, or add its codes to event_value= for a joint endpoint."
        )


def _column(name: Any, source: pd.DataFrame, frame: pd.DataFrame) -> pd.Series | None:
    """A column of the design, which may stand in ``y`` or in the data."""
    if name is None:
        return None
    return source[name] if isinstance(name, str) and name in source else require_column(frame, name)


def _check_roles(roles: dict[str, list[str]], adjusted: list[str]) -> None:
    """A column has one role, but it is usual to adjust for the time of entry."""
    taken: dict[str, str] = {}
    for role, columns in (roles | {"adjust_for": adjusted}).items():
        for name in columns:
            if taken.setdefault(name, role) != role and (taken[name], role) != (
                "entry",
                "adjust_for",
            ):
                raise DataError(
                    f"{quoted(name)} is named as both {taken[name]} and {role}. Name two columns."
                )


def _read_clock(
    source: pd.DataFrame,
    spans: dict[str, list[str]],
    entry: pd.Series | None,
    dayfirst: Any,
    notes: Notes,
) -> _Clock:
    times, starts, ends = spans.values()
    dated_entry = entry is not None and holds_dates(entry)
    entered: Floats
    if times:
        if dated_entry:
            raise DataError(
                "entry= holds dates, but time= holds durations. Give the entry on the clock of "
                "time=, or name the dates that follow-up starts and ends with start= and end=."
            )
        read = {name: _read_times(source[name], notes) for name in times}
        time = _first_present(read, times)
        in_days = all(source[name].dtype.kind == "m" for name in times)
        label = " or ".join(times) + (" (days)" if in_days else "")
    else:
        if dayfirst not in (None, True, False):
            raise DataError(f"dayfirst must be True or False, not {dayfirst!r}.")
        columns = [source[name] for name in starts + ends]
        columns += [entry] if entry is not None and dated_entry else []
        days = read_days(columns, dayfirst, notes)
        read = {str(column.name): each for column, each in zip(columns, days, strict=True)}
        flag_placeholders(read, notes)
        origin = _first_present(read, starts)
        time, entered = _first_present(read, ends) - origin, days[-1] - origin
        in_days, label = True, f"days since {starts[0]}"
    if entry is None:
        return _Clock(time, None, read, label, in_days)
    if not dated_entry:
        entered = _read_times(entry, notes)
    if early := int((entered < 0).sum()):
        notes.alerts.append(
            f"{quoted(entry.name)} is before time 0 in {counted(early, 'row')}. Those subjects are "
            "at risk from time 0."
        )
    return _Clock(time, np.maximum(entered, 0.0), read, label, in_days)


def _check_named(times: list[str], starts: list[str], ends: list[str], event: Any) -> None:
    if times and (starts or ends):
        raise DataError(
            "Pass either time=, or the date columns start= and end=, not both. "
            "For delayed entry, name its column with entry=."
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
    return source, options | found | {"start": None, "end": None, "implied": event_value is None}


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


def _as_typed(labels: list[str]) -> Any:
    return _one_or_list([_plain(label) for label in labels])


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

"""Each row's follow-up time and whether it ended in the event."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import counted, quoted
from sysurv_widget.reading.adjustment import read_adjustment
from sysurv_widget.reading.arms import Arms, read_arms
from sysurv_widget.reading.captions import check_unit, implied_unit
from sysurv_widget.reading.clock import Clock, read_clock
from sysurv_widget.reading.events import (
    Events,
    as_typed,
    competing_labels,
    event_labels,
    read_events,
)
from sysurv_widget.reading.follow_up import (
    flag_thin_start,
    flag_uneven_loss,
    report_fallbacks,
)
from sysurv_widget.reading.frames import (
    as_frame,
    check_same_order,
    column_name,
    name_list,
    require_column,
    require_names,
)
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.limits import MIN_ROWS
from sysurv_widget.reading.merging import one_row_each
from sysurv_widget.reading.repeated_rows import check_visits
from sysurv_widget.reading.subjects import check_ids, check_intervals

# Some programs mark a missing value with the largest float, which would overflow any sum.
_ENDLESS = 1e100
_ONE_COLUMN = ("event", "entry", "treatment")


class UnnamedOutcomeError(DataError):
    """The caller has not said which columns hold the outcome."""


@dataclass(frozen=True, eq=False)
class OutcomeReading:
    """An outcome for each row of ``frame``, with a time of NaN where the row is left out.

    ``frame`` has one row per subject, and ``conflicts`` counts those whose rows disagreed, by
    column. ``columns`` are those with a role. ``censored`` counts the labels that mean no event.
    """

    frame: pd.DataFrame
    conflicts: dict[str, int]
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


def find_outcome(
    frame: pd.DataFrame, y: Any, options: dict[str, Any], notes: Notes, *, strict: bool
) -> OutcomeReading:
    """Read the outcome from ``y``, or else from the columns that ``options`` name.

    The option "settled" says that a fit has accepted this very table.
    """
    _check_design(options, y)
    frame, conflicts, repeat_rows = one_row_each(frame, options, notes)
    source = frame
    if y is not None:
        source, options = _unpack(y, len(frame), options, strict)
        check_same_order(frame, y)
    spans = {key: require_names(source, options.get(key)) for key in ("time", "start", "end")}
    timing = [name for each in spans.values() for name in each]
    _check_named(spans, options)
    event, entry, treatment = (_column(options.get(key), source, frame) for key in _ONE_COLUMN)
    given = zip(_ONE_COLUMN, (event, entry, treatment), strict=True)
    named = {key: str(column.name) for key, column in given if column is not None}
    roles = {"time": timing} | {key: [name] for key, name in named.items()}
    roles = {key: each for key, each in roles.items() if y is None or key not in ("time", "event")}
    roles["subject"] = name_list(frame, repeat_rows.get("subject"))
    adjusted = require_names(frame, options.get("adjust_for"))
    _check_roles(roles, adjusted)
    columns = [name for each in roles.values() for name in each]
    cleared = [*columns, *adjusted, *require_names(frame, options.get("features"))]
    if roles["subject"]:
        _flag_other_ids(frame, cleared, notes)
    else:
        check_ids(frame, cleared, notes)
        check_intervals(source, timing)

    clock = read_clock(source, spans, entry, options, notes)
    time, events = _read_endings(source, spans, event, clock, options, notes, strict)
    arms = None
    if treatment is not None:
        arms = read_arms(treatment, options.get("control"), options.get("treated"), strict=strict)
    usable, left_out = _usable(time, events, clock.entry, arms)
    outcome = Outcome(
        np.where(usable, time + 0.0, np.nan),
        events.happened & usable,
        None if clock.entry is None else np.where(usable, clock.entry, 0.0),
        None if events.competing is None else events.competing & usable,
        *read_adjustment(frame, adjusted, usable, notes, strict=strict),
        arms.is_treated & usable if arms else None,
    )
    if not (roles["subject"] or options.get("settled")):
        check_visits(frame, outcome, cleared, notes)
    if entry is not None:
        flag_thin_start(outcome, named["entry"], notes)

    unit, dayfirst = check_unit(options.get("time_unit")), options.get("dayfirst")
    if strict and clock.in_days and unit not in (None, "days"):
        raise DataError(
            f"time_unit={unit!r} names the unit that the data is in, but dates and timedeltas are "
            f"read as days. Leave it out, and draw with plot(time_unit={unit!r})."
        )
    repeat = {key: each[0] if len(each) == 1 else each or None for key, each in spans.items()} | {
        "event": named.pop("event", None),
        "event_value": as_typed(event_labels(options.get("event_value"))),
        "dayfirst": None if dayfirst is None else bool(dayfirst),
        "cutoff": clock.cutoff and clock.cutoff.date,
    }
    if options.get("implied"):  # The names in a y that explains itself are no columns of the data.
        repeat = {}
    repeat |= repeat_rows | named
    repeat |= {
        "control": arms and as_typed(arms.control),
        "treated": arms and as_typed(arms.treated),
        "competing": as_typed(competing_labels(options.get("competing"))),
        "adjust_for": adjusted or None,
        "time_unit": unit,
    }
    return OutcomeReading(
        frame,
        conflicts,
        outcome,
        columns,
        left_out,
        {key: value for key, value in repeat.items() if value is not None},
        clock.label,
        "days" if clock.in_days else unit or implied_unit(frame, timing),
        events.cause_specific,
        events.censored,
        arms.titles if arms else None,
    )


def _flag_other_ids(frame: pd.DataFrame, cleared: list[str], notes: Notes) -> None:
    """Once the user has said who the subjects are, another id that repeats is only a doubt."""
    try:
        check_ids(frame, cleared, Notes())
    except DataError as doubt:
        notes.alerts.append(str(doubt))


def _read_endings(
    source: pd.DataFrame,
    spans: dict[str, list[str]],
    column: pd.Series | None,
    clock: Clock,
    options: dict[str, Any],
    notes: Notes,
    strict: bool,
) -> tuple[Floats, Events]:
    """Each row's time and how its follow-up ended, by the event column and the cutoff."""
    time, cutoff = clock.time, clock.cutoff
    if column is not None:
        events = read_events(column, options, _is_timed(time), notes, strict=strict)
    else:
        assert cutoff is not None
        events = Events(cutoff.ended, np.ones(len(time), dtype=bool), None, False, {})
        notes.routine.append(f"The event is a date in {quoted(spans['end'][0])}.")
    if cutoff:
        ended = events.happened if events.competing is None else events.happened | events.competing
        time = np.where(cutoff.open & ended, np.nan, time)  # It happened, but nobody knows when.
        events = events._replace(
            happened=events.happened & ~cutoff.later,
            competing=None if events.competing is None else events.competing & ~cutoff.later,
            known=events.known | cutoff.open | cutoff.later,
        )
        still_open, later = ((rows & _is_timed(time)).sum() for rows in (cutoff.open, cutoff.later))
        (notes.alerts if later else notes.routine).append(
            f"Censored on {cutoff.date}: {still_open:,} with no end date, and {later:,} with a "
            "later one."
        )
    for option, several in spans.items():
        report_fallbacks(option, {name: clock.read[name] for name in several}, events, notes)
    last = "time" if spans["time"] else "end"
    flag_uneven_loss(source, last, spans[last], _is_timed(time), events, notes)
    return time, events


def _is_timed(time: Floats) -> Mask:
    return (time >= 0) & (time <= _ENDLESS)


def _usable(
    time: Floats, events: Events, entry: Floats | None, arms: Arms | None
) -> tuple[Mask, dict[str, int]]:
    """The rows to keep, and a count of the others by the first reason that holds."""
    unusable = {
        "missing time": np.isnan(time),
        "negative time": time < 0,
        "infinite time": time > _ENDLESS,
        "missing event": ~events.known,
    }
    if entry is not None:
        unusable["missing entry"] = np.isnan(entry)
        unusable["entry at or after the end of follow-up"] = entry >= time
    if arms:
        unusable |= {"missing arm": ~arms.known, "another arm": ~arms.compared}
    usable, left_out = np.ones(len(time), dtype=bool), {}
    for reason, rows in unusable.items():
        if count := int((usable & rows).sum()):
            left_out[reason] = count
            usable &= ~rows
    return usable, left_out


def _check_design(options: dict[str, Any], y: Any) -> None:
    for option in ("subject", "where", "cutoff") if y is not None else ():
        if options.get(option) is not None:
            raise DataError(f"{option}= cannot be combined with y. Put the outcome in the table.")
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
    """A column that may stand in ``y`` or in the data."""
    if name is None:
        return None
    return require_column(source if column_name(name) in source else frame, name)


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


def _check_named(spans: dict[str, list[str]], options: dict[str, Any]) -> None:
    times, starts, ends = spans.values()
    has_event, has_cutoff = (options.get(key) is not None for key in ("event", "cutoff"))
    if times and (starts or ends):
        raise DataError(
            "Pass either time=, or the date columns start= and end=, not both. "
            "For delayed entry, name its column with entry=."
        )
    if times and has_cutoff:
        raise DataError("cutoff= is a date. Name date columns with start= and end=, not time=.")
    if starts and ends and not has_event and not has_cutoff:
        raise UnnamedOutcomeError(
            "Name the event column with event=. If an end date is the event and a blank means "
            "none yet, pass the date up to which the data is complete as cutoff=."
        )
    if not ((times or (starts and ends)) and (has_event or has_cutoff)):
        raise UnnamedOutcomeError(
            "Name the outcome with time= and event=, or with start=, end= and event=, or pass y. "
            "If nobody is censored, add a column of ones as the event."
        )
    if not has_event and any(options.get(key) is not None for key in ("event_value", "competing")):
        raise DataError("event_value= and competing= name codes. Name their column with event=.")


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
        dated = "cutoff" in outcome.options and "event" not in outcome.options
        raise DataError(
            "There are no events: every subject is censored, and at least one event is needed. "
            + ("Check end= and cutoff=." if dated else "Check event= and event_value=.")
            + (lost and f" If the rows left out ({lost}) are the events, check their times: ")
            + (lost and "time= and end= take a list, with the event's column first.")
        )
    if time.min() == time.max():
        raise DataError(
            f"Every subject has the same time, {time[0]:g}. At least two distinct times are "
            "needed: check that time= names the length of follow-up."
        )

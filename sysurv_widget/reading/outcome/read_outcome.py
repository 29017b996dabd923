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
from sysurv_widget.reading.checks.follow_up import (
    flag_stale_status,
    flag_thin_start,
    flag_uneven_loss,
    report_fallbacks,
)
from sysurv_widget.reading.checks.impossible_times import flag_late_entries, flag_negative_times
from sysurv_widget.reading.checks.layouts import (
    check_group_columns,
    check_life_table,
    flag_interval_censoring,
)
from sysurv_widget.reading.checks.repeated_rows import check_visits
from sysurv_widget.reading.checks.subjects import check_ids, check_intervals, flag_intervals
from sysurv_widget.reading.files.frames import (
    check_same_order,
    column_name,
    name_list,
    require_column,
    require_names,
)
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.limits import MIN_ROWS
from sysurv_widget.reading.outcome.adjustment import read_adjustment
from sysurv_widget.reading.outcome.arms import ArmColumn, read_arms
from sysurv_widget.reading.outcome.captions import check_unit, implied_unit
from sysurv_widget.reading.outcome.entry_and_exit import Clock, read_clock
from sysurv_widget.reading.outcome.roles import check_combination, check_named, check_roles
from sysurv_widget.reading.outcome.sampling import read_clusters, read_weights, with_mean_of_one
from sysurv_widget.reading.outcome.separate_y import unpack_y
from sysurv_widget.reading.rows.counts import Expansion
from sysurv_widget.reading.rows.merging import read_ids
from sysurv_widget.reading.rows.subjects import SubjectRows, one_row_each
from sysurv_widget.reading.rows.visits import read_landmark
from sysurv_widget.reading.values.cells import first_present
from sysurv_widget.reading.values.events import (
    Events,
    as_typed,
    competing_labels,
    event_labels,
    read_events,
)
from sysurv_widget.survival.sampling import cluster_alerts, weight_alerts

# Some programs mark a missing value with the largest float, which would overflow any sum.
_ENDLESS = 1e100
_SPANS = ("time", "start", "end")
_ONE_COLUMN = ("event", "entry", "treatment", "weights")
_NAMING_ROWS = ("subject", "measured_at", "counts")


@dataclass(frozen=True, eq=False)
class OutcomeReading:
    """An outcome for each row of ``frame``, with a time of NaN where the row is left out.

    ``frame`` has one row per subject, and ``conflicts`` counts those whose rows disagreed, by
    column. ``columns`` are those with a role. ``censored`` counts the labels that mean no event.
    ``expansion`` leads back to the given rows, if they had counts.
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
    expansion: Expansion | None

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
    check_combination(options, y)
    if y is None:
        check_named({key: name_list(frame, options.get(key)) for key in _SPANS}, options)
        rows = one_row_each(frame, options, notes)
        source = rows.frame
    else:
        source, options = unpack_y(y, len(frame), options, strict)
        check_same_order(frame, y)
        rows = one_row_each(frame, options, notes)
        source = source.iloc[rows.expansion.row] if rows.expansion else source
    frame = rows.frame
    spans = {key: require_names(source, options.get(key)) for key in _SPANS}
    timing = [name for each in spans.values() for name in each]
    given = {key: _column(options.get(key), source, frame) for key in _ONE_COLUMN}
    given["cluster"] = (
        None if options.get("cluster") is None else read_ids(frame, options["cluster"])
    )
    named = {key: str(column.name) for key, column in given.items() if column is not None}
    roles = {"time": timing} | {key: [name] for key, name in named.items()}
    roles = {key: each for key, each in roles.items() if y is None or key not in ("time", "event")}
    roles |= {key: name_list(frame, rows.options.get(key)) for key in _NAMING_ROWS}
    adjusted = require_names(frame, options.get("adjust_for"))
    # The date of the event says both that it happened and when follow-up ended.
    shared: dict[str, list[str]] = {"event": []} if named.get("event") in spans["end"] else {}
    check_roles(roles | shared | {"adjust_for": adjusted})
    columns = list(dict.fromkeys(name for each in roles.values() for name in each))
    cleared = [*columns, *adjusted, *require_names(frame, options.get("features"))]
    one_each = not (roles["subject"] or roles["counts"])
    if not roles["counts"]:
        check_ids(frame, cleared, options, notes)
    if one_each:
        check_intervals(source, timing, named.get("entry"))
    if one_each and y is None and "event" in named and not options.get("settled"):
        check_life_table(frame, named["event"], options, notes)
        check_group_columns(frame, timing, named["event"], notes)

    clock = read_clock(source, spans, given["entry"], options, notes)
    time, events = _read_endings(source, spans, given["event"], clock, options, notes, strict)
    if one_each:
        flag_intervals(source, timing, events.happened, notes)
    if clock.entry is not None:
        flag_late_entries(named["entry"], clock.entry, time, notes)
    if spans["time"]:
        flag_interval_censoring(frame, columns, time, events.happened, events.unended, notes)
    arms = None
    if (column := given["treatment"]) is not None:
        arms = read_arms(column, options.get("control"), options.get("treated"), strict=strict)
    landmark = read_landmark(options.get("landmark"))
    usable, left_out = _usable(time, events, clock.entry, landmark, rows, arms)
    weight = cluster = None
    if (column := given["weights"]) is not None:
        weight = read_weights(column, usable)
        usable = _leave_out({"weight of 0": weight == 0}, usable, left_out)
        weight = with_mean_of_one(weight, usable)
    if (column := given["cluster"]) is not None:
        cluster = read_clusters(column, usable, notes, strict=strict)
    outcome = Outcome(
        np.where(usable, time - landmark + 0.0, np.nan),
        events.happened & usable,
        None if clock.entry is None else np.where(usable, np.fmax(clock.entry - landmark, 0), 0.0),
        None if events.competing is None else events.competing & usable,
        *read_adjustment(frame, adjusted, usable, notes, strict=strict),
        arms.is_treated & usable if arms else None,
        weight,
        cluster,
    )
    if one_each and not options.get("settled"):
        # Naming a subject's visits as a cluster does not make each an outcome of its own.
        may_be_ids = roles.get("cluster", [])
        check_visits(frame, outcome, [c for c in cleared if c not in may_be_ids], options, notes)
    if "weights" in named and usable.any():
        notes.alerts += weight_alerts(named["weights"], outcome)
    if "cluster" in named and usable.any():
        notes.alerts += cluster_alerts(named["cluster"], outcome)
    if "entry" in named:
        flag_thin_start(outcome, named["entry"], landmark, notes)
    if landmark:
        notes.routine.append(_landmark_note(landmark, has_visits=bool(roles["measured_at"])))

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
    repeat |= rows.options | named
    repeat |= {
        "landmark": (int(landmark) if landmark.is_integer() else landmark) or None,
        "control": arms and as_typed(arms.control),
        "treated": arms and as_typed(arms.treated),
        "competing": as_typed(competing_labels(options.get("competing"))),
        "adjust_for": adjusted or None,
        "time_unit": unit,
    }
    return OutcomeReading(
        frame,
        rows.conflicts,
        outcome,
        columns,
        left_out,
        {key: value for key, value in repeat.items() if value is not None},
        clock.label,
        "days" if clock.in_days else unit or implied_unit(frame, timing),
        events.cause_specific,
        events.censored,
        arms.titles if arms else None,
        rows.expansion,
    )


def _landmark_note(landmark: float, *, has_visits: bool) -> str:
    return (
        f"The clock starts at the landmark, time {landmark:g}, and the results hold for those who "
        "were still followed then."
        + " Each feature must be as it was known by then."
        * (not has_visits)
    )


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
        events = Events(
            cutoff.ended, np.ones(len(time), dtype=bool), ~cutoff.ended, None, False, {}
        )
        notes.routine.append(f"The event is a date in {quoted(spans['end'][0])}.")
    if cutoff:
        ended = events.happened if events.competing is None else events.happened | events.competing
        time = np.where(cutoff.open & ended, np.nan, time)  # It happened, but nobody knows when.
        events = events._replace(
            happened=events.happened & ~cutoff.later,
            unended=events.unended & ~cutoff.later,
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
    endings = {name: clock.read[name] for name in spans[last]}
    flag_stale_status(endings, events, notes)
    flag_negative_times(time, None if spans["time"] else first_present(endings.values()), notes)
    flag_uneven_loss(source, last, spans[last], _is_timed(time), events, notes)
    return time, events


def _is_timed(time: Floats) -> Mask:
    return (time >= 0) & (time <= _ENDLESS)


def _usable(
    time: Floats,
    events: Events,
    entry: Floats | None,
    landmark: float,
    rows: SubjectRows,
    arms: ArmColumn | None,
) -> tuple[Mask, dict[str, int]]:
    """The rows to keep, and a count of the others by the first reason that holds."""
    unusable = {
        "missing time": np.isnan(time),
        "negative time": time < 0,
        "infinite time": time > _ENDLESS,
        "missing event": ~events.known,
    }
    if landmark:
        unusable[f"follow-up ended by the landmark at {landmark:g}"] = time <= landmark
    if rows.measured is not None:
        unusable[f"not measured by the landmark at {landmark:g}"] = ~rows.measured
    if entry is not None:
        unusable["missing entry"] = np.isnan(entry)
        unusable["entry at or after the end of follow-up"] = entry >= time
    if arms:
        unusable |= {"missing arm": ~arms.known, "another arm": ~arms.compared}
    left_out: dict[str, int] = {}
    return _leave_out(unusable, np.ones(len(time), dtype=bool), left_out), left_out


def _leave_out(unusable: dict[str, Mask], usable: Mask, left_out: dict[str, int]) -> Mask:
    for reason, rows in unusable.items():
        if count := int((usable & rows).sum()):
            left_out[reason] = count
            usable = usable & ~rows
    return usable


def _column(name: Any, source: pd.DataFrame, frame: pd.DataFrame) -> pd.Series | None:
    """A column that may stand in ``y`` or in the data."""
    if name is None:
        return None
    return require_column(source if column_name(name) in source else frame, name)


def check_enough(outcome: OutcomeReading) -> None:
    """Refuse an outcome from which nothing can be learned."""
    time = outcome.time[~np.isnan(outcome.time)]
    lost = ", ".join(f"{count:,} with {why}" for why, count in outcome.left_out.items())
    if len(time) < MIN_ROWS:
        raise DataError(
            f"Too few rows: at least {MIN_ROWS} with a time and an event status are needed, and "
            f"the data has {counted(len(time), 'such row')}{lost and f' (left out: {lost})'}."
            + " Choose an earlier landmark=."
            * any("ended by" in why for why in outcome.left_out)
        )
    if not outcome.event.any() and "landmark" in outcome.options:
        raise DataError(
            f"There are no events after the landmark at {outcome.options['landmark']:g}. Choose an "
            "earlier landmark=, or check event= and event_value=."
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

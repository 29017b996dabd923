"""The subjects and outcome of an outside cohort, read as the fit's were."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import pandas as pd

from sysurv_widget.core.errors import warn_of
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import quoted, tallied
from sysurv_widget.reading.checked_outcome import (
    blanks_were_censored,
    odd_time_alerts,
    outcome_or_advice,
)
from sysurv_widget.reading.files.frames import as_frame, name_list
from sysurv_widget.reading.info import DataInfo, Notes
from sysurv_widget.reading.options import OPTIONS, check_options
from sysurv_widget.reading.outcome.captions import DAYS_PER, take_labels
from sysurv_widget.reading.outcome.read_outcome import (
    OutcomeReading,
)
from sysurv_widget.reading.rows.merging import conflict_alert, has_ids
from sysurv_widget.reading.values.events import cause_specific_note, meaning


def read_cohort(
    data: Any, y: Any = None, fitted: DataInfo | None = None, /, **options: Any
) -> tuple[pd.DataFrame, Outcome]:
    """An outside cohort with one row per subject, and its outcome, NaN where it is not usable.

    It takes the options of ``prepare``, but needs no features and no number of rows or events.
    It warns of doubts about the times, and of event codes that are new since ``fitted``.
    Times that are dated, or stated to be in another unit than the fit's, are converted to it.
    """
    check_options(options)
    frame, notes = take_labels(as_frame(data))[0], Notes()
    features = [name for name in name_list(frame, options.get("features")) if name in frame.columns]
    options["features"] = features
    if fitted:
        options |= _carried_over(fitted, frame, y, options)
    outcome = outcome_or_advice(frame, y, options, notes, strict=False)
    ours, theirs = fitted and fitted.time_unit, outcome.time_unit
    certain = outcome.options.keys() & {"time_unit", "start"}
    factor = DAYS_PER[theirs] / DAYS_PER[ours] if certain and ours and theirs else 1
    landmark = options.get("landmark")
    if factor != 1 and landmark and fitted and landmark == fitted.options.get("landmark"):
        notes = Notes()  # The fit's landmark is in the fit's unit.
        options["landmark"] = landmark / factor
        outcome = outcome_or_advice(frame, y, options, notes, strict=False)
    notes.alerts += _lapsed(fitted, options)
    used = fitted.features if fitted else features
    notes.alerts += [conflict_alert(k, n) for k, n in outcome.conflicts.items() if k in used]
    warn_of(notes.alerts + odd_time_alerts(outcome) + _new_event_codes(outcome, fitted))
    found = outcome.outcome
    if factor == 1:
        return outcome.frame, found
    warn_of([f"Converted this cohort's times from {theirs} to {ours}."])
    entry = None if found.entry is None else found.entry * factor
    return outcome.frame, replace(found, time=found.time * factor, entry=entry)


def _carried_over(
    fitted: DataInfo, frame: pd.DataFrame, y: Any, options: dict[str, Any]
) -> dict[str, Any]:
    """A fit's options that this cohort's layout has no use for, and what it made of blanks."""
    same = {key for key, value in fitted.options.items() if _is(options.get(key), value)}
    needless = {
        "subject": not has_ids(frame, fitted.options.get("subject")),
        "where": not set(fitted.options.get("where", ())) & set(frame.columns),
        "cutoff": options.get("time") is not None,
        "counts": not set(name_list(frame, fitted.options.get("counts"))) <= set(frame.columns),
        "measured_at": fitted.options.get("measured_at") not in frame.columns,
    }
    changes: dict[str, Any] = {
        key: None
        for key in same & set(needless)
        if needless[key] or (y is not None and not OPTIONS[key].with_y)
    }
    if "event" in same:
        changes["blank_censors"] = blanks_were_censored(fitted)
    return changes


def _lapsed(fitted: DataInfo | None, options: dict[str, Any]) -> list[str]:
    """What it means that a cohort does without the fit's counts or visits."""
    meanings = {
        "counts": "each row counts as one subject",
        "measured_at": "its features are taken to have been known by the landmark",
    }
    return [
        f"The fit had {key}={fitted.options[key]!r} and this cohort has not, so {what}."
        for key, what in meanings.items()
        if fitted and key in fitted.options and options.get(key) is None
    ]


def _is(given: Any, fitted: Any) -> bool:
    return type(given) is type(fitted) and bool(given == fitted)


def _new_event_codes(outcome: OutcomeReading, fitted: DataInfo | None) -> list[str]:
    """Only ``event_value`` lets an unknown code through. Under a new one, the fit's say nothing."""
    value = outcome.options.get("event_value")
    if value is None:
        return []
    if not (fitted and fitted.familiar and fitted.options.get("event_value") == value):
        return [cause_specific_note(outcome.censored)] if outcome.cause_specific else []
    known = set(map(meaning, fitted.familiar.event_codes))
    new = {label: n for label, n in outcome.censored.items() if meaning(label) not in known}
    if not new:
        return []
    return [
        f"{quoted(outcome.options['event'])} has codes that the fit never saw, which count as "
        f"censored: {tallied(new)}. Add those that mean an event to event_value=, and empty those "
        "that mean unknown."
    ]

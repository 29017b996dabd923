"""The one way from a user's data to a validated table."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import DataError, warn_of
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import quoted, some, tallied
from sysurv_widget.core.table import Table
from sysurv_widget.reading.captions import DAYS_PER, given_labels, take_labels
from sysurv_widget.reading.events import BLANK, cause_specific_note, meaning
from sysurv_widget.reading.features import Review, adjusted_leaks, candidates, doubts, remember
from sysurv_widget.reading.files import FILE_NOTES, as_read_before
from sysurv_widget.reading.follow_up import is_calendar_year
from sysurv_widget.reading.frames import NoColumnError, as_frame, name_list, require_names
from sysurv_widget.reading.header import repeated_names_note
from sysurv_widget.reading.hints import check_table
from sysurv_widget.reading.info import DataInfo, Notes
from sysurv_widget.reading.merging import conflict_alert, has_ids
from sysurv_widget.reading.outcome import (
    OutcomeReading,
    UnnamedOutcomeError,
    check_enough,
    find_outcome,
)
from sysurv_widget.reading.profile import odd_value_notes, profile_columns
from sysurv_widget.reading.proposal import propose
from sysurv_widget.reading.sideways import sideways_hint

OPTIONS = (
    *("time", "event", "event_value", "start", "end", "dayfirst", "features", "exclude"),
    *("adjust_for", "entry", "competing", "treatment", "control", "treated", "time_unit", "labels"),
    *("subject", "where", "cutoff"),
)
# The options of read_table, also under the names that pandas has for them.
_FILE_OPTIONS = {name: name for name in ("sheet", "header_row", "sep", "decimal", "encoding")} | {
    "sheet_name": "sheet",
    "header": "header_row",
    "skiprows": "header_row",
    "delimiter": "sep",
}


@dataclass(frozen=True, eq=False)
class Prepared:
    """The validated table, a copy of the frame that it came from, and how it was read.

    The frame has one row per subject, made of the ``n_given_rows`` that the user passed.
    ``alerts`` are the sentences of the warning: all of ``info`` but its routine notes.
    """

    table: Table
    frame: pd.DataFrame
    info: DataInfo
    n_given_rows: int
    alerts: list[str] = field(default_factory=list)


def prepare(data: Any, y: Any = None, *, warn: bool = True, **options: Any) -> Prepared:
    """Read and check a user's data.

    Parameters
    ----------
    data : DataFrame, array or path
    y : structured array, optional
        The outcome in scikit-survival's form, if it is not in ``data``.
    warn : bool
        Give one ``DataWarning`` if anything was inferred, left out or set aside.
    time : str or list of str
        The column with the length of follow-up. Of several, a row uses the first that it has.
    event : str
        The column that says whether follow-up ended in the event.
    event_value : value or list of values, optional
        What marks an event. Needed unless the column leaves no doubt.
    start, end : str or list of str, optional
        Date columns, in place of ``time``. The time is then in days.
    dayfirst : bool, optional
        Whether 01/02/2024 is in February. Needed only if no date shows it.
    features : list of str, optional
        Use exactly these columns, even those that would be set aside.
    exclude : list of str, optional
        Never use these columns.
    cutoff : date, optional
        With ``start`` and ``end``, the day on which those with no end date, or a later one, are
        censored. Without ``event``, a date in the first ``end`` column is the event.
    subject : str, optional
        The id by which several rows are joined into one. Rows with no id stay apart.
    where : dict, optional
        Use only the rows in which each of these columns has this value, or one of a list.
    adjust_for : str or list of str, optional
        Look for what these columns do not explain. They are no features unless ``features``
        names them.
    entry : str, optional
        The column that says when a subject came under observation, on the clock of ``time``.
        With ``start`` and ``end`` it holds dates, or days since the start.
    competing : value or list of values, optional
        The codes in ``event`` that rule the event out.
    treatment : str, optional
        The column with the randomised arm.
    control, treated : value or list of values, optional
        The arms to compare. Needed unless the column leaves no doubt.
    time_unit : {"days", "weeks", "months", "years"}, optional
        The unit that ``time`` is in, if neither its name nor ``data.attrs`` says so.
    labels : dict, optional
        Readable names for columns, on top of those in ``data.attrs["labels"]``.
    """
    check_options(options)
    prepared = _prepare(data, y, options)
    if warn:
        warn_of(prepared.alerts, "Check how the data was read (see data_)")
    return prepared


def prepare_again(data: Any, y: Any, saved: DataInfo) -> Prepared:
    """A saved model's data, read as it was then: later columns and later guesses do not matter."""
    data = as_read_before(as_frame(data), saved.notes)
    options = saved.options | {"settled": True, "blank_censors": _blank_censors(saved)}
    numbers = set(saved.features) - set(saved.familiar.levels) if saved.familiar else set()
    prepared = _prepare(data, y, options, numbers)
    if prepared.info.features != saved.features:
        prepared = _prepare(
            data, y, options | {"features": saved.features, "exclude": None}, numbers
        )
    # A table's attrs are lost on the way through a file.
    info = replace(prepared.info, labels=saved.labels, time_unit=saved.time_unit)
    return replace(prepared, info=info)


def _blank_censors(fitted: DataInfo) -> bool:
    return bool(fitted.familiar and BLANK in fitted.familiar.event_codes)


def _prepare(data: Any, y: Any, options: dict[str, Any], numbers: Container[str] = ()) -> Prepared:
    frame, carried = take_labels(as_frame(data))
    labels = given_labels(frame, options.get("labels"))
    notes = Notes(alerts=list(frame.attrs.get(FILE_NOTES, ())))
    if isinstance(data, pd.DataFrame) and data.columns.has_duplicates:
        notes.alerts.append(repeated_names_note(frame.columns[data.columns.duplicated()]))
    outcome = _find_outcome(frame, y, options, notes, strict=True)
    check_enough(outcome)
    n_given_rows, frame = len(frame), outcome.frame
    notes.alerts += _odd_times(outcome)

    notes.alerts += adjusted_leaks(outcome)
    chosen = {
        key: require_names(frame, options[key])
        for key in ("features", "exclude")
        if options.get(key) is not None
    }
    review = Review(outcome, candidates(outcome, **chosen), numbers)
    used, values = review.select(notes, insist="features" in chosen)
    features = [column.name for column in used]
    if not used:
        reasons = some(f"{quoted(each.name)} ({each.reason})" for each in review.columns)
        raise DataError(
            f"No usable feature is left after setting aside {reasons}. At least one column that "
            "varies between subjects is needed; features= brings back ids and suspected leaks."
        )
    table = Table(tuple(column.feature for column in used), values, outcome.outcome)
    check_table(outcome, table, review.columns, notes)
    set_aside = {c.name: c.reason for c in review.columns if c.name not in table.positions}

    info = DataInfo(
        n_rows=int(table.outcome.usable.sum()),
        n_events=int(outcome.event.sum()),
        features=features,
        set_aside=set_aside,
        left_out=outcome.left_out,
        notes=notes.routine + notes.alerts,
        options=outcome.options | chosen | ({"labels": labels} if labels else {}),
        time_label=outcome.time_label,
        cause_specific=outcome.cause_specific,
        familiar=remember(
            used, values, sorted({k if k == BLANK else meaning(k) for k in outcome.censored})
        ),
        time_unit=outcome.time_unit,
        labels=carried | labels,
        arms=outcome.arms,
        doubts=doubts(used),
    )
    return Prepared(table, frame.copy(), info, n_given_rows, info.losses() + notes.alerts)


def read_outcome(
    data: Any, y: Any = None, fitted: DataInfo | None = None, /, **options: Any
) -> Outcome:
    """The outcome of ``read_cohort``."""
    return read_cohort(data, y, fitted, **options)[1]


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
    outcome = _find_outcome(frame, y, options, notes, strict=False)
    used = fitted.features if fitted else features
    notes.alerts += [conflict_alert(k, n) for k, n in outcome.conflicts.items() if k in used]
    warn_of(notes.alerts + _odd_times(outcome) + _new_event_codes(outcome, fitted))
    ours, theirs, found = fitted and fitted.time_unit, outcome.time_unit, outcome.outcome
    certain = outcome.options.keys() & {"time_unit", "start"}
    if not (certain and ours and theirs) or ours == theirs:
        return outcome.frame, found
    warn_of([f"Converted this cohort's times from {theirs} to {ours}."])
    factor = DAYS_PER[theirs] / DAYS_PER[ours]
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
    }
    changes: dict[str, Any] = {
        k: None for k in same & set(needless) if needless[k] or y is not None
    }
    if "event" in same:
        changes["blank_censors"] = _blank_censors(fitted)
    return changes


def _is(given: Any, fitted: Any) -> bool:
    return type(given) is type(fitted) and bool(given == fitted)


def _find_outcome(
    frame: pd.DataFrame, y: Any, options: dict[str, Any], notes: Notes, *, strict: bool
) -> OutcomeReading:
    try:
        return find_outcome(frame, y, options, notes, strict=strict)
    except (UnnamedOutcomeError, NoColumnError) as error:
        if turn := sideways_hint(frame):
            raise DataError(f"{error} {turn}") from None
        if isinstance(error, NoColumnError):
            raise
        likely = [endpoint.options for endpoint in propose(frame).endpoints[:3]]
        calls = (", ".join(f"{key}={value!r}" for key, value in each.items()) for each in likely)
        hint = f" Likely here: {'; or '.join(calls)}." if likely else ""
        raise DataError(f"{error}{hint}") from None


def _odd_times(outcome: OutcomeReading) -> list[str]:
    usable = ~np.isnan(outcome.time)
    if not usable.any():
        return []
    profile = profile_columns(outcome.time[:, None], usable)
    alerts = odd_value_notes([outcome.time_label], profile, np.array([True]))
    if (
        profile.distinct[0] > 2
        and "entry" not in outcome.options
        and is_calendar_year(outcome.time)
    ):
        alerts.append(
            f"{quoted(outcome.time_label)} looks like a calendar year, not a length of follow-up. "
            "If so, subtract the year in which follow-up began."
        )
    return alerts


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


def check_options(options: dict[str, Any]) -> None:
    """Refuse an option that ``prepare`` does not have."""
    for key in options:
        if key in _FILE_OPTIONS:
            raise DataError(
                f"There is no option {key}= here. Read the file first, with "
                f"sysurv_widget.read_table(path, {_FILE_OPTIONS[key]}=...), and pass the result."
            )
        if key not in OPTIONS:
            known = get_close_matches(key, OPTIONS, n=1) or OPTIONS
            raise DataError(f"There is no option {key}=. Use {'=, '.join(known)}=.")

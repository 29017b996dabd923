"""Signs of a design that the options do not name yet, each with the options that would."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import quoted
from sysurv_widget.core.table import Table
from sysurv_widget.reading import names
from sysurv_widget.reading.arms import arms_note, confounding_alerts, likely_control
from sysurv_widget.reading.cells import label_counts, read_labels, read_numbers
from sysurv_widget.reading.columns import IDENTIFIER, Column
from sysurv_widget.reading.dates import date_text, holds_dates, read_days
from sysurv_widget.reading.events import (
    as_typed,
    known_codes,
)
from sysurv_widget.reading.frames import require_names
from sysurv_widget.reading.info import Notes, Offer
from sysurv_widget.reading.leaks import LIKE_ENTRY
from sysurv_widget.reading.outcome import OutcomeReading
from sysurv_widget.reading.repeated_rows import find_repeats

_MOST_ARMS = 6
_NO_REAL_DATE = 47_000  # days from 1970: the placeholders begin with 2099


def check_table(outcome: OutcomeReading, table: Table, columns: list[Column], notes: Notes) -> None:
    """Look for repeated subjects, confounded arms, and columns that are an entry or an arm."""
    chosen = outcome.options
    if outcome.arms:
        notes.routine.append(arms_note(chosen["treatment"], outcome.arms, outcome.outcome))
        notes.alerts[:0] = confounding_alerts(chosen["treatment"], table)
    repeats = None if "subject" in chosen else find_repeats(outcome.frame, table, outcome.columns)
    if repeats:
        notes.alerts.insert(0, repeats.note)
    for column in columns:
        name = column.name
        if repeats and name == repeats.column and name not in table.positions:
            column.reason = f"{IDENTIFIER} that repeats"
        if "entry" not in chosen and _is_like_entry(column, outcome):
            reason = (
                f"{quoted(name)} looks like a time of entry. If so, pass entry={name!r}: without "
                "it, every subject is taken to be at risk from time 0."
            )
            notes.alerts.append(reason)
            notes.offer(name, reason, entry=name)
        if not chosen.keys() & {"treatment", "competing"} and _is_like_an_arm(column):
            _offer_arms(outcome.frame[name], notes)
    if repeats and repeats.column:
        notes.offers.insert(0, Offer({"subject": repeats.column}, repeats.column, repeats.note))


def _is_like_an_arm(column: Column) -> bool:
    spoken = names.words(column.name)
    labels = {names.words(label) for label in column.levels} - {"none"}
    named = names.ARM.search(spoken) and not names.BASELINE.search(spoken)
    return not column.reason and bool(named or any(map(names.CONTROL.fullmatch, labels)))


def _is_like_entry(column: Column, outcome: OutcomeReading) -> bool:
    """By its values alone, or by its name if few rows say otherwise."""
    if column.reason == LIKE_ENTRY:
        return True
    if column.levels or not names.ENTRY.search(names.words(column.name)):
        return False
    cells, usable = outcome.frame[column.name], outcome.outcome.usable
    if holds_dates(cells):
        return "start" in outcome.options
    entry, time = read_numbers(cells)[usable], outcome.time[usable]
    unlike = names.words(column.name).startswith("age") and np.mean(entry > 0.5 * time) < 0.9
    return bool(not unlike and np.mean(entry < time) > 0.8 and np.mean(entry > 0.1 * time) > 0.1)


def _offer_arms(cells: pd.Series, notes: Notes) -> None:
    name, counts = str(cells.name), known_codes(label_counts(read_labels(cells)))
    if not 2 <= len(counts) <= _MOST_ARMS or min(counts.values()) < 0.05 * len(cells):
        return
    control = likely_control(counts) or list(counts)[:1]
    reason = (
        f"If {quoted(name)} is a randomised arm, treatment={name!r} asks who responds unusually "
        "to it."
    )
    notes.routine.append(reason)
    for treated in (label for label in counts if label not in control):
        arms = {"control": as_typed(control), "treated": as_typed([treated])}
        notes.offer(f"{name}: {treated} against {control[0]}", reason, treatment=name, **arms)


def offer_cutoff(frame: pd.DataFrame, options: dict[str, Any], notes: Notes) -> None:
    if options.get("cutoff") is None and (cutoff := last_date(frame, options)):
        reason = "Some rows have no end date. A cutoff censors them; this is the data's last date."
        notes.offer(cutoff, reason, cutoff=cutoff)


def last_date(frame: pd.DataFrame, options: dict[str, Any]) -> str | None:
    """The last date in the start and end columns, if some rows have no end."""
    with suppress(DataError):
        starts, ends = (require_names(frame, options.get(key)) for key in ("start", "end"))
        if starts and ends:
            columns = [frame[name] for name in starts + ends]
            days = np.array(read_days(columns, options.get("dayfirst"), Notes(), open_ended=ends))
            days[days > _NO_REAL_DATE] = np.nan
            if np.isnan(days[len(starts) :]).all(axis=0).any() and not np.isnan(days).all():
                return date_text(np.nanmax(days))
    return None

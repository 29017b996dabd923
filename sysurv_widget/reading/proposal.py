"""Suggestions for the set-up panel. They are shown to the user, so they may be guesses."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.core.table import Kind, Table
from sysurv_widget.reading.checks.follow_up import is_calendar_year
from sysurv_widget.reading.checks.subjects import check_ids, is_id_name
from sysurv_widget.reading.design_offers import check_table, last_date, offer_cutoff
from sysurv_widget.reading.endpoints import Pairing, Pairings, event_score, time_score, title
from sysurv_widget.reading.feature_matrix import Review, candidates
from sysurv_widget.reading.files.frames import require_column
from sysurv_widget.reading.info import Notes, Offer
from sysurv_widget.reading.outcome.captions import take_labels
from sysurv_widget.reading.outcome.read_outcome import OutcomeReading, check_enough, find_outcome
from sysurv_widget.reading.rows.counts import life_table_columns
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import label_counts, read_labels, read_numbers
from sysurv_widget.reading.values.dates import holds_dates, holds_serials
from sysurv_widget.reading.values.events import (
    event_cells,
    guess_events,
    infer_events,
    known_codes,
)

_ROWS = 2000
_COLUMNS = 300
_MOST_CODES = 12
_MOST_ENDPOINTS = 8


@dataclass(frozen=True)
class EventValues:
    """An event column's labels with counts, and those that seem to mean an event."""

    counts: dict[str, int]
    events: list[str]
    guessed: bool


@dataclass(frozen=True)
class Endpoint:
    """One way to read the outcome, as options of ``prepare``. ``doubt`` says why it is a guess."""

    label: str
    options: dict[str, Any]
    doubt: str = ""

    @property
    def guessed(self) -> bool:
        return bool(self.doubt)


@dataclass(frozen=True)
class Proposal:
    """Endpoints, and the columns that could serve in one. The likeliest come first."""

    endpoints: list[Endpoint]
    time_columns: list[str]
    event_columns: list[str]
    date_columns: list[str]
    id_columns: list[str]


@dataclass(frozen=True)
class ColumnReview:
    """Whether a column is a feature by default, whether it can be made one, and why not."""

    name: str
    kind: Kind | None
    used: bool
    usable: bool
    reason: str


@dataclass(frozen=True, eq=False)
class Reviewed:
    """What ``prepare`` would make of a table: its outcome, its other columns, and its warnings."""

    outcome: OutcomeReading
    features: list[ColumnReview]
    alerts: list[str]
    offers: list[Offer]


def propose(frame: pd.DataFrame) -> Proposal:
    """Find the likely outcome columns of a frame from ``as_frame``."""
    frame = take_labels(frame)[0]
    sample = frame.iloc[:: len(frame) // _ROWS + 1]
    times, events, dates, ids = [], [], [], []
    for name in _worth_a_look(frame.columns.tolist()):
        if holds_dates(sample[name]) or _lost_its_format(sample[name]):
            dates.append(name)
            continue
        n_labels = len(read_labels(sample[name]).categories)
        numbers = read_numbers(sample[name])
        numbers = numbers[~np.isnan(numbers)]
        if len(np.unique(numbers)) > max(2, n_labels / 2) and np.mean(numbers >= 0) > 0.8:
            times += [] if is_calendar_year(numbers) else [name]
        if n_labels > 2 and (
            is_id_name(name) or (n_labels > _MOST_CODES and not (numbers % 1).any())
        ):
            ids.append(name)
        if 1 <= n_labels <= _MOST_CODES:
            events.append(name)
    times.sort(key=time_score, reverse=True)
    events.sort(key=event_score, reverse=True)
    ids.sort(key=is_id_name, reverse=True)

    pairings = Pairings(sample, [name for name in times if not is_id_name(name)], dates, events)
    endpoints = _life_tables(frame, times) + [
        _endpoint(frame, each, pairings) for each in pairings.likeliest(_MOST_ENDPOINTS)
    ]
    if not any(map(event_score, events)) and (cutoff := last_date(frame, pairings.span)):
        label = f"{title(pairings.span)}, or else to {cutoff}"
        doubt = "An end date was taken for the event, and the data's last date for the cutoff."
        endpoints.insert(0, Endpoint(label, pairings.span | {"cutoff": cutoff}, doubt))
    return Proposal(endpoints, times, events, dates, ids)


def event_values(frame: pd.DataFrame, column: str) -> EventValues:
    """The values of a possible event column, and the ones to tick."""
    counts = known_codes(label_counts(event_cells(require_column(frame, column))))
    try:
        return EventValues(counts, infer_events(column, counts), guessed=False)
    except DataError:
        return EventValues(counts, guess_events(column, counts), guessed=True)


def review(frame: pd.DataFrame, **options: Any) -> Reviewed:
    """Read the outcome as ``prepare`` would, and judge every other column against it."""
    return _review(frame, options, Notes())


def offers(frame: pd.DataFrame, **options: Any) -> list[Offer]:
    """What could be added to the options, even while they are refused or incomplete."""
    notes = Notes()
    try:
        return _review(frame, options, notes).offers
    except DataError:
        if options.get("subject") is None:
            with suppress(DataError):
                check_ids(frame, (), options, notes)
        offer_cutoff(frame, options, notes)
        return notes.offers


def _review(frame: pd.DataFrame, options: dict[str, Any], notes: Notes) -> Reviewed:
    outcome = find_outcome(take_labels(frame)[0], None, options, notes, strict=True)
    check_enough(outcome)
    offer_cutoff(outcome.frame, options, notes)
    reviewed = Review(outcome, candidates(outcome))
    features = [
        ColumnReview(
            column.name,
            column.kind if column.usable else None,
            not column.reason,
            column.usable,
            column.reason or column.flag,
        )
        for column in reviewed.columns
    ]
    used, values = reviewed.select(Notes(), insist=False)
    if used:
        table = Table(tuple(each.feature for each in used), values, outcome.outcome)
        check_table(outcome, table, reviewed.columns, notes)
    return Reviewed(outcome, features, notes.alerts, notes.offers)


def _lost_its_format(cells: pd.Series) -> bool:
    return bool(names.DATE.search(names.words(cells.name))) and holds_serials(cells)


def _worth_a_look(columns: list[str]) -> list[str]:
    """Of thousands of genes, only the columns at either end and those with a telling name."""
    edge = _COLUMNS // 2
    return [
        name
        for j, name in enumerate(columns)
        if min(j, len(columns) - 1 - j) < edge or time_score(name) > 0 or event_score(name) > 0
    ]


def _life_tables(frame: pd.DataFrame, times: list[str]) -> list[Endpoint]:
    """The numbers of events and of the censored at each time, if the table seems to hold them."""
    for event in (name for name in frame.columns if event_score(name) > 0):
        columns = life_table_columns(frame, event)
        clocks = [name for name in times if name not in columns and time_score(name) > 0]
        if columns and clocks and not names.LOSSES.search(names.words(event)):
            options = {"time": clocks[0], "event": event, "counts": columns}
            doubt = f"{listed(columns)} were taken for numbers of subjects, as in a life table."
            return [Endpoint(f"{clocks[0]}, with the counts in {event}", options, doubt)]
    return []


def _endpoint(frame: pd.DataFrame, pairing: Pairing, pairings: Pairings) -> Endpoint:
    event, doubts = pairing.event, [pairing.doubt]
    values, options = event_values(frame, event), pairing.timing | {"event": event}
    if values.guessed:
        doubts.append(f"The codes of {quoted(event)} do not say which one marks the event.")
        if labels := values.events or pairings.earlier_label(pairing):
            options["event_value"] = labels
    return Endpoint(f"{title(pairing.timing)}, with {event}", options, " ".join(doubts).strip())

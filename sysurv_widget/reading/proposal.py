"""Suggestions for the set-up panel. They are shown to the user, so they may be guesses."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.table import Kind, Table
from sysurv_widget.reading import names
from sysurv_widget.reading.association import repeats_time
from sysurv_widget.reading.captions import take_labels
from sysurv_widget.reading.cells import label_counts, read_labels, read_numbers
from sysurv_widget.reading.dates import holds_dates, holds_serials
from sysurv_widget.reading.events import (
    event_cells,
    guess_events,
    infer_events,
    known_codes,
)
from sysurv_widget.reading.features import Review, candidates
from sysurv_widget.reading.follow_up import is_calendar_year
from sysurv_widget.reading.frames import require_column
from sysurv_widget.reading.hints import check_table, last_date, offer_cutoff
from sysurv_widget.reading.info import Notes, Offer
from sysurv_widget.reading.outcome import OutcomeReading, check_enough, find_outcome
from sysurv_widget.reading.subjects import check_ids, is_id_name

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
    """One way to read the outcome, as options of ``prepare``."""

    label: str
    options: dict[str, Any]
    guessed: bool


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
    times.sort(key=_time_score, reverse=True)
    events.sort(key=_event_score, reverse=True)

    ids.sort(key=is_id_name, reverse=True)

    endpoints, span = [], _dates(sample, dates)
    for event in [name for name in events if _event_score(name) > 0][:_MOST_ENDPOINTS]:
        timing = _durations(sample, event, [name for name in times if name != event]) or span
        if timing:
            endpoints.append(_endpoint(frame, timing, event))
    if not endpoints and (cutoff := last_date(frame, span)):
        label = f"{_title(span)}, or else to {cutoff}"
        endpoints.append(Endpoint(label, span | {"cutoff": cutoff}, guessed=True))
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
                check_ids(frame, (), notes)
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
        if min(j, len(columns) - 1 - j) < edge or _time_score(name) > 0 or _event_score(name) > 0
    ]


def _time_score(name: str) -> float:
    spoken = names.words(name)
    outcome = names.CERTAIN_OUTCOME.search(spoken) or names.ENDPOINT.search(spoken)
    other = names.NOT_TIME.search(spoken) or names.BASELINE.search(spoken)
    calendar = "year of" in spoken or spoken == "year"
    exact = spoken in ("time", "t", "duration", "aval")
    return bool(names.TIME.search(spoken)) + bool(outcome) + 2 * exact - 2 * bool(other or calendar)


def _event_score(name: str) -> float:
    spoken = names.words(name)
    if spoken in ("event", "status", "e"):
        return 4
    if names.BASELINE.search(spoken):
        return 0
    if names.ENDPOINT.search(spoken) or names.CERTAIN_OUTCOME.search(spoken):
        overall = spoken.startswith(("os", "overall")) or "vital" in spoken
        is_status = "status" in spoken or not (names.TIME.search(spoken) or "cause" in spoken)
        return 2 + overall if is_status else 0
    # "ER status" and "marital status" are features.
    return bool(names.EVENT.search(spoken.replace(" status", ""))) * (1 + (" " not in spoken) / 2)


def _durations(sample: pd.DataFrame, event: str, times: list[str]) -> dict[str, Any]:
    """The time column that goes with an event column: OS_MONTHS for OS_STATUS."""
    own = set(names.words(event).split()) - {"status"}
    endpoint = names.ENDPOINT.findall(names.words(event))

    def fit(name: str) -> float:
        spoken = names.words(name)
        if endpoint and names.ENDPOINT.findall(spoken) not in ([], endpoint):
            return 0
        return _time_score(name) and _time_score(name) + 3 * len(own & set(spoken.split()))

    best = max(times, key=fit, default=None)
    if best is None or fit(best) <= 0:
        return {}
    spans = [name for name in times if "days to" in names.words(name)]
    to_death = [name for name in spans if "death" in name.lower()]
    to_last = [name for name in spans if "last" in name.lower()]
    if to_death and to_last and best in to_death + to_last:
        to_last.sort(key=lambda name: "follow" not in name.lower())
        return {"time": [to_death[0], to_last[0]]}
    if own & set(names.words(best).split()):
        return {"time": best}
    return {"time": _own_time(sample, event, best, [name for name in times if fit(name) > 0])}


def _own_time(sample: pd.DataFrame, event: str, best: str, times: list[str]) -> str:
    """Of several endpoints' times, the one that ends early only for those with this event.

    They all end on the same day for a subject who had no event. Death ends the longest.
    """
    read = {name: read_numbers(sample[name]) for name in times}
    family = [name for name in times if name == best or repeats_time(read[name], read[best])]
    *shorter, longest = sorted(family, key=lambda name: np.nanmean(read[name]))
    if names.FATAL.search(names.words(event)):
        return longest
    codes = read_labels(sample[event]).codes
    for name in shorter:
        early = codes[(read[name] < read[longest]) & (codes >= 0)]
        if len(early) and np.bincount(early).max() >= 0.9 * len(early):
            return name
    return longest


def _dates(sample: pd.DataFrame, dates: list[str]) -> dict[str, Any]:
    """Follow-up from the first date that is no birthday, to death or else the last contact."""
    dates = [name for name in dates if not names.BIRTH.search(names.words(name))]
    deaths = [name for name in dates if names.DEATH.search(names.words(name))]
    lasts = [name for name in dates if names.LAST.search(names.words(name)) and name not in deaths]
    ends = deaths[:1] + lasts[:1] or sorted(dates, key=lambda name: -sample[name].count())[-1:]
    starts = [name for name in dates if name not in deaths + lasts + ends]
    return {"start": starts[0], "end": ends if len(ends) > 1 else ends[0]} if starts else {}


def _endpoint(frame: pd.DataFrame, timing: dict[str, Any], event: str) -> Endpoint:
    values = event_values(frame, event)
    options = timing | {"event": event}
    if values.guessed and values.events:
        options["event_value"] = values.events
    return Endpoint(f"{_title(timing)}, with {event}", options, values.guessed)


def _title(timing: dict[str, Any]) -> str:
    parts = (part if isinstance(part, str) else " or ".join(part) for part in timing.values())
    return " to ".join(parts)

"""Suggestions for the set-up panel. They are shown to the user, so they may be guesses."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.table import Kind
from sysurv_widget.reading import names
from sysurv_widget.reading.cells import label_counts, read_labels, read_numbers
from sysurv_widget.reading.dates import holds_dates
from sysurv_widget.reading.events import guess_events, infer_events, known_codes
from sysurv_widget.reading.features import Review, candidates
from sysurv_widget.reading.frames import require_column
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.outcome import check_enough, find_outcome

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


@dataclass(frozen=True)
class ColumnReview:
    """Whether a column is a feature by default, whether it can be made one, and why not."""

    name: str
    kind: Kind | None
    used: bool
    usable: bool
    reason: str


def propose(frame: pd.DataFrame) -> Proposal:
    """Find the likely outcome columns of a frame from ``as_frame``."""
    sample = frame.iloc[:: len(frame) // _ROWS + 1]
    times, events, dates = [], [], []
    for name in _worth_a_look(frame.columns.tolist()):
        if holds_dates(sample[name]):
            dates.append(name)
            continue
        n_labels = len(read_labels(sample[name]).categories)
        numbers = read_numbers(sample[name])
        numbers = numbers[~np.isnan(numbers)]
        if len(np.unique(numbers)) > max(2, n_labels / 2) and np.mean(numbers >= 0) > 0.8:
            times.append(name)
        if 1 <= n_labels <= _MOST_CODES:
            events.append(name)
    times.sort(key=_time_score, reverse=True)
    events.sort(key=_event_score, reverse=True)

    endpoints = []
    for event in [name for name in events if _event_score(name) > 0][:_MOST_ENDPOINTS]:
        timing = _durations(event, [name for name in times if name != event]) or _dates(dates)
        if timing:
            endpoints.append(_endpoint(frame, timing, event))
    return Proposal(endpoints, times, events, dates)


def event_values(frame: pd.DataFrame, column: str) -> EventValues:
    """The values of a possible event column, and the ones to tick."""
    counts = known_codes(label_counts(read_labels(require_column(frame, column))))
    try:
        return EventValues(counts, infer_events(column, counts), guessed=False)
    except DataError:
        return EventValues(counts, guess_events(column, counts), guessed=True)


def review_features(frame: pd.DataFrame, **outcome_options: Any) -> list[ColumnReview]:
    """What ``prepare`` would make of each column that is not part of the outcome."""
    outcome = find_outcome(frame, None, outcome_options, Notes(), strict=True)
    check_enough(outcome)
    return [
        ColumnReview(
            column.name,
            column.kind if column.usable else None,
            not column.reason,
            column.usable,
            column.reason or column.flag,
        )
        for column in Review(frame, candidates(frame, outcome), outcome).columns
    ]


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


def _durations(event: str, times: list[str]) -> dict[str, Any]:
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
    return {"time": best}


def _dates(dates: list[str]) -> dict[str, Any]:
    """Follow-up from the first date that is no birthday, to death or else the last contact."""
    dates = [name for name in dates if not names.BIRTH.search(names.words(name))]
    deaths = [name for name in dates if names.DEATH.search(names.words(name))]
    lasts = [name for name in dates if names.LAST.search(names.words(name)) and name not in deaths]
    ends = deaths[:1] + lasts[:1] or dates[-1:]
    starts = [name for name in dates if name not in deaths + lasts + ends]
    return {"start": starts[0], "end": ends if len(ends) > 1 else ends[0]} if starts else {}


def _endpoint(frame: pd.DataFrame, timing: dict[str, Any], event: str) -> Endpoint:
    values = event_values(frame, event)
    options = timing | {"event": event}
    if values.guessed and values.events:
        options["event_value"] = values.events
    parts = (part if isinstance(part, str) else " or ".join(part) for part in timing.values())
    return Endpoint(f"{' to '.join(parts)}, with {event}", options, values.guessed)

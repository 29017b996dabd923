"""The choices made in the set-up panel for one table, as plain Python."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import format_call
from sysurv_widget.reading.files.frames import require_names
from sysurv_widget.reading.files.transposed import sideways_hint
from sysurv_widget.reading.info import Offer
from sysurv_widget.reading.outcome.captions import take_labels
from sysurv_widget.reading.outcome.read_outcome import OutcomeReading
from sysurv_widget.reading.proposal import (
    ColumnReview,
    Endpoint,
    event_values,
    offers,
    propose,
    review,
)
from sysurv_widget.reading.values.events import event_labels
from sysurv_widget.widget.setup.design import DESIGN_OPTIONS, DesignChoices, as_in_column
from sysurv_widget.widget.setup.source import Source

_GUESSED = "The data does not say which value is the event. Check the tick."


class Choices:
    """Starts from the best proposal, and from what ``params`` of `explore` settle already.

    ``columns`` holds, for "time" or else for "start" and "end", a column and its fallbacks.
    ``ticks`` holds the user's word on features; the rest follow the review of the data.
    ``doubt`` says what was guessed about the outcome, until the user confirms or changes it.
    Choices that are ``settled`` have been started with already, so nothing more is proposed.
    """

    def __init__(self, source: Source, params: dict[str, Any], *, settled: bool = False) -> None:
        self.source, self.params = source, source.design | params
        self.frame, self.labels = take_labels(source.frame)
        self.design = DesignChoices(self.frame)
        self.proposal = propose(self.frame)
        self.dayfirst: bool | None = self.params.pop("dayfirst", None)
        self.ticks: dict[str, bool] = {}
        if (features := self.params.pop("features", None)) is not None:
            self.ticks = dict.fromkeys(self.frame.columns, False)
            self.ticks |= dict.fromkeys(require_names(self.frame, features), True)
        excluded = require_names(self.frame, self.params.pop("exclude", None))
        self.ticks |= dict.fromkeys(excluded, False)
        self.columns: dict[str, list[str]] = {"time": []}
        self.event = ""
        self.set_event("")
        if self.proposal.endpoints and not settled:
            self._use_columns_of(self.proposal.endpoints[0])
        self._use_named_columns()
        if labels := event_labels(self.params.pop("event_value", None)):
            self.events = [
                label for label in self.values if label in as_in_column(labels, self.values)
            ]
            self.doubt *= not self.events
        given = [name for name in DESIGN_OPTIONS if name in self.params]
        self.set_design(**{name: self.params.pop(name) for name in given})
        self.review()
        if not settled:
            self._join_repeated_rows()

    def _join_repeated_rows(self) -> None:
        """An id that repeats is taken for the subject's, unless that leads nowhere.

        Visits are left alone, as what is used of them is the user's decision.
        """
        offered = [each.options for each in self.offers]
        if any("measured_at" in each for each in offered):
            return
        ids = [each["subject"] for each in offered if each.get("subject")]
        if ids and not self._unanswered() and not self.design.open_arm:
            self.set_design(subject=ids[0])
            self.review()
            if self.outcome is None and not any("where" in each.options for each in self.offers):
                self.set_design(subject=None)
                self.review()

    def _use_named_columns(self) -> None:
        """Outcome columns given to `explore` before there was a table, if this one has them."""
        given = {role: self.params.pop(role, None) for role in ("time", "start", "end", "event")}
        with suppress(SysurvError):
            named = {role: require_names(self.frame, names) for role, names in given.items()}
            if named["start"] or named["end"]:
                self.columns = {"start": named["start"], "end": named["end"]}
            elif named["time"]:
                self.columns = {"time": named["time"]}
                self.set_design(cutoff=None)
            if named["event"]:
                self.set_event(named["event"][0])

    def use_endpoint(self, place: int) -> None:
        endpoint = self.proposal.endpoints[place]
        self._use_columns_of(endpoint)
        if "counts" in endpoint.options:
            self.set_design(counts=endpoint.options["counts"])

    def _use_columns_of(self, endpoint: Endpoint) -> None:
        options = endpoint.options
        roles = [role for role in ("time", "start", "end") if role in options]
        self.columns = {role: require_names(self.frame, options[role]) for role in roles}
        self.set_event(options.get("event", ""))
        self.set_design(cutoff=options.get("cutoff"), time_unit=None)
        if labels := event_labels(options.get("event_value")):
            self.events = as_in_column(labels, self.values)
        if endpoint.guessed and "counts" not in options:
            self.doubt = endpoint.doubt + " Check the tick." * self.guessed

    def use_dates(self, on: bool) -> None:
        dates, times = self.proposal.date_columns, self.proposal.time_columns
        self.columns = {"start": dates[:1], "end": dates[1:2]} if on else {"time": times[:1]}
        self.set_design(cutoff=None, time_unit=None)

    def set_columns(self, role: str, names: list[str]) -> None:
        if names[:1] != self.columns.get(role, [])[:1]:  # A unit belongs to its column.
            self.set_design(time_unit=None)
        self.columns[role] = list(dict.fromkeys(filter(None, names)))
        if self.doubt:  # Only a guess at the event's value outlasts the user's choice of a time.
            self.doubt = _GUESSED * self.guessed

    def set_dayfirst(self, dayfirst: bool | None) -> None:
        self.dayfirst = dayfirst

    def set_event(self, name: str) -> None:
        if self.is_life_table:
            self.design.update(counts=None)
        self.event, self.values, self.guessed = name, {}, False
        self._proposed_events: list[str] = []
        if name:
            found = event_values(self.frame, name)
            self.values, self.guessed = found.counts, found.guessed
            self._proposed_events = found.events
        self.events = self._proposed_events
        self.doubt = _GUESSED * (self.guessed and bool(self.events))
        self.design.update(competing=None)

    def tick_event(self, label: str, on: bool) -> None:
        ticked = {*self.events, label} if on else {*self.events} - {label}
        self.events, self.doubt = [each for each in self.values if each in ticked], ""
        competing = self.design.options.get("competing", [])
        self.design.update(competing=[each for each in competing if each not in ticked])

    def confirm_event(self) -> None:
        self.doubt = ""

    def set_design(self, **changes: Any) -> None:
        self.design.update(**changes)
        self.design.update(
            competing=as_in_column(self.design.options.get("competing", []), self.values)
        )

    def set_holdout(self, share: float | None) -> None:
        self.params.pop("holdout", None)
        self.params |= {"holdout": share} if share else {}

    def tick_features(self, names: list[str], on: bool | None) -> None:
        """None puts them back as proposed."""
        for name in names:
            if on is None:
                self.ticks.pop(name, None)
            else:
                self.ticks[name] = on

    def review(self) -> None:
        """Read the outcome as it is chosen now, and judge the other columns against it."""
        self.outcome: OutcomeReading | None = None
        self.features: list[ColumnReview] = []
        self.alerts: list[str] = []
        options = self._outcome_options()
        self._outcome_problem = self._unanswered()
        try:
            found = None if self._outcome_problem else review(self.frame, **options)
        except SysurvError as error:
            found, self._outcome_problem = None, str(error)
        self.offers: list[Offer] = [
            *self._life_table_offers(),
            *(found.offers if found else offers(self.frame, **options)),
        ]
        if found:
            self.outcome, self.features, self.alerts = found.outcome, found.features, found.alerts
        elif len(subsets := [each for each in self.offers if "where" in each.options]) > 1:
            self._outcome_problem = f"{subsets[0].reason} Choose below what to do."

    def _life_table_offers(self) -> list[Offer]:
        """An endpoint that reads the event column as numbers of subjects, until it is taken."""
        return [
            Offer(
                {"counts": each.options["counts"]}, each.label, each.doubt, "Read as a life table"
            )
            for each in self.proposal.endpoints
            if self.event in each.options.get("counts", ()) and not self.is_life_table
        ]

    @property
    def is_life_table(self) -> bool:
        """Whether the event column counts the events in each row, and so has no codes."""
        return self.event in self.design.options.get("counts", ())

    @property
    def is_unreadable(self) -> bool:
        """Whether the reader refuses the table, although every question has an answer."""
        return self.outcome is None and not self._unanswered()

    def is_ticked(self, feature: ColumnReview) -> bool:
        return feature.usable and self.ticks.get(feature.name, feature.used)

    @property
    def problem(self) -> str:
        """What stands in the way of starting, if anything."""
        if self._outcome_problem:
            return self._outcome_problem
        if self.design.open_arm:
            return f"Choose the {self.design.open_arm} arm."
        return "" if any(map(self.is_ticked, self.features)) else "Tick at least one feature."

    def options(self) -> dict[str, Any]:
        """The fewest keywords of `explore` that make these choices."""
        if self.outcome is None or self.problem:
            raise SysurvError(self.problem)
        ticked = [each.name for each in self.features if self.is_ticked(each)]
        unticked = [each.name for each in self.features if each.used and not self.is_ticked(each)]
        insisted = any(self.is_ticked(each) and not each.used for each in self.features)
        if insisted or len(ticked) < len(unticked):
            return self.outcome.options | {"features": ticked} | self.params
        return self.outcome.options | ({"exclude": unticked} if unticked else {}) | self.params

    def call(self) -> str:
        """Code that skips the panel next time."""
        imports = ", ".join(sorted(["explore", *self.source.imports]))
        call = format_call("explorer = explore", self.source.expression, **self.options())
        return f"from sysurv_widget import {imports}\n{call}\nexplorer"

    def _unanswered(self) -> str:
        if not all(self.columns.values()):
            question = "Choose the column that says how long each subject was followed."
            return sideways_hint(self.frame) or question
        if self.event and not self.events and not self.is_life_table:
            return "Tick the value that means that the event happened."
        if not self.event and "cutoff" not in self.design.options:
            otherwise = (
                "If the end date is the event, give a cutoff for those who have none."
                if "start" in self.columns
                else "If it happened to everyone, add a column of ones to the table."
            )
            return f"Choose the column that says whether the event happened. {otherwise}"
        return ""

    def _outcome_options(self) -> dict[str, Any]:
        options: dict[str, Any] = {**self.columns, "event": self.event or None}
        has_codes = not self.is_life_table
        if has_codes and (self.guessed or set(self.events) != set(self._proposed_events)):
            options["event_value"] = self.events or None
        if "start" in self.columns:
            options["dayfirst"] = self.dayfirst
        return options | self.design.settled

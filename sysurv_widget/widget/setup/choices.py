"""The choices made in the set-up panel for one table, as plain Python."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import format_call
from sysurv_widget.reading.events import event_labels
from sysurv_widget.reading.frames import require_names
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.outcome import OutcomeReading, find_outcome
from sysurv_widget.reading.proposal import ColumnReview, event_values, propose, review_features
from sysurv_widget.widget.setup.source import Source


class Choices:
    """Starts from the best proposal, and from what ``params`` of `explore` settle already.

    ``columns`` holds, for "time" or else for "start" and "end", a column and its fallbacks.
    ``ticks`` holds the user's word on features; the rest follow the review of the data.
    """

    def __init__(self, source: Source, params: dict[str, Any]) -> None:
        self.source, self.frame, self.params = source, source.frame, dict(params)
        self.proposal = propose(self.frame)
        self.dayfirst: bool | None = self.params.pop("dayfirst", None)
        self.ticks: dict[str, bool] = {}
        if (features := self.params.pop("features", None)) is not None:
            self.ticks = dict.fromkeys(self.frame.columns, False)
            self.ticks |= dict.fromkeys(require_names(self.frame, features), True)
        excluded = require_names(self.frame, self.params.pop("exclude", None))
        self.ticks |= dict.fromkeys(excluded, False)
        self.columns: dict[str, list[str]] = {"time": []}
        self.set_event("")
        if self.proposal.endpoints:
            self.use_endpoint(0)
        self._use_named_columns()
        if labels := event_labels(self.params.pop("event_value", None)):
            self.events = [label for label in self.values if label in labels]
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
            if named["event"]:
                self.set_event(named["event"][0])

    def use_endpoint(self, place: int) -> None:
        options = self.proposal.endpoints[place].options
        roles = [role for role in ("time", "start", "end") if role in options]
        self.columns = {role: require_names(self.frame, options[role]) for role in roles}
        self.set_event(options["event"])

    def use_dates(self, on: bool) -> None:
        dates, times = self.proposal.date_columns, self.proposal.time_columns
        self.columns = {"start": dates[:1], "end": dates[1:2]} if on else {"time": times[:1]}

    def set_columns(self, role: str, names: list[str]) -> None:
        self.columns[role] = list(dict.fromkeys(filter(None, names)))

    def set_dayfirst(self, dayfirst: bool | None) -> None:
        self.dayfirst = dayfirst

    def set_event(self, name: str) -> None:
        self.event, self.values, self.guessed = name, {}, False
        self._proposed_events: list[str] = []
        if name:
            found = event_values(self.frame, name)
            self.values, self.guessed = found.counts, found.guessed
            self._proposed_events = found.events
        self.events = self._proposed_events

    def tick_event(self, label: str, on: bool) -> None:
        ticked = {*self.events, label} if on else {*self.events} - {label}
        self.events = [each for each in self.values if each in ticked]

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
        self._outcome_problem = self._unanswered()
        if self._outcome_problem:
            return
        options, notes = self._outcome_options(), Notes()
        try:
            self.features = review_features(self.frame, **options)
            self.outcome = find_outcome(self.frame, None, options, notes, strict=True)
            self.alerts = notes.alerts
        except SysurvError as error:
            hint = "Choose a date order below. " if "dayfirst=" in str(error) else ""
            self._outcome_problem = f"{hint}{error}"

    def is_ticked(self, feature: ColumnReview) -> bool:
        return feature.usable and self.ticks.get(feature.name, feature.used)

    @property
    def problem(self) -> str:
        """What stands in the way of starting, if anything."""
        if self._outcome_problem or any(map(self.is_ticked, self.features)):
            return self._outcome_problem
        return "Tick at least one feature."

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
            return "Choose the column that says how long each subject was followed."
        if not self.event:
            return (
                "Choose the column that says whether the event happened. If it happened to "
                "everyone, add a column of ones to the table."
            )
        return "" if self.events else "Tick the value that means that the event happened."

    def _outcome_options(self) -> dict[str, Any]:
        options: dict[str, Any] = {**self.columns, "event": self.event}
        if self.guessed or set(self.events) != set(self._proposed_events):
            options["event_value"] = self.events
        if "start" in self.columns:
            options["dayfirst"] = self.dayfirst
        return options

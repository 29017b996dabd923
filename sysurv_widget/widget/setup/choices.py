"""The choices made in the set-up panel for one table, as plain Python."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import format_call
from sysurv_widget.reading.captions import take_labels
from sysurv_widget.reading.events import event_labels
from sysurv_widget.reading.frames import require_names
from sysurv_widget.reading.info import Offer
from sysurv_widget.reading.outcome import OutcomeReading
from sysurv_widget.reading.proposal import ColumnReview, event_values, offers, propose, review
from sysurv_widget.reading.sideways import sideways_hint
from sysurv_widget.widget.setup.design import OPTIONS, Design, as_in_column
from sysurv_widget.widget.setup.source import Source

# A word in the refusal of `fit` -> what that asks for in the panel.
_ASKS = {
    "dayfirst=": "Choose a date order below.",
    "subject=": "Choose the subjects' id under Study design.",
}


class Choices:
    """Starts from the best proposal, and from what ``params`` of `explore` settle already.

    ``columns`` holds, for "time" or else for "start" and "end", a column and its fallbacks.
    ``ticks`` holds the user's word on features; the rest follow the review of the data.
    """

    def __init__(self, source: Source, params: dict[str, Any]) -> None:
        self.source, self.params = source, source.design | params
        self.frame, self.labels = take_labels(source.frame)
        self.design = Design(self.frame)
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
            self.events = [
                label for label in self.values if label in as_in_column(labels, self.values)
            ]
        self.told = bool(labels and self.events)  # which value is the event
        self.set_design(**{name: self.params.pop(name) for name in OPTIONS if name in self.params})
        self.review()
        self._join_repeated_rows()

    def _join_repeated_rows(self) -> None:
        """An id that repeats is taken for the subject's, unless that leads nowhere."""
        ids = [each.options["subject"] for each in self.offers if "subject" in each.options]
        if ids and not self._unanswered():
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
        options = self.proposal.endpoints[place].options
        roles = [role for role in ("time", "start", "end") if role in options]
        self.columns = {role: require_names(self.frame, options[role]) for role in roles}
        self.set_event(options.get("event", ""))
        self.set_design(cutoff=options.get("cutoff"), time_unit=None)

    def use_dates(self, on: bool) -> None:
        dates, times = self.proposal.date_columns, self.proposal.time_columns
        self.columns = {"start": dates[:1], "end": dates[1:2]} if on else {"time": times[:1]}
        self.set_design(cutoff=None, time_unit=None)

    def set_columns(self, role: str, names: list[str]) -> None:
        self.columns[role] = list(dict.fromkeys(filter(None, names)))

    def set_dayfirst(self, dayfirst: bool | None) -> None:
        self.dayfirst = dayfirst

    def set_event(self, name: str) -> None:
        self.event, self.values, self.guessed = name, {}, False
        self.told = False
        self._proposed_events: list[str] = []
        if name:
            found = event_values(self.frame, name)
            self.values, self.guessed = found.counts, found.guessed
            self._proposed_events = found.events
        self.events = self._proposed_events
        self.design.update(competing=None)

    def tick_event(self, label: str, on: bool) -> None:
        ticked = {*self.events, label} if on else {*self.events} - {label}
        self.events = [each for each in self.values if each in ticked]
        competing = self.design.options.get("competing", [])
        self.design.update(competing=[each for each in competing if each not in ticked])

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
            asks = (f"{ask} " for word, ask in _ASKS.items() if word in str(error))
            found, self._outcome_problem = None, f"{next(asks, '')}{error}"
        self.offers: list[Offer] = found.offers if found else offers(self.frame, **options)
        if found:
            self.outcome, self.features, self.alerts = found.outcome, found.features, found.alerts
        elif choice := next((each for each in self.offers if "where" in each.options), None):
            self._outcome_problem = f"{choice.reason} Choose below which rows to use."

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
            question = "Choose the column that says how long each subject was followed."
            return sideways_hint(self.frame) or question
        if self.event and not self.events:
            return "Tick the value that means that the event happened."
        if not self.event and "cutoff" not in self.design.options:
            otherwise = (
                "If the end date is the event, give a cutoff for those who have none."
                if "start" in self.columns
                else "If it happened to everyone, add a column of ones to the table."
            )
            return f"Choose the column that says whether the event happened. {otherwise}"
        return self.design.unanswered

    def _outcome_options(self) -> dict[str, Any]:
        options: dict[str, Any] = {**self.columns, "event": self.event or None}
        if self.guessed or set(self.events) != set(self._proposed_events):
            options["event_value"] = self.events or None
        if "start" in self.columns:
            options["dayfirst"] = self.dayfirst
        return options | self.design.options

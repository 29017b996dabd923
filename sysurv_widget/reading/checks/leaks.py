"""Target leakage in a column: it gives the outcome away, and would make a true but useless rule.

A column is set aside only where no honest predictor, however strong, would look the same: it
restates the outcome, is cut off by it, or is low in all who leave early, censored or not. A column
that tells what such a one tells goes with it. A suspicious name lowers the evidence needed.

Subtler leaks matter only once they are in a rule, and ``cautions`` looks for them there. Add a
sign there, not another test here.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from enum import IntEnum

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import quoted
from sysurv_widget.reading.checks import association
from sysurv_widget.reading.checks.association import group, link, rank_link, usual_value_gap
from sysurv_widget.reading.features.column_kinds import Column
from sysurv_widget.reading.features.profile import blocks, ranks
from sysurv_widget.reading.values import names

LEAK = "gives the outcome away"
LIKE_ENTRY = "it is never after the follow-up time; it may be when observation began"
_SAMPLE_PER_SIDE = 5000
_MOST_ENDPOINTS = 12
_MOST_PAIRED = 300


class Suspicion(IntEnum):
    """How much a column's name sounds like an outcome."""

    NONE = 0
    POSSIBLE = 1
    LIKELY = 2
    CERTAIN = 3


def mark_leaks(columns: list[Column], values: Floats, outcome: Outcome) -> None:
    """Set a ``reason`` on the columns that leak, and a ``flag`` on those only named so."""
    sample = _Sample(columns, values, outcome, outcome.event)
    for block, part in sample.blocks():
        suspect = sample.screen(part)
        for j, column in enumerate(columns[block]):
            suspicion = _suspicion(column.name)
            if not column.reason and (suspect[j] or suspicion or len(column.levels) > 2):
                sample.judge(column, suspicion, part[:, j])
    sample.mark_exits_on_another_clock()
    _mark_endpoint_pairs(columns)
    done: set[int] = set()
    for _ in range(2):  # An endpoint's time leads to its status, and that to its details.
        leaks = [j for j, each in enumerate(columns) if each.reason.startswith(LEAK)]
        for j in [j for j in leaks if j not in done][:_MOST_ENDPOINTS]:
            done.add(j)
            for marked in sample.later_event(columns[j], values[sample.rows, j]):
                why = f"{LEAK}: it describes the same later event as {quoted(columns[j].name)}"
                sample.mark_followers(marked, why, least=0.8)


def mark_arm_copies(columns: list[Column], values: Floats, outcome: Outcome) -> None:
    """Set a ``reason`` on the columns that only say again who was treated."""
    assert outcome.arm is not None
    sample = _Sample(columns, values, outcome, outcome.arm)
    sample.mark_followers(outcome.arm[sample.rows], "it repeats the arm", least=0.95)


class _Sample:
    """Usable rows in order of time. Either side is thinned evenly, so that a rare one all stays."""

    def __init__(self, columns: list[Column], values: Floats, whole: Outcome, side: Mask) -> None:
        order = np.argsort(whole.time, kind="stable")[: np.count_nonzero(whole.usable)]
        weights = np.zeros(len(order))
        for rows in (np.flatnonzero(side[order]), np.flatnonzero(~side[order])):
            step = len(rows) // _SAMPLE_PER_SIDE + 1
            weights[rows[::step]] = step
        self.columns, self.values = columns, values
        self.rows, self.weights = order[weights > 0], weights[weights > 0]
        outcome = whole.take(self.rows)
        self.time, self.event, self.entry = outcome.time, outcome.event, outcome.entry
        self.duration = self.time if self.entry is None else self.time - self.entry
        self.ended = self.event if outcome.competing is None else self.event | outcome.competing
        # The more columns there are, the likelier that one matches by chance.
        self.enough = 5 + math.log(len(columns))
        self.enough_z = math.sqrt(2 * self.enough)

    def blocks(self) -> Iterator[tuple[slice, Floats]]:
        for block in blocks(len(self.rows), len(self.columns)):
            yield block, self.values[self.rows, block]

    def screen(self, values: Floats) -> Mask:
        """Cheaply, the columns that deserve a closer look."""
        time, half = self.time[:, None], len(self.time) // 2
        early, late = values[:half], values[half : 2 * half]
        rises, falls = (late > early).sum(axis=0), (late < early).sum(axis=0)
        suspect = np.abs(rises - falls) > 0.7 * (rises + falls)
        suspect |= rises - falls > self.enough_z * np.sqrt(rises + falls)
        suspect |= (values == time).mean(axis=0) > 0.2
        within, past = (values <= time) & (values > 0.7 * time), values > time
        suspect |= within.sum(axis=0) >= 6 + 10 * past.sum(axis=0)
        rarer = max(min(self.ended.sum(), (~self.ended).sum()), 1)
        least = min(max(0.25, 1.5 / math.sqrt(rarer)), 0.7)
        suspect |= usual_value_gap(values, self.ended) > least
        if self.ended is not self.event:
            suspect |= usual_value_gap(values, self.event) > 0.7
        if self.entry is not None:
            suspect |= np.abs(association.correlations(values, self.duration)) > 0.8
        return np.asarray(suspect | self._only_among(values, self.ended))

    def judge(self, column: Column, suspicion: Suspicion, x: Floats) -> None:
        time, event, groups = self.time, self.event, group(x, bool(column.levels))
        explained, evidence = max(link(groups, event), link(groups, self.ended))
        if evidence <= self.enough:
            explained = 0.0
        # On a clock such as age, what was known at entry moves with the time too.
        at_entry = self.entry is not None and rank_link(x, self.entry) > rank_link(x, time) > 0.5
        numeric = column.kind == "numeric" and not at_entry
        ranked = column.kind != "categorical" and not at_entry
        overall = abs(rank_link(x, time)) if ranked else 0.0
        only_events, no_events = association.pure_groups(groups, self.ended, self.enough + 3)

        if explained >= 0.95:
            reason = "its values or gaps tell who had the event"
        elif ranked and (self._in_step(x, time) or self._in_step(x, self.duration)):
            reason = "it moves in step with the follow-up time"
        elif numeric and association.repeats_time(x, time):
            reason = "in many rows it equals the follow-up time"
        elif self._only_among(x[:, None], self.ended)[0]:
            reason = "it is recorded only for those who had the event"
        elif no_events.any() and self._at_any_time(only_events):
            reason = "one of its values occurs only with the event, and another only without it"
        elif numeric and self._is_bounded(x):
            # Everyone has an entry, and unlike a stay it is not cut short by the end of follow-up.
            if self.entry is None and suspicion < Suspicion.LIKELY and np.mean(x < time) > 0.97:
                column.reason = LIKE_ENTRY
                return
            reason = "it is a time that is never after the follow-up time"
        elif numeric and self._is_running_total(x):
            reason = "it is a total that grows with follow-up"
        elif suspicion is Suspicion.CERTAIN:
            reason = "it is named like an outcome"
        elif (
            suspicion is Suspicion.LIKELY
            and (explained > 0.3 or overall > 0.5 or only_events.any() or no_events.any())
        ) or (suspicion is Suspicion.POSSIBLE and (explained > 0.7 or overall > 0.9)):
            reason = "it is named like an outcome, and follows this one"
        else:
            column.flag = "is named like an outcome" if suspicion is Suspicion.LIKELY else ""
            return
        column.reason = f"{LEAK}: {reason}"

    def mark_exits_on_another_clock(self) -> None:
        """Set aside a number that is another one plus the follow-up, as the age at exit is."""
        numbers = [j for j, each in enumerate(self.columns) if each.kind == "numeric"]
        numbers = [j for j in numbers if not self.columns[j].reason][:_MOST_PAIRED]
        values = self.values[np.ix_(self.rows, np.array(numbers, dtype=np.intp))]
        for later, earlier in association.differences_like(values, self.duration):
            column, other = (self.columns[numbers[j]] for j in (later, earlier))
            gap = values[:, later] - values[:, earlier]
            if not other.reason and self._in_step(gap, self.duration, least=0.95):
                column.flag = ""
                column.reason = f"{LEAK}: it is {quoted(other.name)} plus the follow-up time"

    def later_event(self, column: Column, x: Floats) -> list[Mask]:
        """Who had the event of which a leaking column is the status or the time."""
        known = ~np.isnan(x)
        if len(np.unique(x[known])) == 2:
            marks = [x == np.nanmax(x), x == np.nanmin(x)]
        elif column.kind == "numeric" and (
            association.repeats_time(x, self.time) or self._is_bounded(x)
        ):
            earlier = known & (x != self.time)
            marks = [earlier, earlier | self.event]
        else:
            marks = []
        # What follows this outcome has been judged already, and more strictly.
        return [each for each in marks if link(each.astype(np.intp), self.event).explained < 0.9]

    def mark_followers(self, marked: Mask, reason: str, least: float) -> None:
        """Set aside the columns that tell who is marked, or are recorded only for those."""
        for block, part in self.blocks():
            suspect, details = usual_value_gap(part, marked) > 0.6, self._only_among(part, marked)
            for j, column in enumerate(self.columns[block]):
                if column.reason or not (suspect[j] or details[j] or len(column.levels) > 2):
                    continue
                groups = group(part[:, j], bool(column.levels))
                explained, evidence = link(groups, marked)
                tells = explained >= least and explained > link(groups, self.event).explained
                if details[j] or (tells and evidence > self.enough):
                    column.reason, column.flag = reason, ""

    def _only_among(self, values: Floats, marked: Mask) -> Mask:
        """The columns that are blank for all but the marked, which chance cannot explain."""
        present = ~np.isnan(values)
        inside, outside = present[marked].sum(axis=0), present[~marked].sum(axis=0)
        surprise = -inside * math.log(max(marked.mean(), 1e-9))
        return np.asarray(surprise > self.enough + 5 + 40 * outside)

    def _is_bounded(self, x: Floats) -> bool:
        known_at_entry = self.entry is not None and np.mean(x > self.entry) < 0.05
        return not known_at_entry and association.bounded_by_time(x, self.time, self.enough + 3)

    def _in_step(self, x: Floats, time: Floats, least: float = 0.99) -> bool:
        """Among the events too: the date of entry alone fixes when the others are censored."""
        return all(abs(rank_link(x[rows], time[rows])) >= least for rows in (..., self.event))

    def _at_any_time(self, marked: Mask) -> bool:
        """Whether these events come as late as others. A risk that spares nobody strikes early."""
        places = np.flatnonzero(marked[self.ended])
        return bool(len(places) and places.mean() > 0.35 * self.ended.sum())

    def _is_running_total(self, x: Floats) -> bool:
        """A total grows with time, and is low in all who leave early, censored or not."""
        if association.growth(x, self.time) <= 0.5 or len(np.unique(x[~np.isnan(x)])) < 5:
            return False
        moments, ranked = np.unique(self.time), ranks(x[:, None])[:, 0]
        exits = 2.0 * np.searchsorted(moments, self.time) + ~self.ended  # Events come first.
        entries = np.full(len(x), -1.0)
        if self.entry is not None:
            entries = 2.0 * np.searchsorted(moments, self.entry, side="right") - 0.5
        drifts = (
            association.drift(ranked, leaves, exits, entries, self.weights)
            for leaves in (self.event, ~self.ended)
        )
        return all(each.size < -0.5 and each.z < -self.enough_z for each in drifts)


def _mark_endpoint_pairs(columns: list[Column]) -> None:
    """PFI goes with PFI.time."""
    times = {
        names.endpoint_of(each.name): each.name
        for each in columns
        if each.reason.startswith(LEAK) and names.TIME.search(names.words(each.name))
    }
    for column in columns if times else ():
        endpoint = names.endpoint_of(column.name)
        if endpoint and endpoint in times and not column.reason and len(column.levels) in (2, 3):
            column.reason, column.flag = (
                f"{LEAK}: it is the status of {quoted(times[endpoint])}",
                "",
            )


def _suspicion(name: str) -> Suspicion:
    spoken = names.words(name)
    for level, pattern in (
        (Suspicion.NONE, names.BASELINE),
        (Suspicion.CERTAIN, names.CERTAIN_OUTCOME),
        (Suspicion.LIKELY, names.LIKELY_OUTCOME),
        (Suspicion.POSSIBLE, names.POSSIBLE_OUTCOME),
    ):
        if pattern.search(spoken):
            return level
    return Suspicion.NONE

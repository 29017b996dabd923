"""Columns that give the outcome away, and would make a subgroup that is true but useless.

The data alone convicts a column when it restates the outcome, is cut off by it, or is low in all
who leave early, censored or not. However strong, a predictor does none of these. A column that
tells what a convicted one tells goes with it. A suspicious name lowers the evidence needed.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import quoted
from sysurv_widget.reading import association, names
from sysurv_widget.reading.association import Drift, group, link, rank_link, usual_value_gap
from sysurv_widget.reading.columns import Column
from sysurv_widget.reading.profile import blocks, ranks

LEAK = "gives the outcome away"
LIKE_ENTRY = "it is never after the follow-up time; if it is when observation began, pass entry="
_SAMPLE_PER_SIDE = 5000
_MOST_ENDPOINTS = 12


def mark_leaks(columns: list[Column], values: Floats, outcome: Outcome) -> None:
    """Set a ``reason`` on the columns that leak, and a ``flag`` on those that may."""
    sample = _Sample(columns, values, outcome, outcome.event)
    for block, part in sample.blocks():
        suspect = sample.screen(part)
        for j, column in enumerate(columns[block]):
            suspicion = _suspicion(column.name)
            if not column.reason and (suspect[j] or suspicion or len(column.levels) > 2):
                sample.judge(column, suspicion, part[:, j], part)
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
        suspect |= within.sum(axis=0) >= 8 + 10 * past.sum(axis=0)
        rarer = max(min(self.ended.sum(), (~self.ended).sum()), 1)
        least = min(max(0.25, 1.5 / math.sqrt(rarer)), 0.7)
        suspect |= usual_value_gap(values, self.ended) > least
        if self.ended is not self.event:
            suspect |= usual_value_gap(values, self.event) > 0.7
        suspect |= self._only_among(values, self.ended)
        # Columns that hold one value in all the earliest events, and seldom elsewhere.
        first = values[self.event][: max(10, self.event.sum() // 20)]
        return suspect | ((first == first[0]).all(axis=0) & ((late == first[0]).mean(axis=0) < 0.3))

    def judge(self, column: Column, suspicion: int, x: Floats, others: Floats) -> None:
        time, event, groups = self.time, self.event, group(x, bool(column.levels))
        explained, evidence = max(link(groups, event), link(groups, self.ended))
        beyond_chance = evidence > self.enough
        # On a clock such as age, what was known at entry moves with the time too.
        at_entry = self.entry is not None and rank_link(x, self.entry) > rank_link(x, time) > 0.5
        numeric = column.kind == "numeric" and not at_entry
        overall = 0.0 if column.kind == "categorical" or at_entry else abs(rank_link(x, time))
        in_step = min(overall, abs(rank_link(x[event], time[event]))) if overall > 0.95 else 0.0
        early = association.early_group(groups, time, event)
        label = column.levels[early - 1] if early and column.levels else ""
        total = self._grows(x, others) if numeric else 0
        status = self._is_late_status(groups, suspicion) if beyond_chance else 0

        if explained >= 0.95 and beyond_chance:
            reason = "its values or gaps tell who had the event"
        elif in_step >= 0.99:
            reason = "it moves in step with the follow-up time"
        elif numeric and association.repeats_time(x, time):
            reason = "in many rows it equals the follow-up time"
        elif self._only_among(x[:, None], self.ended)[0]:
            reason = "it is recorded only for those who had the event"
        elif numeric and self._is_bounded(x):
            # A stay or a treatment is cut short by the end of follow-up, and an entry is not.
            if self.entry is None and suspicion < 2 and np.mean(x < time) > 0.97:
                column.reason = LIKE_ENTRY
                return
            reason = "it is a time that is never after the follow-up time"
        elif total == 2:
            reason = "it is a total that grows with follow-up"
        elif status == 2:
            reason = "like a status at the last visit, it tells how follow-up ended but not when"
        elif early is not None and (suspicion or _suspicion(label) > 1):
            reason = f"{quoted(label) if label else 'one value'} marks exactly the earliest events"
        elif suspicion == 3:
            reason = "it is named like an outcome"
        elif (suspicion == 2 and (evidence > 5 or overall > 0.5)) or (
            suspicion == 1 and ((explained > 0.7 and beyond_chance) or overall > 0.9)
        ):
            reason = "it is named like an outcome, and follows this one"
        else:
            doubts = {
                "is named like an outcome": suspicion == 2,
                "has a value that marks exactly the earliest events": early is not None,
                "grows with follow-up, as a running total does": total,
                "tells how follow-up ended more than when, as a later status does": status,
                "follows the outcome very closely": (explained >= 0.85 and beyond_chance)
                or in_step >= 0.97,
            }
            column.flag = next((doubt for doubt, holds in doubts.items() if holds), "")
            return
        column.reason = f"{LEAK}: {reason}"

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
        return not known_at_entry and association.bounded_by_time(x, self.time)

    def _drifts(self, x: Floats) -> tuple[Drift, Drift]:
        """How those with the event, and the censored, differ from all who are at risk with them."""
        moments = np.unique(self.time)
        exits = 2.0 * np.searchsorted(moments, self.time) + ~self.ended  # Events come first.
        entries = np.full(len(x), -1.0)
        if self.entry is not None:
            entries = 2.0 * np.searchsorted(moments, self.entry, side="right") - 0.5
        events, censored = (
            association.drift(x, leaves, exits, entries, self.weights)
            for leaves in (self.event, ~self.ended)
        )
        return events, censored

    def _grows(self, x: Floats, others: Floats) -> int:
        """2 for a running total and 1 for a doubt. A total is low in all who leave early."""
        power = association.growth(x[:, None], self.time)[0]
        if power < 0.3 or len(np.unique(x[~np.isnan(x)])) < 5:
            return 0
        events, censored = self._drifts(ranks(x[:, None])[:, 0])
        if events.z > -self.enough_z:
            return 0
        both = -max(events.size, censored.size) if censored.z < -self.enough_z else 0
        if both > 0.5 and power > 0.5:
            return 2
        if 0.8 < power < 1.2:
            rate = np.where(self.time > 0, x, np.nan) / np.maximum(self.time, 1e-9)
            near = others.T[:100]
            if any(rank_link(rate, each) > max(0.9, rank_link(x, each) + 0.1) for each in near):
                return 2
        # With next to no censoring to go by, only its pace tells a total from a predictor.
        unchecked = np.mean(~self.ended & (self.time < self.time[-1])) < 0.05
        return int(both > 0.25 or (unchecked and 0.8 < power < 1.2))

    def _is_late_status(self, groups: Ints, suspicion: int) -> int:
        """2 for a status at the last visit and 1 for a doubt.

        Whenever they leave, those with the event have it and the censored lack it. A calendar
        year foretells censoring too, but also tells the early censored from the late. Where
        censoring is a discharge, illness on admission looks just the same: so the name decides.
        """
        ended, time = self.ended, self.time
        if min(ended.sum(), (~ended).sum()) < 10:
            return 0
        risky = np.bincount(groups, ended) > ended.mean() * np.bincount(groups)
        x = risky[groups].astype(float)
        gap = x[ended].mean() - x[~ended].mean()
        if gap < 0.3:
            return 0
        censored = self._drifts(x)[1]
        timing = max(abs(rank_link(x[side], time[side])) for side in (ended, ~ended))
        if censored.z > 1 - self.enough_z or timing > 0.25:
            return 0
        return 2 if suspicion and gap >= 0.4 else 1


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


def _suspicion(name: str) -> int:
    """From 0, an ordinary name, to 3, the name of an outcome."""
    spoken = names.words(name)
    for level, pattern in enumerate(
        (names.CERTAIN_OUTCOME, names.LIKELY_OUTCOME, names.POSSIBLE_OUTCOME)
    ):
        if pattern.search(spoken):
            return 0 if names.BASELINE.search(spoken) else 3 - level
    return 0

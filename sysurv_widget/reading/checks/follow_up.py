"""Signs that follow-up times, though readable, are not the ones that the user means."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import counted, listed, quoted, some, tallied
from sysurv_widget.reading.info import Notes, Offer
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import read_labels, read_numbers
from sysurv_widget.reading.values.dates import (
    date_text,
    holds_dates,
    holds_serials,
    placeholders_among,
)
from sysurv_widget.reading.values.events import Events

_FEW_AT_RISK = 10


def flag_placeholders(days: Mapping[str, Floats], notes: Notes) -> None:
    """Flag dates that lie apart from all others, as those that stand for "no date" do."""
    whole = {name: np.floor(column[~np.isnan(column)]) for name, column in days.items()}
    dates = np.unique(np.concatenate([pd.unique(column) for column in whole.values()]))
    odd = placeholders_among(dates)
    cases = [
        f"{date_text(day)} in {quoted(name)} ({counted(count, 'row')})"
        for name, column in whole.items()
        for day in odd
        if (count := int((column == day).sum()))
    ]
    if cases:
        notes.alerts.append(
            f"Possible placeholders were taken for real dates: {some(cases)}. If they are, empty "
            "the cells. A censored subject needs the date of the last contact."
        )


def report_fallbacks(
    option: str, columns: Mapping[str, Floats], events: Events, notes: Notes
) -> None:
    """Count the rows that took each of several columns, and flag an order that looks reversed."""
    if len(columns) < 2:
        return
    taken, free = {}, np.ones(len(events.known), dtype=bool)
    for name, values in columns.items():
        taken[name] = free & ~np.isnan(values)
        free &= ~taken[name]
    counts = {name: int(rows.sum()) for name, rows in taken.items()}
    notes.routine.append(f"Each row uses the first of these that it has: {tallied(counts)}.")
    if option == "start":
        return

    censored, order = events.known & ~events.happened, list(columns)
    of_event = [name for name in order if _dates_the_event(name, columns[name], censored)]
    for place, later in enumerate(order):
        for earlier in order[:place]:
            if later not in of_event or earlier in of_event:
                continue
            differs = ~np.isnan(columns[later]) & (columns[later] != columns[earlier])
            if count := int((events.happened & taken[earlier] & differs).sum()):
                better = of_event + [name for name in order if name not in of_event]
                finding = (
                    f"The order of the {option} columns looks reversed: "
                    f"{counted(count, 'event')} took {quoted(earlier)}, though {quoted(later)} "
                    "seems to say when the event happened, and differs."
                )
                offer = Offer({option: better}, later, finding, f"Put {quoted(later)} first")
                notes.advise(finding, f"Pass {offer.code}.", offer)
                return


def flag_stale_status(columns: Mapping[str, Floats], events: Events, notes: Notes) -> None:
    """Flag the censored who have a time in a first column that is otherwise the events' alone."""
    if len(columns) < 2 or not (events.happened.any() and events.unended.any()):
        return
    name, values = next(iter(columns.items()))
    stated = ~np.isnan(values)
    stale = int((stated & events.unended).sum())
    if stale and stated[events.happened].mean() > 0.8 and stated[events.unended].mean() < 0.5:
        notes.advise(
            f"The status and {quoted(name)} disagree: {counted(stale, 'subject')} with no event "
            "have a value there, and were censored at it. If that is when their event happened, "
            "survival looks too long.",
            "Correct their status, or empty those cells.",
        )


def flag_uneven_loss(
    frame: pd.DataFrame, option: str, used: list[str], timed: Mask, events: Events, notes: Notes
) -> None:
    """Flag rows without a usable time that are mostly censored, or mostly events."""
    sides = (events.known & ~events.happened, events.happened)
    sizes = [int(side.sum()) for side in sides]
    lost = [int((side & ~timed).sum()) for side in sides]
    if not all(sizes) or not any(lost):
        return
    gap, share = lost[0] / sizes[0] - lost[1] / sizes[1], sum(lost) / sum(sizes)
    by_chance = math.sqrt(share * (1 - share) * (1 / sizes[0] + 1 / sizes[1]))
    if abs(gap) < max(0.1, 3 * by_chance):
        return
    rows = sides[gap < 0] & ~timed
    hint = names.LAST if gap > 0 else names.DEATH
    others = [
        name
        for name in frame.columns
        if name not in used
        and hint.search(spoken := names.words(name))
        and (names.TIME if option == "time" else names.DATE).search(spoken)
        and _fills_in(frame[name][rows], option)
    ]
    dated = option == "end"
    fallback = others[0] if others else "..."
    both = [*used, fallback] if gap > 0 else [fallback, *used]
    notes.advise(
        f"Leaving rows out depends on the event: {lost[0]:,} of {sizes[0]:,} censored subjects and "
        f"{lost[1]:,} of {sizes[1]:,} with an event have no usable time from {listed(used)}, so "
        f"survival looks too {'short' if gap > 0 else 'long'}.",
        "Fill their times in, or name the "
        f"event's column and then the last contact's, as in {option}={both!r}."
        + (" If all were followed to one date, pass it as cutoff=." if dated and gap > 0 else ""),
    )


def _fills_in(cells: pd.Series, option: str) -> bool:
    """Whether most cells hold what the option takes. A yes or no is no time, whatever its name."""
    if option == "end":
        return (holds_dates(cells) or holds_serials(cells)) and bool(cells.notna().mean() > 0.5)
    is_flag = set(read_labels(cells).categories) <= {"0", "1", "False", "True"}
    return not is_flag and bool(np.mean(read_numbers(cells) >= 0) > 0.5)


def is_calendar_year(numbers: Floats) -> bool:
    """Whether these numbers, of which there are some, all look like years of our time."""
    return bool(np.nanmin(numbers) >= 1900 and np.nanmax(numbers) <= 2100)


def flag_thin_start(outcome: Outcome, name: str, landmark: float, notes: Notes) -> None:
    """Flag events that come while few have entered: each takes a large step off every curve."""
    assert outcome.entry is not None
    entry, time = (np.sort(each[outcome.usable]) for each in (outcome.entry, outcome.time))
    moments = np.sort(outcome.time[outcome.event])
    at_risk = np.searchsorted(entry, moments) - np.searchsorted(time, moments)
    # The few who are left at the end of any study are no concern here.
    thin = (at_risk < _FEW_AT_RISK) & (len(entry) - np.searchsorted(entry, moments) > at_risk)
    if thin.any():
        last = float(moments[thin][-1] + landmark)
        finding = (
            "Too few have entered to trust the start of the curves: fewer than "
            f"{_FEW_AT_RISK} subjects (as few as {at_risk[thin].min()}) are at risk at "
            f"{counted(int(thin.sum()), 'event')} up to time {last:g} by {quoted(name)}, and all "
            "later survival depends on those."
        )
        if np.mean(moments > moments[thin][-1]) < 0.5:  # A later start would leave too little.
            notes.alerts.append(finding)
            return
        offer = Offer({"landmark": last}, f"{last:g}", finding, f"Start the clock at {last:g}")
        advice = f"To study the subjects who got past that time, pass {offer.code}."
        notes.advise(finding, advice, offer)


def _dates_the_event(name: str, values: Floats, censored: Mask) -> bool:
    """Such a column is empty for the censored. If there are none, only its name can tell."""
    if censored.any():
        return bool(np.isnan(values[censored]).mean() > 0.8)
    return not names.LAST.search(names.words(name))

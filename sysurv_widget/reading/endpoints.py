"""Which columns together could be the outcome, judged by their values and then by their names.

A follow-up time starts near zero, and differs between those with the event and the censored.
Many features do the same, so a pair is certain only if its names agree with its values.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.core.phrases import quoted
from sysurv_widget.reading.checks.association import link, repeats_time
from sysurv_widget.reading.features.profile import ranks
from sysurv_widget.reading.values import names
from sysurv_widget.reading.values.cells import read_labels, read_numbers
from sysurv_widget.reading.values.dates import rough_days

_LINKED = 2  # A z-score below this shows no link between a time and a status.
_CLEARLY_LINKED = 4
_ADULT = 15 * 365.25  # A date so long before the next is a birthday.
_MOST_GUESSES = 3
_MOST_COMPARED = 40


@dataclass(frozen=True)
class Pairing:
    """The options that name a time, with an event column. ``doubt`` says why it is a guess."""

    timing: dict[str, Any]
    event: str
    doubt: str = ""


def time_score(name: str) -> float:
    """How much a name sounds like a follow-up time. It is negative for an age or the like."""
    spoken = names.words(name)
    outcome = names.CERTAIN_OUTCOME.search(spoken) or names.ENDPOINT.search(spoken)
    other = names.NOT_TIME.search(spoken) or names.BASELINE.search(spoken)
    calendar = "year of" in spoken or spoken == "year"
    exact = spoken in ("time", "t", "duration", "aval")
    timely = names.TIME.search(spoken) or names.TIME_ELSEWHERE.search(spoken)
    sounds = 1 if timely else 0.5 if names.STOP.search(spoken) else 0
    return sounds + bool(outcome) + 2 * exact - 2 * bool(other or calendar)


def event_score(name: str) -> float:
    """How much a name sounds like an event's status."""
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
    bare = spoken.replace(" status", "")
    named = names.EVENT.search(bare) or names.EVENT_ELSEWHERE.search(bare)
    return bool(named) * (1 + (" " not in spoken) / 2)


class Pairings:
    """Pairs the ``times`` and ``dates`` of a sample of rows with its possible ``events``."""

    def __init__(
        self, sample: pd.DataFrame, times: list[str], dates: list[str], events: list[str]
    ) -> None:
        self._sample, self._events = sample, events
        self._times = {name: read_numbers(sample[name]) for name in times}
        self._codes = cache(self._read_codes)
        self._ranks = cache(lambda name: ranks(self._times[name][:, None])[:, 0])
        days = {name: rough_days(sample[name]) for name in dates}
        self._event_date = _event_date(days)
        self.span, self._span_days, self._span_doubt = _dated_span(days, self._event_date)
        possible = (k for k in times if time_score(k) >= 0 or names.TIME.search(names.words(k)))
        self._time_like = [k for k in possible if _is_like_follow_up(self._times[k])]
        del self._time_like[_MOST_COMPARED:]

    def likeliest(self, most: int) -> list[Pairing]:
        """Each event that is named like one with its time, or else the best guesses by value."""
        named = [name for name in self._events if event_score(name) > 0]
        dated = [name for name in self._events if self._agrees_with_event_date(name)]
        events = list(dict.fromkeys(dated + named))[:most]
        found = [each for event in events for each in self._times_of(event)]
        if not found and self._event_date and self.span:
            doubt = f"A date in {quoted(self._event_date)} was taken for the event."
            return [Pairing(self.span, self._event_date, doubt)]
        return found[:most] or self._by_values_alone()

    def earlier_label(self, pairing: Pairing) -> list[str]:
        """Of two labels, the one whose times are shorter, as the events' usually are."""
        labels, codes = read_labels(self._sample[pairing.event]), self._codes(pairing.event)
        order = self._order_of(pairing.timing)
        if len(labels.categories) != 2 or _link(order, codes) < _LINKED:
            return []
        means = [np.nanmean(order[codes == code]) for code in range(2)]
        return [labels.categories[int(np.argmin(means))]]

    def _agrees_with_event_date(self, name: str) -> bool:
        """Whether a column's codes tell who has a date of the event."""
        if self._event_date is None:
            return False
        dated = self._sample[self._event_date].notna().to_numpy()
        return link(self._codes(name) + 1, dated).explained > 0.9

    def _read_codes(self, name: str) -> Ints:
        return np.asarray(read_labels(self._sample[name]).codes, dtype=np.intp)

    def _times_of(self, event: str) -> list[Pairing]:
        """The time that the names suggest, unless the values speak for another."""
        by_name, name_is_clear = self._named_time(event)
        others = [{"time": name} for name in self._time_like if name != event]
        others += [self.span] if self.span else []
        others = [each for each in others if each != by_name]
        if not by_name and self.span:
            return [Pairing(self.span, event, self._span_doubt)]
        rival = max(others, key=lambda timing: self._fit(timing, event), default=None)
        if not by_name:
            doubt = "No column is named like a follow-up time, so its values chose this one."
            return [Pairing(rival, event, doubt)] if rival else []
        chosen = Pairing(by_name, event)
        if rival is None:
            return [chosen]
        own, other = (_link(self._order_of(each), self._codes(event)) for each in (by_name, rival))
        contradicted = own < _LINKED and other > _CLEARLY_LINKED
        supported = own >= _LINKED and own >= other and not self.span
        if not contradicted and (name_is_clear or supported):
            return [chosen]
        doubt = f"The follow-up time could be {title(by_name)}, or else {title(rival)}."
        both = [replace(chosen, doubt=doubt), Pairing(rival, event, doubt)]
        if name_is_clear:
            return both[:1]
        return both[::-1] if contradicted or (rival == self.span and other > own) else both

    def _named_time(self, event: str) -> tuple[dict[str, Any], bool]:
        """The time that goes with an event, as OS_MONTHS with OS_STATUS, and if that is clear."""
        times = [name for name in self._times if name != event]
        endpoint = names.ENDPOINT.findall(names.words(event))

        def fit(name: str) -> float:
            if endpoint and names.ENDPOINT.findall(names.words(name)) not in ([], endpoint):
                return 0
            return time_score(name) and time_score(name) + 3 * _shared_words(name, event)

        best = max(times, key=fit, default=None)
        if best is None or fit(best) <= 0:
            return {}, False
        spans = [name for name in times if "days to" in names.words(name)]
        to_death = [name for name in spans if "death" in name.lower()]
        to_last = [name for name in spans if "last" in name.lower()]
        if to_death and to_last and best in to_death + to_last:
            to_last.sort(key=lambda name: "follow" not in name.lower())
            return {"time": [to_death[0], to_last[0]]}, True
        if _shared_words(best, event):
            return {"time": best}, True
        own = self._own_time(event, best, [name for name in times if fit(name) > 0])
        return {"time": own}, time_score(own) > 1 or bool(names.FOLLOW_UP.search(names.words(own)))

    def _own_time(self, event: str, best: str, times: list[str]) -> str:
        """Of several endpoints' times, the one that ends early only for those with this event.

        They all end on the same day for a subject who had no event. Death ends the longest.
        """
        read, codes = self._times, self._codes(event)
        family = [name for name in times if name == best or repeats_time(read[name], read[best])]
        *shorter, longest = sorted(family, key=lambda name: np.nanmean(read[name]))
        if names.FATAL.search(names.words(event)):
            return longest
        for name in shorter:
            early = codes[(read[name] < read[longest]) & (codes >= 0)]
            if len(early) and np.bincount(early).max() >= 0.9 * len(early):
                return name
        return longest

    def _by_values_alone(self) -> list[Pairing]:
        named = [name for name in self._times if time_score(name) > 0][:_MOST_COMPARED]
        timings = [{"time": name} for name in dict.fromkeys(named + self._time_like)]
        flags = [name for name in self._events if self._codes(name).max(initial=0) in (1, 2)]
        doubt = "No column is named like an event, so this pair was chosen by its values."
        pairs = [
            Pairing(timing, event, doubt)
            for timing in timings + ([self.span] if self.span else [])
            for event in flags[:_MOST_COMPARED]
            if timing.get("time") != event
        ]
        pairs.sort(key=lambda pair: self._fit(pair.timing, pair.event), reverse=True)
        return pairs[:_MOST_GUESSES]

    def _fit(self, timing: dict[str, Any], event: str) -> float:
        """The higher, the more the two look like one outcome."""
        order, codes = self._order_of(timing), self._codes(event)
        # Neither is often blank, a status has two codes, and a time has many values.
        known = np.mean(~np.isnan(order) & (codes >= 0))
        fine = math.log(len(np.unique(order[~np.isnan(order)])) + 1) / 4
        fit = math.log1p(_link(order, codes)) + 3 * known + fine - (codes.max() > 1) / 2
        if (time := timing.get("time")) is None:
            return float(fit + 1)
        places = self._sample.columns.get_indexer(pd.Index([time, event]))
        by_name = min(max(time_score(time), 0), 1) + min(_shared_words(time, event), 1)
        return float(fit + by_name + (abs(places[0] - places[1]) == 1) / 2)

    def _order_of(self, timing: dict[str, Any]) -> Floats:
        """The ranks of the times that these options name."""
        time = timing.get("time")
        if isinstance(time, str):
            return self._ranks(time)
        times = self._span_days if time is None else np.fmax(*(self._times[name] for name in time))
        return ranks(times[:, None])[:, 0]


def title(timing: dict[str, Any]) -> str:
    """The columns of a time, in words."""
    parts = (part if isinstance(part, str) else " or ".join(part) for part in timing.values())
    return " to ".join(parts)


def _shared_words(time: str, event: str) -> int:
    return len(set(names.words(event).split()) - {"status"} & set(names.words(time).split()))


def _is_like_follow_up(numbers: Floats) -> bool:
    """Some subjects leave soon after they start, while nobody's age or weight is near zero.

    The numbers of rows or cages start there too, but each comes equally often, by design.
    """
    low, high = np.nanquantile(numbers, [0.02, 0.9])
    values, counts = np.unique(numbers[~np.isnan(numbers)], return_counts=True)
    by_design = (np.diff(values) == 1).all() and counts.var() < counts.mean() / 4
    return bool(0 <= low < 0.2 * high and np.mean(numbers == 0) < 0.1 and not by_design)


def _link(order: Floats, codes: Ints) -> float:
    """The root of the Kruskal-Wallis statistic, beyond what more than two codes give by chance."""
    known = ~np.isnan(order) & (codes >= 0)
    order, codes = order[known], codes[known]
    if len(order) < 2 or not np.ptp(order):
        return 0.0
    sizes, sums = np.bincount(codes), np.bincount(codes, order - order.mean())
    statistic = (sums[sizes > 0] ** 2 / sizes[sizes > 0]).sum() / order.var()
    return math.sqrt(max(statistic - max(np.count_nonzero(sizes) - 2, 0), 0))


def _event_date(days: dict[str, Floats]) -> str | None:
    """A date that only some have, and that ends their follow-up: no date that all have is later."""
    complete = [each for each in days.values() if np.isnan(each).mean() < 0.01]
    if len(complete) < 2:
        return None
    last = np.fmax.reduce(complete)
    for name, each in days.items():
        known = ~np.isnan(each)
        if 0 < known.mean() < 0.95 and np.mean(each[known] >= last[known] - 1) > 0.8:
            return name
    return None


def _dated_span(days: dict[str, Floats], event: str | None) -> tuple[dict[str, Any], Floats, str]:
    """Follow-up from a date that is no birthday to death or the last contact, its days, a doubt."""
    middle = {name: np.nanmedian(x) if np.isfinite(x).any() else np.nan for name, x in days.items()}
    dates = [name for name in days if not names.BIRTH.search(names.words(name))]
    deaths = [name for name in dates if names.DEATH.search(names.words(name))]
    lasts = [name for name in dates if names.LAST.search(names.words(name)) and name not in deaths]
    by_time = sorted(dates, key=lambda name: np.nan_to_num(middle[name]))
    if event:
        deaths = deaths or [event]
        lasts = [name for name in lasts if name != event] or [
            k for k in by_time if k not in deaths
        ][-1:]
    ends = deaths[:1] + lasts[:1] or by_time[-1:]
    starts = [name for name in dates if name not in deaths + lasts + ends]
    if not starts:
        return {}, np.empty(0), ""
    starts = [k for k in starts if not any(middle[o] - middle[k] > _ADULT for o in starts)]
    starts.sort(key=lambda name: np.isnan(days[name]).sum())
    length = np.where(np.isnan(days[ends[0]]), days[ends[-1]], days[ends[0]]) - days[starts[0]]
    doubt = ""
    if len(starts) > 1:
        doubt = f"Follow-up could also begin on {quoted(starts[1])}."
    elif middle[ends[-1]] - middle[starts[0]] > 2 * _ADULT:
        doubt = f"{quoted(starts[0])} lies so far back that it may be a date of birth."
    elif not deaths + lasts and len(dates) > 2:
        doubt = f"{quoted(ends[0])} was taken for the end of follow-up, as the latest date."
    return {"start": starts[0], "end": ends if len(ends) > 1 else ends[0]}, length, doubt

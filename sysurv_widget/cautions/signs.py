"""Three signs of something recorded after time 0: immortal time, an effect too strong to believe,
and follow-up in disguise. Their limits trade misses against needless questions, and
``benchmarks/cautions.py`` measures both.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from sysurv_widget.cautions import wording
from sysurv_widget.cautions.exits import CENSORING, EVENT, Exits, Tally
from sysurv_widget.cautions.hazard_models import (
    Rise,
    cumulative_hazards,
    event_timing,
    expected_without_event,
    ratio_bounds,
    rise_from_zero,
    trend_in_share,
)
from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.reading.checks.association import rank_link
from sysurv_widget.reading.info import DataInfo

# The strongest honest rule in SurvSet has a hazard ratio with a lower bound of 18.
_BELIEVABLE_RATIO = 20.0
# The log-likelihood that a rise from 0 must gain. Few honest effects are very strong, so a strong
# one needs less, and least if censoring is put off too, which no prognosis does by itself.
_RISE_EVIDENCE, _LESS_PER_LOG_RATIO, _LEAST_RISE_EVIDENCE = 8.0, 1.5, 3.0
_PUT_OFF_RATIO = 0.5
_HONEST_ALLOWANCE = 1.0
# Units that were installed together are censored together, so the events must not contradict it.
_RISE_IN_EVENTS = -1.0
_REMAINING_EVIDENCE = 0.4
_EXPECTED_WITHOUT_EVENT = 5.0
_NEARLY_ALL = 0.9
# A side of which 8% outlast the event, while over a third of the other does.
_USED_UP_HAZARD, _SPARING_HAZARD, _FEWEST_AT_RISK = 2.5, 1.0, 5
_NO_EARLIER = 0.42
# The ratio must rise clearly, and by enough to matter however many events there are.
_CLEAR_Z, _Z_PER_ROOT_EVENT = 3.0, 0.2
_STATUS_RATIOS, _CHI_SQUARED_95_TWO_WAYS = (1.5, 0.9), 6.0
# Rank correlations with the follow-up: beside censored subjects that agree, and without any.
_IN_STEP, _IN_STEP_UNCENSORED = 0.8, 0.9
_FEWEST_CORRELATED, _MOST_CORRELATED = 20, 2000
MOST_GRADES = 5
_ECHO = 2.0

# An explorer judges a rule on every edit, and must not sort a million times for each.
_EXITS: WeakKeyDictionary[Outcome, list[Exits]] = WeakKeyDictionary()


class Split(NamedTuple):
    """The subjects who meet a condition or a whole rule, against the others.

    ``who`` has the words for both, as in "subjects with “Age ≥ 60”".
    """

    who: tuple[str, str]
    members: Mask
    meet_other_conditions: Mask | None = None  # For one condition of several.
    is_conjunction: bool = False
    could_be_status: bool = False  # Its feature has two or three labels.
    is_of_kinds: bool = False  # A feature sorts subjects into kinds, as a grade or a model does.


class Side(NamedTuple):
    """The members of a split or the rest, with the bounds of their ratios to the other side."""

    who: str
    subjects: Mask
    tally: Tally
    event: tuple[float, float]
    censoring: tuple[float, float]


def judge_split(outcome: Outcome, split: Split, info: DataInfo) -> str:
    """The reason for caution about a split, or ""."""
    if split.members.all() or not split.members.any():
        return ""
    others = []
    for since_entry, exits in enumerate(_exits_by_clock(outcome)):
        for side in _sides(exits, split):
            rise = rise_from_zero(side.tally)
            if _is_immortal(side, rise, split) and not _is_diluted(side, rise, split, exits):
                return _describe_immortal_time(side, rise, info, since_entry=bool(since_entry))
            if not since_entry:
                others.append(_too_strong(side, split))
                if split.could_be_status:
                    others += [_final_status(side), _kind_of_event(side)]
    return next(filter(None, others), "")


def judge_ladder(
    outcome: Outcome, split: Split, steps: list[Mask], graded: Mask, info: DataInfo
) -> str:
    """The reason to take a feature's grades for stages that take time to reach, or "".

    Each step marks those with a grade above it. A rise at the ``split`` that is too weak alone
    counts if another step has one too, unless that is so much stronger that this is its echo.
    """
    exits = _exits_by_clock(outcome)[0]
    for side in _sides(exits, split) if steps else ():
        if not _is_rise(own := rise_from_zero(side.tally), _LEAST_RISE_EVIDENCE):
            continue
        needed = max(_RISE_EVIDENCE - own.over_constant, _LEAST_RISE_EVIDENCE)
        others = [each for each in steps if (each != side.subjects)[graded].any()]
        rises = [rise_from_zero(exits.tally(each)) for each in others]
        backed = any(_is_rise(each, needed) for each in rises)
        is_echo = any(each.over_constant > _ECHO * own.over_constant for each in rises)
        if len(others) < len(steps) and backed and not is_echo:
            return _describe_immortal_time(side, own, info, since_entry=False)
    return ""


def judge_values(outcome: Outcome, values: Floats, name: str) -> str:
    """The reason to take a numeric feature for the length of follow-up in disguise, or "".

    A predictor may follow the time of the event, but not the time of censoring as well.
    """
    links = []
    for way in (outcome.event, ~outcome.event):
        rows = np.flatnonzero(way & ~np.isnan(values))
        rows = rows[:: len(rows) // _MOST_CORRELATED + 1]
        if len(rows) >= _FEWEST_CORRELATED:
            entry = 0 if outcome.entry is None else outcome.entry[rows]
            links.append(rank_link(values[rows], outcome.time[rows] - entry))
        elif not links:
            return ""
    if len(links) == 1 and len(np.unique(values[~np.isnan(values)])) <= MOST_GRADES:
        return ""  # A few grades that are in step with the events alone are a strong prognosis.
    needed = _IN_STEP if len(links) == 2 else _IN_STEP_UNCENSORED
    if min(links) < needed and max(links) > -needed:
        return ""
    return wording.follow_up_in_disguise(name, *links)


def _exits_by_clock(outcome: Outcome) -> list[Exits]:
    """Under delayed entry, a later event may be counted from time 0 or from the entry."""
    if outcome not in _EXITS:
        clocks = [Exits(outcome, outcome.time, outcome.entry)]
        if outcome.entry is not None:
            clocks.append(Exits(outcome, outcome.time - outcome.entry))
        _EXITS[outcome] = clocks
    return _EXITS[outcome]


def _sides(exits: Exits, split: Split) -> Iterator[Side]:
    tally = exits.tally(split.members)
    bounds = [ratio_bounds(tally, way) for way in (EVENT, CENSORING)]
    yield Side(split.who[0], split.members, tally, *bounds)
    inverted = [(1 / upper, 1 / lower) for lower, upper in bounds]
    yield Side(split.who[1], ~split.members, tally.other_side(), *inverted)


def _is_immortal(side: Side, rise: Rise, split: Split) -> bool:
    """Next to nobody on this side leaves early, in any way, though they do later."""
    if split.is_conjunction:  # The search made it strong, so its strength says nothing.
        needed = _RISE_EVIDENCE
    elif max(side.event[1], side.censoring[1]) <= _PUT_OFF_RATIO:
        needed = _LEAST_RISE_EVIDENCE
    else:
        discount = -_LESS_PER_LOG_RATIO * math.log(min(side.event[1], 1))
        needed = max(_RISE_EVIDENCE - discount, _LEAST_RISE_EVIDENCE)
    return _is_rise(rise, needed) and not _is_acute(side.tally, rise)


def _is_acute(tally: Tally, rise: Rise) -> bool:
    """Whether it all comes from events at the very first moment, as under an acute risk.

    Censoring that is put off as well would speak against that.
    """
    if rise.over_honest >= _HONEST_ALLOWANCE:
        return False
    later = np.arange(len(tally.ends)) > 0
    remains = rise_from_zero(tally._replace(own=tally.own * later, everyone=tally.everyone * later))
    return remains.over_constant < _REMAINING_EVIDENCE * rise.over_constant


def _is_rise(rise: Rise, needed: float) -> bool:
    plausible = rise.over_honest >= -_HONEST_ALLOWANCE and rise.in_events >= _RISE_IN_EVENTS
    return plausible and rise.over_constant >= needed


def _is_diluted(side: Side, rise: Rise, split: Split, exits: Exits) -> bool:
    """Whether the rise goes away among those who meet the rule's other conditions.

    One condition of an honest rule mixes its members with others. Once the members have had their
    events its effect is gone, which from the other side looks like a rise.
    """
    among = split.meet_other_conditions
    if among is None or not among.any():
        return False
    remains = rise_from_zero(exits.tally(side.subjects, among)).over_constant
    return bool(remains < _REMAINING_EVIDENCE * among.mean() * rise.over_constant)


def _describe_immortal_time(side: Side, rise: Rise, info: DataInfo, *, since_entry: bool) -> str:
    own, everyone, _, share, _, ends = side.tally
    exits = everyone.sum(axis=0)[: rise.period + 1]
    observed = np.cumsum(own.sum(axis=0))[: len(exits)]
    expected = np.cumsum(exits * share[: len(exits)])
    starkest = int(np.argmax(expected - 3 * observed))
    total, clock_start = exits[: starkest + 1].sum(), float(info.options.get("landmark") or 0)
    return wording.immortal_time(
        side.who,
        at_risk=expected[starkest] / total,
        leaving=observed[starkest] / total,
        until=ends[starkest],
        unit=info.time_unit,
        landmark=None if since_entry else clock_start + ends[rise.period],
    )


def _too_strong(side: Side, split: Split) -> str:
    """The hazard is past belief, or the event spares fewer on this side than its hazard would.

    Kinds differ more than anything else does, so one is suspect only if it all but is the event.
    """
    spares_some = side.tally.own[EVENT].sum() < _NEARLY_ALL * side.tally.own.sum()
    if side.event[0] >= _BELIEVABLE_RATIO and not (split.is_of_kinds and spares_some):
        return wording.too_strong(side.who, side.event[0])
    if side.event[0] <= 1 or not side.tally.everyone[CENSORING].any():
        return ""
    expected = expected_without_event(side.tally, math.sqrt(math.prod(side.event)))
    if expected >= _EXPECTED_WITHOUT_EVENT + 20 * side.tally.own[CENSORING].sum():
        return wording.never_censored(side.who)
    return ""


def _final_status(side: Side) -> str:
    """A status at the last visit tells how follow-up ended, and nothing about when.

    An honest risk may go with less censoring too, but it brings its events forward.
    """
    if side.event[0] < _STATUS_RATIOS[0] or side.censoring[1] > _STATUS_RATIOS[1]:
        return ""
    ways = (EVENT, CENSORING)
    if sum(trend_in_share(side.tally, way) for way in ways) > _CHI_SQUARED_95_TWO_WAYS:
        return ""
    shares = (side.tally.own[way].sum() / side.tally.everyone[way].sum() for way in ways)
    return wording.final_status(side.who, *shares)


def _kind_of_event(side: Side) -> str:
    """The event comes to all on this side who stay, yet no sooner than to the few on the other.

    An honest risk that spares nobody strikes early.
    """
    own, other = cumulative_hazards(side.tally, _FEWEST_AT_RISK)
    if own < _USED_UP_HAZARD or other > _SPARING_HAZARD:
        return ""
    later, z = event_timing(side.tally, math.sqrt(math.prod(side.event)))
    needed = max(_CLEAR_Z, _Z_PER_ROOT_EVENT * math.sqrt(side.tally.own[EVENT].sum()))
    return wording.kind_of_event(side.who) if later >= _NO_EARLIER and z >= needed else ""

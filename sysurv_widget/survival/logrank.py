"""Members against the rest, risk set by risk set."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.curves import count_at

# With fewer on either side, the chi-square approximation rejects a true null too often.
FEWEST_SUBJECTS, FEWEST_EXPECTED_EVENTS = 10, 2


class _Counts(NamedTuple):
    """Counts at each distinct event time, of everybody and of the members."""

    at_risk: Floats
    events: Floats
    members_at_risk: Floats
    member_events: Floats


def _counts(outcome: Outcome, members: Mask) -> _Counts:
    """Count who is at risk and who has an event at each distinct event time."""
    times = np.unique(outcome.time[outcome.event])
    return _Counts(*count_at(times, outcome), *count_at(times, outcome.take(members)))


def logrank_z(outcome: Outcome, members: Mask) -> float:
    """The members' observed minus expected events in standard errors: 0 if none compare."""
    at_risk, events, members_at_risk, member_events = _counts(outcome, members)
    share = members_at_risk / at_risk
    variance = np.sum(events * share * (1 - share) * (at_risk - events) / (at_risk - 1).clip(1))
    excess = np.sum(member_events - events * share)
    return float(excess / math.sqrt(variance)) if variance > 0 else 0.0


def logrank(outcome: Outcome, members: Mask) -> float:
    """The log-rank chi-square of the members against the rest."""
    return logrank_z(outcome, members) ** 2


def large_enough(outcome: Outcome, members: Mask) -> bool:
    """Whether each side has the subjects, and at the overall rate the events, for a log-rank p.

    Which side the events fell on plays no part, so a strong effect is not taken for a lack of data.
    """
    smaller = min(int(members.sum()), int((~members).sum()))
    return smaller >= FEWEST_SUBJECTS and bool(
        smaller * outcome.event.mean() >= FEWEST_EXPECTED_EVENTS
    )


def unseen_p_value(outcome: Outcome, members: Mask) -> float:
    """The two-sided log-rank p. It is valid only on subjects that the search never saw."""
    if members.all() or not members.any() or not outcome.event.any():
        return math.nan
    return math.erfc(math.sqrt(logrank(outcome, members) / 2))


def expected_events(outcome: Outcome) -> Floats:
    """The Nelson-Aalen cumulative hazard at each subject's own time."""
    _, slot, leaving = np.unique(outcome.time, return_inverse=True, return_counts=True)
    at_risk = np.cumsum(leaving[::-1])[::-1]
    return np.cumsum(np.bincount(slot, outcome.event, len(leaving)) / at_risk)[slot]

"""Survival and cumulative incidence with confidence bands, and the at-risk table beneath them."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome

Z_95 = NormalDist().inv_cdf(0.975)


class _Noise(NamedTuple):
    """What each step adds to a variance: through all causes, this one, and their covariance."""

    overall: Floats
    own: Floats | float = 0.0
    shared: Floats | float = 0.0


@dataclass(frozen=True, eq=False)
class Curve:
    """A right-continuous step curve with its pointwise 95% band (log-log).

    It is Kaplan and Meier's survival, or Aalen and Johansen's cumulative incidence. ``times``
    holds 0, the time of every event of any kind, and the end of follow-up. ``censor_times`` are
    distinct. It is ``complete`` if nobody is left to have an event.
    """

    kind: Literal["survival", "incidence"]
    times: Floats
    estimate: Floats
    lower: Floats
    upper: Floats
    at_risk: Ints
    censor_times: Floats
    size: int
    complete: bool
    noise: _Noise = field(repr=False)

    @property
    def survival(self) -> Floats:
        """The share that has not had the event."""
        return self.estimate if self.kind == "survival" else 1 - self.estimate

    @property
    def end(self) -> float:
        """The last time at which anybody was observed."""
        return float(self.times[-1])

    @property
    def known_until(self) -> float:
        """How far the curve is defined: the end of follow-up, or for ever once it is complete."""
        return math.inf if self.complete else self.end

    @property
    def median(self) -> float:
        """When half have had the event: infinite if not reached, NaN for nobody."""
        # The margin lets a product that is exactly one half on paper count as such.
        reached = self.times[self.survival <= 0.5 + 1e-12]
        if len(reached):
            return float(reached[0])
        return math.inf if self.size else math.nan

    def at(self, grid: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """The estimate and its band at the given times. The last step carries on past ``end``."""
        steps = np.maximum(np.searchsorted(self.times, np.asarray(grid), side="right") - 1, 0)
        return self.estimate[steps], self.lower[steps], self.upper[steps]

    def restricted_mean(self, horizon: float) -> tuple[float, float]:
        """The mean time without the event up to ``horizon``, and its sampling variance."""
        survival, times = self.survival, np.minimum(self.times, horizon)
        remaining = np.cumsum((survival * np.diff(times, append=horizon))[::-1])[::-1]
        overall, own, shared = self.noise
        if self.kind == "survival":
            return float(remaining[0]), float(remaining**2 @ overall)
        left = horizon - times
        lost = survival * left - remaining
        variance = np.sum(lost**2 * overall + left**2 * own - 2 * lost * left * shared)
        return float(remaining[0]), max(float(variance), 0.0)


class Compared(NamedTuple):
    """One curve of a plot, and the subjects behind it."""

    group: Literal["members", "rest"]
    arm: Literal["treated", "control"] | None
    curve: Curve
    rows: Mask


def curve_of(outcome: Outcome) -> Curve:
    """A group's survival, or its incidence where events compete. Nobody gives a point at time 0."""
    time = outcome.time
    ended = outcome.event if outcome.competing is None else outcome.event | outcome.competing
    times = np.unique(np.concatenate([[0.0, time.max(initial=0.0)], time[ended]]))
    at_risk, events = count_at(times, outcome)
    exits = events if outcome.competing is None else _tally(times, time[ended])
    among, survivors = np.maximum(at_risk, 1), at_risk - exits
    survival = np.cumprod(1 - exits / among)
    overall = np.where(survivors > 0, exits / np.maximum(at_risk * survivors, 1), 0.0)
    if outcome.competing is None:
        estimate, noise, variance = survival, _Noise(overall), survival**2 * np.cumsum(overall)
    else:
        before = np.append(1.0, survival[:-1])
        rises = before * events / among
        estimate = np.cumsum(rises).clip(max=1)
        noise = _Noise(overall, rises * (before - rises) / among, rises / among)
        variance = _incidence_variance(estimate, noise)
    if outcome.entry is not None:
        at_risk[0] = np.sum(outcome.entry <= 0)
    return Curve(
        "survival" if outcome.competing is None else "incidence",
        times,
        estimate,
        *_band(estimate, variance),
        at_risk=at_risk.astype(int),
        censor_times=np.unique(time[~ended]),
        size=len(time),
        complete=bool(survival[-1] == 0),
        noise=noise,
    )


def compared_curves(outcome: Outcome, members: Mask) -> list[Compared]:
    """The members' curve and the rest's. In a trial each has two: treated, then control."""
    sides: dict[Literal["members", "rest"], Mask] = {"members": members, "rest": ~members}
    arms: dict[Literal["treated", "control"] | None, Mask] = {None: np.ones_like(members)}
    if outcome.arm is not None:
        arms = {"treated": outcome.arm, "control": ~outcome.arm}
    return [
        Compared(group, arm, curve_of(outcome.take(inside & assigned)), inside & assigned)
        for group, inside in sides.items()
        for arm, assigned in arms.items()
    ]


def count_at(times: Floats, outcome: Outcome) -> tuple[Floats, Floats]:
    """The numbers at risk and of events at each of ``times``, which hold every event time."""
    entered = len(outcome) if outcome.entry is None else _before(times, outcome.entry)
    at_risk = entered - _before(times, outcome.time)
    return at_risk.astype(float), _tally(times, outcome.time[outcome.event])


def risk_rows(outcome: Outcome, ticks: ArrayLike) -> dict[str, Ints]:
    """Where the subjects are at each tick: at risk, gone before it, or still to enter.

    The rows sum to the number of subjects. One who enters on a tick is at risk from there.
    """
    time, ticks, censored = outcome.time, np.asarray(ticks, dtype=float), ~outcome.event
    others = {"events": _before(ticks, time[outcome.event])}
    if outcome.competing is not None:
        censored = censored & ~outcome.competing
        others["competing events"] = _before(ticks, time[outcome.competing])
    if outcome.entry is not None:
        entered = np.searchsorted(np.sort(outcome.entry), ticks, side="right")
        others["not yet entered"] = len(time) - entered
    others = {"censored": _before(ticks, time[censored]), **others}
    return {"at risk": len(time) - np.sum(list(others.values()), axis=0), **others}


def _before(times: Floats, moments: Floats) -> Ints:
    return np.searchsorted(np.sort(moments), times)


def _tally(times: Floats, moments: Floats) -> Floats:
    return np.bincount(np.searchsorted(times, np.sort(moments)), minlength=len(times)).astype(float)


def _incidence_variance(incidence: Floats, noise: _Noise) -> Floats:
    """The delta method's sum over earlier steps, multiplied out so that it takes one pass."""
    overall, own, shared = noise
    variance = (
        incidence**2 * np.cumsum(overall)
        - 2 * incidence * np.cumsum(incidence * overall + shared)
        + np.cumsum(incidence**2 * overall + 2 * incidence * shared + own)
    )
    return variance.clip(0)


def _band(estimate: Floats, variance: Floats) -> tuple[Floats, Floats]:
    lower, upper = estimate.copy(), estimate.copy()
    inner = (estimate > 0) & (estimate < 1 - 1e-12)
    share = estimate[inner]
    spread = np.exp((Z_95 * np.sqrt(variance[inner]) / (share * -np.log(share))).clip(max=50))
    lower[inner], upper[inner] = share**spread, share ** (1 / spread)
    return lower, upper

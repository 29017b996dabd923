"""Kaplan-Meier curves with confidence bands, and the at-risk table beneath them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.core.outcome import Outcome

Z_95 = NormalDist().inv_cdf(0.975)


@dataclass(frozen=True, eq=False)
class KaplanMeier:
    """A right-continuous step curve with its pointwise 95% band (log-log Greenwood).

    ``times`` holds 0, every event time, and the end of follow-up. ``greenwood`` holds each
    step's term of Greenwood's sum. ``censor_times`` are distinct.
    """

    times: Floats
    survival: Floats
    lower: Floats
    upper: Floats
    greenwood: Floats
    censor_times: Floats
    size: int

    @property
    def end(self) -> float:
        """The last time at which anybody was observed."""
        return float(self.times[-1])

    @property
    def known_until(self) -> float:
        """How far the curve is defined: the end of follow-up, or for ever once it is zero."""
        return math.inf if self.survival[-1] == 0 else self.end

    @property
    def median(self) -> float:
        """The first time at or under one half: infinite if not reached, NaN for nobody."""
        # The margin lets a product that is exactly one half on paper count as such.
        reached = self.times[self.survival <= 0.5 + 1e-12]
        if len(reached):
            return float(reached[0])
        return math.inf if self.size else math.nan

    def at(self, grid: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """Survival and its band at the given times. The last step carries on past ``end``."""
        steps = np.maximum(np.searchsorted(self.times, np.asarray(grid), side="right") - 1, 0)
        return self.survival[steps], self.lower[steps], self.upper[steps]

    def restricted_mean(self, horizon: float) -> tuple[float, float]:
        """The area under the curve up to ``horizon``, and its sampling variance."""
        areas = self.survival * np.diff(np.minimum(self.times, horizon), append=horizon)
        remaining = np.cumsum(areas[::-1])[::-1]
        return float(remaining[0]), float(remaining**2 @ self.greenwood)


class RiskCounts(NamedTuple):
    """Per tick: who is still at risk, and who left before it. The three sum to the size."""

    at_risk: Ints
    censored: Ints
    events: Ints


def kaplan_meier(outcome: Outcome) -> KaplanMeier:
    """Estimate a group's survival curve. An empty group gives one point, at time 0."""
    time, event = outcome.time, outcome.event
    times = np.unique(np.concatenate([[0.0, time.max(initial=0.0)], time[event]]))
    at_risk, events = count_at(times, outcome)
    survivors = at_risk - events
    survival = np.cumprod(1 - events / np.maximum(at_risk, 1))
    greenwood = np.where(survivors > 0, events / np.maximum(at_risk * survivors, 1), 0.0)

    lower, upper = survival.copy(), survival.copy()
    inner = (survival > 0) & (survival < 1)
    spread = np.exp(Z_95 * np.sqrt(np.cumsum(greenwood)[inner]) / -np.log(survival[inner]))
    lower[inner], upper[inner] = survival[inner] ** spread, survival[inner] ** (1 / spread)
    return KaplanMeier(times, survival, lower, upper, greenwood, np.unique(time[~event]), len(time))


def count_at(times: Floats, outcome: Outcome) -> tuple[Floats, Floats]:
    """The numbers at risk and of events at each of ``times``, which hold every event time."""
    time, event = outcome.time, outcome.event
    at_risk = len(time) - np.searchsorted(np.sort(time), times)
    events = np.bincount(np.searchsorted(times, np.sort(time[event])), minlength=len(times))
    return at_risk.astype(float), events.astype(float)


def risk_table(outcome: Outcome, ticks: ArrayLike) -> RiskCounts:
    """Count, at each tick, those at risk and those censored or with an event before it."""
    time, event, ticks = outcome.time, outcome.event, np.asarray(ticks)
    events = np.searchsorted(np.sort(time[event]), ticks)
    censored = np.searchsorted(np.sort(time[~event]), ticks)
    return RiskCounts(len(time) - events - censored, censored, events)

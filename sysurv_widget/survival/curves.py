"""Survival and cumulative incidence with confidence bands, and the at-risk table beneath them."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.product_limit import ProductLimit, count_at
from sysurv_widget.survival.sampling import Z_95, widening

MEDIAN_METHOD = (
    "A median is the first time at which half or more have had the event, as in lifelines; where a "
    "curve stays at exactly one half, R's survival package gives the middle of that stretch."
)


@dataclass(frozen=True, eq=False)
class Curve:
    """A right-continuous step curve with its pointwise 95% band (log-log).

    It is Kaplan and Meier's survival, or Aalen and Johansen's cumulative incidence. ``times``
    holds 0, the time of every event of any kind, and the end of follow-up. ``censor_times`` are
    distinct. It is ``complete`` if nobody is left to have an event. ``at_risk`` and ``size`` count
    subjects, whatever their weights. A ``standardised`` curve comes from a model instead.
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
    standardised: bool = False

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
        """The first time by which half have had the event: infinite if never, NaN for nobody."""
        # The margin lets a product that is exactly one half on paper count as such.
        reached = self.times[self.survival <= 0.5 + 1e-12]
        if len(reached):
            return float(reached[0])
        return math.inf if self.size else math.nan

    def at(self, grid: ArrayLike) -> tuple[Floats, Floats, Floats]:
        """The estimate and its band at the given times. The last step carries on past ``end``."""
        steps = np.maximum(np.searchsorted(self.times, np.asarray(grid), side="right") - 1, 0)
        return self.estimate[steps], self.lower[steps], self.upper[steps]


class Compared(NamedTuple):
    """One curve of a plot, and the subjects behind it."""

    group: Literal["members", "rest"]
    arm: Literal["treated", "control"] | None
    curve: Curve
    rows: Mask


def curve_of(outcome: Outcome) -> Curve:
    """A group's survival, or its incidence where events compete. Nobody gives a point at time 0."""
    return with_band(ProductLimit(outcome))


def with_band(fit: ProductLimit) -> Curve:
    outcome, at_risk = fit.outcome, fit.at_risk.astype(int)
    estimate = fit.survival if outcome.competing is None else fit.incidence
    if outcome.weight is not None:
        at_risk = count_at(fit.times, replace(outcome, weight=None))[0].astype(int)
    if outcome.entry is not None:
        at_risk[0] = np.sum(outcome.entry <= 0)
    return Curve(
        "survival" if outcome.competing is None else "incidence",
        fit.times,
        estimate,
        *band(estimate, np.sqrt(fit.variance()), widening(outcome)),
        at_risk=at_risk,
        censor_times=np.unique(outcome.time[~fit.ended]),
        size=len(outcome),
        complete=fit.complete,
    )


def band(estimate: Floats, error: Floats, widened: float = 1.0) -> tuple[Floats, Floats]:
    """The 95% limits of shares with these standard errors, on the log-log scale."""
    lower, upper = estimate.copy(), estimate.copy()
    inner = (estimate > 0) & (estimate < 1 - 1e-12)
    share = estimate[inner]
    margin = Z_95 * widened * error[inner].clip(1e-300) / (share * -np.log(share))
    spread = np.exp(margin.clip(max=50))
    lower[inner], upper[inner] = share**spread, share ** (1 / spread)
    return lower, upper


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

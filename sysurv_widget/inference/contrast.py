"""The one ratio that a subgroup is searched for, tested on and shown with."""

from __future__ import annotations

import math
from dataclasses import dataclass

from scipy.optimize import brentq

from sysurv_widget.survival.ratios import Estimate
from sysurv_widget.survival.sampling import Z_95

_FARTHEST = 60.0  # In log ratio.


@dataclass(frozen=True)
class PooledTreatment:
    """A treatment's log ratio over members and rest, and the members' share of its precision."""

    log_ratio: float
    error: float
    members_share: float


@dataclass(frozen=True)
class Contrast:
    """A log ratio that is 0 where there is nothing to find, and its standard error.

    Both are NaN if it cannot be estimated. ``events`` are the members' and the rest's, where it
    compares just those two. It is ``crossing`` if it sets an early hazard ratio against a late one.
    In a trial it is the interaction, adjusted for the ``prognostic`` features.
    """

    log_ratio: float = math.nan
    error: float = math.nan
    events: tuple[float, ...] = ()
    crossing: bool = False
    treatment: PooledTreatment | None = None
    prognostic: tuple[str, ...] = ()
    by_expected_events: bool = False  # In place of a regression, as one side had no events.

    @classmethod
    def of(cls, ratio: Estimate) -> Contrast:
        """From a ratio with its 95% Wald interval."""
        return cls(math.log(ratio.value), math.log(ratio.upper / ratio.lower) / (2 * Z_95))

    @property
    def is_estimable(self) -> bool:
        return math.isfinite(self.log_ratio + self.error)

    @property
    def chi_square(self) -> float:
        """The evidence against a ratio of 1."""
        return self._deviance(-self.log_ratio) if self.is_estimable else 0.0

    def wald(self, z: float = Z_95) -> Estimate:
        """The ratio, and the bounds that lie ``z`` standard errors away."""
        return Estimate(*(math.exp(self.log_ratio + k * z * self.error) for k in (0, -1, 1)))

    def reach(self, z: float, side: float) -> float:
        """How far the log ratio can move to this side, 1 or -1, before the data object by ``z``."""
        if not self.events:
            return z * self.error
        if self._deviance(side * _FARTHEST) <= z * z:
            return _FARTHEST
        return float(brentq(lambda step: self._deviance(side * step) - z * z, 0, _FARTHEST))

    def _deviance(self, step: float) -> float:
        """Twice the log likelihood that is lost by moving the log ratio by ``step``.

        Wald's parabola overrates a few early events and underrates a lack of events. So two groups
        get the binomial likelihood of how the events split between them (Breslow and Day, 1987,
        chapter 3), scaled to have the curvature that the standard error implies.
        """
        if not self.events:
            return (step / self.error) ** 2
        inside, outside = self.events
        total = inside + outside
        lost = total * math.log1p(inside / total * math.expm1(step)) - inside * step
        return max(2 * lost, 0.0) * (1 / inside + 1 / outside) / self.error**2

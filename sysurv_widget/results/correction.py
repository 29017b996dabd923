"""A ratio with the search's optimism taken out."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from sysurv_widget.survival.curves import Z_95
from sysurv_widget.survival.effects import Estimate


@dataclass(frozen=True)
class Correction:
    """A subgroup's ratios as searched, and what each refit's rule did on those it had not seen.

    The ``contrast`` is the ratio that the search makes large, and that is 1 where there is nothing
    to find. ``left_out`` has its logarithm for each refit, among the subjects that the resample
    left out, and positive if it points as it did in the resample.
    """

    headline: Estimate
    contrast: Estimate
    left_out: tuple[float, ...] = ()

    def corrected(self, ratio: Estimate) -> Estimate:
        """The headline or the contrast. NaN if too few refits could be measured."""
        measured = [each for each in self.left_out if math.isfinite(each)]
        searched = math.log(self.contrast.value)
        if 2 * len(measured) <= len(self.left_out) or math.isnan(searched * ratio.value):
            return Estimate()
        # Under treatment, or within a group, only part of the contrast's luck is the headline's.
        share = min(_error(ratio) / _error(self.contrast), 1) ** 2
        kept = _kept(abs(searched), float(np.mean(measured)))
        centre = math.log(ratio.value) - share * math.copysign(abs(searched) - kept, searched)
        margin = Z_95 * _error(ratio)
        return Estimate(*(math.exp(centre + step) for step in (0, -margin, margin)))


def _kept(searched: float, left_out: float) -> float:
    """How much of a log ratio is real.

    Refits see fewer subjects and so find worse rules: alone, the figure on those left out takes
    too much from a real effect. As in the .632+ bootstrap, it counts for more the more was lost.
    """
    lost = min(max(1 - left_out / searched, 0), 1) if searched else 0
    return searched * (1 - lost**2)


def _error(ratio: Estimate) -> float:
    return math.log(ratio.upper / ratio.lower) / (2 * Z_95)

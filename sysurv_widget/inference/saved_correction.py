"""The correction of files in format 2, kept so that their figures stay as they were saved."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from sysurv_widget.survival.effects import Estimate
from sysurv_widget.survival.sampling import Z_95

_LOSS_POWER = 2.5


@dataclass(frozen=True)
class SavedCorrection:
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
        held = float(np.mean(measured))
        kept = _kept(abs(searched), held, _error(self.contrast))
        centre = math.log(ratio.value) - share * math.copysign(abs(searched) - kept, searched)
        # The truth may well lie as far off as the figure on those left out.
        margin = Z_95 * math.hypot(_error(ratio), share * (kept - held))
        return Estimate(*(math.exp(centre + step) for step in (0, -margin, margin)))


def _kept(searched: float, held: float, error: float) -> float:
    """How much of a log ratio is real, if ``held`` is what is left of it on unseen subjects.

    Refits see fewer subjects and so find worse rules: alone, their figure takes too much from a
    real effect. As in the .632+ bootstrap, a loss counts for more the larger it is. What is left
    fades out where it is within a standard error of nothing.
    """
    if held <= 0 or not searched:
        return 0.0
    lost = max(1 - held / searched, 0)
    return searched * (1 - lost**_LOSS_POWER) * -math.expm1(-((held / error) ** 2))


def _error(ratio: Estimate) -> float:
    return math.log(ratio.upper / ratio.lower) / (2 * Z_95)

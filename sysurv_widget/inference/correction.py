"""A contrast with the search's optimism taken out, and an interval that agrees with its test."""

from __future__ import annotations

import math
from statistics import NormalDist

from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.survival.ratios import Estimate
from sysurv_widget.survival.sampling import Z_95

_TIE = 1e-9


def corrected_ratio(
    contrast: Contrast, by_chance: float, critical_z: float, *, passed: bool
) -> Estimate:
    """The ratio without its optimism, and an interval that excludes 1 exactly if it ``passed``.

    The chi-square less what the best rule of its form gets ``by_chance`` estimates its
    noncentrality (Saxena and Alam, 1982), and the log ratio is shrunk to match that.

    Towards 1, the interval inverts the test, with its critical value in place of 1.96 (Stefansson,
    Kim and Hsu, 1988). The choice of a rule makes its ratio too strong and not too weak, so the
    other bound is the ordinary one.
    """
    sign, size = math.copysign(1, contrast.log_ratio), abs(contrast.log_ratio)
    near, far = size - contrast.reach(critical_z, -sign), size + contrast.reach(Z_95, sign)
    near = max(near, _TIE) if passed else min(near, 0.0)
    centre = max(size * math.sqrt(max(1 - by_chance / max(contrast.chi_square, _TIE), 0.0)), near)
    lower, upper = sorted(math.exp(sign * bound) for bound in (near, far))
    return Estimate(math.exp(sign * centre), lower, upper)


def interval_on_unseen(contrast: Contrast, p: float, z: float, *, passed: bool) -> Estimate:
    """The ordinary interval, unless it would contradict the test, whose critical value is ``z``.

    It then becomes the test-based interval of Miettinen (1976), from the unadjusted ``p``.
    """
    ordinary = contrast.wald()
    if excludes_one(ordinary) == passed:
        return ordinary
    observed = -NormalDist().inv_cdf(max(p, 1e-300) / 2)
    return contrast.wald(z * abs(contrast.log_ratio) / contrast.error / max(observed, 1.0))


def treatment_ratios(contrast: Contrast, interaction: Estimate) -> tuple[Estimate, Estimate]:
    """The treatment's ratio among members and rest: the pooled one, parted by the interaction.

    The intervals join those of the two parts by the method of Zou and Donner (2008).
    """
    pooled = contrast.treatment
    assert pooled is not None

    def side(weight: float) -> Estimate:
        shift, *ends = (weight * math.log(each) for each in interaction)
        below, above = (math.hypot(Z_95 * pooled.error, end - shift) for end in sorted(ends))
        return Estimate(*(math.exp(pooled.log_ratio + shift + k) for k in (0, -below, above)))

    return side(1 - pooled.members_share), side(-pooled.members_share)


def excludes_one(ratio: Estimate) -> bool:
    return ratio.lower > 1 or ratio.upper < 1

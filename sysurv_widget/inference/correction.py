"""A contrast with the search's optimism taken out, and an interval that agrees with its test."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.searches import ChanceTest
from sysurv_widget.survival.ratios import Estimate
from sysurv_widget.survival.sampling import Z_95

_IN_BAG = 0.632  # The share of the subjects that a bootstrap resample holds.
_SLIGHT_OPTIMISM = 0.05  # In log ratio.
# In units of the optimism: the whole gap between the ratio as searched and that out of bag.
_ALLOWANCE_TOWARDS_1 = 1 / _IN_BAG
_TIE = 1e-9


def bootstrap_optimism(
    contrast: Contrast, out_of_bag: Sequence[float], n_conditions: int, *, passed: bool
) -> float | None:
    """By the .632+ rule of Efron and Tibshirani (1997). None if too few refits were measured.

    The plus guards against a rule that holds no information. Once the test has ruled that out, it
    only takes too much from a real effect, and the plain .632 rule (Efron, 1983) is used.
    Refits may find other rules with larger ratios, so the optimism is never less than heuristic
    shrinkage gives with one degree of freedom for each condition.
    """
    measured = [each for each in out_of_bag if math.isfinite(each)]
    if 2 * len(measured) <= len(out_of_bag) or not contrast.is_estimable:
        return None
    size = abs(contrast.log_ratio)
    lost = size - float(np.clip(np.mean(measured), 0, size))
    overfitting = 0.0 if passed or not size else lost / size
    least = size * n_conditions / max(contrast.chi_square, n_conditions)
    return max(lost * _IN_BAG / (1 - (1 - _IN_BAG) * overfitting), least)


def slight_optimism(test: ChanceTest) -> float | None:
    """By heuristic shrinkage (van Houwelingen and le Cessie, 1990), where that is enough.

    It needs no resamples, and is used only for a plain finding that it hardly changes.
    """
    if not test.is_plain(1):
        return None
    optimism = abs(test.contrast.log_ratio) * test.cost / test.contrast.chi_square
    return optimism if optimism <= _SLIGHT_OPTIMISM else None


def interval_after_search(
    contrast: Contrast, optimism: float, critical_z: float, *, passed: bool
) -> Estimate:
    """The corrected ratio, with an interval that excludes 1 exactly if the test was ``passed``.

    The ordinary margins are laid around the corrected ratio, and widened in quadrature by an
    allowance for the correction's own error. Towards 1, a finding that has passed never needs more
    than the bound that inverts its test, with the critical value in place of 1.96. One that has
    failed gets at least that. It also keeps its ordinary bound away from 1: its correction is made
    for noise, and a real effect that was too weak to pass must not be ruled out by it.
    """
    if not contrast.is_estimable:
        return Estimate()
    sign, size = math.copysign(1, contrast.log_ratio), abs(contrast.log_ratio)
    centre, inverted = size - optimism, size - contrast.reach(critical_z, -sign)
    towards, away = (contrast.reach(Z_95, side) for side in (-sign, sign))
    if passed:
        near = max(inverted, centre - math.hypot(towards, _ALLOWANCE_TOWARDS_1 * optimism), _TIE)
        far = centre + math.hypot(away, optimism)
    else:  # Also where it fails only because an earlier round did.
        near, far = min(inverted, centre - towards, 0.0), size + away
    lower, upper = sorted(math.exp(sign * bound) for bound in (near, far))
    return Estimate(math.exp(sign * max(centre, near)), lower, upper)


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

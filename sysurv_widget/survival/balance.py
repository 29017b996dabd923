"""Whether the arms are alike in their features once the weights are applied."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.core.table import Table, common_levels
from sysurv_widget.survival.sampling import cluster_sums, weights_of

# The usual limit for a standardised mean difference (Austin and Stuart 2015).
BALANCED = 0.1
_FALSE_ALARMS = 0.01


class Difference(NamedTuple):
    """The arms' weighted means of a number, or their shares of a level, and how far they differ.

    Both differences are in the same unweighted, pooled standard deviation, and so is ``error``.
    """

    feature: str
    level: str
    treated: float
    control: float
    difference: float
    unweighted_difference: float
    error: float


def differences(table: Table) -> list[Difference]:
    """The standardised mean difference of each number, level and gap that varies."""
    table = table.take(table.outcome.usable)
    arm, weights, found = table.outcome.arm, weights_of(table.outcome), []
    assert arm is not None
    for feature, level, values in _columns(table):
        known = ~np.isnan(values) & (weights > 0)
        sides = arm & known, ~arm & known
        if not all(side.any() for side in sides) or not np.ptp(values[known]):
            continue
        # A column that the arm fixes varies only between the arms.
        spread = np.sqrt(np.mean([values[side].var() for side in sides])) or values[known].std()
        means, influence = [], np.zeros(len(values))
        for side, sign in zip(sides, (1, -1), strict=True):
            shares = weights[side] / weights[side].sum()
            means.append(float(shares @ values[side]))
            influence[side] = sign * shares * (values[side] - means[-1])
        plain = values[sides[0]].mean() - values[sides[1]].mean()
        error = np.linalg.norm(cluster_sums(table.outcome, influence))
        scaled = (float(each / spread) for each in (means[0] - means[1], plain, error))
        found.append(Difference(feature, level, means[0], means[1], *scaled))
    return found


def balance_alerts(name: str, table: Table) -> list[str]:
    """Whether the weighted arms differ in a feature, by enough to matter and beyond chance."""
    found = differences(table)
    by_chance = ndtri(1 - _FALSE_ALARMS / 2 / max(len(found), 1))
    uneven = [
        each for each in found if abs(each.difference) > max(BALANCED, by_chance * each.error)
    ]
    if not uneven:
        return []
    uneven.sort(key=lambda each: -abs(each.difference))
    features = list(dict.fromkeys(each.feature for each in uneven))[:3]
    return [
        f"With the weights applied, the arms in {quoted(name)} still differ, above all in "
        f"{listed(features)} (standardised mean difference {abs(uneven[0].difference):.2f}, where "
        f"up to {BALANCED} counts as balanced). The comparison is confounded, and no hazard ratio "
        "here is the treatment's effect. Put these features in the model that made the weights, "
        "or leave them out if they were measured after treatment began."
    ]


def _columns(table: Table) -> Iterator[tuple[str, str, Floats]]:
    for feature, values in zip(table.features, table.values.T, strict=True):
        missing: Mask = np.isnan(values)
        if feature.kind == "numeric":
            yield feature.name, "", values
        # Of two levels, the first only mirrors the second.
        codes = common_levels(feature, values).tolist() if feature.levels else []
        for code in codes[len(codes) == 2 :]:
            yield feature.name, feature.levels[code], np.where(missing, np.nan, values == code)
        if missing.any():
            yield feature.name, "missing", missing.astype(float)

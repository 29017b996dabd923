"""What a rule must earn to be worth its conditions: about the chi-square that chance gives them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from statistics import median

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammaln

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.table import Table
from sysurv_widget.rules.conditions import OneOf
from sysurv_widget.rules.rule import Rule, admits

# The best of m independent chi-squares is near 2 log m. Conditions overlap, and so give less.
CHI_SQUARE_PER_LOG = 1.4
_THINNESS_COST = 6.0


class RuleCosts:
    """The costs in a search of ``n_features``, of which ``trained`` were kept for training.

    If nothing is ``charged``, they are all zero.
    """

    def __init__(
        self, table: Table, n_features: int, trained: Sequence[str], *, charged: bool
    ) -> None:
        self._table, self._n_features, self._charged = table, n_features, charged
        self._by_feature: dict[str, float] = {}
        self.of_trained = np.array([self._of_feature(name) for name in trained])
        self.typical = float(median(self.of_trained))

    def of_rule(self, rule: Rule) -> float:
        total = 0.0
        for condition in rule:
            j = self._table.positions[condition.feature]
            feature, values = self._table.features[j], self._table.values[:, j]
            if self._charged and feature.has_many_levels and isinstance(condition, OneOf):
                sizes = len(feature.levels), len(condition.labels)
                total += float(label_set_cost(self._n_features, *sizes))
                continue
            total += self._of_feature(condition.feature)
            if feature.kind != "categorical":
                inside = values[admits(condition, feature, values) & ~np.isnan(values)]
                below = np.count_nonzero(values < inside.min(initial=np.inf))
                above = np.count_nonzero(values > inside.max(initial=-np.inf))
                if len(inside) and below and above:
                    total += float(self.of_second_bound(1 - (below + above) / len(values)))
        return total

    def of_second_bound(self, width: Floats | float) -> Floats:
        """The thinner the slice between two bounds, the more of them there are to try."""
        return self._charged * (self.typical - _THINNESS_COST * np.log(np.maximum(width, 1e-3)))

    def _of_feature(self, name: str) -> float:
        if not self._charged:
            return 0.0
        if name not in self._by_feature:
            j = self._table.positions[name]
            feature, cuts = self._table.features[j], count_cuts(self._table.values[:, j])
            self._by_feature[name] = (
                float(label_set_cost(self._n_features, len(feature.levels), 1))
                if feature.has_many_levels
                else choice_cost(self._n_features, cuts, unordered=feature.kind == "categorical")
            )
        return self._by_feature[name]


def count_cuts(values: Floats) -> int:
    """The thresholds between a feature's distinct values, and at least 1."""
    ascending = np.sort(values)  # Missing values come last, and are above nothing.
    return max(int(np.count_nonzero(ascending[1:] > ascending[:-1])), 1)


def choice_cost(n_features: int, cuts: int = 1, *, unordered: bool = False) -> float:
    """The chi-square that chance gives the choice of a feature, and of one of its ``cuts``.

    Neighbouring thresholds are much alike, so they count for far fewer than their number. The
    levels of an ``unordered`` category all count.
    """
    log_choices = (cuts - 1) / 2 if unordered else math.log(min(cuts, 3 + 2 * math.log(cuts)))
    return CHI_SQUARE_PER_LOG * (1 + math.log(n_features) + log_choices)


def label_set_cost(n_features: int, n_levels: int, n_listed: ArrayLike) -> Floats:
    """The same for a feature with many levels, and a list of so many of them."""
    return choice_cost(n_features) + CHI_SQUARE_PER_LOG * log_label_sets(n_levels, n_listed)


def log_label_sets(n_levels: int, n_listed: ArrayLike) -> Floats:
    """The logarithm of the number of ways to list so many levels."""
    k = np.clip(n_listed, 1, n_levels)
    return np.asarray(gammaln(n_levels + 1) - gammaln(k + 1) - gammaln(n_levels - k + 1))

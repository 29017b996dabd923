"""How many rules could have been chosen in place of one, and what its score pays for that."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

from sysurv_widget.core.table import Table
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.rules.rule import Rule, condition_on
from sysurv_widget.search.costs import CHI_SQUARE_PER_LOG, choice_cost, count_cuts
from sysurv_widget.search.scan_kernels import log_label_choices


class RuleCounts:
    """For the rules of one comparison. The bounds of the group that it lies in are free."""

    def __init__(self, table: Table, within: Rule) -> None:
        self._table, self._fixed = table, within
        self._n_features = max(len(table.features), 1)
        self._n_cuts: dict[str, int] = {}
        self.simplest = choice_cost(self._n_features)

    def of_bound(self, name: str) -> float:
        return choice_cost(self._n_features, self._cuts(name))

    def of_labels(self, name: str, n_labels: int) -> float:
        choices = log_label_choices(self._cuts(name) + 1, n_labels)
        return self.simplest + CHI_SQUARE_PER_LOG * choices

    def cost(self, rule: Rule, *, crossing: bool) -> float:
        """About the chi-square that chance gives the best rule of this form."""
        return self.simplest * crossing + sum(
            n_bounds * self.of_bound(name) if n_bounds else self.of_labels(name, n_labels)
            for name, n_bounds, n_labels in self._conditions(rule)
        )

    def penalty(self, rule: Rule, *, crossing: bool) -> float:
        """The cost beyond that of the simplest rule, one yes-or-no feature."""
        return max(self.cost(rule, crossing=crossing) - self.simplest, 0.0)

    def log_count(self, rule: Rule) -> float:
        """The log of a factor whose reciprocals sum to at most 1 over all rules.

        So it is a weighted Bonferroni factor, which does not depend on how a rule was chosen. It
        counts each contrast, and for each condition the feature, whether missing values are let
        in, whether there are two bounds, and the thresholds or labels.
        """
        total = math.log(2)
        for name, n_bounds, n_labels in self._conditions(rule):
            values = self._cuts(name) + 1
            choices = math.log(2 * values) if n_bounds == 1 else 2 * math.log(values)
            if not n_bounds:  # Half of the weight goes to every set alike, and half by its size.
                by_size = (values + 1) * math.comb(values, min(n_labels, values))
                choices = math.log(min(2**values, by_size))
            total += math.log(2 * self._n_features * 2 * 2) + choices
        return total

    def _conditions(self, rule: Rule) -> Iterator[tuple[str, int, int]]:
        """Each own condition's feature, and its number of bounds or else of unordered labels."""
        for condition in rule:
            if condition in self._fixed:
                continue
            feature = self._table.features[self._table.positions[condition.feature]]
            if isinstance(condition, Interval):
                outer = condition_on(self._fixed, feature.name)
                outer = outer if isinstance(outer, Interval) else Interval(feature.name)
                n_bounds = (condition.lower != outer.lower) + (condition.upper != outer.upper)
                yield feature.name, max(n_bounds, 1), 0
                continue
            chosen = [level in condition.labels for level in feature.levels]
            n_bounds = sum(a != b for a, b in pairwise(chosen))
            if feature.kind == "categorical" or n_bounds > 2 or len(condition.labels) > sum(chosen):
                yield feature.name, 0, len(condition.labels)
            else:
                yield feature.name, max(n_bounds, 1), 0

    def _cuts(self, name: str) -> int:
        if name not in self._n_cuts:
            self._n_cuts[name] = count_cuts(self._table.values[:, self._table.positions[name]])
        return self._n_cuts[name]

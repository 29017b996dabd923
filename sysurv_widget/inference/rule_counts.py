"""How many rules a search could have chosen in place of the one that it found."""

from __future__ import annotations

import math
from collections.abc import Iterator

from sysurv_widget.core.table import Table
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.costs import choice_cost, count_cuts
from sysurv_widget.search.request import Request


class RuleCounts:
    """For the rules of one search. The conditions of the group searched within are not its own."""

    def __init__(self, table: Table, request: Request) -> None:
        self._table, self._fixed = table, set(request.within)
        banned = {*request.exclude, *request.beyond}
        self._n_features = max(sum(each.name not in banned for each in table.features), 1)
        self._n_cuts: dict[str, int] = {}

    def cost(self, rule: Rule, *, crossing: bool) -> float:
        """About the chi-square that chance gives the best rule of this form."""
        total = choice_cost(self._n_features) if crossing else 0.0
        for name, n_bounds in self._conditions(rule):
            each = choice_cost(self._n_features, self._cuts(name), unordered=not n_bounds)
            total += max(n_bounds, 1) * each
        return total

    def penalty(self, rule: Rule, *, crossing: bool) -> float:
        """The cost beyond that of the simplest rule, one yes-or-no feature."""
        return max(self.cost(rule, crossing=crossing) - choice_cost(self._n_features), 0.0)

    def log_count(self, rule: Rule) -> float:
        """The log of a factor whose reciprocals sum to at most 1 over all rules.

        So it is a weighted Bonferroni factor, which does not depend on how the search works. It
        counts each contrast, and for each condition the feature, whether missing values are let
        in, whether there are two bounds, and the thresholds or labels.
        """
        total = math.log(2)
        for name, n_bounds in self._conditions(rule):
            cuts = self._cuts(name) + 1
            choices = {0: cuts * math.log(2), 1: math.log(2 * cuts), 2: 2 * math.log(cuts)}
            total += math.log(2 * self._n_features * 2 * 2) + choices[n_bounds]
        return total

    def _conditions(self, rule: Rule) -> Iterator[tuple[str, int]]:
        """Each own condition's feature and number of bounds, which is 0 for a set of labels."""
        for condition in rule:
            if condition in self._fixed:
                continue
            feature = self._table.features[self._table.positions[condition.feature]]
            if isinstance(condition, Interval):
                n_bounds = math.isfinite(condition.lower) + math.isfinite(condition.upper)
                yield feature.name, max(n_bounds, 1)
            elif feature.kind == "categorical":
                yield feature.name, 0
            else:
                ends = {*feature.levels[:1], *feature.levels[-1:]}
                yield (
                    feature.name,
                    2 if condition.labels and ends.isdisjoint(condition.labels) else 1,
                )

    def _cuts(self, name: str) -> int:
        if name not in self._n_cuts:
            self._n_cuts[name] = count_cuts(self._table.values[:, self._table.positions[name]])
        return self._n_cuts[name]

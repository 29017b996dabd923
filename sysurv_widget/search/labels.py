"""Which levels of a category a rule may list: only those with evidence of their own.

A level's rate is shrunk towards what is expected, as if it had a few more ordinary events: the
gamma prior of Clayton and Kaldor (1987). So one failure among three units counts for little.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import torch

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.table import Table
from sysurv_widget.learner.default_score import DefaultScore
from sysurv_widget.search.costs import label_set_cost, log_label_sets

_PRIOR_EVENTS = 2.0
_LEAST_Z = 1.28  # The shrunken rate is on the rule's side with a probability of about 90%.
_RARE_EVENTS = 5.0
_MOST_LENGTHS = 32  # That are tried where each needs a pass over all subjects.


class LevelEffects(NamedTuple):
    """By level: the shrunken ``excess`` over the expected rate, its ``z``, and ``information``.

    That is in events. Missing values are the last level.
    """

    excess: Floats
    z: Floats
    information: Floats


class Levels:
    """The levels of feature ``j``, as one round's ``objective`` sees them."""

    def __init__(self, table: Table, j: int, objective: DefaultScore, n_features: int) -> None:
        self._objective, self._n_features = objective, n_features
        self._n_levels = len(table.features[j].levels)
        self._codes = np.nan_to_num(table.values[:, j], nan=self._n_levels).astype(np.intp)

    def best(self, pool: Mask, restart: int) -> Ints:
        """The levels with which the subjects in ``pool`` score highest, the most extreme first.

        The best set is a prefix of this order, as in Neill's (2012) subset scan. It ends where
        a further level's likelihood ratio falls short of the odds against picking it by chance,
        so a limit on size is never met by padding the list.
        """
        objective, effects = self._objective, self._effects(pool)
        sign = objective.restarts[restart].sign
        order = np.flatnonzero(sign * effects.z >= _LEAST_Z)
        order = order[np.argsort(-sign * effects.excess[order], kind="stable")]
        if not len(order):
            return order
        lengths = np.arange(1, len(order) + 1)
        if objective.is_additive:
            by_level = np.array([self._sums(row, pool) for row in objective.statistics[0].values])
            sums = objective.tensor(by_level[:, order].T.cumsum(axis=0)[:, None])
        else:
            lengths = np.unique(np.geomspace(1, len(order), _MOST_LENGTHS).round().astype(int))
            rank = np.full(self._n_levels + 1, len(order))
            rank[order] = np.arange(len(order))
            groups = (pool & (rank[self._codes] < length) for length in lengths)
            sums = torch.cat([objective.measure(objective.tensor(g[None, None])) for g in groups])
        evidence = objective.z(sums)[:, restart].square().numpy()
        last = int(np.argmax(evidence - 2 * log_label_sets(self._n_levels, lengths)))
        lengths, sums = lengths[: last + 1], sums[: last + 1]
        costs = label_set_cost(self._n_features, self._n_levels, lengths)
        scores = objective.crisp(sums, objective.tensor(costs[:, None]))[:, restart]
        return order[: lengths[int(scores.argmax())] if scores.max().isfinite() else 0]

    def rare_and_unproven(self, pool: Mask, restart: int) -> Ints:
        """The levels that have hardly any events, and no evidence among those in ``pool``."""
        rare = self._effects(np.ones_like(pool)).information < _RARE_EVENTS
        sign = self._objective.restarts[restart].sign
        return np.flatnonzero(rare & (sign * self._effects(pool).z < _LEAST_Z))

    def _effects(self, pool: Mask) -> LevelEffects:
        statistics = self._objective.statistics[0]
        by_level = np.array([self._sums(row, pool) for row in statistics.blocks.contrast])
        excess, expected = self._objective.contrast.in_events(by_level)
        information = np.maximum(expected + excess / 2, 0)  # Between the observed and expected.
        variance = (information + _PRIOR_EVENTS) * statistics.design_effect
        shrunken = excess / (np.maximum(expected, 0) + _PRIOR_EVENTS)
        return LevelEffects(shrunken, excess / np.sqrt(variance), information)

    def _sums(self, values: Floats, pool: Mask) -> Floats:
        return np.bincount(self._codes, values * pool, self._n_levels + 1).astype(float)

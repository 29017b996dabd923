"""A start for trials, which have no forest: the best box of two conditions on a coarse grid.

A subgroup that responds differently often shows in neither of its features alone, so bounds that
close in from outside settle on one of them, or on noise.
"""

from __future__ import annotations

import numpy as np
import torch

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.search.encoding import Encoding
from sysurv_widget.search.problem import Problem

_GRID = np.arange(1, 8) / 8
_FIRST_CUTS = 6  # Per restart: the best single cuts, each of which is tried with every other.


def best_pairs(problem: Problem) -> Floats:
    """Restarts by bounds: the two cuts that score highest together, and NaN for other bounds."""
    encoding, statistics = problem.encoding, problem.training_statistics
    objective, (bounds, cuts) = problem.training_objective, coarse_cuts(encoding)
    starts = np.full((len(problem.restarts), len(encoding.layout)), np.nan)
    if not len(bounds):
        return starts
    inside = (~(encoding.positions[bounds] < cuts[:, None])).astype(np.float32)
    values = statistics.values.astype(np.float32)
    costs = problem.costs.of_trained[encoding.feature_of[bounds]]

    def scores(sums: Floats, cost: Floats) -> Floats:
        """Groups by restarts."""
        by_group = torch.from_numpy(sums.reshape(-1, 1, len(values))).double()
        return objective.crisp(by_group, torch.from_numpy(cost.reshape(-1, 1))).numpy()

    alone = scores(inside @ values.T, np.zeros(len(bounds)))
    firsts = np.unique([_leading(column, bounds) for column in alone.T])
    sums = np.array([inside @ (values * inside[first]).T for first in firsts])
    together = scores(sums, costs[firsts, None] + costs - 2 * problem.costs.typical)
    for start, column in zip(starts, together.T, strict=True):
        if np.isfinite(column.max()):
            first, second = divmod(int(column.argmax()), len(bounds))
            for each in (firsts[first], second):
                start[bounds[each]] = np.fmax(start[bounds[each]], cuts[each])
    return starts


def coarse_cuts(encoding: Encoding) -> tuple[Ints, Floats]:
    """Each cut's bound, and its place: the octiles of a number, or the shut gate of a level."""
    ordered = np.sort(encoding.positions, axis=1)
    places = (np.sum(~np.isnan(ordered), axis=1, keepdims=True) * _GRID).astype(int)
    cuts = np.take_along_axis(ordered, places, axis=1)
    # A cut at the lowest value would shut out nobody, so it moves up to the next value.
    next_lowest = np.fmin.reduce(np.where(ordered > ordered[:, :1], ordered, np.nan), axis=1)
    cuts = np.maximum(cuts, next_lowest[:, None])
    cuts = np.where(encoding.sides[:, None], cuts, encoding.ends[1, :, None])
    bounds, distinct = np.nonzero(np.diff(cuts, axis=1, prepend=-np.inf) > 0)
    return bounds, cuts[bounds, distinct]


def _leading(scores: Floats, bounds: Ints) -> Ints:
    """The best cut of each of the best bounds."""
    order = np.argsort(-scores, kind="stable")
    return order[np.sort(np.unique(bounds[order], return_index=True)[1])[:_FIRST_CUTS]]

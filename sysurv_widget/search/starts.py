"""Where each restart's training begins."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import torch

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.forest.individual_curves import TREES_SEARCHED, Trees
from sysurv_widget.forest.tree_kernels import CHILD, FEATURE, sum_nodes
from sysurv_widget.learner.objectives import Objective
from sysurv_widget.learner.settings import Restart
from sysurv_widget.search.costs import CHI_SQUARE_PER_LOG, log_label_sets
from sysurv_widget.search.encoding import RankedLevels
from sysurv_widget.search.pair_start import best_pairs
from sysurv_widget.search.problem import Problem

_COST_OF_DEPTH = 0.5  # Of a condition: pruning can still take back a split that did little.


def starting_bounds(problem: Problem, cuts: Floats) -> Floats:
    """A start sets some bounds to its ``cuts``, and leaves the others around everybody."""
    encoding = problem.encoding
    offset = problem.recipe.start_offset(len(problem.rows), encoding.n_conditions)
    return np.where(np.isnan(cuts), encoding.open_bounds, cuts + offset)


def starting_cuts(problem: Problem) -> Floats:
    """Restarts by bounds, and NaN where a start has none."""
    encoding, given = problem.encoding, problem.request.start
    nodes = problem.trees and _Nodes(problem, problem.trees)
    cuts = np.full((len(problem.restarts), len(encoding.layout)), np.nan)
    if any(from_pair := [restart.start == "pair" for restart in problem.restarts]):
        cuts[from_pair] = best_pairs(problem)[from_pair]
    for k, restart in enumerate(problem.restarts):
        if given is not None:
            cuts[k] = encoding.bounds_of(given)
        elif restart.start == "node" and nodes:
            cuts[k] = nodes.best(restart)
        elif restart.start == "scan" and problem.shortlist:
            for place, meets in problem.shortlist.start(restart):
                inside = np.zeros(len(problem.table), dtype=bool)
                inside[problem.credited] = meets
                _narrow(cuts[k], problem, problem.features[place], inside[problem.rows])
    return cuts


def _narrow(cuts: Floats, problem: Problem, j: int, inside: Mask) -> None:
    """Move the cuts on feature ``j`` in, as far as they can go with these subjects inside."""
    encoding = problem.encoding
    own = encoding.bounds_on.get(problem.table.features[j].name, [])
    least = np.fmin.reduce(encoding.positions[own][:, inside], axis=1, initial=np.inf)
    least = np.fmin(least, encoding.ends[1, own])
    cuts[own] = np.fmax(cuts[own], np.where(least > encoding.open_bounds[own], least, np.nan))


class _Nodes:
    """The forest's nodes as boxes.

    Bounds that close in from outside can come to rest on a broad trend, and never reach a small
    subgroup in the middle of the data. Some tree has usually come upon it.
    """

    def __init__(self, problem: Problem, trees: Trees) -> None:
        self._problem, self._nodes = problem, trees.nodes[:TREES_SEARCHED]
        self._restarts = [each for each in problem.restarts if each.start == "node"]
        self._codes = trees.codes[np.flatnonzero(problem.scope)[problem.rows]]

    def best(self, restart: Restart) -> Floats:
        """The cuts on the way to the node that scores highest, NaN for the other bounds.

        A few levels out of hundreds are seldom a node, so their list competes as one.
        """
        problem, encoding = self._problem, self._problem.encoding
        cuts = np.full(len(encoding.layout), np.nan)
        trees, places, scores = self._scores
        own = self._restarts.index(restart)
        column = scores[:, own]
        if lists := {k: by_restart[own] for k, by_restart in self._scores_of_lists.items()}:
            k = max(lists, key=lists.__getitem__)
            if lists[k] > column.max(initial=-np.inf):
                cuts[k] = 0.0  # Where the last listed level lies.
                return cuts
        if not np.isfinite(column).any():
            return cuts
        tree, at = trees[column.argmax()], places[column.argmax()]
        while at:
            parent = self._parents[tree, at]
            j, first, last, missing, left_child = self._nodes[tree, parent]
            codes = self._codes[:, j]
            goes_left = ((codes >= first) & (codes <= last)) | (codes == missing)
            _narrow(cuts, problem, j, goes_left == (at == left_child))
            at = parent
        return cuts

    @cached_property
    def _parents(self) -> Ints:
        trees, places = np.nonzero((self._nodes[..., FEATURE] >= 0) & (self._nodes[..., CHILD] > 0))
        parents, left = np.zeros(self._nodes.shape[:2], np.intp), self._nodes[trees, places, CHILD]
        parents[trees, left] = parents[trees, left + 1] = places
        return parents

    @cached_property
    def _objective(self) -> Objective:
        problem = self._problem
        statistics = [problem.training_statistics]
        return problem.recipe.objective(statistics, self._restarts, problem.settings)

    @cached_property
    def _scores_of_lists(self) -> dict[int, Floats]:
        """For each bound on ranked levels, each restart's score of all the listed levels."""
        problem, scores = self._problem, {}
        for k, (axis, _, _) in enumerate(problem.encoding.layout):
            if isinstance(axis, RankedLevels) and len(axis.listed):
                sums = problem.training_statistics.values @ (problem.encoding.positions[k] >= 0)
                # As for a node, the choice of the first feature is free.
                cost = CHI_SQUARE_PER_LOG * log_label_sets(len(axis.raw), [[len(axis.listed)]])
                tensors = torch.from_numpy(sums[None, None]), torch.from_numpy(cost)
                scores[k] = self._objective.crisp(*tensors)[0].numpy()
        return scores

    @cached_property
    def _scores(self) -> tuple[Ints, Ints, Floats]:
        """The tree and place of each node below a root, and its score for each restart."""
        problem, statistics = self._problem, self._problem.training_statistics
        values = np.ascontiguousarray(statistics.values.T)
        sums = np.zeros((*self._nodes.shape[:2], values.shape[1]))
        spans = np.zeros((*self._nodes.shape[:2], 3), np.intp)
        sum_nodes(self._codes, self._nodes, values, sums, np.empty(len(values), np.uint32), spans)
        trees, places = np.nonzero(spans[..., 2])
        cost = (spans[trees, places, 2, None] - 1) * problem.costs.typical * _COST_OF_DEPTH
        by_node = torch.from_numpy(sums[trees, places, None])
        return trees, places, self._objective.crisp(by_node, torch.from_numpy(cost)).numpy()

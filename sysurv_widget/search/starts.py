"""Where each lane's training begins."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.search.individual_curves import Trees
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.score import Lane
from sysurv_widget.search.tree_kernels import CHILD, FEATURE, sum_nodes

_TREES_SEARCHED = 50
_COST_OF_DEPTH = 0.5  # Of a condition: pruning can still take back a split that did little.


def starting_bounds(problem: Problem) -> Floats:
    """Lanes by bounds. A start sets some bounds, and leaves the others around everybody."""
    design, given = problem.design, problem.request.start
    nodes = problem.trees and _Nodes(problem, problem.trees)
    cuts = np.full((len(problem.lanes), len(design.layout)), np.nan)
    for k, lane in enumerate(problem.lanes):
        if given is not None:
            cuts[k] = design.bounds_of(given)
        elif lane.start == "node" and nodes:
            cuts[k] = nodes.best(lane)
    # With equal weights, this puts a set bound's membership of one half on its cut.
    shift = 0.0 if design.paired else problem.temperature * math.log(design.n_conditions)
    return np.where(np.isnan(cuts), design.open_bounds, cuts + shift)


class _Nodes:
    """The forest's nodes as boxes.

    Bounds that close in from outside can come to rest on a broad trend, and never reach a small
    subgroup in the middle of the data. Some tree has usually come upon it.
    """

    def __init__(self, problem: Problem, trees: Trees) -> None:
        self._problem, self._nodes = problem, trees.nodes[:_TREES_SEARCHED]
        self._codes = trees.codes[np.flatnonzero(problem.scope)[problem.rows]]

    def best(self, lane: Lane) -> Floats:
        """The cuts on the way to the node that scores highest, NaN for the other bounds."""
        problem, design = self._problem, self._problem.design
        cuts = np.full(len(design.layout), np.nan)
        trees, places, scores = self._scores
        column = scores[:, self._lanes.index(lane)]
        if not np.isfinite(column).any():
            return cuts
        tree, at = trees[column.argmax()], places[column.argmax()]
        while at:
            parent = self._parents[tree, at]
            j, first, last, missing, left_child = self._nodes[tree, parent]
            codes = self._codes[:, j]
            inside = (((codes >= first) & (codes <= last)) | (codes == missing)) == (
                at == left_child
            )
            own = design.columns_of.get(problem.table.features[j].name, [])
            least = np.fmin(
                np.fmin.reduce(design.columns[own][:, inside], axis=1), design.ends[1, own]
            )
            cuts[own] = np.fmax(cuts[own], np.where(least > design.open_bounds[own], least, np.nan))
            at = parent
        return cuts

    @cached_property
    def _lanes(self) -> list[Lane]:
        return [lane for lane in self._problem.lanes if lane.start == "node"]

    @cached_property
    def _parents(self) -> Ints:
        trees, places = np.nonzero((self._nodes[..., FEATURE] >= 0) & (self._nodes[..., CHILD] > 0))
        parents, left = np.zeros(self._nodes.shape[:2], np.intp), self._nodes[trees, places, CHILD]
        parents[trees, left] = parents[trees, left + 1] = places
        return parents

    @cached_property
    def _scores(self) -> tuple[Ints, Ints, Floats]:
        """The tree and place of each node below a root, and its score in each lane."""
        problem, parts = self._problem, np.ascontiguousarray(self._problem.training_parts.T)
        sums = np.zeros((*self._nodes.shape[:2], parts.shape[1]))
        spans = np.zeros((*self._nodes.shape[:2], 3), np.intp)
        sum_nodes(self._codes, self._nodes, parts, sums, np.empty(len(parts), np.uint32), spans)
        trees, places = np.nonzero(spans[..., 2])
        cost = (spans[trees, places, 2, None] - 1) * problem.typical_cost * _COST_OF_DEPTH
        score = problem.score(self._lanes, parts.sum(axis=0)[:, None, None])
        return (
            trees,
            places,
            score.crisp(np.ascontiguousarray(sums[trees, places].T)[..., None], cost),
        )

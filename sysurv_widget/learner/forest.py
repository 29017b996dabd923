"""The random survival forest, with the paper's settings, on binned features and times."""

from __future__ import annotations

import numpy as np

from sysurv_widget.data.table import Table
from sysurv_widget.learner.bins import Bins, bin_table
from sysurv_widget.learner.curves import Curves, time_grid, time_slots
from sysurv_widget.learner.jit import map_in_threads
from sysurv_widget.learner.progress import Work
from sysurv_widget.learner.request import Engine
from sysurv_widget.learner.subgroup import Progress
from sysurv_widget.learner.tree_kernels import add_curves, grow_tree

FOREST_BINS = 64
_SUBJECTS_PER_TREE = 2000
_MIN_LEAF = 20
_ROWS_PER_TASK = 2048


def forest_curves(
    table: Table, engine: Engine, n_threads: int = 1, bins: Bins | None = None
) -> Work[Curves]:
    """Grow the forest and give every subject a curve."""
    yield Progress("forest" if add_curves.signatures else "compiling", 0.0)
    bins = bins or bin_table(table, FOREST_BINS)
    n, n_trees = len(table), engine.n_trees
    grid = time_grid(table.time, table.event)
    slot = time_slots(grid, table.time, table.event)
    draws = min(n, _SUBJECTS_PER_TREE)
    min_leaf = min(_MIN_LEAF, max(2, n // 5))
    max_depth = 2 * int(np.where(bins.ordered, 1, bins.counts).sum())
    most_leaves = draws // min_leaf + 1
    bags = np.random.default_rng(engine.seed).integers(n, size=(n_trees, draws))
    nodes = np.zeros((n_trees, 2 * most_leaves, 4), dtype=np.int32)
    leaves = np.zeros((n_trees, most_leaves, len(grid)), dtype=np.float32)
    importance = np.zeros((n_trees, len(table.features)))
    layout = bins.counts, bins.ordered

    def grow(tree: int) -> None:
        rows, copies = np.unique(bags[tree], return_counts=True)
        sample = copies.astype(float), slot[rows], table.event[rows]
        results = nodes[tree], leaves[tree], importance[tree]
        grow_tree(bins.codes.take(rows, axis=1), *layout, *sample, min_leaf, max_depth, *results)

    survival = np.zeros((n, len(grid)), dtype=np.float32)
    votes = np.zeros(n, dtype=np.int32)
    left_out = bags if engine.out_of_bag else np.empty((n_trees, 0), dtype=bags.dtype)

    def predict(start: int) -> None:
        rows = slice(start, start + _ROWS_PER_TASK)
        add_curves(bins.codes, *layout, nodes, leaves, left_out, start, survival[rows], votes[rows])
        survival[rows] /= np.maximum(votes[rows, None], 1)

    starts = range(0, n, _ROWS_PER_TASK)
    done, n_tasks = 0, n_trees + len(starts)
    for work, tasks in ((grow, range(n_trees)), (predict, starts)):
        for _ in map_in_threads(work, tasks, n_threads):
            done += 1
            yield Progress("forest", done / n_tasks)
    curves = Curves(grid, survival, importance.sum(axis=0))
    if votes.any() and not votes.all():  # In every bag: all that is known is the average.
        survival[votes == 0] = curves.mean(votes > 0)
    return curves

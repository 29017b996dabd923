"""A random survival forest (Ishwaran and others, 2008) that gives every subject a curve."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.progress import Progress, Work
from sysurv_widget.core.table import Table
from sysurv_widget.forest.bins import Bins, bin_table
from sysurv_widget.forest.engine import Engine
from sysurv_widget.forest.individual_curves import Curves, Trees, time_grid
from sysurv_widget.forest.jit import is_compiled, map_in_threads
from sysurv_widget.forest.screening import screened_features
from sysurv_widget.forest.tree_kernels import (
    COMPETING,
    ENTRY,
    EVENT,
    EXIT,
    FEATURE,
    FEATURES_AT_ONCE,
    NODE_COLUMNS,
    add_curves,
    grow_tree,
)
from sysurv_widget.survival.sampling import weights_of

_SUBJECTS_PER_TREE = 2000
_MIN_LEAF = 20
_ROWS_PER_TASK, _CELLS_PER_TASK = 1024, 200_000


def forest_curves(
    table: Table, engine: Engine, n_threads: int = 1, bins: Bins | None = None
) -> Work[Curves]:
    """Grow the forest and give every subject a curve."""
    yield Progress("forest" if is_compiled(add_curves) else "compiling", 0.0)
    bins = bins or bin_table(table)
    n, n_trees = len(table), engine.n_trees
    grid = time_grid(table.outcome)
    risk_intervals = _risk_intervals(table.outcome, grid)
    draws = min(n, _SUBJECTS_PER_TREE)
    min_leaf = min(_MIN_LEAF, max(2, n // 5))
    max_depth = 2 * int(np.where(bins.ordered, 1, bins.counts).sum())
    most_leaves = draws // min_leaf + 1
    bags, left_out = _bags(table.outcome, n_trees, draws, np.random.default_rng(engine.seed))
    weight = table.outcome.weight
    nodes = np.zeros((n_trees, 2 * most_leaves, NODE_COLUMNS), dtype=np.intp)
    leaves = np.empty((n_trees, most_leaves, len(grid)), dtype=np.float32)
    importance = np.zeros((n_trees, len(table.features)))
    outcomes = (
        risk_intervals,
        weights_of(table.outcome),
        _hazards_beyond(table, risk_intervals, grid),
    )
    # The published forest, whose curves are not out of bag, tries every feature.
    screens = table.is_wide and engine.out_of_bag
    screened = screened_features(bins.codes, table.outcome, bags) if screens else None

    def room(n_rows: int) -> tuple[Ints, Ints]:
        return np.empty(n_rows + 1, dtype=np.uint32), np.empty((2 * most_leaves, 3), dtype=np.intp)

    def grow(trees: range) -> None:
        sums = np.empty((FEATURES_AT_ONCE, bins.counts.max() + 1, 3))
        space = *room(draws), np.empty(n), np.empty((len(grid) + 1, 4)), sums
        for t in trees:
            own = slice(None) if screened is None else screened[t]
            tried = np.ascontiguousarray(bins.codes[:, own]), bins.counts[own], bins.ordered[own]
            scores, limits = importance[t, own], (min_leaf, max_depth)
            grow_tree(*tried, *outcomes, bags[t], *limits, nodes[t], leaves[t], scores, *space)
            if screened is not None:
                importance[t, own], split = scores, nodes[t, :, FEATURE] >= 0
                nodes[t, split, FEATURE] = screened[t, nodes[t, split, FEATURE]]

    survival = np.zeros((n, len(grid)), dtype=np.float32)
    votes = np.zeros(n, dtype=np.int32)
    counted = left_out if engine.out_of_bag else np.ones_like(left_out)

    def predict(rows: range) -> None:
        block = slice(rows.start, rows.stop)
        own = np.ascontiguousarray(counted[:, block])
        add_curves(bins.codes[block], nodes, leaves, own, survival[block], *room(len(rows)))
        votes[block] = own.sum(axis=0, dtype=np.int32)
        survival[block] /= np.maximum(votes[block, None], 1).astype(np.float32)

    stages = (
        (grow, _chunks(n_trees, max(1, _CELLS_PER_TASK // (draws * len(table.features))))),
        (predict, _chunks(n, _ROWS_PER_TASK)),
    )
    done, n_tasks = 0, sum(len(tasks) for _, tasks in stages)
    for work, tasks in stages:
        for _ in map_in_threads(work, tasks, n_threads):
            done += 1
            yield Progress("forest", done / n_tasks)
    curves = Curves(grid, survival, Trees(nodes, bins.codes, importance.sum(axis=0)), weight)
    if votes.any() and not votes.all():  # In every bag: all that is known is the average.
        survival[votes == 0] = curves.mean(votes > 0)
    return curves


def _bags(
    outcome: Outcome, n_trees: int, draws: int, stream: np.random.Generator
) -> tuple[Ints, Mask]:
    """Each tree's sorted bootstrap sample, and who is out of its bag.

    Clusters are drawn whole, or a subject's near copy would carry their outcome into their curve.
    """
    n = len(outcome)
    left_out = np.ones((n_trees, n), dtype=bool)
    if outcome.cluster is None:
        bags = np.sort(stream.integers(n, size=(n_trees, draws)), axis=1)
        np.put_along_axis(left_out, bags, False, axis=1)
        return bags, left_out
    _, cluster, sizes = np.unique(outcome.cluster, return_inverse=True, return_counts=True)
    by_cluster, firsts = np.argsort(cluster, kind="stable"), np.cumsum(sizes) - sizes
    bags = np.empty((n_trees, draws), dtype=np.int64)
    for bag, outside in zip(bags, left_out, strict=True):
        drawn = stream.integers(len(sizes), size=min(len(sizes), draws))
        ends = np.cumsum(sizes[drawn])
        # Evenly spaced among the drawn clusters' subjects, who may be more or fewer than needed.
        places = ((np.arange(draws) + stream.random()) * ends[-1] / draws).astype(int)
        which = np.searchsorted(ends, places, "right")
        bag[:] = np.sort(by_cluster[firsts[drawn[which]] + ends[which] - 1 - places])
        outside[:] = np.bincount(drawn, minlength=len(sizes))[cluster] == 0
    return bags, left_out


def _risk_intervals(outcome: Outcome, grid: Floats) -> Ints:
    """Per subject: the slots of entry and exit, counted from 1, and how follow-up ended."""
    competing = np.zeros_like(outcome.event) if outcome.competing is None else outcome.competing
    ended = outcome.event | competing
    leaving = np.where(
        ended, np.searchsorted(grid, outcome.time) + 1, np.searchsorted(grid, outcome.time, "right")
    )
    entering = np.zeros_like(leaving)
    if outcome.entry is not None:
        entering = np.minimum(np.searchsorted(grid, outcome.entry, "right"), leaving - ended)
    return np.column_stack([entering, leaving, outcome.event, competing]).astype(np.uint8)


def _hazards_beyond(table: Table, risk_intervals: Ints, grid: Floats) -> Floats:
    """By slot, the hazards of the event and of a competing one where a leaf has nobody at risk.

    Kaplan-Meier's curve stays level there. But a split on a date gathers those with the shortest
    follow-up, who would then seem to live for ever. So with dates these are everybody's hazards.
    """
    if not any(feature.dates for feature in table.features):
        return np.zeros((len(grid) + 1, 2))
    weight = weights_of(table.outcome)

    def by_slot(column: int, counted: Ints | int = 1) -> Floats:
        return np.bincount(risk_intervals[:, column], weight * counted, len(grid) + 1).astype(float)

    at_risk = np.cumsum((by_slot(EXIT) - by_slot(ENTRY))[::-1])[::-1]
    ended = [by_slot(EXIT, risk_intervals[:, kind]) for kind in (EVENT, COMPETING)]
    return np.column_stack(ended) / np.maximum(at_risk, 1e-9)[:, None]


def _chunks(length: int, size: int) -> list[range]:
    return [range(length)[start : start + size] for start in range(0, length, size)]

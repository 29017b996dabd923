"""Where individual curves come from: our random survival forest, or a scikit-survival model."""

from __future__ import annotations

from typing import Any

import numpy as np
from sklearn.base import clone

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.progress import Progress, Work
from sysurv_widget.core.table import Table
from sysurv_widget.search.bins import Bins, bin_table
from sysurv_widget.search.individual_curves import Curves, Trees, time_grid
from sysurv_widget.search.jit import is_compiled, map_in_threads
from sysurv_widget.search.request import Engine
from sysurv_widget.search.tree_kernels import FEATURES_AT_ONCE, NODE_COLUMNS, add_curves, grow_tree

_FOLDS = 5
_ROWS_PER_PREDICTION = 512


def individual_curves(
    table: Table, engine: Engine, n_threads: int = 1, bins: Bins | None = None
) -> Work[Curves]:
    """One survival curve per subject. Out of bag, another model's are cross-fitted."""
    if engine.population_model is None:
        return (yield from forest_curves(table, engine, n_threads, bins))
    from sksurv.util import Surv

    x, y = numeric_matrix(table), Surv.from_arrays(table.outcome.event, table.outcome.time)
    grid = time_grid(table.outcome)
    survival = np.empty((len(table), len(grid)), dtype=np.float32)
    n_folds = min(_FOLDS, len(table)) if engine.out_of_bag else 1
    shuffled = np.random.default_rng(engine.seed).permutation(len(table))
    fold = np.empty(len(table), dtype=int)
    fold[shuffled[np.argsort(table.outcome.event[shuffled], kind="stable")]] = (
        np.arange(len(y)) % n_folds
    )
    for k in range(n_folds):
        yield Progress("forest", k / n_folds)
        seen = (fold != k) | (n_folds == 1)
        rows = np.flatnonzero(fold == k)
        try:
            model = _seeded(engine.population_model, engine.seed).fit(x[seen], y[seen])
            for block in np.array_split(rows, -(-len(rows) // _ROWS_PER_PREDICTION)):
                survival[block] = _on_grid(model.predict_survival_function(x[block]), grid)
        except (ValueError, ArithmeticError) as error:
            raise SysurvError(
                f"population_model failed on this data: {error}. "
                "Change its settings (add a penalty, say), or leave it out to use the forest."
            ) from error
    if not np.isfinite(survival).all():
        raise SysurvError(
            "population_model predicted curves that are not finite. "
            "Add a penalty or a scaler to it, or leave it out to use the forest."
        )
    yield Progress("forest", 1.0)
    return Curves(grid, survival)


def numeric_matrix(table: Table) -> Floats:
    """Categories one-hot less their first level; gaps filled with the median, and marked."""
    columns = []
    for feature, values in zip(table.features, table.values.T, strict=True):
        missing = np.isnan(values)
        if feature.kind == "categorical":
            columns += [values == level for level in np.unique(values[~missing])[1:]]
        elif not missing.all():
            columns.append(np.where(missing, np.nanmedian(values), values))
        if missing.any() and not missing.all():
            columns.append(missing)
    return np.column_stack(columns or [np.zeros(len(table))]).astype(float)


def _seeded(model: Any, seed: int) -> Any:
    model = clone(model)
    unseeded = [
        name
        for name, value in model.get_params().items()
        if name.endswith("random_state") and value is None
    ]
    return model.set_params(**dict.fromkeys(unseeded, seed % 2**32))


def _on_grid(functions: Any, grid: Floats) -> Floats:
    """Step functions at the grid: 1 before their first step, and level after their last."""
    return np.array(
        [np.append(1.0, f.a * f.y + f.b)[np.searchsorted(f.x, grid, "right")] for f in functions]
    )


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
    fates = _fates(table.outcome, grid)
    draws = min(n, _SUBJECTS_PER_TREE)
    min_leaf = min(_MIN_LEAF, max(2, n // 5))
    max_depth = 2 * int(np.where(bins.ordered, 1, bins.counts).sum())
    most_leaves = draws // min_leaf + 1
    bags = np.sort(np.random.default_rng(engine.seed).integers(n, size=(n_trees, draws)), axis=1)
    nodes = np.zeros((n_trees, 2 * most_leaves, NODE_COLUMNS), dtype=np.intp)
    leaves = np.empty((n_trees, most_leaves, len(grid)), dtype=np.float32)
    importance = np.zeros((n_trees, len(table.features)))
    data = bins.codes, bins.counts, bins.ordered, fates

    def room(n_rows: int) -> tuple[Ints, Ints]:
        return np.empty(n_rows + 1, dtype=np.uint32), np.empty((2 * most_leaves, 3), dtype=np.intp)

    def grow(trees: range) -> None:
        sums = np.empty((FEATURES_AT_ONCE, bins.counts.max() + 1, 3))
        space = *room(draws), np.empty(n), np.empty((len(grid) + 1, 4)), sums
        for t in trees:
            grow_tree(
                *data, bags[t], min_leaf, max_depth, nodes[t], leaves[t], importance[t], *space
            )

    survival = np.zeros((n, len(grid)), dtype=np.float32)
    votes = np.zeros(n, dtype=np.int32)
    counted = np.ones((n_trees, n), dtype=bool)
    if engine.out_of_bag:
        np.put_along_axis(counted, bags, False, axis=1)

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
    curves = Curves(grid, survival, Trees(nodes, bins.codes, importance.sum(axis=0)))
    if votes.any() and not votes.all():  # In every bag: all that is known is the average.
        survival[votes == 0] = curves.mean(votes > 0)
    return curves


def _fates(outcome: Outcome, grid: Floats) -> Ints:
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


def _chunks(length: int, size: int) -> list[range]:
    return [range(length)[start : start + size] for start in range(0, length, size)]

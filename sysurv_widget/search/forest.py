"""Where individual curves come from: our random survival forest, or a scikit-survival model."""

from __future__ import annotations

from typing import Any

import numpy as np
from sklearn.base import clone

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.progress import Progress, Work
from sysurv_widget.core.table import Table
from sysurv_widget.search.bins import Bins, bin_table
from sysurv_widget.search.individual_curves import Curves, time_grid, time_slots
from sysurv_widget.search.jit import is_compiled, map_in_threads
from sysurv_widget.search.request import Engine
from sysurv_widget.search.tree_kernels import add_curves, grow_tree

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
    grid = time_grid(table.outcome.time, table.outcome.event)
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


FOREST_BINS = 64
_SUBJECTS_PER_TREE = 2000
_MIN_LEAF = 20
_ROWS_PER_TASK = 2048


def forest_curves(
    table: Table, engine: Engine, n_threads: int = 1, bins: Bins | None = None
) -> Work[Curves]:
    """Grow the forest and give every subject a curve."""
    yield Progress("forest" if is_compiled(add_curves) else "compiling", 0.0)
    bins = bins or bin_table(table, FOREST_BINS)
    n, n_trees = len(table), engine.n_trees
    grid = time_grid(table.outcome.time, table.outcome.event)
    slot = time_slots(grid, table.outcome.time, table.outcome.event)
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
        sample = copies.astype(float), slot[rows], table.outcome.event[rows]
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

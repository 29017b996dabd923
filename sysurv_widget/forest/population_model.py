"""Where individual curves come from: our random survival forest, or a scikit-survival model."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from sklearn.base import clone

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.progress import Progress, Work
from sysurv_widget.core.table import Table, common_levels
from sysurv_widget.forest.bins import Bins
from sysurv_widget.forest.engine import Engine
from sysurv_widget.forest.individual_curves import TREES_SEARCHED, Curves, time_grid
from sysurv_widget.forest.random_forest import forest_curves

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
    # The model gives the curves, but the search still needs trees' nodes to start from.
    few = replace(engine, n_trees=min(engine.n_trees, TREES_SEARCHED))
    return Curves(grid, survival, (yield from forest_curves(table, few, n_threads, bins)).trees)


def numeric_matrix(table: Table) -> Floats:
    """Categories one-hot less their first level; gaps filled with the median, and marked."""
    columns = []
    for feature, values in zip(table.features, table.values.T, strict=True):
        missing = np.isnan(values)
        if feature.kind == "categorical":
            levels = np.intersect1d(common_levels(feature, values), values)
            columns += [values == level for level in levels[1:]]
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

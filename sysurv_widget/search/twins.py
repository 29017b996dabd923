"""Features so like one in a rule that the data can hardly tell which of them matters."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.phrases import quoted, some
from sysurv_widget.core.table import Table
from sysurv_widget.forest.bins import sample_rows
from sysurv_widget.reading.features.profile import blocks, ranks
from sysurv_widget.rules.rule import Rule

_LEAST_CORRELATION = 0.8
_WORTH_RANKING = 0.2  # Outliers can hide most of a rank correlation from the plain one.
_MOST_ROWS, _MOST_NAMED = 2000, 3


def near_twins(table: Table, name: str) -> dict[str, float]:
    """The features with a rank correlation of at least 0.8 either way, the closest first.

    A missing value counts as the median, so that a few shared rows make no twins.
    """
    has_order = np.array([feature.kind != "categorical" for feature in table.features])
    if name not in table.positions or not has_order[own := table.positions[name]]:
        return {}
    rows = sample_rows(len(table), _MOST_ROWS)
    values = table.values if len(rows) == len(table) else table.values[rows]
    target = _standardised(ranks(values[:, [own]]))[:, 0]
    rough = np.concatenate([target @ _standardised(values[:, b]) for b in blocks(*values.shape)])
    near = np.flatnonzero((np.abs(rough) >= _WORTH_RANKING) & has_order)
    near = near[near != own]
    exact = target @ _standardised(ranks(values[:, near]))
    closest = (k for k in np.argsort(-np.abs(exact)) if abs(exact[k]) >= _LEAST_CORRELATION)
    return {table.features[near[k]].name: float(exact[k]) for k in closest}


def twins_text(twins: dict[str, float]) -> str:
    return some((f"{quoted(name)} ({r:.2f})" for name, r in twins.items()), _MOST_NAMED)


def twins_note(table: Table, rule: Rule) -> str:
    """A sentence on each of a rule's features that has near twins, each after a space."""
    return "".join(
        f" By rank correlation, {quoted(name)} is a near twin of {twins_text(twins)}, which may "
        "matter as much."
        for name in rule.features
        if (twins := near_twins(table, name))
    )


def _standardised(values: Floats) -> Floats:
    """Columns of length 1 around their mean, or of zeros if they have no spread to measure."""
    missing = np.isnan(values)
    centred = np.where(missing, 0.0, values)
    with np.errstate(over="ignore", invalid="ignore"):
        centred -= centred.sum(axis=0) / np.maximum(len(values) - missing.sum(axis=0), 1)
        centred[missing] = 0
        length = np.sqrt(np.einsum("ij,ij->j", centred, centred))
        centred /= np.where(length > 0, length, np.inf)
    return centred

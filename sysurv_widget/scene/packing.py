"""Arrays and rules in the form in which they travel."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from sysurv_widget.core.table import Table
from sysurv_widget.rules.conditions import Condition, OneOf, label_numbers
from sysurv_widget.rules.rule import Rule, admits, feature_column
from sysurv_widget.scene.schema import ConditionData, Packed


def packed(values: ArrayLike, dtype: str) -> Packed:
    return {"dtype": dtype, "data": np.asarray(values, dtype=f"<{dtype}").tobytes()}


def exactly(values: ArrayLike) -> Packed:
    """In four bytes each, if that loses nothing: a subject on a threshold must keep their side."""
    array = np.asarray(values, dtype=float)
    with np.errstate(over="ignore"):
        narrow = np.array_equal(array.astype(np.float32), array, equal_nan=True)
    return packed(array, "f4" if narrow else "f8")


def rule_data(rule: Rule, table: Table) -> list[ConditionData]:
    return [_condition_data(condition, table) for condition in rule]


def _condition_data(condition: Condition, table: Table) -> ConditionData:
    data: ConditionData = {"feature": condition.feature}
    if isinstance(condition, OneOf):
        data["labels"] = list(condition.labels)
    else:
        if math.isfinite(condition.lower):
            data["lower"] = float(condition.lower)
        if math.isfinite(condition.upper):
            data["upper"] = float(condition.upper)
        if condition.lower_strict:
            data["lowerStrict"] = True
        if condition.upper_strict:
            data["upperStrict"] = True
    if condition.missing:
        data["missing"] = True
    feature, _ = feature_column(table, condition.feature)
    if feature.kind != "numeric":
        codes = np.arange(float(len(feature.levels)))
        data["values"] = codes[admits(condition, feature, codes)].tolist()
    elif isinstance(condition, OneOf):
        data["values"] = label_numbers(condition, dates=feature.dates).tolist()
    return data

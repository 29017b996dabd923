"""What figures call things: the unit of time, and the features' readable names."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.reading.files.frames import column_name, require_name
from sysurv_widget.reading.values import names

DAYS_PER = {"days": 1.0, "weeks": 7.0, "months": 365.25 / 12, "years": 365.25}


def check_unit(unit: Any) -> str | None:
    if unit is not None and not (isinstance(unit, str) and unit in DAYS_PER):
        raise DataError(f"time_unit must be one of {listed(DAYS_PER)}, not {unit!r}.")
    return unit


def implied_unit(frame: pd.DataFrame, times: list[str]) -> str | None:
    """The unit in the time columns' names, or else the one that the table carries.

    The name comes first, as a column that was derived from the table's own keeps its ``attrs``.
    """
    named = {word for name in times for word in names.words(name).split() if word in DAYS_PER}
    if named:
        return named.pop() if len(named) == 1 else None
    carried = frame.attrs.get("time_unit")
    return carried if isinstance(carried, str) and carried in DAYS_PER else None


def given_labels(frame: pd.DataFrame, labels: Any) -> dict[str, str]:
    """The option ``labels``, checked."""
    if labels is None:
        return {}
    if not isinstance(labels, Mapping):
        raise DataError("labels must map columns to names, as in labels={'pnodes': 'Nodes'}.")
    for name, label in labels.items():
        if not _is_text(label):
            raise DataError(f"The label of {quoted(name)} must be some text, not {label!r}.")
    return {require_name(frame, name): str(label) for name, label in labels.items()}


def take_labels(frame: pd.DataFrame) -> tuple[pd.DataFrame, dict[str, str]]:
    """The labels that a table carries, and the table without: pandas copies them at each step."""
    carried = frame.attrs.get("labels")
    if not isinstance(carried, Mapping):
        return frame, {}
    frame = frame.copy(deep=False)
    frame.attrs = {key: value for key, value in frame.attrs.items() if key != "labels"}
    labels = {column_name(name): str(text) for name, text in carried.items() if _is_text(text)}
    return frame, {name: text for name, text in labels.items() if name in frame.columns}


def _is_text(label: Any) -> bool:
    return isinstance(label, str) and bool(label.strip())

"""Stata's value labels: names of categories, or remarks on some values of a number."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import pandas as pd

from sysurv_widget.core.phrases import quoted, some
from sysurv_widget.reading.cells import cell_label, is_unknown, parse_number

_NO_ANSWER = re.compile(
    r"\b(?:missing|unknown|refus\w+|declined|inapplicable|non-?response|dk|niu|skip(?:ped)?"
    r"|(?:don.?t|do not|does not|doesn.?t) know|no (?:answer|response|data|information)"
    r"|not (?:applicable|available|known|done|asked|answered|ascertained|assessed|measured"
    r"|recorded|reported|stated|in universe))\b",
    re.I,
)


def apply_labels(column: pd.Series, labels: Mapping[Any, str], notes: list[str]) -> pd.Series:
    """Categories if most of a column's values have a name, and otherwise its numbers."""
    values = column.dropna().unique().tolist()
    # "3" on 3 names nothing.
    named = {v: labels[v] for v in values if v in labels and parse_number(labels[v])[0] != v}
    absent = [value for value, label in named.items() if _means_missing(label)]
    if len(named) - len(absent) > len(values) - len(named):
        return column.map({v: labels.get(v, cell_label(v)) for v in values}).astype("category")
    if named:
        readings = (
            f"{cell_label(value)} ({quoted(label)}) as "
            + ("missing" if value in absent else "that number")
            for value, label in sorted(named.items())
        )
        notes.append(f"Read {quoted(column.name)} as numbers, with {some(readings)}.")
    return column.mask(column.isin(absent))


def _means_missing(label: str) -> bool:
    return cell_label(label) is None or is_unknown(label) or bool(_NO_ANSWER.search(label))

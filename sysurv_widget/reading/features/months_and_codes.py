"""Columns whose cells mislead: months look like unordered labels, and codes like numbers."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.phrases import quoted
from sysurv_widget.reading.features.column_kinds import IDENTIFIER, Column, use_labels
from sysurv_widget.reading.limits import MOST_CODES
from sysurv_widget.reading.values.cells import read_labels, zero_padded
from sysurv_widget.reading.values.dates import full_year

# The oddities under which a fit remembers these readings.
MONTHS, CODES = "months", "codes"
_NAMES = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number
    for number, name in enumerate(_NAMES.split(), 1)
    for length in (3, 4, len(name))
}
_PARTS = re.compile(r"[^\W\d_]+|[0-9]+")
_FEWEST_MONTHS = 3


def order_months(column: Column, values: Floats) -> Floats:
    """If all labels are months, such as 21-Mar or 03/2021, put them in the calendar's order."""
    months = _months(column.levels)
    if months is None:
        return values
    order = sorted(range(len(months)), key=months.__getitem__)
    column.kind, column.levels = "ordered", tuple(column.levels[j] for j in order)
    column.reason = ""  # A few subjects in each of many months make no identifier.
    column.oddities.add(MONTHS)
    column.notes.append(
        f"Read {quoted(column.name)} in the order of the calendar, from "
        f"{quoted(column.levels[0])} to {quoted(column.levels[-1])}."
    )
    places = np.append(np.argsort(order), np.nan)
    return np.asarray(places[np.nan_to_num(values, nan=-1).astype(np.intp)])


def settle_padded(column: Column, cells: pd.Series, values: Floats) -> Floats:
    """Numbers with leading zeros are codes if they clump. Registries pad quantities too."""
    if not (example := zero_padded(cells)):
        return values
    name, known = quoted(column.name), values[~np.isnan(values)]
    if not _are_clumped(known):
        column.notes.append(
            f"Read {name} as numbers, despite leading zeros as in {quoted(example)}. If they are "
            "codes, give the column the category dtype."
        )
        return values
    column.oddities.add(CODES)
    if len(np.unique(known)) > MOST_CODES:
        column.reason = IDENTIFIER
        return values
    column.notes.append(f"Read {name} as categories: {quoted(example)} looks like a code.")
    return use_labels(column, read_labels(cells.where(~np.isnan(values))))


def _are_clumped(numbers: Floats) -> bool:
    """Whether the middle half takes far fewer values than a quantity of its spread would."""
    low, high = np.quantile(numbers, [0.25, 0.75], method="nearest")
    middle = numbers[(numbers >= low) & (numbers <= high)]
    distinct = np.unique(middle).astype(np.int64)
    room = (high - low) / max(np.gcd.reduce(np.diff(distinct), initial=0), 1) + 1
    return bool(len(distinct) < -room * np.expm1(-len(middle) / room) / 2)


def _months(labels: tuple[str, ...]) -> list[tuple[int, int]] | None:
    """A key for each label that sorts them in time, or None unless all are months."""
    if len(labels) < _FEWEST_MONTHS:
        return None
    read = []
    for label in labels:
        if (month := _month(label)) is None:
            return None
        read.append(month)
    if len({len(beside) > 2 if beside else None for beside, _ in read}) > 1:
        return None
    numbers = [int(beside or 0) for beside, _ in read]
    # A spreadsheet writes the 21st of March and March 2021 alike. Days fill the month.
    if min(numbers) >= 1 and 28 <= max(numbers) <= 31 and min(numbers) <= 7:
        return [(month, day) for (_, month), day in zip(read, numbers, strict=True)]
    return [(full_year(year), month) for (_, month), year in zip(read, numbers, strict=True)]


def _month(label: str) -> tuple[str, int] | None:
    """The digits beside a month, if any, and the month's number."""
    parts = sorted(_PARTS.findall(label.lower()), key=lambda part: (part.isdigit(), len(part)))
    if not 1 <= len(parts) <= 2:
        return None
    month, beside = [*parts, ""][:2]
    is_year = bool(re.fullmatch(r"(?:19|20)\d\d", beside))
    if month.isdigit():
        return (beside, int(month)) if is_year and 1 <= int(month) <= 12 else None
    fits = is_year or re.fullmatch(r"\d{0,2}", beside)
    return (beside, _MONTH_NUMBERS[month]) if fits and month in _MONTH_NUMBERS else None

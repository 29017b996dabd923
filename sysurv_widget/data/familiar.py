"""What a fit saw, so that new data can be held against it."""

from __future__ import annotations

import zlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from sysurv_widget.arrays import Floats
from sysurv_widget.data.cells import parse_number, split_unit
from sysurv_widget.data.profile import CODES

if TYPE_CHECKING:
    from sysurv_widget.data.columns import Column

INFINITY = "infinity"
_SIGNED_CODES = (*CODES, -9, *(-code for code in CODES))


@dataclass(frozen=True)
class Familiar:
    """The ``levels`` of categories, the ``oddities`` of number columns, and the event's codes.

    An oddity is an unusual spelling that occurred, or a code such as 999 that would be no surprise.
    """

    levels: dict[str, list[str]]
    oddities: dict[str, list[str]]
    event_codes: list[str]


def remember(columns: list[Column], values: Floats, event_codes: list[str]) -> Familiar:
    """Of every row, since those without an outcome come back in ``transform`` too."""
    lows, highs = np.fmin.reduce(values), np.fmax.reduce(values)
    ends_in_code = np.isin(lows, _SIGNED_CODES) | np.isin(highs, _SIGNED_CODES)
    levels, oddities = {}, {}
    for j, column in enumerate(columns):
        if column.levels:
            levels[column.name] = list(column.levels)
            continue
        counts, low, high = (
            split_codes(values[:, j]) if ends_in_code[j] else ({}, lows[j], highs[j])
        )
        codes = [code for code in _SIGNED_CODES if code in counts or in_reach(code, low, high)]
        if found := [*map(code_oddity, codes), *sorted(column.oddities)]:
            oddities[column.name] = found
    return Familiar(levels, oddities, event_codes)


def split_codes(values: Floats) -> tuple[dict[float, int], float, float]:
    """How often each code for a missing value occurs, and the range of the other values."""
    coded = np.isin(values, _SIGNED_CODES)
    codes, counts = np.unique(values[coded], return_counts=True)
    real = values[~coded & np.isfinite(values)]
    tally = dict(zip(codes.tolist(), counts.tolist(), strict=True))
    return tally, float(real.min(initial=np.inf)), float(real.max(initial=-np.inf))


def in_reach(code: float, low: float, high: float, share: float = 0.8) -> bool:
    """Whether real values come so near to a code that it may be one of them."""
    if code > 0:
        return high >= share * code
    return low < 0 if code == -9 else low <= code / 2


def code_oddity(code: float) -> str:
    """The name under which a code is remembered."""
    return f"{code:.10g}"


def spelling_oddity(label: str) -> str | None:
    """The name under which a cell that is no plain number is remembered."""
    spelling = parse_number(label)[1]
    if spelling == "plain":
        return None
    if spelling in ("comma", "marked"):
        return spelling
    text = split_unit(label)[1].lower().removesuffix("s") if spelling == "unit" else label
    # A remark in a number column may be about a person, so a saved model holds only its checksum.
    return f"#{zlib.crc32(text.encode(errors='replace')):08x}"


def spelling_oddities(labels: Iterable[str]) -> set[str]:
    """The oddities among these labels."""
    return set(filter(None, map(spelling_oddity, labels)))

"""What a fit saw, and what is unfamiliar in the columns that rules read from new data."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.phrases import counted, quoted, some, tallied
from sysurv_widget.reading.features.profile import CODES
from sysurv_widget.reading.info import Familiar
from sysurv_widget.reading.values.cells import (
    label_counts,
    parse_number,
    raw_numbers,
    read_labels,
    split_unit,
    unboxed,
)
from sysurv_widget.reading.values.events import meaning
from sysurv_widget.reading.values.spelling import Spellings

INFINITY = "infinity"
SIGNED_CODES = (*CODES, -9, *(-code for code in CODES))


def split_codes(values: Floats) -> tuple[dict[float, int], float, float]:
    """How often each code for a missing value occurs, and the range of the other values."""
    coded = np.isin(values, SIGNED_CODES)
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


_SHOWN = 8
_NUMERALS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x")
_ROMAN = {numeral: str(number) for number, numeral in enumerate(_NUMERALS, 1)}


def column_alerts(
    column: pd.Series, labels: Sequence[str], bounds: Sequence[float], familiar: Familiar | None
) -> list[str]:
    """What may be misread in a column, of which rules ask for these ``labels`` and ``bounds``."""
    name, alerts = str(column.name), []
    levels = familiar.levels.get(name) if familiar else None
    if labels and (levels or not familiar):
        alerts += _label_alerts(column, levels or labels, are_all=bool(levels))
    if levels:
        numeric, oddities = bool(bounds), [*levels, *spelling_oddities(levels)]
    elif familiar:
        numeric, oddities = True, familiar.oddities.get(name, [])
    else:
        numeric = bool(
            bounds or (not labels and Spellings(label_counts(read_labels(column))).is_numeric)
        )
        oddities = []
    return alerts + (_number_alerts(column, oddities, bounds) if numeric else [])


def _number_alerts(
    column: pd.Series, oddities: Iterable[str], bounds: Sequence[float]
) -> list[str]:
    """On words, odd spellings and codes in a number column, but for the familiar ``oddities``.

    A rule's ``bounds`` show the scale of the real values, even if there is only one row.
    """
    name, familiar, alerts = str(column.name), set(oddities), []
    column = unboxed(column)
    if column.dtype.kind not in "biufm":
        counts = label_counts(read_labels(column))
        odd = {k: n for k, n in counts.items() if (o := spelling_oddity(k)) and o not in familiar}
        if odd and (conflict := Spellings(counts).conflict()):
            alerts.append(f"{quoted(name)} {conflict}. Write all its numbers in one way.")
        if note := Spellings(odd).note(name):
            alerts.append(f"{note} If that is wrong, write them as plain numbers.")
    numbers = raw_numbers(column)
    if INFINITY not in familiar and (infinite := int(np.isinf(numbers).sum())):
        alerts.append(f"Read infinite values as missing: {infinite:,} in {quoted(name)}.")

    codes, low, high = split_codes(numbers)
    low, high = min([low, *bounds]), max([high, *bounds])
    cases = [
        f"{code_oddity(code)} in {quoted(name)} ({counted(count, 'row')})"
        for code, count in codes.items()
        if code_oddity(code) not in familiar
        and not in_reach(code, low, high, 0.8 if count >= 3 else 0.5)
    ]
    if cases:
        alerts.append(
            f"Possible codes for a missing value were kept as numbers: {some(cases)}. "
            "If they are codes, empty the cells."
        )
    return alerts


def _label_alerts(column: pd.Series, known: Sequence[str], *, are_all: bool) -> list[str]:
    """On the labels that are not ``known``. If those are only a rule's, on respellings of them."""
    alike = {_gist(label): label for label in known}
    others = {k: n for k, n in _other_labels(column, known).items() if are_all or _gist(k) in alike}
    cases = [tallied({label: count}) for label, count in others.items()]
    for i, label in enumerate(list(others)[:_SHOWN]):
        if near := get_close_matches(_gist(label), alike, n=1, cutoff=0.75):
            cases[i] += f", which is like {quoted(alike[near[0]])}"
    if not cases:
        return []
    return [
        f"{quoted(column.name)} has labels that the "
        f"{'fit never saw' if are_all else 'rule does not list'}: {some(cases, _SHOWN, '; ')}. "
        "Those rows are outside every condition on it. If they mean a known label, respell them."
    ]


def _other_labels(column: pd.Series, known: Sequence[str]) -> dict[str, int]:
    """As in a rule, "True" matches "1" only in a column of nothing but numbers or booleans."""
    counts = label_counts(read_labels(column))
    if all(parse_number(label)[1] == "plain" for label in counts):
        parsed = (parse_number(label.title()) for label in known)
        numbers = {number for number, spelling in parsed if spelling == "plain"}
        return {label: n for label, n in counts.items() if parse_number(label)[0] not in numbers}
    listed = set(known)
    return {label: n for label, n in counts.items() if label not in listed}


def _gist(label: str) -> str:
    """What is left of a label without its case, spacing and choice of synonym or numeral."""
    bare = "".join(label.casefold().replace("_", " ").split()).rstrip(".")
    return _ROMAN.get(bare) or {"m": "male", "f": "female"}.get(bare) or meaning(bare)

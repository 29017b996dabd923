"""Give a file's columns of text their types, and settle what its commas and points mean."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.reading.values.cells import (
    MISSING,
    MISSING_EXACTLY,
    UNKNOWN,
    cell_label,
    is_number,
    parse_number,
)
from sysurv_widget.reading.values.spelling import Spellings

_BOUNDS = r"^(?:[<>]=?|[≤≥$€£¥])? ?[+\-\x{2212}]?(?:%s)(?: ?[+%%$€£¥]| \pL[\pL\d/]*)?$"
_GAP = r"[' \x{2019}\x{a0}\x{202f}]"
_UNSURE = _BOUNDS % r"[1-9]\d{0,2}[.,]\d{3}"
# Together with not being _UNSURE, a match shows which decimal mark the file uses.
_SHOWS = {
    ".": _BOUNDS % rf"(?:\d|{_GAP})*\.\d+(?:[eE][+-]?\d+)?|[1-9]\d{{0,2}}(?:,\d{{3}})+(?:\.\d+)?",
    ",": _BOUNDS % rf"(?:\d|{_GAP})+,\d+(?:[eE][+-]?\d+)?|[1-9]\d{{0,2}}(?:\.\d{{3}})+(?:,\d+)?",
}
_ISO_DATE = r"^\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?$"
_DASHES = {"-", "\u2013", "\u2014"}


def tidy(cells: pa.Array) -> pa.Array:
    """Trim the cells, and make the missing ones null."""
    cells = pc.utf8_trim_whitespace(cells)
    missing = pc.or_(_among(pc.ascii_lower(cells), MISSING), _among(cells, MISSING_EXACTLY))
    return pc.if_else(missing, None, cells)


def convert_columns(
    columns: dict[str, pa.Array], decimal: str | None, sep: str | None, notes: list[str]
) -> dict[str, Any]:
    """Numbers, booleans and ISO dates where a whole column allows it, and text elsewhere."""
    typed = {name: _plain_numbers(cells) for name, cells in columns.items()}
    others = [columns[name] for name, numbers in typed.items() if numbers is None]
    commas = any(_any_match(cells, r"\d,\d|\d\.\d{3}\.\d{3}$") for cells in others)
    if not (commas or decimal == "," or sep == ";"):
        return {
            name: _convert(name, columns[name], notes) if numbers is None else numbers
            for name, numbers in typed.items()
        }

    shown = {name: _marks_shown(cells) for name, cells in columns.items()}
    in_file = set().union(*shown.values())
    for name, cells in columns.items():
        unsure = pc.match_substring_regex(cells, _UNSURE)
        if pc.any(unsure).as_py():
            example = pc.filter(cells, unsure)[0].as_py()
            mark = decimal or _settle(name, example, shown[name], in_file, sep)
            if decimal is None and mark not in example:
                notes.append(f"Read the mark in {quoted(example)} of {quoted(name)} as thousands.")
            cells = pc.if_else(unsure, _respell(cells, mark), cells)
        typed[name] = _convert(name, cells, notes)
    if decimal is None and "," in in_file:
        where = listed(name for name, marks in shown.items() if "," in marks)
        notes.append(f"Read commas as decimal marks, as shown by {where}.")
    return typed


def _settle(name: str, example: str, own: set[str], in_file: set[str], sep: str | None) -> str:
    """The decimal mark for cells such as 1,234, which could be a thousand times more or less."""
    marks = own or in_file
    usual_point = not marks and sep != ";" and "." in example
    if usual_point or (sep == "," and not own and marks != {","}):
        return "."
    # Between commas, "4,5" in another column may as well be a list, and proves nothing of 1.234.
    if len(marks) == 1 and (own or sep != "," or "," in example):
        return next(iter(marks))
    raise DataError(
        f"{quoted(example)} in {quoted(name)} is ambiguous: its mark could be a decimal or a "
        "thousands mark. Pass read_table(path, decimal='.') or decimal=','."
    )


def _marks_shown(cells: pa.Array) -> set[str]:
    if not _mostly_numbers(cells):
        return set()
    sure = pc.filter(cells, pc.invert(pc.match_substring_regex(cells, _UNSURE)))
    return {mark for mark, pattern in _SHOWS.items() if _any_match(sure, pattern)}


def _mostly_numbers(cells: pa.Array) -> bool:
    sample = pc.drop_null(cells)[:50].to_pylist()
    return 2 * sum(map(is_number, sample)) > len(sample)


def _respell(cells: pa.Array, decimal: str) -> pa.Array:
    """Cells such as 1,234 in a spelling that has one meaning."""
    ungrouped = pc.replace_substring(cells, "," if decimal == "." else ".", "")
    return pc.replace_substring_regex(ungrouped, r"[.,](\d{3})", r".\10")


def _convert(name: str, cells: pa.Array, notes: list[str]) -> Any:
    numbers = _plain_numbers(cells)
    if numbers is None:
        numbers = _spelt_numbers(name, cells, notes)
    if numbers is not None:
        return numbers
    lower = pc.ascii_lower(cells)
    if not cells.null_count and pc.all(_among(lower, {"true", "false"})).as_py():
        return pc.equal(lower, "true").to_numpy()
    text = pd.Series(cells.to_numpy()).where(pc.is_valid(cells).to_numpy(), np.nan)
    if pc.all(pc.match_substring_regex(cells, _ISO_DATE)).as_py():
        dates = pd.to_datetime(text, format="ISO8601", errors="coerce")
        if dates.count() == text.count():
            return dates
    return text


def _plain_numbers(cells: pa.Array) -> Any:
    """The column as NumPy numbers, or None if some cell is not an ordinary number."""
    try:
        numbers = pc.cast(cells, pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        return None
    return None if _would_lose_digits(cells, numbers) else _narrow(numbers)


def _would_lose_digits(cells: pa.Array, numbers: Floats) -> bool:
    """Ids and codes stay text if they have leading zeros, or are too long for a float."""
    if not pc.all(pc.utf8_is_digit(cells)).as_py():
        return False
    if (np.abs(numbers) >= 2**53).any():
        return True
    padded = pc.and_(pc.starts_with(cells, "0"), pc.greater(pc.binary_length(cells), 1))
    if not pc.any(padded).as_py():
        return False
    # Where 6 stands beside 06, the zeros mean nothing.
    return bool(pc.count_distinct(cells).as_py() == len(np.unique(numbers[~np.isnan(numbers)])))


def _narrow(numbers: Floats) -> Floats | Ints:
    whole = ((numbers == np.floor(numbers)) & (np.abs(numbers) < 2**53)).all()
    return numbers.astype(np.int64) if whole else numbers


def _spelt_numbers(name: str, cells: pa.Array, notes: list[str]) -> Any:
    """Numbers with decimal commas, thousands marks or "Unknown" among them, or else None."""
    if pc.all(pc.utf8_is_digit(cells)).as_py():
        return None
    unknown = _among(pc.utf8_lower(cells), UNKNOWN - _DASHES)
    known = pc.if_else(unknown, None, cells)
    if known.null_count == len(known):
        return None
    numbers = _plain_numbers(pc.replace_substring(known, ",", "."))
    if numbers is None:
        encoded = pc.dictionary_encode(known.combine_chunks())
        values = []
        for label in map(cell_label, encoded.dictionary.to_pylist()):
            value, spelling = parse_number(label or "")
            if spelling not in ("plain", "comma", "marked") or label in ("True", "False"):
                return None
            values.append(value)
        numbers = _narrow(pc.take(pa.chunked_array([values]), encoded.indices).to_numpy())
    words = pd.Series(pc.filter(cells, unknown).to_pylist(), dtype=object).value_counts()
    notes += filter(None, [Spellings(dict(words)).note(name)])
    return numbers


def _among(cells: pa.Array, words: frozenset[str] | set[str]) -> pa.Array:
    return pc.is_in(cells, pa.array(sorted(words), pa.large_string()))


def _any_match(cells: pa.Array, pattern: str) -> bool:
    return bool(pc.any(pc.match_substring_regex(cells, pattern)).as_py())

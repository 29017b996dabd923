"""ARFF, the format of Weka and OpenML: declared columns, then rows much like those of a CSV file.

SciPy's reader refuses strings, sparse rows, accents, and quotes that are not on the first row.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import pyarrow as pa

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.reading.delimited import open_text
from sysurv_widget.reading.grid import text_columns
from sysurv_widget.reading.header import unique_names
from sysurv_widget.reading.limits import check_shape
from sysurv_widget.reading.text_columns import convert_columns

_IN_QUOTES = r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*\""""
_ATTRIBUTE = re.compile(
    rf"@attribute\s+({_IN_QUOTES}|[^\s{{]+)\s*"
    r"(?:\{(.*)\}|(numeric|real|integer|string|date)\b(.*?))\s*(?:%.*)?",
    re.I,
)
_CELL = re.compile(rf"\s*((?:\d+\s+)?(?:{_IN_QUOTES})|(?!['\"\s])[^,]*?)\s*(,|$|(?<=\s)%.*)")
_NOT_PLAIN = re.compile("['\"%]")
_DATE_FIELDS = {"yyyy": "%Y", "MM": "%m", "dd": "%d", "HH": "%H", "mm": "%M", "ss": "%S"}

_Lines = Iterator[tuple[int, str]]


class _Attribute(NamedTuple):
    name: str
    levels: list[str]  # Empty unless it is nominal.
    date_format: str


def read_arff(file: Path, encoding: str | None, notes: list[str]) -> pd.DataFrame:
    """A nominal attribute becomes a category, even if its values look like numbers."""
    with open_text(file, encoding, notes) as (stream, n_lines):
        stripped = enumerate((text.strip().lstrip("\ufeff") for text in stream), start=1)
        lines = ((number, text) for number, text in stripped if text and text[0] != "%")
        attributes, n_header_lines = _header(file, lines)
        check_shape(n_lines - n_header_lines, len(attributes))
        columns = text_columns(_records(lines, attributes), len(attributes))
    names = unique_names(each.name for each in attributes)
    return pd.DataFrame(
        {
            name: _typed(attribute, cells, notes)
            for name, attribute, cells in zip(names, attributes, columns, strict=True)
        }
    )


def _header(file: Path, lines: _Lines) -> tuple[list[_Attribute], int]:
    attributes: list[_Attribute] = []
    for number, text in lines:
        if text.lower().startswith("@data") and attributes:
            return attributes, number
        if declared := _ATTRIBUTE.fullmatch(text):
            name, levels, kind, date_format = declared.groups("")
            attributes.append(
                _Attribute(
                    _unquoted(name),
                    [_unquoted(level) for level in _cells(levels, number)] if levels else [],
                    _unquoted(date_format) if kind.lower() == "date" else "",
                )
            )
        elif not text.lower().startswith("@relation"):
            raise DataError(
                f"Line {number:,} of {file.name!r}, {quoted(text)}, declares no numeric, nominal, "
                "string or date attribute of an ARFF file. Correct it, or export the table as CSV."
            )
    raise DataError(f"{file.name!r} has no @data line, so it is cut short. Export it again.")


def _records(lines: _Lines, attributes: list[_Attribute]) -> Iterator[list[str]]:
    # What a sparse row leaves out is 0, which for a nominal attribute is its first value.
    zeros = {str(j): (each.levels or ["0"])[0] for j, each in enumerate(attributes)}
    for number, text in lines:
        if sparse := re.fullmatch(r"\{([^}]*|.*['\"].*)\}\s*(?:%.*)?", text):
            pairs = (cell.strip().replace("\t", " ", 1) for cell in _cells(sparse[1], number))
            given = {j: value for j, _, value in (pair.partition(" ") for pair in pairs if pair)}
            cells = [_unquoted(cell) for cell in (zeros | given).values()]
        else:
            cells = _cells(text, number)
            if "'" in text or '"' in text:
                cells = [_unquoted(cell) for cell in cells]
        if len(cells) != len(attributes):
            weighted = ", and remove any weight in braces" if "{" in cells[-1] else ""
            raise DataError(
                f"Line {number:,} has {len(cells)} cells but there are {len(attributes)} "
                f"attributes. Put commas between cells and quotes around those with one{weighted}."
            )
        yield cells


def _cells(text: str, number: int) -> list[str]:
    if not _NOT_PLAIN.search(text):
        return text.split(",")
    cells, position = [], 0
    while cell := _CELL.match(text, position):
        cells.append(cell[1])
        if cell[2] != ",":
            return cells
        position = cell.end()
    raise DataError(f"A quote on line {number:,} is not closed at the end of its cell. Close it.")


def _unquoted(cell: str) -> str:
    cell = cell.strip()
    if not re.fullmatch(_IN_QUOTES, cell):
        return cell
    escapes = {"n": "\n", "r": "\r", "t": "\t"}
    return re.sub(r"\\(.)", lambda found: escapes.get(found[1], found[1]), cell[1:-1]).strip()


def _typed(attribute: _Attribute, cells: pa.Array, notes: list[str]) -> Any:
    if attribute.levels:
        if undeclared := set(cells.unique().to_pylist()) - {None, *attribute.levels}:
            raise DataError(
                f"{quoted(attribute.name)} holds {listed(sorted(undeclared))}, which its "
                "@attribute line does not list. Correct the one or the other."
            )
        return pd.Categorical(cells.to_numpy(), list(dict.fromkeys(attribute.levels)))
    if attribute.date_format:
        pattern = attribute.date_format.replace("'", "")
        for field, directive in _DATE_FIELDS.items():
            pattern = pattern.replace(field, directive)
        with suppress(ValueError):  # then it stays text, which is read as dates in a CSV file are
            return pd.to_datetime(cells.to_numpy(), format=pattern)
    return convert_columns({attribute.name: cells}, ".", ",", notes)[attribute.name]

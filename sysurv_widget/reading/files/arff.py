"""ARFF, the format of Weka and OpenML: declared columns, then rows much like those of a CSV file.

SciPy's reader refuses strings, sparse rows, accents, and quotes that are not on the first row.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted, some
from sysurv_widget.reading.files.delimited import open_text
from sysurv_widget.reading.files.header import unique_names
from sysurv_widget.reading.files.row_alignment import text_columns
from sysurv_widget.reading.files.text_columns import convert_columns, tidy
from sysurv_widget.reading.limits import check_shape
from sysurv_widget.reading.values.cells import cell_label

_IN_QUOTES = r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*\""""
_ATTRIBUTE = re.compile(
    rf"@attribute\s+({_IN_QUOTES}|[^\s{{]+)\s*"
    r"(?:\{(.*)\}|(numeric|real|integer|string|date)\b(.*?))\s*(?:%.*)?",
    re.I,
)
_CELL = re.compile(rf"\s*((?:\d+\s+)?(?:{_IN_QUOTES})|(?!['\"\s])[^,]*?)\s*(,|$|(?<=\s)%.*)")
_NOT_PLAIN = re.compile("['\"%]")
_SPACED_CELL = re.compile(rf"{_IN_QUOTES}|%.*|[^\s,]+")
# The letters of Java's SimpleDateFormat, in runs, and what strptime has for them.
_DATE_FIELDS = {
    **{"yy": "%y", "y+": "%Y", "M{4,}": "%B", "MMM": "%b", "M+": "%m", "d+": "%d", "D+": "%j"},
    **{"E{4,}": "%A", "E+": "%a", "H+": "%H", "h+": "%I", "a+": "%p", "m+": "%M", "s+": "%S"},
    **{"S+": "%f", "Z+|X+": "%z", "z+": "%Z"},
}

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
        attributes, n_header_lines = _header(file, lines, notes)
        check_shape(n_lines - n_header_lines, len(attributes))
        columns = text_columns(_records(lines, attributes), len(attributes), _trimmed)
    names = unique_names(each.name for each in attributes)
    return pd.DataFrame(
        {
            name: _typed(attribute, cells, notes)
            for name, attribute, cells in zip(names, attributes, columns, strict=True)
        }
    )


def _header(file: Path, lines: _Lines, notes: list[str]) -> tuple[list[_Attribute], int]:
    attributes: list[_Attribute] = []
    stray: list[str] = []
    begun = False
    for number, text in lines:
        if text.lower().startswith("@data") and attributes:
            if stray:
                notes.append(f"Skipped the text above @relation on line {some(stray)}.")
            return attributes, number
        begun |= text.startswith("@")
        if not begun:  # A comment that ran on into the next line.
            stray.append(str(number))
        elif declared := _ATTRIBUTE.fullmatch(text):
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
            cells = _dense_cells(text, number, len(attributes))
            if "'" in text or '"' in text:
                cells = [_unquoted(cell) for cell in cells]
        if len(cells) != len(attributes):
            weighted = ", and remove any weight in braces" if "{" in cells[-1] else ""
            raise DataError(
                f"Line {number:,} has {len(cells)} cells but there are {len(attributes)} "
                f"attributes. Put commas between cells and quotes around those with one{weighted}."
            )
        yield cells


def _dense_cells(text: str, number: int, width: int) -> list[str]:
    """Commas part the cells of most files, but the format allows tabs and spaces too."""
    if "\t" in text or text.count(",") < width - 1:
        cells = [cell for cell in _SPACED_CELL.findall(text) if not cell.startswith("%")]
        if len(cells) == width:
            return cells
        if "," not in text and text.count("\t") == width - 1:
            return text.split("\t")
    return _cells(text, number)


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


def _trimmed(cells: pa.Array) -> pa.Array:
    """Only a question mark is missing for sure: a word such as NA may be a declared level."""
    cells = pc.utf8_trim_whitespace(cells)
    return pc.if_else(pc.equal(cells, "?"), None, cells)


def _typed(attribute: _Attribute, cells: pa.Array, notes: list[str]) -> Any:
    if attribute.levels:
        levels = list(dict.fromkeys(attribute.levels))
        codes = pc.index_in(cells, pa.array(levels, pa.large_string()))
        if undeclared := set(
            tidy(pc.filter(cells, pc.is_null(codes)).unique()).drop_null().tolist()
        ):
            raise DataError(
                f"{quoted(attribute.name)} holds {listed(sorted(undeclared))}, which its "
                "@attribute line does not list. Correct the one or the other."
            )
        if blank := [level for level in levels if level != "?" and cell_label(level) is None]:
            notes.append(
                f"{quoted(attribute.name)} declares {listed(blank)}, which a rule will call "
                "missing. If it is a real category, rename it."
            )
        return pd.Categorical.from_codes(codes.fill_null(-1).to_numpy(), pd.Index(levels))
    cells = tidy(cells)
    if attribute.date_format:
        try:
            pattern = _strptime_pattern(attribute.date_format)
            return pd.to_datetime(cells.to_numpy(), format=pattern, utc="%z" in pattern.lower())
        except ValueError:
            notes.append(
                f"Some dates of {quoted(attribute.name)} do not follow its declared format, "
                f"{quoted(attribute.date_format)}, so they were read as in a CSV file."
            )
    return convert_columns({attribute.name: cells}, ".", ",", notes)[attribute.name]


def _strptime_pattern(java_pattern: str) -> str:
    def translate(token: re.Match[str]) -> str:
        if token[0].startswith("'"):  # Literal text.
            return token[0][1:-1] or "'"
        known = (field for run, field in _DATE_FIELDS.items() if re.fullmatch(run, token[0]))
        return next(known, token[0])

    return re.sub(r"'[^']*'|([A-Za-z])\1*", translate, java_pattern)

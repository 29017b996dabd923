"""The rows of an xlsx sheet, as text."""

from __future__ import annotations

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import islice, starmap
from pathlib import Path
from typing import Any

import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted
from sysurv_widget.reading.files.file_kinds import CHUNK_BYTES, EXPORT_AGAIN, ZIP_FAULTS, damage_in
from sysurv_widget.reading.files.header import Row
from sysurv_widget.reading.values.spelling import EITHER_WAY

# openpyxl has no errors of its own. Bad XML is a SyntaxError, and a bad attribute a TypeError.
_FAULTS = (*ZIP_FAULTS, SyntaxError, KeyError, IndexError, TypeError, ValueError)
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >]")
_STALE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')


@contextmanager
def open_workbook(file: Path) -> Iterator[Workbook]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it drops
        with _load(file, data_only=True) as book:
            yield Workbook(file, book)


class Workbook:
    """``titles`` names every sheet, and ``creator`` is the person or program that made it."""

    def __init__(self, file: Path, book: Any) -> None:
        self._file, self._book = file, book
        self.creator: str | None = book.properties.creator
        self.titles: list[str] = [sheet.title for sheet in book.worksheets]
        if not self.titles:
            raise DataError(f"{file.name!r} has no sheet with cells. {EXPORT_AGAIN}")

    def tables(self) -> list[str]:
        """The visible sheets that hold a table."""
        return [
            sheet.title
            for sheet in self._book.worksheets
            if sheet.sheet_state == "visible"
            and sum(_row(0, values).filled > 1 for values in islice(self._values(sheet), 200)) > 1
        ]

    def rows(self, title: str, notes: list[str]) -> Iterator[Row]:
        """A program that writes a formula cannot work it out, and leaves no result or a 0."""
        sheet = self._book[title]
        has_formulas, never_calculated = self._survey()
        if not has_formulas:
            yield from starmap(_row, enumerate(self._values(sheet), start=1))
            return
        first, n_rows, n_lacking = "", 0, 0
        numbered = enumerate(self._cells(sheet), start=1)
        with _load(self._file, data_only=False) as book:
            for (number, cells), sources in zip(numbered, self._cells(book[title]), strict=True):
                values = [cell.value for cell in cells]
                lacking = [
                    source
                    for cell, source in zip(cells, sources, strict=True)
                    if source.data_type == "f"
                    and cell.data_type == "n"
                    and (cell.value is None or (never_calculated and cell.value == 0))
                ]
                for source in lacking:
                    values[source.column - 1] = None
                    first = first or source.coordinate
                row = _row(number, values)
                n_rows, n_lacking = n_rows + bool(row.filled or lacking), n_lacking + bool(lacking)
                yield row
        if first:
            self._report(first, n_lacking, n_rows, notes)

    def _report(self, first: str, n_lacking: int, n_rows: int, notes: list[str]) -> None:
        cause = (
            f"{self._file.name!r} has formulas without a saved result in "
            f"{counted(n_lacking, 'row')}, from cell {first} on"
        )
        fix = "Open it in Excel or LibreOffice, recalculate it and save it again."
        if 2 * n_lacking >= n_rows:
            raise DataError(f"{cause}. {fix}")
        notes.append(f"{cause}, which were read as missing. {fix}")

    def _values(self, sheet: Any) -> Iterator[tuple[Any, ...]]:
        return self._cells(sheet, values_only=True)

    def _cells(self, sheet: Any, *, values_only: bool = False) -> Iterator[tuple[Any, ...]]:
        sheet.reset_dimensions()  # some programs state a wrong size, which cuts the table short
        with damage_in(self._file, *_FAULTS):
            yield from sheet.iter_rows(values_only=values_only)

    def _survey(self) -> tuple[bool, bool]:
        """Whether any sheet has a formula, and whether they all wait to be calculated."""
        with damage_in(self._file, *ZIP_FAULTS), zipfile.ZipFile(self._file) as archive:
            for name in archive.namelist():
                with archive.open(name) as part:
                    while name.startswith("xl/worksheets/") and (chunk := part.read(CHUNK_BYTES)):
                        if _FORMULA.search(chunk):
                            return True, bool(_STALE.search(archive.read("xl/workbook.xml")))
        return False, False


@contextmanager
def _load(file: Path, *, data_only: bool) -> Iterator[Any]:
    from openpyxl import load_workbook

    with file.open("rb") as stream:
        with damage_in(file, *_FAULTS):
            book = load_workbook(stream, read_only=True, data_only=data_only)
        with closing(book):
            yield book


def _row(number: int, values: Sequence[Any]) -> Row:
    """Up to the last value: an empty cell with a colour may stand thousands of columns away."""
    width, to_come = 0, len(values) - values.count(None)
    while to_come:
        to_come -= values[width] is not None
        width += 1
    return Row(number, [_text(value) for value in values[:width]])


def _text(cell: Any) -> str:
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(sep=" ").removesuffix(" 00:00:00")
    if isinstance(cell, datetime.timedelta):
        return str(pd.Timedelta(cell))
    if isinstance(cell, float) and EITHER_WAY.fullmatch(repr(cell)):
        return f"{cell}0"  # so that a real 1.234 cannot be taken for 1234
    return "" if cell is None else str(cell)

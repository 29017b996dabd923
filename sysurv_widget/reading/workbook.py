"""The rows of an xlsx sheet, as text."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.reading.header import Row
from sysurv_widget.reading.spelling import EITHER_WAY


@contextmanager
def open_rows(file: Path, sheet: str | int | None, notes: list[str]) -> Iterator[Iterator[Row]]:
    """The rows of the chosen sheet, or of the only one that holds a table."""
    with _open(file) as book:
        titles = [each.title for each in book.worksheets]
        if sheet is None:
            tables = _tables(book) or titles[:1]
            if len(tables) > 1:
                raise DataError(
                    f"{file.name!r} has tables on the sheets {listed(tables, 12)}. Choose one, "
                    f"as in read_table(path, sheet={tables[0]!r})."
                )
            sheet = tables[0]
            if len(titles) > 1:
                notes.append(f"Read the sheet {quoted(sheet)}, the only one with a table.")
        elif isinstance(sheet, int) and 0 <= sheet < len(titles):
            sheet = titles[sheet]
        elif sheet not in titles:
            raise DataError(f"There is no sheet {sheet!r}. The sheets are {listed(titles, 12)}.")
        yield _rows(book[sheet])


def table_sheets(file: Path) -> list[str]:
    """The visible sheets that hold a table."""
    with _open(file) as book:
        return _tables(book)


@contextmanager
def _open(file: Path) -> Iterator[Any]:
    from openpyxl import load_workbook

    with (
        file.open("rb") as stream,
        closing(load_workbook(stream, read_only=True, data_only=True)) as book,
    ):
        yield book


def _tables(book: Any) -> list[str]:
    return [
        sheet.title
        for sheet in book.worksheets
        if sheet.sheet_state == "visible"
        and sum(row.filled > 1 for row in islice(_rows(sheet), 200)) > 1
    ]


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state a wrong size, which would cut the table short
    for number, cells in enumerate(sheet.iter_rows(values_only=True), start=1):
        yield Row(number, [_text(cell) for cell in cells])


def _text(cell: Any) -> str:
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(sep=" ").removesuffix(" 00:00:00")
    if isinstance(cell, datetime.timedelta):
        return str(pd.Timedelta(cell))
    if isinstance(cell, float) and EITHER_WAY.fullmatch(repr(cell)):
        return f"{cell}0"  # so that a real 1.234 cannot be taken for 1234
    return "" if cell is None else str(cell)

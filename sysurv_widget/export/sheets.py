"""A frame as a CSV file or a workbook, in which text stays text and never becomes a formula."""

from __future__ import annotations

import datetime
import io
import math
import re
from decimal import Decimal
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.rules.conditions import as_number

CREATOR = "sysurv-widget"
_FORMULA = r'[\s"]*[-=+@\uff1d\uff0b\uff0d\uff20]'  # Spreadsheets read the full-width signs too.
# A spreadsheet that splits on semicolons or tabs ignores our quotes, and starts new cells here.
_LIVE_START = re.compile(rf"^(?=[\t\r]|{_FORMULA})|(?<=[;\t\r\n])(?={_FORMULA})")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 1_048_575, 16_384, 32_767
_EXACT = 10**15  # A spreadsheet keeps 15 digits.


def csv_bytes(frame: pd.DataFrame) -> bytes:
    """As ``csv_text``. The byte-order mark makes Excel read UTF-8."""
    return csv_text(frame).encode("utf-8-sig", errors="backslashreplace")


def csv_text(frame: pd.DataFrame) -> str:
    """A frame and its index as CSV, with an apostrophe before any text that could be a formula."""
    flat = frame.reset_index(allow_duplicates=True)
    columns = [_csv_column(column) for _, column in flat.items()]
    header = [_inert(name) for name in flat.columns]
    return pd.concat(columns, axis=1).to_csv(index=False, header=header, lineterminator="\r\n")


def workbook_bytes(frame: pd.DataFrame, title: str) -> bytes:
    """A frame and its index as the one sheet of an .xlsx file."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    flat = frame.reset_index(allow_duplicates=True)
    _check_fits_a_sheet(flat)
    book = Workbook(write_only=True)
    book.properties.creator = CREATOR
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"

    def cell(value: Any) -> Any:
        if not isinstance(value := _sheet_value(value), str):
            return value
        text = WriteOnlyCell(sheet, _NOT_IN_XML.sub(lambda odd: f"_x{ord(odd[0]):04X}_", value))
        text.data_type, text.number_format = "s", "@"  # The format keeps it text if it is edited.
        return text

    sheet.append([cell(str(name)) for name in flat.columns])
    for row in flat.itertuples(index=False, name=None):
        sheet.append([cell(value) for value in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _csv_column(column: pd.Series) -> pd.Series:
    if column.dtype.kind not in "biufM":
        return column.astype(object).map(_inert, "ignore")
    if column.dtype.kind == "f" and column.hasnans:  # One gap makes floats of whole numbers.
        known = column.dropna().to_numpy(float)
        if ((known == np.floor(known)) & (np.abs(known) < 2**53)).all():
            return column.astype(float).astype("Int64")
    return column


def _inert(cell: Any) -> str:
    text = str(cell)
    return text if as_number(text) is not None else _LIVE_START.sub("'", text)


def _sheet_value(value: Any) -> Any:
    """What a sheet can hold exactly, as it is, and all else as text."""
    if pd.isna(value) is True:
        return None
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, datetime.timedelta):
        return value
    if isinstance(value, Integral):
        return int(value) if abs(int(value)) < _EXACT else str(value)
    if isinstance(value, Real | Decimal) and math.isfinite(value):
        return float(value)
    if isinstance(value, datetime.date) and 1900 < value.year <= 9999:
        return str(value) if getattr(value, "tzinfo", None) else value
    return str(value)


def _check_fits_a_sheet(flat: pd.DataFrame) -> None:
    texts = (column for _, column in flat.items() if column.dtype.kind not in "biufmM")
    longest = max((len(str(cell)) for column in texts for cell in column), default=0)
    for size, limit, what in (
        (len(flat), _MOST_ROWS, "rows"),
        (flat.shape[1], _MOST_COLUMNS, "columns"),
        (longest, _LONGEST_TEXT, "characters in a cell"),
    ):
        if size > limit:
            raise SysurvError(
                f"An Excel sheet holds {limit:,} {what}, and this table has {size:,}. Export it "
                "as CSV."
            )

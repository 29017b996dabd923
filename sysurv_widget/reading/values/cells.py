"""What one cell means, as a number or as a label.

Both readings look at one cell at a time, so a rule selects the same subject whether it is given
the whole cohort or that subject's row alone.
"""

from __future__ import annotations

import contextlib
import datetime
import math
import re
import string
import unicodedata
from collections.abc import Container, Iterable
from decimal import Decimal
from functools import reduce
from numbers import Integral, Real
from typing import Any, Literal

import numpy as np
import pandas as pd
from pandas.api import types

from sysurv_widget.core.arrays import Floats, Ints, Mask

Spelling = Literal["plain", "comma", "marked", "bound", "unit", "unknown", "text"]

MISSING = frozenset(
    {"", ".", "?", "--", "'--", "na", "n/a", "n.a.", "nan", "<na>", "blank(s)", "not reported"}
    | {"[not available]", "[not applicable]", "[unknown]", "[not evaluated]", "[discrepancy]"}
    | {"#n/a", "#null!", "#value!", "#div/0!", "#ref!", "#num!", "#name?"}
)
# Only in this spelling: "null" is a genotype and "NAT" a treatment.
MISSING_EXACTLY = frozenset({"NULL", "NaT", "\\N"})
# Missing among numbers, dates and event codes, but real answers among categories.
UNKNOWN = frozenset(
    {"unknown", "unk", "missing", "null", "nd", "n.d.", "not done", "not available", "not known"}
    | {"not applicable", "-", "\u2013", "\u2014"}
)
# Characters that look like plain ones, or like nothing: odd spaces and full-width forms.
_ALIKE = (
    dict.fromkeys(map(ord, "\xa0\u2007\u2009\u202f\u3000"), " ")
    | dict.fromkeys(map(ord, "\u200b\ufeff"), "")
    | {ord(plain) + 0xFEE0: plain for plain in string.ascii_letters + string.digits + ".+-"}
)
_PLAIN = re.compile(r"[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf|infinity)", re.I)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([,' \u2019])\d{3}(?:\1\d{3})*(?:\.\d+)?")
_COMMA = re.compile(
    r"[+-]?(?:\d+|[1-9]\d{0,2}([.' \u2019])\d{3}(?:\1\d{3})*),\d+(?:e[+-]?\d+)?", re.I
)
_POINT_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:\.\d{3}){2,}")
_BOUND = re.compile(r"(?:[<>]=?|[≤≥])\s*(.+)|(.+?)\s*\+")
_DURATION = re.compile(r"-?\d{1,5} days? \+?\d\d:\d\d:\d\d(?:\.\d+)?", re.ASCII)
_UNIT = re.compile(r"(.*[\d+])(?: ([^\W\d_][\w/]*)| ?([$€£¥]))|([$€£¥]) ?(.+)")
_PADDED = re.compile(r"0[0-9]+")
_WHOLE = re.compile(r"-?\d+\.0+")


def read_numbers(column: pd.Series) -> Floats:
    """A column as finite float64. Missing cells, infinities and words are NaN."""
    numbers = raw_numbers(column)
    return np.where(np.isinf(numbers), np.nan, numbers)


def raw_numbers(column: pd.Series) -> Floats:
    """As ``read_numbers``, but infinities stay. Durations are in days."""
    column = unboxed(column)
    if holds_numbers(column.dtype):
        numbers = column.to_numpy(dtype=float, na_value=np.nan)
        # R's NA is a signalling NaN, which NumPy's NaN-aware functions do not skip.
        return np.where(np.isnan(numbers), np.nan, numbers)
    if column.dtype.kind == "m":
        return column.astype("timedelta64[us]").to_numpy() / np.timedelta64(1, "D")
    codes, cells = distinct_cells(column)
    labels = map(cell_label, cells)
    parsed = [math.nan if label is None else parse_number(label)[0] for label in labels]
    return np.array([*parsed, math.nan])[codes]


def first_present(columns: Iterable[Floats]) -> Floats:
    """For each row, its value in the first of the columns that has one."""
    return reduce(lambda first, other: np.where(np.isnan(first), other, first), columns)


def read_labels(column: pd.Series) -> pd.Categorical:
    """A column as text labels, in natural order unless the column has an order of its own."""
    codes, cells = distinct_cells(column)
    labels = [cell_label(cell) for cell in cells]
    levels = list(dict.fromkeys(label for label in labels if label is not None))
    if not is_ordered(column):
        levels.sort(key=_natural_order)
    position: dict[str | None, int] = {level: i for i, level in enumerate(levels)}
    recode = np.array([position.get(label, -1) for label in labels] + [-1])
    dtype = pd.CategoricalDtype(pd.Index(levels, dtype=object), ordered=is_ordered(column))
    return pd.Categorical.from_codes(recode[codes], dtype=dtype)


def label_counts(labels: pd.Categorical) -> dict[str, int]:
    """How many cells have each label, in the labels' order."""
    counts = np.bincount(labels.codes[labels.codes >= 0], minlength=len(labels.categories))
    return dict(zip(labels.categories.tolist(), counts.tolist(), strict=True))


def rows_with(labels: pd.Categorical, wanted: Container[str]) -> Mask:
    """The rows that have one of these labels."""
    return np.array([label in wanted for label in labels.categories] + [False])[labels.codes]


def holds_numbers(dtype: Any) -> bool:
    """Whether a dtype holds real numbers or booleans, so that no cell needs parsing."""
    return dtype.kind in "biuf"


def unboxed(column: pd.Series) -> pd.Series:
    """An object column of nothing but numbers as a numeric one, which is far quicker to read."""
    numeric = ("integer", "floating", "mixed-integer-float")
    if column.dtype == object and types.infer_dtype(column) in numeric:
        with contextlib.suppress(OverflowError, TypeError):
            return column.astype(float)
    return column


def is_ordered(column: pd.Series) -> bool:
    """Whether a column is a category with a declared order."""
    return isinstance(column.dtype, pd.CategoricalDtype) and bool(column.dtype.ordered)


def distinct_cells(column: pd.Series) -> tuple[Ints, list[Any]]:
    """The cells that occur, and each row's position among them (-1 where missing)."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        used = column.cat.remove_unused_categories().cat
        return used.codes.to_numpy(), used.categories.tolist()
    if isinstance(column.dtype, pd.SparseDtype):
        column = pd.Series(column.to_numpy())
    if column.dtype == np.float16:
        column = column.astype(float)
    if column.dtype == object and types.infer_dtype(column).startswith("mixed"):
        # Lists cannot be hashed, and True must not be taken for the 1 that it equals.
        column = pd.Series([cell_label(cell) for cell in column], dtype=object)
    try:
        codes, cells = pd.factorize(column)
    except (TypeError, NotImplementedError):
        codes, cells = pd.factorize(pd.Series(map(cell_label, column), dtype=object))
    return codes, cells.tolist()


def cell_label(cell: Any) -> str | None:
    """The one spelling of a cell, or None if it is missing."""
    if isinstance(cell, bytes):
        cell = cell.decode(errors="replace")
    if isinstance(cell, str):
        text = str(cell) if cell.isascii() else unicodedata.normalize("NFC", cell.translate(_ALIKE))
        text = text.strip()
        if text.lower() in MISSING or text in MISSING_EXACTLY:
            return None
        if _WHOLE.fullmatch(text):
            return text.partition(".")[0]
        return text.title() if text.lower() in ("true", "false") else text
    if types.is_scalar(cell) and pd.isna(cell):
        return None
    if isinstance(cell, bool | np.bool_):
        return str(bool(cell))
    if isinstance(cell, np.timedelta64):
        in_months = np.datetime_data(cell.dtype)[0] in "YM"  # which have no length in days
        cell = str(cell) if in_months else cell / np.timedelta64(1, "D")
    elif isinstance(cell, datetime.timedelta):
        cell = cell.days + (cell.seconds + cell.microseconds / 1e6) / 86_400
    if isinstance(cell, Integral):
        return str(int(cell))
    if isinstance(cell, Real | Decimal):
        return repr(float(cell) + 0.0).removesuffix(".0")
    return str(cell)


def zero_padded(column: pd.Series) -> str:
    """The first of a column's cells that is a whole number with a leading zero, or ""."""
    if holds_numbers(column.dtype):
        return ""
    return first_padded(cell for cell in distinct_cells(column)[1] if isinstance(cell, str))


def first_padded(labels: Iterable[str]) -> str:
    """As ``zero_padded``, among labels."""
    return next(filter(_PADDED.fullmatch, labels), "")


def is_unknown(label: str) -> bool:
    """Whether a label says that the value is not known."""
    return label.lower() in UNKNOWN


def parse_number(label: str) -> tuple[float, Spelling]:
    """The number that a label spells, or NaN, and how it is spelt."""
    text = label.replace("\u2212", "-")
    if _PLAIN.fullmatch(text):
        return float(text), "plain"
    if text in ("True", "False"):
        return float(text == "True"), "plain"
    if grouped := _GROUPED.fullmatch(text):
        return float(text.replace(grouped[1], "")), "marked"
    if _COMMA.fullmatch(text) or _POINT_GROUPED.fullmatch(text):
        return float(re.sub(r"[.'\s\u2019]", "", text).replace(",", ".")), "comma"
    if text.endswith("%") and _PLAIN.fullmatch(percent := text[:-1].strip().replace(",", ".")):
        return float(percent), "marked"
    if _DURATION.fullmatch(text):
        return pd.Timedelta(text) / pd.Timedelta(days=1), "unit"
    if len(text) < 40:
        amount, unit = split_unit(text)
        bound = _BOUND.fullmatch(text)
        if unit or bound:
            number, spelling = parse_number(bound[1] or bound[2] if bound else amount)
            if not math.isnan(number):
                return number, "bound" if bound or spelling == "bound" else "unit"
    return math.nan, "unknown" if is_unknown(label) else "text"


def is_number(cell: Any) -> bool:
    """Whether a cell spells a number in any way."""
    return not math.isnan(parse_number(cell_label(cell) or "")[0])


def split_unit(label: str) -> tuple[str, str]:
    """The amount and the unit of "65 years" or "$300". Without a unit, the label and ""."""
    if _DURATION.fullmatch(label):
        return label, "days"
    parts = _UNIT.fullmatch(label) if len(label) < 40 else None
    return (parts[1] or parts[5], parts[2] or parts[3] or parts[4]) if parts else (label, "")


def _natural_order(label: str) -> tuple[Any, ...]:
    """Numbers by value, then words with "T2" before "T10"."""
    if _PLAIN.fullmatch(label):
        return 0, float(label), label
    return 1, re.sub(r"\d+", lambda digits: digits[0].zfill(20), label.casefold()), label

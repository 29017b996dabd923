"""Any table that a user holds, as a pandas frame with unique text column names."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.reading.files.header import unique_names
from sysurv_widget.reading.files.read_table import read_table
from sysurv_widget.reading.limits import check_shape

# Marks a frame made from an array or the like, whose index says nothing about its rows.
_NO_INDEX = "sysurv_no_index"
_EDGE = 50
_NOT_VALUES = "Give a column's name, not its values. Add them to the table first."
_ACCEPTED = "Pass a pandas or polars DataFrame, a 2-D NumPy array, or the path of a file."


class NoColumnError(DataError):
    """A name is none of the table's."""


def as_frame(data: Any) -> pd.DataFrame:
    """The same rows and index as a pandas frame. It may share memory with ``data``."""
    if isinstance(data, str | os.PathLike):
        return read_table(data)
    if type(data).__name__ == "LazyFrame":
        raise DataError("The data is a LazyFrame. Call .collect() on it first.")
    shape: Any = getattr(data, "shape", ())
    if len(shape) == 2 and isinstance(shape[0], int):
        check_shape(*shape)
    frame = data if isinstance(data, pd.DataFrame) else _convert(data)
    check_shape(*frame.shape)
    if not isinstance(data, pd.DataFrame | pd.Series | Mapping):
        frame.attrs[_NO_INDEX] = True
    given = frame.columns.tolist()
    names = unique_names(map(column_name, given))
    if names != given:
        frame = frame.copy(deep=False)
        frame.columns = pd.Index(names)
    return frame


def check_same_order(frame: pd.DataFrame, y: Any) -> None:
    """Refuse a ``y`` whose index shows that it has the frame's rows in another order."""
    if not isinstance(y, pd.DataFrame) or frame.attrs.get(_NO_INDEX):
        return
    ours, theirs = frame.index.to_flat_index(), y.index.to_flat_index()
    same_labels = not ours.equals(theirs) and ours.isin(theirs).all() and theirs.isin(ours).all()
    if same_labels and ours.tolist() != theirs.tolist():  # equals() also compares some dtypes
        raise DataError(
            "X and y have the same index labels in another order, and rows are paired by "
            "position. Pass y.loc[X.index] to pair them by label. If the positions are right, "
            "pass y.set_axis(X.index)."
        )


def outer_columns(frame: pd.DataFrame) -> list[str]:
    """The columns at either end of a table. That is where a wide one has its ids and times."""
    return list(dict.fromkeys([*frame.columns[:_EDGE], *frame.columns[-_EDGE:]]))


def column_name(name: Any) -> str:
    """The text that stands for a column's name, whatever its type."""
    if isinstance(name, tuple):
        return ".".join(str(part) for part in name if part != "")
    return str(name)


def require_column(frame: pd.DataFrame, name: Any) -> pd.Series:
    """A column, or an error with the nearest names."""
    return frame[require_name(frame, name)]


def require_name(frame: pd.DataFrame, name: Any) -> str:
    """A column's name as text, or an error with the nearest names."""
    if isinstance(name, pd.Series | np.ndarray | list):
        raise DataError(_NOT_VALUES)
    wanted = column_name(name)
    if wanted in frame.columns:
        return wanted
    folded = {column.casefold(): column for column in frame.columns}
    nearest = [folded[match] for match in get_close_matches(wanted.casefold(), folded, cutoff=0.5)]
    hint = (
        f"The nearest names are {listed(nearest)}."
        if nearest
        else f"The columns are {listed(frame.columns, 12) or 'none at all'}."
    )
    raise NoColumnError(f"There is no column {quoted(wanted)}. {hint}")


def require_names(frame: pd.DataFrame, names: Any) -> list[str]:
    """One name or several, checked, without repeats."""
    wanted = name_list(frame, names)
    if len(wanted) == len(frame) > 1 and wanted[0] not in frame.columns:
        raise DataError(f"There is no column {quoted(wanted[0])}. {_NOT_VALUES}")
    return list(dict.fromkeys(require_name(frame, name) for name in wanted))


def name_list(frame: pd.DataFrame, names: Any) -> list[str]:
    """None, one name or several, as a list of text."""
    if names is None:
        return []
    single = isinstance(names, str) or not isinstance(names, Iterable)
    if single or (isinstance(names, tuple) and column_name(names) in frame.columns):
        names = [names]
    texts = list(map(column_name, names))
    return sorted(texts) if isinstance(names, set | frozenset) else texts


def _convert(data: Any) -> pd.DataFrame:
    if hasattr(data, "to_pandas"):
        return pd.DataFrame(data.to_pandas())
    if hasattr(data, "toarray"):
        data = data.toarray()
    records = isinstance(data, list) and bool(data) and isinstance(data[0], Mapping)
    named = getattr(getattr(data, "dtype", None), "names", None)
    try:
        if isinstance(data, Mapping | pd.Series) or records or named:
            return pd.DataFrame(data)
        array = data if isinstance(data, np.ndarray) else np.array(data, dtype=object)
    except (TypeError, ValueError) as error:
        raise DataError(f"The data is not a table ({error}). {_ACCEPTED}") from error
    if array.ndim != 2:
        found = f"{array.ndim}-D" if array.ndim else f"of type {type(data).__name__}"
        raise DataError(f"The data is {found}, not a table. {_ACCEPTED}")
    return pd.DataFrame(array, columns=[f"x{j}" for j in range(array.shape[1])])

"""The tables in an .rds or .RData file. rdata parses it, and no R code is run.

Its own conversion drops dates and labels, and fails on a workspace that holds a fitted model.
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from rdata.conversion import convert_char
from rdata.parser import RObject, RObjectType, parse_data

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import quoted
from sysurv_widget.reading.file_kinds import damage_in, unpacked_chunks
from sysurv_widget.reading.header import unique_names
from sysurv_widget.reading.limits import MAX_R_TEXT_CELLS, check_shape
from sysurv_widget.reading.value_labels import apply_labels, readable_names

_SAVE_ONE = "In R, save the data frame alone with saveRDS or write.csv."
_PARSER_FAULTS = (
    *(ValueError, IndexError, KeyError, AssertionError, OverflowError),
    *(NotImplementedError, RecursionError),
)
# What stands before each string in ASCII or UTF-8.
_STRING_MARKS = (b"\0\x04\0\x09", b"\0\0\x80\x09")
_VECTORS = {RObjectType.LGL, RObjectType.INT, RObjectType.REAL, RObjectType.STR}
_SECONDS = {"secs": 1, "mins": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}


class RFile:
    """``names`` lists its data frames and matrices, those in a named list as ``list$name``."""

    def __init__(self, file: Path) -> None:
        n_strings = sum(sum(map(chunk.count, _STRING_MARKS)) for chunk in unpacked_chunks(file))
        if n_strings > MAX_R_TEXT_CELLS:
            raise DataError(
                f"{file.name!r} has {n_strings:,} cells of text and the limit for an R file is "
                f"{MAX_R_TEXT_CELLS:,}. Make them factors, or export the table as CSV or Parquet."
            )
        content = b"".join(unpacked_chunks(file))
        with warnings.catch_warnings(), damage_in(file, *_PARSER_FAULTS, fix=_SAVE_ONE):
            warnings.simplefilter("ignore")  # of suffixes, and of objects that are no tables
            parsed = parse_data(content)
        self._encoding = parsed.extra.encoding
        self._tables = dict(self._tables_in(parsed.object, ""))
        self.names = list(self._tables)
        if not self.names:
            raise DataError(f"{file.name!r} holds no data frame. {_SAVE_ONE}")

    def table(self, name: str, notes: list[str]) -> pd.DataFrame:
        """With factors as categories, dates, row names as the index, and labels."""
        table = self._tables[name]
        attributes = self._attributes(table)
        if "dim" in attributes:
            return self._matrix(table)
        n_rows = self._n_rows(attributes["row.names"])
        check_shape(n_rows, len(table.value))
        columns: list[pd.Series] = []
        labels = {}
        for title, column in self._members(table):
            own = self._attributes(column)
            if column.info.type not in _VECTORS:
                notes.append(f"Left out {quoted(title)}, which has no single value per row.")
            elif "dim" in own:  # a Surv object, or what scale() returns
                parts = self._matrix(column)
                for part, values in parts.items():
                    full = title if parts.shape[1] == 1 else f"{title}.{part}"
                    columns.append(values.reset_index(drop=True).rename(full))
            else:
                columns.append(self._column(title, column, notes))
                labels[title] = next(iter(self._texts(own.get("label"))), "")
        names = unique_names(str(column.name) for column in columns)
        frame = pd.DataFrame(dict(zip(names, columns, strict=True)))
        if columns and (row_names := self._texts(attributes["row.names"])):
            frame.index = pd.Index(row_names)
        if readable := readable_names(labels):
            frame.attrs["labels"] = readable
        return frame

    def _tables_in(self, value: RObject, name: str) -> Iterator[tuple[str, RObject]]:
        attributes = self._attributes(value)
        classes = self._texts(attributes.get("class"))
        if value.info.type in _VECTORS:
            if "dimnames" in attributes and len(attributes["dim"].value) == 2 and not classes:
                yield name or "table", value
        elif "data.frame" in classes:
            yield name or "table", value
        elif not classes:
            for title, member in self._members(value):
                yield from self._tables_in(member, f"{name}${title}" if name else title)

    def _members(self, value: RObject) -> Iterator[tuple[str, RObject]]:
        """The named parts of a list, or of the chain that holds a workspace or attributes."""
        if value.info.type is RObjectType.VEC:
            titles = self._texts(self._attributes(value).get("names"))
            for j, member in enumerate(value.value):
                yield (titles[j] if titles else "") or f"V{j + 1}", member
        while value.info.type is RObjectType.LIST and value.tag:
            symbol = value.tag.referenced_object or value.tag
            yield self._text(symbol.value) or "", value.value[0]
            value = value.value[1]

    def _attributes(self, value: RObject) -> dict[str, RObject]:
        return dict(self._members(value.attributes)) if value.attributes else {}

    def _n_rows(self, row_names: RObject) -> int:
        """R writes the plain row names 1 to n as NA and -n."""
        names = row_names.value
        return abs(int(names[1])) if np.ma.is_masked(names) else len(names)

    def _matrix(self, value: RObject) -> pd.DataFrame:
        attributes = self._attributes(value)
        n_rows = int(attributes["dim"].value[0])
        check_shape(n_rows, n_columns := len(value.value) // max(n_rows, 1))
        dimnames = attributes["dimnames"].value if "dimnames" in attributes else []
        rows, columns = map(self._texts, [*dimnames, None, None][:2])
        cells = self._values(value).to_numpy().reshape((n_rows, n_columns), order="F")
        if len(columns) != n_columns:
            columns = [f"V{j + 1}" for j in range(n_columns)]
        return pd.DataFrame(cells, index=rows or None, columns=unique_names(columns))

    def _column(self, name: str, column: RObject, notes: list[str]) -> pd.Series:
        attributes = self._attributes(column)
        classes, values = self._texts(attributes.get("class")), self._values(column).rename(name)
        if "factor" in classes:
            levels = self._values(attributes["levels"])
            cells = values.map(dict(enumerate(levels, start=1)))
            return cells.astype(pd.CategoricalDtype(levels.dropna().unique(), "ordered" in classes))
        if "integer64" in classes:  # which keeps its bits in a double
            whole = pd.Series(column.value.view(np.int64), name=name, dtype="Int64")
            return whole.mask(whole == np.iinfo(np.int64).min)
        if "difftime" in classes:
            return _in_time(values * _SECONDS[self._texts(attributes["units"])[0]], "timedelta64")
        if {"Date", "POSIXct"} & set(classes) and values.dtype.kind in "if":
            return _in_time(values * (86_400.0 if "Date" in classes else 1), "datetime64")
        # haven keeps what SPSS and Stata say of a column.
        if "na_values" in attributes:
            values = values.mask(values.isin(self._values(attributes["na_values"])))
        if "na_range" in attributes:
            values = values.mask(values.between(*self._values(attributes["na_range"])))
        if "labels" in attributes and attributes["labels"].info.type in _VECTORS:
            meanings = self._texts(self._attributes(attributes["labels"]).get("names"))
            labels = dict(zip(self._values(attributes["labels"]), meanings, strict=False))
            return apply_labels(values, labels, notes)
        return values

    def _values(self, vector: RObject) -> pd.Series:
        if vector.info.type is RObjectType.STR:
            # The parser writes "nan" for the NA in a vector that R has yet to turn into text.
            cells = [None if each.value == b"nan" else self._text(each) for each in vector.value]
            return pd.Series(np.array(cells, dtype=object))
        values = vector.value
        if np.ma.is_masked(values):
            values = values.astype(float).filled(np.nan)
        # R's NA is a signalling NaN, on which arithmetic warns.
        if values.dtype.kind == "f":
            return pd.Series(np.where(np.isnan(values), np.nan, values))
        return pd.Series(np.asarray(values, dtype=bool if values.dtype.kind == "b" else np.int64))

    def _texts(self, vector: RObject | None) -> list[str]:
        if vector is None or vector.info.type is not RObjectType.STR:
            return []
        return [self._text(each) or "" for each in vector.value]

    def _text(self, string: RObject) -> Any:
        """Files from before R 3.5 do not state their encoding."""
        if string.value is None or string.value.isascii():
            return string.value if string.value is None else string.value.decode()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            text = convert_char(string, default_encoding=self._encoding or "utf-8")
        return text.decode("cp1252", errors="replace") if isinstance(text, bytes) else text


def _in_time(seconds: pd.Series, kind: str) -> pd.Series:
    """Milliseconds reach the year 9999, which stands for "never" in many tables."""
    finite = seconds.where(np.isfinite(seconds)).to_numpy(dtype=float)
    return pd.Series(np.round(finite * 1000).astype(f"{kind}[ms]"), name=seconds.name)

"""The tables in an .rds or .RData file.

rdata's own conversion drops dates and labels, and fails on a workspace that holds a fitted model.
"""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from rdata.parser import RObject, RObjectType

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import quoted
from sysurv_widget.reading.files import r_times
from sysurv_widget.reading.files.header import unique_names
from sysurv_widget.reading.files.r_parser import (
    SAVE_ONE,
    cells_of,
    check_count,
    decode,
    parse_r_file,
)
from sysurv_widget.reading.files.value_labels import apply_labels, readable_names
from sysurv_widget.reading.limits import check_shape

_VECTORS = {RObjectType.LGL, RObjectType.INT, RObjectType.REAL, RObjectType.STR}
_UNSUPPORTED_CENSORING = ("left", "interval")


class RFile:
    """``names`` lists its data frames and matrices, those in a named list as ``list$name``."""

    def __init__(self, file: Path) -> None:
        parsed = parse_r_file(file)
        self._file, self._encoding = file, parsed.extra.encoding
        self._tables = dict(self._tables_in(parsed.object, ""))
        self.names = list(self._tables)
        if not self.names:
            raise DataError(f"{file.name!r} holds no data frame. {SAVE_ONE}")

    def table(self, name: str, notes: list[str]) -> pd.DataFrame:
        """With factors as categories, dates, row names as the index, and labels."""
        table = self._tables[name]
        attributes = self._attributes(table)
        if "dim" in attributes:
            return self._matrix(table)
        n_rows = self._n_rows(attributes["row.names"])
        check_shape(n_rows, len(table.value))
        texts = (each for each in table.value if each.info.type is RObjectType.STR)
        check_count(self._file, sum(len(each.value) for each in texts), "cells of text")
        columns: list[pd.Series] = []
        labels = {}
        for title, column in self._members(table):
            own = self._attributes(column)
            if "POSIXlt" in self._texts(own.get("class")) and (clock := self._clock_parts(column)):
                columns.append(r_times.wall_clock(clock, n_rows).rename(title))
                labels[title] = next(iter(self._texts(own.get("label"))), "")
            elif column.info.type not in _VECTORS:
                notes.append(f"Left out {quoted(title)}, which has no single value per row.")
            elif "dim" in own:  # a Surv object, or what scale() returns
                self._check_censoring(title, own)
                parts = self._matrix(column)
                for part, values in parts.items():
                    full = title if parts.shape[1] == 1 else f"{title}.{part}"
                    columns.append(values.reset_index(drop=True).rename(full))
            else:
                columns.append(self._column(title, column, notes))
                labels[title] = next(iter(self._texts(own.get("label"))), "")
        names = unique_names(str(column.name) for column in columns)
        frame = pd.DataFrame(dict(zip(names, columns, strict=True)), copy=False)
        if columns and (row_names := self._texts(attributes["row.names"])):
            frame.index = pd.Index(row_names)
        if readable := readable_names(labels):
            frame.attrs["labels"] = readable
        return frame

    def _clock_parts(self, column: RObject) -> dict[str, pd.Series]:
        """The year, month and so on that a POSIXlt lists, or nothing if one is lacking."""
        parts = {
            name: self._values(part)
            for name, part in self._members(column)
            if name in r_times.CLOCK_PARTS and part.info.type in _VECTORS - {RObjectType.STR}
        }
        return parts if len(parts) == len(r_times.CLOCK_PARTS) else {}

    def _check_censoring(self, title: str, attributes: dict[str, RObject]) -> None:
        """The columns of a left-censored Surv look just like those of a right-censored one."""
        kind = next(iter(self._texts(attributes.get("type"))), "")
        if "Surv" in self._texts(attributes.get("class")) and kind in _UNSUPPORTED_CENSORING:
            raise DataError(
                f"{quoted(title)} is a Surv object with {kind} censoring, and only right "
                "censoring is supported. To analyse another outcome of this table, remove that "
                "column in R and save it again."
            )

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
            yield decode(symbol.value.value, symbol.value.info.gp, self._encoding), value.value[0]
            value = value.value[1]

    def _attributes(self, value: RObject) -> dict[str, RObject]:
        return dict(self._members(value.attributes)) if value.attributes else {}

    def _n_rows(self, row_names: RObject) -> int:
        """R writes the plain row names 1 to n as NA and -n."""
        names = row_names.value
        return abs(int(names[1])) if np.ma.is_masked(names) else len(names)

    def _matrix(self, value: RObject) -> pd.DataFrame:
        attributes = self._attributes(value)
        n_rows = int(cells_of(attributes["dim"])[0])
        check_shape(n_rows, n_columns := len(value.value) // max(n_rows, 1))
        dimnames = attributes["dimnames"].value if "dimnames" in attributes else []
        rows, columns = map(self._texts, [*dimnames, None, None][:2])
        cells = self._values(value).to_numpy().reshape((n_rows, n_columns), order="F")
        if len(columns) != n_columns:
            columns = [f"V{j + 1}" for j in range(n_columns)]
        return pd.DataFrame(cells, index=rows or None, columns=unique_names(columns))

    def _column(self, name: str, column: RObject, notes: list[str]) -> pd.Series:
        check_shape(len(column.value), 1)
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
            return r_times.durations(values, self._texts(attributes["units"])[0])
        if "Date" in classes and values.dtype.kind in "if":
            return r_times.dates(values)
        if "POSIXct" in classes and values.dtype.kind in "if":
            zone = next(iter(self._texts(attributes.get("tzone"))), "")
            return r_times.moments(values, zone, notes)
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
        values = cells_of(vector)
        if vector.info.type is RObjectType.STR:
            return pd.Series(values)
        if np.ma.is_masked(values):
            values = values.astype(float).filled(np.nan)
        # R's NA is a signalling NaN, on which arithmetic warns.
        if values.dtype.kind == "f":
            return pd.Series(np.where(np.isnan(values), np.nan, values))
        return pd.Series(np.asarray(values, dtype=bool if values.dtype.kind == "b" else np.int64))

    def _texts(self, vector: RObject | None) -> list[str]:
        if vector is None or vector.info.type is not RObjectType.STR:
            return []
        check_shape(len(vector.value), 1)
        return [text or "" for text in cells_of(vector)]

"""Stata, SPSS and SAS. pandas' own reader turns the zeros of a SAS transport file into 5e-79."""

from __future__ import annotations

import datetime
import re
from pathlib import Path
from typing import Any

import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.reading import limits
from sysurv_widget.reading.files.file_kinds import Kind, damage_in
from sysurv_widget.reading.files.value_labels import apply_labels, readable_names

_CARD_BYTES = 80  # A transport file is padded to whole punched cards.
# SPSS's and SAS's formats for a number of seconds.
_DURATION = re.compile(r"(?:[DM]?TIME|HHMM|HOUR|MMSS|TOD|[BE]8601TM)[\d.]*", re.I)


def read_statistical(
    file: Path, kind: Kind, encoding: str | None, notes: list[str]
) -> pd.DataFrame:
    """With value labels applied, variable labels in ``attrs``, and user-missing values as NaN."""
    metadata = _read(file, kind, encoding, metadataonly=True)[1]
    n_rows, n_columns = metadata.number_rows or 0, metadata.number_columns
    if kind == "xport":  # which does not state its length, but its size implies it
        if file.stat().st_size % _CARD_BYTES:
            raise DataError(f"{file.name!r} is damaged: it is cut short. Copy or export it again.")
        n_rows = file.stat().st_size // max(1, sum(metadata.variable_storage_width.values()))
    limits.check_shape(n_rows, n_columns)
    # An SPSS file need not state its length either.
    stop = {"row_limit": limits.most_rows(n_columns) + 1} if kind == "sav" and n_rows <= 0 else {}
    frame, metadata = _read(file, kind, encoding, **stop)
    limits.check_shape(*frame.shape)

    frame = frame.infer_objects()
    if spans := [name for name in frame if _is_duration(frame[name], metadata)]:
        # pyreadstat makes them times of day, which wrap at 24 hours.
        stored = _read(file, kind, encoding, usecols=spans, disable_datetime_conversion=True)[0]
        for name in spans:
            frame[name] = pd.to_timedelta(stored[name], unit="ms" if kind == "dta" else "s")
    for name, labels in metadata.variable_value_labels.items():
        ordered = {"ordinal": True, "nominal": False}.get(metadata.variable_measure.get(name))
        frame[name] = apply_labels(frame[name], labels, notes, ordered=ordered)
    if readable := readable_names(metadata.column_names_to_labels):
        frame.attrs["labels"] = readable
    return frame


def _is_duration(column: pd.Series, metadata: Any) -> bool:
    if column.dtype.kind == "O":
        return any(isinstance(cell, datetime.time) for cell in column.dropna().head(1))
    stated = metadata.original_variable_types.get(column.name) or ""
    return column.dtype.kind == "f" and bool(_DURATION.fullmatch(stated))


def _read(file: Path, kind: Kind, encoding: str | None, **options: Any) -> tuple[pd.DataFrame, Any]:
    import pyreadstat

    read = getattr(pyreadstat, f"read_{kind}")
    faults = (pyreadstat.ReadstatError, UnicodeDecodeError)
    with damage_in(file, *faults, OverflowError):
        try:
            return read(str(file), encoding=encoding, **options)
        except faults:
            return read(str(file), encoding=encoding or "WINDOWS-1252", **options)

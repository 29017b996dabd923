"""Where the set-up panel's table came from, and the code that gets it again."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from sysurv_widget import datasets
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import UNNAMED_DATA
from sysurv_widget.reading.files.frames import as_frame
from sysurv_widget.reading.files.read_table import read_table, sheet_names


@dataclass(frozen=True, eq=False)
class Source:
    """``expression`` is Python for the table, which needs ``imports`` from the package.

    ``design`` holds the options that an example is known to need.
    """

    frame: pd.DataFrame
    title: str
    expression: str
    imports: tuple[str, ...] = ()
    path: str = ""
    sheet: str | None = None
    sheets: list[str] = field(default_factory=list)
    design: dict[str, Any] = field(default_factory=dict)


def from_argument(data: Any, expression: str) -> Source:
    if isinstance(data, str | os.PathLike):
        return from_file(os.fspath(data))
    # A copy, as the user may change their frame between this cell and the click on Start.
    title = "Your table" if expression == UNNAMED_DATA else expression
    return Source(as_frame(data).copy(), title, expression)


def from_example(name: str) -> Source:
    frame, design = datasets.load(name), datasets.design_of(name)
    return Source(frame, name, f"datasets.load({name!r})", ("datasets",), design=design)


def from_file(path: str, sheet: str | None = None) -> Source:
    """A file with several tables opens at the first, as the panel lets the user choose."""
    if not path:
        raise DataError(f"Type the path of a file: in full, or from {os.getcwd()}.")
    title, sheets = os.path.basename(path), sheet_names(path)
    if len(sheets) < 2:
        return Source(read_table(path), title, repr(path), path=path)
    sheet = sheets[0] if sheet is None else sheet
    expression = f"read_table({path!r}, sheet={sheet!r})"
    frame = read_table(path, sheet=sheet)
    return Source(frame, title, expression, ("read_table",), path, sheet, sheets)

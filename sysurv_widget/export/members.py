"""A subgroup's rows of the user's own data, as a frame or as CSV."""

from __future__ import annotations

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from sysurv_widget.arrays import Mask
from sysurv_widget.export.atomic import write_text
from sysurv_widget.export.target import check_target
from sysurv_widget.learner.conditions import as_number

if TYPE_CHECKING:
    from sysurv_widget.learner.estimator import Sysurv
    from sysurv_widget.learner.subgroup import Subgroup

_FORMULA_SIGNS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")  # Spreadsheets read the full-width ones too.


def member_rows(model: Sysurv, group: Subgroup) -> pd.DataFrame:
    """See ``Sysurv.members``."""
    frame, unsealed = _unsealed(model)
    return frame.iloc[np.flatnonzero(group.members & unsealed)].copy()


def export_members(model: Sysurv, path: str | PathLike[str], group: Subgroup | None) -> Path:
    """See ``Sysurv.export_members``."""
    check_target(model, path, ".csv")
    frame = _membership(model) if group is None else member_rows(model, group)
    # The byte-order mark makes Excel read UTF-8.
    return write_text(path, csv_text(frame), encoding="utf-8-sig")


def csv_text(frame: pd.DataFrame) -> str:
    """A frame and its index as CSV, with an apostrophe before any text that could be a formula."""
    flat = frame.reset_index(allow_duplicates=True)
    columns = [
        column if column.dtype.kind in "biufM" else column.astype(object).map(_inert, "ignore")
        for _, column in flat.items()
    ]
    header = [_inert(name) for name in flat.columns]
    return pd.concat(columns, axis=1).to_csv(index=False, header=header, lineterminator="\r\n")


def _inert(cell: Any) -> str:
    text = str(cell)
    live = text.startswith(("\t", "\r")) or text.lstrip().startswith(_FORMULA_SIGNS)
    return f"'{text}" if live and as_number(text) is None else text


def _membership(model: Sysurv) -> pd.DataFrame:
    frame, unsealed = _unsealed(model)
    frame = frame.iloc[np.flatnonzero(unsealed)].copy()
    for group in model.subgroups_:
        name = group.name
        while name in frame:
            name += " (subgroup)"
        frame[name] = group.members[unsealed]
    return frame


def _unsealed(model: Sysurv) -> tuple[pd.DataFrame, Mask]:
    return model._require_data().frame, ~model._sealed_rows | (model.n_reveals_ > 0)

"""A subgroup's rows of the user's own data, as a frame or as CSV."""

from __future__ import annotations

import re
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from sysurv_widget.core.arrays import Mask
from sysurv_widget.export.target import check_target, write_text
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.conditions import as_number
from sysurv_widget.search.subgroup import Subgroup

_FORMULA = r'[\s"]*[-=+@\uff1d\uff0b\uff0d\uff20]'  # Spreadsheets read the full-width signs too.
# A spreadsheet that splits on semicolons or tabs ignores our quotes, and starts new cells here.
_LIVE_START = re.compile(rf"^(?=[\t\r]|{_FORMULA})|(?<=[;\t\r\n])(?={_FORMULA})")


def member_rows(study: Study, group: Subgroup) -> pd.DataFrame:
    """See ``Sysurv.members``."""
    return study.require_data().prepared.rows_of(group.members & _unsealed(study))[0]


def export_members(study: Study, path: str | PathLike[str], group: Subgroup | None) -> Path:
    """See ``Sysurv.export_members``."""
    check_target(study, path, ".csv")
    # The byte-order mark makes Excel read UTF-8.
    return write_text(path, members_csv(study, group), encoding="utf-8-sig")


def members_csv(study: Study, group: Subgroup | None) -> str:
    """One subgroup's rows, or every unsealed row with a column for each subgroup."""
    return csv_text(_membership(study) if group is None else member_rows(study, group))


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
    return text if as_number(text) is not None else _LIVE_START.sub("'", text)


def _membership(study: Study) -> pd.DataFrame:
    frame, subjects = study.require_data().prepared.rows_of(_unsealed(study))
    for group in study.subgroups:
        name = group.name
        while name in frame:
            name += " (subgroup)"
        frame[name] = group.members[subjects]
    return frame


def _unsealed(study: Study) -> Mask:
    return ~study.require_data().sealed | (study.n_reveals > 0)

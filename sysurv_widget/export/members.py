"""The analysed subjects' rows of the user's own data, as a frame or as a file."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Ints, Mask
from sysurv_widget.export.sheets import csv_bytes, workbook_bytes
from sysurv_widget.export.target import check_target, write_bytes
from sysurv_widget.inference.study import Study
from sysurv_widget.risk.grouping import standing
from sysurv_widget.rules.scorecard import members_in
from sysurv_widget.search.subgroup import Subgroup


def member_rows(study: Study, group: Subgroup) -> pd.DataFrame:
    """See ``Sysurv.members``."""
    return _rows(study, group.members)[0]


def export_members(study: Study, path: str | PathLike[str], group: Subgroup | None) -> Path:
    """See ``Sysurv.export_members``."""
    check_target(study, path, ".csv", ".xlsx")
    as_workbook = isinstance(path, str | PathLike) and Path(path).suffix.lower() == ".xlsx"
    return write_bytes(path, members_file(study, group, as_workbook=as_workbook))


def members_file(study: Study, group: Subgroup | None, *, as_workbook: bool) -> bytes:
    """One subgroup's rows, or everyone's with its subgroups and its risk group."""
    frame = _membership(study) if group is None else member_rows(study, group)
    return workbook_bytes(frame, "Members") if as_workbook else csv_bytes(frame)


def _membership(study: Study) -> pd.DataFrame:
    frame, subjects = _rows(study, True)
    for group in study.subgroups:
        frame[_free_name(frame, group.name, " (subgroup)")] = group.members[subjects]
    if grouping := standing(study):
        card = grouping.card
        members = members_in(card.rules, study.require_data().prepared.table)[subjects]
        frame[_free_name(frame, "Points", " (risk score)")] = card.totals(members)
        frame[_free_name(frame, "Risk group", " (risk score)")] = card.groups(members)
    return frame


def _rows(study: Study, wanted: Mask | bool) -> tuple[pd.DataFrame, Ints]:
    """The rows of those who were searched or revealed, and the position of one subject for each."""
    data = study.require_data()
    frame, subjects = data.prepared.rows_of(wanted & data.searched)
    if not (study.n_reveals and data.sealed.any()):
        return frame, subjects
    # A row with a count comes twice if only some of its subjects were held out.
    held_out, others = data.prepared.rows_of(wanted & data.sealed)
    subjects = np.append(subjects, others)
    order = np.argsort(subjects)
    frame = pd.concat([part for part in (frame, held_out) if len(part)] or [frame]).iloc[order]
    mark = {_free_name(frame, "held_out", " (holdout)"): data.sealed[subjects[order]]}
    return frame.assign(**mark), subjects[order]


def _free_name(frame: pd.DataFrame, name: str, suffix: str) -> str:
    while name in frame:
        name += suffix
    return name

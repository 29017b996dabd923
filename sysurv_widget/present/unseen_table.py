"""Searched figures beside those of a holdout or an outside cohort."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.phrases import counted
from sysurv_widget.inference import wording
from sysurv_widget.inference.display import result_table
from sysurv_widget.inference.outside_cohort import look_at_cohort
from sysurv_widget.inference.record import Record, Unseen
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.unseen import look_at_holdout
from sysurv_widget.present.effect_columns import gaps
from sysurv_widget.present.summary import (
    caption,
    cautions,
    design_notes,
    figures,
    horizon_note,
    ratio_in_summary,
    subgroup_frame,
)
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup


def reveal(study: Study, horizon: float | None = None) -> pd.DataFrame:
    """See ``Sysurv.reveal``."""
    look_at_holdout(study, horizon)
    remark = f"{counted(study.n_reveals, 'reveal')} so far."
    return side_by_side(study, study.record.holdout, remark, horizon)


def evaluate(
    study: Study, data: Any, y: Any, horizon: float | None, options: dict[str, Any]
) -> pd.DataFrame:
    """See ``Sysurv.evaluate``."""
    look_at_cohort(study, data, y, horizon, options)
    if not study.subgroups:
        return side_by_side(study, {})
    return side_by_side(study, study.record.cohort, looks_so_far(study.record), horizon)


def looks_so_far(record: Record) -> str:
    """How many cohorts and looks there were, and which the figures are from."""
    last, n_looks = record.cohorts[-1], sum(each.n_looks for each in record.cohorts)
    return (
        f"{counted(len(record.cohorts), 'outside cohort')} evaluated, in "
        f"{counted(n_looks, 'look')}. Shown is the last: look {last.n_looks} at cohort "
        f"{last.number}, of {counted(last.size, 'subject')}. {last.doubt}"
    ).rstrip()


def side_by_side(
    study: Study, results: dict[Rule, Unseen], remark: str = "", horizon: float | None = None
) -> pd.DataFrame:
    """Searched and unseen figures in alternating columns, for the subgroups that have both."""
    groups = [group for group in study.subgroups if group.rule in results]
    rows = [results[group.rule] for group in groups]
    sides = {"searched": [row.searched for row in rows], "unseen": [row.effects for row in rows]}
    frame = subgroup_frame(groups)
    for figure in figures(study, [row.given for row in rows]):
        for side, effects in () if figure.minor else sides.items():
            columns = figure.columns(effects)
            frame = frame.assign(**{f"{side}_{name}": columns[name] for name in columns})
    frame["comparison"] = [ratio_in_summary(study, group) for group in groups]
    frame["unseen_p"] = np.array([row.p for row in rows])
    frame["unseen_adjusted_p"] = np.array([row.adjusted_p for row in rows])
    frame["verdict"] = [row.verdict for row in rows]
    frame["note"] = [_note(study, *each, horizon) for each in zip(groups, rows, strict=True)]
    return result_table(frame, f"{caption(study)} {remark}".rstrip())


def _note(study: Study, group: Subgroup, row: Unseen, horizon: float | None) -> str:
    notes = [f"searched: {', '.join([wording.OPTIMISTIC, *gaps(row.searched)])}"]
    if unseen := [*filter(None, [row.caveat]), *gaps(row.effects)]:
        notes.append(f"unseen: {', '.join(unseen)}")
    sentences = design_notes(study, group, row.searched)
    sentences += [f"Among the unseen: {each}" for each in cautions(row.effects)]
    sentences += filter(None, [horizon_note(row.effects, horizon)])
    return ". ".join(filter(None, ["; ".join(notes), " ".join(sentences)]))

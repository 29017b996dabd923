"""The rules on subjects that the search never saw: a holdout, or an outside cohort."""

from __future__ import annotations

import math
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from sysurv_widget.arrays import Floats, Mask
from sysurv_widget.data.frames import as_frame
from sysurv_widget.data.phrases import counted
from sysurv_widget.data.prepare import read_outcome
from sysurv_widget.errors import DataError, DataWarning, SysurvError
from sysurv_widget.stats import wording
from sysurv_widget.stats.display import result_table
from sysurv_widget.stats.effects import Effects, describe
from sysurv_widget.stats.fingerprint import repeats_known_subjects
from sysurv_widget.stats.logrank import logrank_z, unseen_p_value
from sysurv_widget.stats.summary import (
    caption,
    chosen_after_reveal,
    effect_columns,
    gaps,
    searched_effects,
    subgroup_frame,
)

if TYPE_CHECKING:
    from sysurv_widget.learner.estimator import Sysurv
    from sysurv_widget.learner.rule import Rule
    from sysurv_widget.learner.subgroup import Subgroup


@dataclass(frozen=True)
class Unseen:
    """One rule on unseen subjects. A ``caveat`` says why they cannot test it, and ``p`` is NaN."""

    searched: Effects
    effects: Effects
    p: float
    n_tested: int
    same_direction: bool
    caveat: str

    @property
    def adjusted_p(self) -> float:
        return float(np.minimum(self.p * self.n_tested, 1))

    @property
    def verdict(self) -> str:
        if self.caveat:
            return f"No test: {self.caveat}."
        return wording.unseen_verdict(
            self.adjusted_p, self.n_tested, same_direction=self.same_direction
        )


def reveal(model: Sysurv, horizon: float | None = None) -> pd.DataFrame:
    """See ``Sysurv.reveal``."""
    prepared = model._require_data()
    if not model._sealed_rows.any():
        raise SysurvError(
            "No subjects were held out. Fit with holdout=0.3 to seal some, "
            "or pass an outside cohort to evaluate()."
        )
    if not model.subgroups_:
        raise SysurvError("There is no subgroup to test, so the holdout stays sealed.")
    record, groups = model._record, model.subgroups_
    searched = [searched_effects(model, group, horizon) for group in groups]
    if model.n_reveals_ == 0:
        record.committed = tuple(dict.fromkeys(group.rule for group in groups))
    model.n_reveals_ += 1

    sealed = prepared.table.take(model._sealed_rows)
    for group, effects in zip(groups, searched, strict=True):
        caveat = wording.AFTER_REVEAL if chosen_after_reveal(model, group) else ""
        outcome = (sealed.time, sealed.event, group.rule.covers(sealed))
        # Deleting a subgroup that failed does not take back the look at it.
        record.holdout[group.rule] = _test(group, effects, *outcome, len(record.committed), caveat)
    return side_by_side(model, record.holdout, f"{counted(model.n_reveals_, 'reveal')} so far.")


def evaluate(
    model: Sysurv, data: Any, y: Any, horizon: float | None, outcome: dict[str, Any]
) -> pd.DataFrame:
    """See ``Sysurv.evaluate``."""
    frame = as_frame(data)
    time, event = read_outcome(frame, y, **_outcome_options(model, y, outcome))
    usable = ~np.isnan(time)
    if not usable.any():
        raise DataError("No row of this cohort has a usable time and event. Check those columns.")
    if not usable.all():
        left_out = counted(int(np.sum(~usable)), "row")
        warnings.warn(f"Left out {left_out} with no usable outcome.", DataWarning, stacklevel=3)
    if not event.any():
        warnings.warn(
            "This cohort has no events. If it codes them differently, pass event_value=.",
            DataWarning,
            stacklevel=3,
        )
    # A bare array goes in as it came, for transform to name its columns.
    selected = np.asarray(model.transform(data if isinstance(data, np.ndarray) else frame), bool)
    members = {group.rule: selected[usable, j] for j, group in enumerate(model.subgroups_)}
    frame, time, event = frame[usable], time[usable], event[usable]

    caveat = ""
    if repeats_known_subjects(model, frame, time, event):
        caveat = wording.NOT_UNSEEN
        warnings.warn(
            "This cohort repeats subjects that the search saw, so its figures are optimistic too "
            "and get no p-value. Evaluate on other subjects, or fit with holdout= and reveal().",
            DataWarning,
            stacklevel=3,
        )
    results = {}
    for group in model.subgroups_:
        searched, inside = searched_effects(model, group, horizon), members[group.rule]
        results[group.rule] = _test(group, searched, time, event, inside, len(members), caveat)
    model._record.cohort = results
    return side_by_side(model, results)


def side_by_side(model: Sysurv, results: dict[Rule, Unseen], remark: str = "") -> pd.DataFrame:
    """Searched and unseen figures in alternating columns, for the subgroups that have both."""
    groups = [group for group in model.subgroups_ if group.rule in results]
    rows = [results[group.rule] for group in groups]
    sides = {
        "searched": effect_columns([row.searched for row in rows]),
        "unseen": effect_columns([row.effects for row in rows]),
    }
    frame = subgroup_frame(groups)
    for figure in ("size", "events", "median", "hazard_ratio", "rmst_difference", "horizon"):
        for side, columns in sides.items():
            parts = {f"{side}_{name}": columns[name] for name in columns if name.startswith(figure)}
            frame = frame.assign(**parts)
    frame["unseen_p"] = np.array([row.p for row in rows])
    frame["unseen_adjusted_p"] = np.array([row.adjusted_p for row in rows])
    frame["verdict"] = [row.verdict for row in rows]
    frame["note"] = list(map(_note, rows))
    return result_table(frame, f"{caption(model)} {remark}".rstrip())


def _note(row: Unseen) -> str:
    notes = [f"searched: {', '.join([wording.OPTIMISTIC, *gaps(row.searched)])}"]
    if unseen := [*filter(None, [row.caveat]), *gaps(row.effects)]:
        notes.append(f"unseen: {', '.join(unseen)}")
    return "; ".join(notes)


def _test(
    group: Subgroup,
    searched: Effects,
    time: Floats,
    event: Mask,
    members: Mask,
    n_tested: int,
    caveat: str,
) -> Unseen:
    ratio = searched.hazard_ratio.value
    worse = group.direction == "worse" if math.isnan(ratio) else ratio > 1
    horizon = None if math.isnan(searched.horizon) else searched.horizon
    return Unseen(
        searched=searched,
        effects=describe(time, event, members, horizon),
        p=math.nan if caveat else unseen_p_value(time, event, members),
        n_tested=n_tested,
        same_direction=worse == (logrank_z(time, event, members) > 0),
        caveat=caveat,
    )


def _outcome_options(model: Sysurv, y: Any, given: dict[str, Any]) -> dict[str, Any]:
    """The options of ``fit``, less those that the caller's own replace."""
    if y is not None and model.data_.options.get("event") not in as_frame(y):
        return given
    replaced = {"exclude"}
    if given.keys() & {"time", "start", "end"}:
        replaced |= {"start", "end"} if "time" in given else {"time"}
    kept = {name: value for name, value in model.data_.options.items() if name not in replaced}
    return kept | given

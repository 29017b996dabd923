"""The rules on subjects that the search never saw: a holdout, or an outside cohort."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from sysurv_widget.arrays import Floats, Mask
from sysurv_widget.data.phrases import counted
from sysurv_widget.errors import SysurvError
from sysurv_widget.learner.rule import Rule
from sysurv_widget.stats import wording
from sysurv_widget.stats.display import result_table
from sysurv_widget.stats.effects import Effects, describe
from sysurv_widget.stats.logrank import large_enough, logrank_z, unseen_p_value
from sysurv_widget.stats.summary import (
    caption,
    effect_columns,
    gaps,
    searched_effects,
    subgroup_frame,
)

if TYPE_CHECKING:
    from sysurv_widget.data.table import Table
    from sysurv_widget.learner.estimator import Sysurv
    from sysurv_widget.learner.subgroup import Subgroup


@dataclass(frozen=True)
class Unseen:
    """One rule on unseen subjects. A ``caveat`` says why they cannot test it, and ``p`` is NaN.

    The effects are against all the rest, and the test against the rest of ``within``. It is
    ``checked`` if the subjects could be compared with the searched ones.
    """

    searched: Effects
    effects: Effects
    p: float
    n_tested: int
    worse: bool
    same_direction: bool
    caveat: str
    within: Rule
    checked: bool

    @property
    def adjusted_p(self) -> float:
        return float(np.minimum(self.p * self.n_tested, 1))

    @property
    def verdict(self) -> str:
        if self.caveat:
            return f"No test: {self.caveat}."
        return wording.unseen_verdict(
            self.adjusted_p,
            self.n_tested,
            same_direction=self.same_direction,
            within=str(self.within) if len(self.within) else "",
            checked=self.checked,
        )


@dataclass(frozen=True, eq=False)
class Look:
    """Unseen outcomes, which can test only the rules ``committed`` before they were first seen.

    Other rules get the caveat ``late``, and all get ``caveat`` if there is one.
    """

    time: Floats
    event: Mask
    committed: tuple[Rule, ...]
    late: str
    caveat: str = ""

    def at(
        self,
        model: Sysurv,
        subjects: Table | pd.DataFrame,
        selected: Mask,
        earlier: dict[Rule, Unseen],
        horizon: float | None,
        *,
        checked: bool = True,
    ) -> dict[Rule, Unseen]:
        """The ``earlier`` results, renewed for each subgroup: one column of ``selected`` each."""
        results = dict(earlier)
        for group, members in zip(model.subgroups_, selected.T, strict=True):
            # A rule keeps its first claim, or typing it anew would buy a second test.
            first = results.get(group.rule)
            within = first.within if first else _scope(group)
            worse = first.worse if first else found_worse(model, group)
            searched = searched_effects(model, group, horizon)
            until = None if math.isnan(searched.horizon) else searched.horizon
            caveat = self.caveat or ("" if group.rule in self.committed else self.late)
            rows = within._select(subjects)
            compared = self.time[rows], self.event[rows], members[rows]
            testable = not caveat and large_enough(*compared[1:])
            results[group.rule] = Unseen(
                searched=searched,
                effects=describe(self.time, self.event, members, until),
                p=unseen_p_value(*compared) if testable else math.nan,
                # Deleting a subgroup that failed does not take back the look at it.
                n_tested=len(self.committed),
                worse=worse,
                same_direction=testable and worse == (logrank_z(*compared) > 0),
                caveat=caveat,
                within=within,
                checked=checked,
            )
        return results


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
    record, sealed = model._record, prepared.table.take(model._sealed_rows)
    committed = record.committed if model.n_reveals_ else standing_rules(model)
    selected = np.column_stack([group.rule.covers(sealed) for group in model.subgroups_])
    look = Look(sealed.time, sealed.event, committed, wording.AFTER_REVEAL)
    record.holdout = look.at(model, sealed, selected, record.holdout, horizon)
    record.committed = committed
    model.n_reveals_ += 1
    return side_by_side(model, record.holdout, f"{counted(model.n_reveals_, 'reveal')} so far.")


def standing_rules(model: Sysurv) -> tuple[Rule, ...]:
    """The subgroups' rules, each once."""
    return tuple(dict.fromkeys(group.rule for group in model.subgroups_))


def found_worse(model: Sysurv, group: Subgroup) -> bool:
    """Whether the searched members fared worse than those whom they are tested against."""
    if model._prepared is None:
        return model._record.stored_worse[group.rule]
    if not group._is_nested:
        ratio = searched_effects(model, group).hazard_ratio.value
        if not math.isnan(ratio):
            return ratio > 1
    if group.direction != "any":
        return group.direction == "worse"
    table = model._searched.take(_scope(group).covers(model._searched))
    return logrank_z(table.time, table.event, group.rule.covers(table)) > 0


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


def _scope(group: Subgroup) -> Rule:
    return Rule() if group._request is None else group._request.within

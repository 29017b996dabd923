"""The rules on subjects that the search never saw: a holdout, or an outside cohort."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import counted
from sysurv_widget.core.table import Table
from sysurv_widget.results import wording
from sysurv_widget.results.display import result_table
from sysurv_widget.results.record import Unseen
from sysurv_widget.rules.rule import Rule, select
from sysurv_widget.search.questions import ask
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.logrank import large_enough, logrank_z, unseen_p_value
from sysurv_widget.validation.summary import (
    caption,
    effect_columns,
    gaps,
    searched_effects,
    subgroup_frame,
)


@dataclass(frozen=True, eq=False)
class Look:
    """Unseen outcomes, which can test only the rules ``committed`` before they were first seen.

    Other rules get the caveat ``late``, and all get ``caveat`` if there is one.
    """

    outcome: Outcome
    committed: tuple[Rule, ...]
    late: str
    caveat: str = ""

    def at(
        self,
        study: Study,
        subjects: Table | pd.DataFrame,
        selected: Mask,
        earlier: dict[Rule, Unseen],
        horizon: float | None,
        *,
        checked: bool = True,
    ) -> dict[Rule, Unseen]:
        """The ``earlier`` results, renewed for each subgroup: one column of ``selected`` each."""
        results = dict(earlier)
        for group, members in zip(study.subgroups, selected.T, strict=True):
            # A rule keeps its first claim, or typing it anew would buy a second test.
            first = results.get(group.rule)
            within = first.within if first else _scope(group)
            worse = first.worse if first else found_worse(study, group)
            searched = searched_effects(study, group, horizon)
            until = None if math.isnan(searched.horizon) else searched.horizon
            caveat = self.caveat or ("" if group.rule in self.committed else self.late)
            rows = select(within, subjects)
            compared = self.outcome.take(rows), members[rows]
            testable = not caveat and large_enough(*compared)
            results[group.rule] = Unseen(
                searched=searched,
                effects=ask(self.outcome).compare(members, until),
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


def reveal(study: Study, horizon: float | None = None) -> pd.DataFrame:
    """See ``Sysurv.reveal``."""
    data = study.require_data()
    if not data.sealed.any():
        raise SysurvError(
            "No subjects were held out. Fit with holdout=0.3 to seal some, "
            "or pass an outside cohort to evaluate()."
        )
    if not study.subgroups:
        raise SysurvError("There is no subgroup to test, so the holdout stays sealed.")
    record, sealed = study.record, data.prepared.table.take(data.sealed)
    committed = record.committed if study.n_reveals else standing_rules(study)
    selected = np.column_stack([group.rule.covers(sealed) for group in study.subgroups])
    look = Look(sealed.outcome, committed, wording.AFTER_REVEAL)
    record.holdout = look.at(study, sealed, selected, record.holdout, horizon)
    record.committed = committed
    study.n_reveals += 1
    return side_by_side(study, record.holdout, f"{counted(study.n_reveals, 'reveal')} so far.")


def standing_rules(study: Study) -> tuple[Rule, ...]:
    """The subgroups' rules, each once."""
    return tuple(dict.fromkeys(group.rule for group in study.subgroups))


def found_worse(study: Study, group: Subgroup) -> bool:
    """Whether the searched members fared worse than those whom they are tested against."""
    if study.data is None:
        return study.record.stored_worse[group.rule]
    if not group.is_nested:
        ratio = searched_effects(study, group).hazard_ratio.value
        if not math.isnan(ratio):
            return ratio > 1
    if group.direction != "any":
        return group.direction == "worse"
    table = study.table.take(_scope(group).covers(study.table))
    return logrank_z(table.outcome, group.rule.covers(table)) > 0


def side_by_side(study: Study, results: dict[Rule, Unseen], remark: str = "") -> pd.DataFrame:
    """Searched and unseen figures in alternating columns, for the subgroups that have both."""
    groups = [group for group in study.subgroups if group.rule in results]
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
    return result_table(frame, f"{caption(study)} {remark}".rstrip())


def _note(row: Unseen) -> str:
    notes = [f"searched: {', '.join([wording.OPTIMISTIC, *gaps(row.searched)])}"]
    if unseen := [*filter(None, [row.caveat]), *gaps(row.effects)]:
        notes.append(f"unseen: {', '.join(unseen)}")
    return "; ".join(notes)


def _scope(group: Subgroup) -> Rule:
    return Rule() if group.request is None else group.request.within

"""The rules on subjects that the search never saw: a holdout, or an outside cohort."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.table import Table
from sysurv_widget.inference import wording
from sysurv_widget.inference.attempts import Attempt
from sysurv_widget.inference.compared import ComparedSubjects
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.modifiers import with_prognosis
from sysurv_widget.inference.record import Unseen
from sysurv_widget.inference.searched import given_names, searched_effects
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.rule import Rule, select
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import describe
from sysurv_widget.survival.logrank import contrast_z, large_enough, name_of_test, two_sided_p


@dataclass(frozen=True, eq=False)
class Look:
    """Unseen subjects, which can test only the rules ``committed`` before they were first seen.

    Other rules get the caveat ``late``, and all get ``caveat`` if there is one. The ``table``
    needs features only in a trial, whose tests allow for the prognostic ones.
    """

    table: Table
    committed: tuple[Rule, ...]
    late: str
    adjusted_for: tuple[str, ...]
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
        results, outcome, table = (
            dict(earlier),
            self.table.outcome,
            self.table.without(study.barred),
        )
        tested, prognostic = (outcome, []) if outcome.arm is None else with_prognosis(table)
        everyone = ComparedSubjects.among(table, outcome.usable, ())
        for group, members in zip(study.subgroups, selected.T, strict=True):
            # A rule keeps its first claim, or typing it anew would buy a second test.
            first = results.get(group.rule)
            comparison = first.comparison if first else group.comparison
            worse, given = first.worse if first else found_worse(study, group), comparison.given
            searched = searched_effects(study, group, horizon, comparison)
            if first and study.data is None:
                searched = first.searched
            until = None if math.isnan(searched.horizon) else searched.horizon
            caveat = self.caveat or ("" if group.rule in self.committed else self.late)
            rows = comparison.scope_by(lambda rule: select(rule, subjects))
            known = [select(rule, subjects) for rule in given]
            known_in_scope = [each[rows] for each in known]
            compared, z = (tested.take(rows), members[rows]), math.nan
            early = _early_sign(study, group, first)
            in_scope = replace(everyone, scope=rows, given=known)
            contrast = in_scope.described(members, crossing=early != 0)
            if not caveat and large_enough(*compared):
                z = contrast_z(*compared, known_in_scope)
                if early:
                    z = early * (1 if worse else -1) * contrast.log_ratio / contrast.error
            results[group.rule] = Unseen(
                searched=searched,
                effects=describe(outcome.take(rows), members[rows], until, known_in_scope),
                p=two_sided_p(z),
                # Deleting a subgroup that failed does not take back the look at it.
                n_tested=len(self.committed),
                worse=worse,
                same_direction=not math.isnan(z) and worse == (z > 0),
                caveat=caveat,
                within=comparison.within,
                checked=checked,
                test="early against late" if early else name_of_test(outcome, given),
                given=given,
                given_names=first.given_names if first else given_names(group),
                adjusted_for=tuple(dict.fromkeys([*self.adjusted_for, *prognostic])),
                contrast=contrast,
                apart=comparison.apart,
            )
        return results


def look_at_holdout(study: Study, horizon: float | None = None) -> None:
    """Test the rules on the sealed subjects, and record the reveal."""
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
    adjusted_for = tuple(study.info.options.get("adjust_for", ()))
    look = Look(sealed, committed, wording.AFTER_REVEAL, adjusted_for, record.holdout_caveat)
    record.holdout = look.at(study, sealed, selected, record.holdout, horizon)
    record.committed = committed
    study.n_reveals += 1


def standing_rules(study: Study) -> tuple[Rule, ...]:
    """The subgroups' rules, each once."""
    return tuple(dict.fromkeys(group.rule for group in study.subgroups))


def found_worse(study: Study, group: Subgroup) -> bool:
    """Whether the searched members fared worse than those whom they are tested against."""
    if study.data is None:
        return study.record.stored_worse[group.number]
    ratio = searched_effects(study, group, comparison=group.comparison).contrast.value
    if math.isnan(ratio):
        return study.posed(group.comparison).does_worse(group.rule)
    return ratio > 1


def _early_sign(study: Study, group: Subgroup, first: Unseen | None) -> float:
    """For crossing hazards, 1 if the searched members did worse early and -1 if late. Else 0."""
    if not group.crosses or (first and not (first.contrast or Contrast()).crossing):
        return 0.0
    if study.data:
        subjects = study.posed(group.comparison).subjects
        log_ratio = subjects.contrast(group.rule.covers(study.table), crossing=True).log_ratio
    elif (saved := study.saved_evidence(group)) and saved.crosses:
        log_ratio = math.log(saved.evidence.searched.value)
    else:
        measured = study.measurement(Attempt.of(group).claim)
        log_ratio = measured.contrast.log_ratio if measured else 0.0
    return float(np.sign(np.nan_to_num(log_ratio)))

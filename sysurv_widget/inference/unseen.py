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
from sysurv_widget.inference.compared import Comparison
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.modifiers import with_prognosis
from sysurv_widget.inference.permutation import first_test
from sysurv_widget.inference.record import Unseen
from sysurv_widget.inference.searched import given_names, searched_effects
from sysurv_widget.inference.searches import place_of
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
        results, outcome = dict(earlier), self.table.outcome
        tested, prognostic = (outcome, []) if outcome.arm is None else with_prognosis(self.table)
        everyone = Comparison.among(self.table, outcome.usable, ())
        for group, members in zip(study.subgroups, selected.T, strict=True):
            # A rule keeps its first claim, or typing it anew would buy a second test.
            first = results.get(group.rule)
            within = first.within if first else _scope(group)
            worse = first.worse if first else found_worse(study, group)
            given = first.given if first else group.given
            searched = searched_effects(study, group, horizon, given)
            until = None if math.isnan(searched.horizon) else searched.horizon
            caveat = self.caveat or ("" if group.rule in self.committed else self.late)
            rows, known = select(within, subjects), [select(rule, subjects) for rule in given]
            compared, z = (tested.take(rows), members[rows]), math.nan
            early = _early_sign(study, group, first)
            comparison = replace(everyone, scope=rows, given=known)
            contrast = comparison.described(members, crossing=early != 0)
            if not caveat and large_enough(*compared):
                z = contrast_z(*compared, [each[rows] for each in known])
                if early:
                    z = early * (1 if worse else -1) * contrast.log_ratio / contrast.error
            results[group.rule] = Unseen(
                searched=searched,
                effects=describe(outcome, members, until, known),
                p=two_sided_p(z),
                # Deleting a subgroup that failed does not take back the look at it.
                n_tested=len(self.committed),
                worse=worse,
                same_direction=not math.isnan(z) and worse == (z > 0),
                caveat=caveat,
                within=within,
                checked=checked,
                test="early against late" if early else name_of_test(outcome, given),
                given=given,
                given_names=first.given_names if first else given_names(group),
                adjusted_for=tuple(dict.fromkeys([*self.adjusted_for, *prognostic])),
                contrast=contrast,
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
        return study.record.stored_worse[group.rule]
    if not group.is_nested:
        ratio = searched_effects(study, group).contrast.value
        if not math.isnan(ratio):
            return ratio > 1
    if group.direction != "any":
        return group.direction == "worse"
    table = study.table.take(_scope(group).covers(study.table))
    known = [rule.covers(table) for rule in group.given]
    return contrast_z(table.outcome, group.rule.covers(table), known) > 0


def _early_sign(study: Study, group: Subgroup, first: Unseen | None) -> float:
    """For crossing hazards, 1 if the searched members did worse early and -1 if late. Else 0."""
    place = place_of(study.record.searches, group)
    if (
        place is None
        or not group.crosses
        or (first and not (first.contrast or Contrast()).crossing)
    ):
        return 0.0
    search = study.record.searches[place]
    test = search.test or (first_test(study, search) if study.data else None)
    return float(np.sign(np.nan_to_num(test.contrast.log_ratio))) if test else 0.0


def _scope(group: Subgroup) -> Rule:
    return Rule() if group.request is None else group.request.within

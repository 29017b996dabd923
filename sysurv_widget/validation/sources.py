"""The subjects behind a plot, searched, held out or from outside, and the numbers of its curves."""

from __future__ import annotations

from typing import Any, NamedTuple

import pandas as pd

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.curves import compared_curves
from sysurv_widget.validation.outside_cohort import look_at_cohort


class Subjects(NamedTuple):
    """An outcome, and each subgroup's members in it, by number."""

    outcome: Outcome
    members: dict[int, Mask]


def subjects_of(study: Study, *, holdout: bool = False, cohort: Any = None) -> Subjects:
    """The searched subjects, the revealed holdout, or a cohort, at which this counts as a look."""
    if holdout and cohort is not None:
        raise SysurvError("Give holdout=True or cohort=, not both.")
    groups = study.subgroups
    if cohort is not None:
        outcome, selected = look_at_cohort(study, cohort, None, None, {})
        return Subjects(outcome, {group.number: selected[:, j] for j, group in enumerate(groups)})
    data = study.require_data()
    if holdout and not data.sealed.any():
        raise SysurvError("No subjects were held out. Fit with holdout=0.3 to seal some.")
    if holdout and not study.n_reveals:
        raise SysurvError("The holdout is sealed. Call reveal() once your subgroups are final.")
    table = data.prepared.table.take(data.sealed) if holdout else data.table
    return Subjects(table.outcome, {group.number: group.rule.covers(table) for group in groups})


def curves(
    study: Study, group: Subgroup, *, holdout: bool = False, cohort: Any = None
) -> pd.DataFrame:
    """See ``Sysurv.curves``."""
    outcome, members = subjects_of(study, holdout=holdout, cohort=cohort)
    parts = [
        pd.DataFrame(
            {"group": side, "arm": arm, "time": curve.times}
            | {name: getattr(curve, name) for name in ("estimate", "lower", "upper", "at_risk")}
        )
        for side, arm, curve, _ in compared_curves(outcome, members[group.number])
        if curve.size
    ]
    return pd.concat(parts, ignore_index=True)

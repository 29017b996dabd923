"""The subjects behind a plot, searched, held out or from outside, and the numbers of its curves."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.inference.outside_cohort import look_at_cohort
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.rule import Rule, select
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.curves import Compared
from sysurv_widget.survival.standardised import shown_curves


@dataclass(frozen=True, eq=False)
class CurveSubjects:
    """An outcome, and which of its subjects a rule ``covers``."""

    outcome: Outcome
    covers: Callable[[Rule], Mask]

    def curves(self, group: Subgroup, adjusted: bool | None = None) -> list[Compared]:
        """Those that go with its ratio: among the compared, and standardised if that is adjusted.

        Their ``rows`` are among all the subjects.
        """
        scope = group.comparison.scope_by(self.covers)
        members, *given = (self.covers(rule)[scope] for rule in (group.rule, *group.given))
        shown = shown_curves(self.outcome.take(scope), members, given, adjusted)
        return [each._replace(rows=_among_all(scope, each.rows)) for each in shown]


def _among_all(scope: Mask, rows: Mask) -> Mask:
    placed = scope.copy()
    placed[scope] = rows
    return placed


def subjects_of(study: Study, *, holdout: bool = False, cohort: Any = None) -> CurveSubjects:
    """The searched subjects, the revealed holdout, or a cohort, at which this counts as a look."""
    if holdout and cohort is not None:
        raise SysurvError("Give holdout=True or cohort=, not both.")
    if cohort is not None:
        outcome, frame = look_at_cohort(study, cohort, None, None, {})
        return CurveSubjects(outcome, lambda rule: select(rule, frame))
    data = study.require_data()
    if holdout and not data.sealed.any():
        raise SysurvError("No subjects were held out. Fit with holdout=0.3 to seal some.")
    if holdout and not study.n_reveals:
        raise SysurvError("The holdout is sealed. Call reveal() once your subgroups are final.")
    table = data.prepared.table.take(data.sealed) if holdout else data.table
    return CurveSubjects(table.outcome, lambda rule: rule.covers(table))


def curves(
    study: Study,
    group: Subgroup,
    *,
    holdout: bool = False,
    cohort: Any = None,
    adjusted: bool | None = None,
) -> pd.DataFrame:
    """See ``Sysurv.curves``."""
    check_adjusted(adjusted)
    subjects = subjects_of(study, holdout=holdout, cohort=cohort)
    shown = subjects.curves(group, adjusted)
    parts = [
        pd.DataFrame(
            {"group": side, "arm": arm, "time": curve.times}
            | {name: getattr(curve, name) for name in ("estimate", "lower", "upper", "at_risk")}
            | {"adjusted": curve.standardised}
        )
        for side, arm, curve, _ in shown
        if curve.size
    ]
    return pd.concat(parts, ignore_index=True)


def check_adjusted(adjusted: object) -> None:
    """Refuse column names, which would pass for True."""
    if not (adjusted is None or isinstance(adjusted, bool | np.bool_)):
        raise SysurvError(
            f"adjusted must be True, False or None, not {adjusted!r}. Name the columns to adjust "
            "for in fit(adjust_for=...)."
        )

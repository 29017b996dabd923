"""Risk groups from a study's subgroups, and what they predict for new rows."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.table import Table
from sysurv_widget.inference.outside_cohort import new_members
from sysurv_widget.inference.risk_record import Grouping
from sysurv_widget.inference.searched import check_horizon
from sysurv_widget.inference.study import Study
from sysurv_widget.present.absolute import telling_time
from sysurv_widget.present.units import time_axis
from sysurv_widget.risk.cuts import best_cuts
from sysurv_widget.risk.performance import Sorted, measure
from sysurv_widget.risk.points import points_for
from sysurv_widget.rules.rule import Rule
from sysurv_widget.rules.scorecard import Scorecard, members_in
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.curves import Compared

N_GROUPS = 4
_STORED_STEPS = 200
_REFUSALS = {
    "treatment": "they are about who benefits, and not about who is at risk",
    "adjust_for": "the points would leave out the very columns that were adjusted for",
}


def refusal(study: Study) -> str:
    """Why this study's subgroups cannot predict risk, if they cannot."""
    for option, reason in _REFUSALS.items():
        if study.info.options.get(option):
            return (
                f"Subgroups that were found with {option}= cannot predict risk: {reason}. "
                f"Fit without {option}=."
            )
    return ""


def risk_groups(
    study: Study, groups: Sequence[Subgroup], n_groups: int = N_GROUPS, horizon: float | None = None
) -> Grouping:
    """See ``Sysurv.risk_groups``. The study remembers the result."""
    if reason := refusal(study):
        raise SysurvError(reason)
    if isinstance(n_groups, bool) or not isinstance(n_groups, Integral) or n_groups < 2:
        raise SysurvError(f"n_groups must be a whole number from 2, not {n_groups!r}.")
    check_horizon(horizon)
    if not groups:
        raise SysurvError("Risk groups need at least one subgroup. Call discover() or add() first.")
    first = {group.rule: group.number for group in reversed(groups)}  # A rule scores once.
    rules = tuple(dict.fromkeys(group.rule for group in groups))
    numbers, record = tuple(first[rule] for rule in rules), study.record.risk
    if study.data is None and (saved := standing(study)):
        asked = numbers, n_groups, horizon or saved.horizon
        if asked == (saved.numbers, saved.n_asked, saved.horizon):
            return saved

    table = study.table
    card, shortfall = scorecard(rules, table, int(n_groups))
    subjects = Sorted.by(card, members_in(rules, table), table.outcome)
    horizon = _round_horizon(study, subjects) if horizon is None else float(horizon)
    end = float(f"{table.outcome.time.max():.3g}")
    times = np.union1d(np.linspace(0, end, _STORED_STEPS + 1), [min(horizon, end)])
    survival = tuple(map(tuple, group_survival(subjects, times).round(6).tolist()))
    searched = measure(card, subjects, horizon)
    made = Grouping(numbers, int(n_groups), shortfall, searched, tuple(times.tolist()), survival)
    sealed = study.require_data().sealed.any() and not study.n_reveals
    study.record.risk = replace(record, latest=made, committed=card if sealed else record.committed)
    return made


def scorecard(rules: tuple[Rule, ...], table: Table, n_groups: int) -> tuple[Scorecard, str]:
    """The points and cuts that these subjects give, and why there are fewer groups, if so."""
    card = points_for(rules, table)
    totals = card.totals(members_in(rules, table))
    cuts = best_cuts(totals, card.per_point, table.outcome, n_groups)
    return replace(card, cuts=cuts.at), cuts.shortfall


def standing(study: Study) -> Grouping | None:
    """The latest risk groups, unless one of their subgroups has been changed or removed."""
    latest = study.record.risk.latest
    return latest if latest and stands(study, latest) else None


def stands(study: Study, grouping: Grouping) -> bool:
    present = {(group.number, group.rule) for group in study.subgroups}
    return present >= set(zip(grouping.numbers, grouping.card.rules, strict=True))


def searched_subjects(study: Study, card: Scorecard) -> Sorted:
    return Sorted.by(card, members_in(card.rules, study.table), study.table.outcome)


def group_survival(subjects: Sorted, times: Floats) -> Floats:
    """Groups by times: the share without the event. A curve stays level after its last subject."""
    curves = subjects.curves()
    estimates = np.array([curve.at(times)[0] for curve in curves])
    return estimates if subjects.outcome.competing is None else 1 - estimates


def predict_survival(study: Study, grouping: Grouping, data: Any, times: Any) -> Floats:
    """See ``RiskGroups.predict_survival``."""
    end = grouping.times[-1] if study.data is None else study.table.outcome.time.max()
    try:
        grid = np.atleast_1d(np.asarray(times, dtype=float))
    except (TypeError, ValueError):
        grid = np.array([math.nan])
    if grid.ndim != 1 or not ((grid >= 0) & (grid <= end)).all():
        raise SysurvError(
            f"times must be a number, or a list of numbers, from 0 to {end:g}, where follow-up "
            "ends. Give them in the unit of the data."
        )
    if study.data is None:
        survival = np.array([np.interp(grid, grouping.times, each) for each in grouping.survival])
    else:
        survival = group_survival(searched_subjects(study, grouping.card), grid)
    return survival[grouping.card.groups(new_members(study, grouping.card.rules, data))]


def _round_horizon(study: Study, subjects: Sorted) -> float:
    """A round time, such as five years, at which every group's estimate is still sound."""
    curves = [
        Compared("members", None, curve, subjects.groups == group)
        for group, curve in enumerate(subjects.curves())
    ]
    # Rounding must not move it before the events that happened at that very time.
    return float(f"{telling_time(subjects.outcome, curves, time_axis(study, 'auto')):.12g}")

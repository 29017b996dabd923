"""A subgroup's effects on the searched subjects, and what its comparison takes as known."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from numbers import Real

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Effects, describe


def searched_effects(
    study: Study,
    group: Subgroup,
    horizon: float | None = None,
    comparison: Comparison | None = None,
) -> Effects:
    """A subgroup against the rest of its comparison, or of another. Without data, as stored."""
    check_horizon(horizon)
    if study.data is None and horizon is None:
        return study.record.stored_effects[group.number]
    comparison = comparison or effects_comparison(study, group)
    table = study.table.take(comparison.scope(study.table))
    known = [rule.covers(table) for rule in comparison.given]
    return describe(table.outcome, group.rule.covers(table), horizon, known)


def effects_comparison(study: Study, group: Subgroup) -> Comparison:
    """Its own. Earlier releases described it against everybody else, and that stays as saved."""
    if study.saved_evidence(group):
        return replace(group.comparison, within=Rule(), apart=())
    return group.comparison


def check_horizon(horizon: float | None) -> None:
    """Refuse a horizon that is not a time."""
    if horizon is not None and not (isinstance(horizon, Real) and 0 < horizon < math.inf):
        raise SysurvError(f"horizon must be a positive time, or None, not {horizon!r}.")


def given_names(group: Subgroup, numbered: Sequence[Subgroup] = ()) -> tuple[str, ...]:
    """The rules and features that it takes as known. Rules in ``numbered`` go by number."""
    numbers = {each.rule: str(each.number) for each in reversed(numbered)}
    comparison = group.comparison
    return *(numbers.get(rule, f"[{rule}]") for rule in comparison.earlier), *comparison.beyond

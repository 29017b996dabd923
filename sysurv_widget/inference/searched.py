"""A subgroup's effects on the searched subjects, and what its round took as known."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from numbers import Real

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Effects, describe


def searched_effects(
    study: Study,
    group: Subgroup,
    horizon: float | None = None,
    given: Sequence[Rule] | None = None,
) -> Effects:
    """A subgroup against the rest of the searched subjects, from the file if data is absent."""
    check_horizon(horizon)
    given = group.given if given is None else given
    if study.data is None and horizon is None:
        stored = study.record.stored_effects[group.rule]
        return stored if given else _without_given(stored)
    table = study.table
    known = [rule.covers(table) for rule in given]
    return describe(table.outcome, group.rule.covers(table), horizon, known)


def _without_given(effects: Effects) -> Effects:
    """Subgroups that share a rule share its stored effects, though only one came after others."""
    trial = effects.treatment and replace(effects.treatment, given_interaction=None)
    return replace(effects, given_hazard_ratio=None, treatment=trial)


def check_horizon(horizon: float | None) -> None:
    """Refuse a horizon that is not a time."""
    if horizon is not None and not (isinstance(horizon, Real) and 0 < horizon < math.inf):
        raise SysurvError(f"horizon must be a positive time, or None, not {horizon!r}.")


def given_names(group: Subgroup, numbered: Sequence[Subgroup] = ()) -> tuple[str, ...]:
    """The rules and features that its round took as known. Rules in ``numbered`` go by number."""
    if (request := group.request) is None:
        return ()
    numbers = {each.rule: str(each.number) for each in reversed(numbered)}
    rules = (rule for rule in request.away_from if rule in group.given)
    return *(numbers.get(rule, f"[{rule}]") for rule in rules), *request.beyond

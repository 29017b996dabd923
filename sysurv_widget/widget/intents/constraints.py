"""What the next rounds must keep to on one feature: its presence, its side and its step."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sysurv_widget.search.constraints import CONSTRAINT_NAMES, Constraints
from sysurv_widget.search.request import as_parameters, round_settings
from sysurv_widget.widget.settings import read_setting
from sysurv_widget.widget.state import ExplorerState


def next_constraints(state: ExplorerState) -> Constraints:
    settings = round_settings(state.study.parameters, state.next_round.settings)
    return Constraints.of(settings, waived=state.study.barred)


def require_feature(state: ExplorerState, feature: str, on: bool) -> None:
    """Requiring a feature lifts a ban on it."""
    others = [name for name in next_constraints(state).required if name != feature]
    _change(state, feature, require=others + [feature] * on)
    if on:
        banned = tuple(name for name in state.next_round.banned if name != feature)
        state.next_round = replace(state.next_round, banned=banned)


def set_monotonic(state: ExplorerState, feature: str, sign: int) -> None:
    """A ``sign`` of 0 allows either side again."""
    others = {name: each for name, each in next_constraints(state).signs.items() if name != feature}
    _change(state, feature, monotonic=others | ({feature: sign} if sign else {}))


def set_step(state: ExplorerState, feature: str, step: str) -> None:
    """The ``step`` is as typed, and blank for any threshold."""
    others = {name: each for name, each in next_constraints(state).steps.items() if name != feature}
    value = read_setting(step) if step.strip() else None
    _change(state, feature, round_to=others | ({} if value is None else {feature: value}))


def _change(state: ExplorerState, feature: str, **changes: Any) -> None:
    """An impossible constraint is refused now, and not when a round begins."""
    study = state.study
    chosen = round_settings(study.parameters, state.next_round.settings | changes)
    usual = as_parameters(round_settings(study.parameters, {}))
    if any(feature in each for each in changes.values()):  # Lifting one is always allowed.
        Constraints.of(chosen, set(study.barred) - {feature}).check(
            study.table, chosen, study.barred
        )
    settings = {k: v for k, v in state.next_round.settings.items() if k not in CONSTRAINT_NAMES}
    written = as_parameters(chosen)
    settings |= {name: written[name] for name in CONSTRAINT_NAMES if written[name] != usual[name]}
    state.next_round = replace(state.next_round, settings=settings)

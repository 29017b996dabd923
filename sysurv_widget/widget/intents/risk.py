"""The ticked subgroups as risk groups, and their validation."""

from __future__ import annotations

from sysurv_widget.inference.risk_record import Grouping
from sysurv_widget.risk.cross_validation import cross_validate
from sysurv_widget.risk.validation import on_holdout
from sysurv_widget.widget.intents.rounds import with_curves
from sysurv_widget.widget.state import ExplorerState, Job

_N_FOLDS = 5


def show_risk_groups(state: ExplorerState, n_groups: int | None = None) -> None:
    state.viewing.tab = "risk"
    state.viewing.n_risk_groups = n_groups or state.viewing.n_risk_groups
    if state.deck.groups:
        with_curves(state, lambda: None)


def cross_validate_risk(state: ExplorerState) -> None:
    if state.job is None:
        state.job = Job("cross-validation", cross_validate(state.study, _shown(state), _N_FOLDS))


def stop_cross_validating(state: ExplorerState) -> None:
    if state.job is not None and state.job.kind == "cross-validation":
        state.job = None


def hold_out_risk(state: ExplorerState) -> None:
    on_holdout(state.study, _shown(state))


def _shown(state: ExplorerState) -> Grouping:
    return state.findings.together.grouping(state.deck.selected, state.viewing.n_risk_groups)

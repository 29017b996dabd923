"""Telling a finding from chance."""

from __future__ import annotations

from sysurv_widget.inference.background import run_checks
from sysurv_widget.inference.permutation import run_permutations
from sysurv_widget.widget.state import ExplorerState, Job


def validate(state: ExplorerState, runs: int) -> None:
    if state.job is not None:
        return
    state.playback.skip()
    state.note_backend()
    state.job = Job("validation", run_permutations(state.study, runs, backend=state.backend))
    state.viewing.tab = "evidence"


def check_now(state: ExplorerState) -> None:
    """Run the permutations and resamples once, for the cards as they stand."""
    if not state.blocking:
        state.checks_asked_for = state.deck.groups
    elif state.job is None:
        state.job = Job("check", run_checks(state.study))


def switch_checks(state: ExplorerState, on: bool) -> None:
    state.checks_wanted, state.checks_asked_for = on, ()


def stop_validating(state: ExplorerState) -> None:
    if state.validating:
        state.job = None


def reveal(state: ExplorerState) -> None:
    state.playback.skip()
    state.model.reveal()
    state.viewing.holdout = True

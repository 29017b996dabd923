"""Telling a finding from chance."""

from __future__ import annotations

from sysurv_widget.validation.permutation import run_permutations
from sysurv_widget.widget.intents.rounds import keep_pending
from sysurv_widget.widget.state import ExplorerState, Job


def validate(state: ExplorerState, runs: int) -> None:
    if state.job is not None:
        return
    keep_pending(state)
    state.playback.seek(1)
    state.note_backend()
    state.job = Job("validation", run_permutations(state.study, runs, backend=state.backend))
    state.viewing.tab = "validate"


def stop_validating(state: ExplorerState) -> None:
    if state.validating:
        state.job = None


def reveal(state: ExplorerState) -> None:
    keep_pending(state)
    state.playback.seek(1)
    state.model.reveal()

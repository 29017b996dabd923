"""Moving through the history: Undo, Redo, a new set-up, and the way back from it."""

from __future__ import annotations

from dataclasses import replace

from sysurv_widget.inference.looks import carry_looks
from sysurv_widget.widget import holdout
from sysurv_widget.widget.choices import NextRound
from sysurv_widget.widget.history import Analysis, Decisions
from sysurv_widget.widget.notices import Notice, StandingOffer, action
from sysurv_widget.widget.state import ExplorerState


def undo(state: ExplorerState) -> None:
    """An unfinished edit or a preview is put away first. A search goes with its command's step."""
    if state.draft is not None:
        state.draft = None
        return
    if not state.history.past:
        return
    if state.searching and state.round_command is state.history.last_command:
        state.job, state.queued = None, []
    take_up(state, state.history.undo())


def redo(state: ExplorerState) -> None:
    if state.history.future:
        take_up(state, state.history.redo())


def go_back(state: ExplorerState) -> None:
    """To the analysis that this one replaced, as it was left."""
    if earlier := state.analysis.replaces:
        step_to(state, earlier)


def begin(state: ExplorerState, analysis: Analysis, next_round: NextRound | None = None) -> None:
    """Start afresh on a new set-up, with an offer to go back to any subgroups of the old one."""
    state.record()
    study, own = analysis.study, dict(analysis.study.answers)
    carry_looks(state.study, study)
    # A feature that the new set-up lets in again is no longer barred.
    study.answers = {name: True for name, known in study.answers.items() if known} | own
    if state.deck.groups:
        analysis.replaces = state.decisions
        notice = Notice("Started afresh.", actions=(action("Go back", "go_back"),))
        analysis.offers.append(StandingOffer(notice))
    first = Decisions.at_start(analysis)
    state.history.record(replace(first, next_round=next_round or NextRound()), state.command)
    state.open(state.history.present)


def step_to(state: ExplorerState, decisions: Decisions) -> None:
    """Return to earlier decisions by a new step, which Undo takes back."""
    state.history.record(decisions)
    take_up(state, decisions)


def take_up(state: ExplorerState, decisions: Decisions) -> None:
    """Make the model and the screen agree with some decisions."""
    analysis, study, groups = decisions.analysis, decisions.analysis.study, state.deck.groups
    moving = analysis is not state.analysis
    if moving:
        holdout.return_to(state.study, study)
        analysis.model = analysis.own_model()
    if decisions.answers != study.answers:
        study.answers = decisions.answers
        state.job, state.queued = None, []  # It may be using a feature that is barred now.
    study.set_subgroups(decisions.subgroups)
    if moving:
        state.open(decisions)
    else:
        state.deck.unticked, state.next_round = decisions.unticked, decisions.next_round
        state.follow(state.deck.last_changed(groups))

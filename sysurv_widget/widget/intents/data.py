"""Answers about the data: what was known at time 0, and how else the table should be read."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from sysurv_widget.answers import record_answer, search_again
from sysurv_widget.cautions import doubt_after_landmark, suggested_landmark
from sysurv_widget.estimator import model_of
from sysurv_widget.inference.study import Study
from sysurv_widget.reading.prepare import reread
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget.holdout import spoiling
from sysurv_widget.widget.intents.rounds import find, run_in_turn, start_search
from sysurv_widget.widget.intents.undoing import begin
from sysurv_widget.widget.notices import Action, Notice, action, offered_in
from sysurv_widget.widget.state import ExplorerState


def answer(state: ExplorerState, feature: str, known: bool) -> None:
    """After a no, each subgroup that rested on the feature is searched for again without it."""
    state.require_idle()
    withdrawn = record_answer(state.study, feature, known)
    state.follow(state.record(state.command))
    run_in_turn(state, [partial(_repeat, withdrawn=group) for group in withdrawn])


def _repeat(state: ExplorerState, withdrawn: Subgroup) -> None:
    start_search(state, search_again(state.study, withdrawn))


def take_offer(state: ExplorerState, place: int, warned: bool = False) -> None:
    options = offered_in(state.study.require_data().prepared)[place].options
    go_on = action("Go on anyway", "take_offer", place=place, warned=True)
    _read_again(state, options, {}, None if warned else go_on)


def take_landmark(state: ExplorerState, landmark: float, warned: bool = False) -> None:
    """A landmark hides the sign of immortal time even if the leak stays, so the doubt is kept."""
    doubts = {
        feature: doubt_after_landmark(feature)
        for group in state.study.subgroups
        for feature, reason in group.cautions.items()
        if suggested_landmark(reason)
    }
    go_on = action("Go on anyway", "take_landmark", landmark=landmark, warned=True)
    _read_again(state, {"landmark": landmark}, doubts, None if warned else go_on)


def _read_again(
    state: ExplorerState, options: dict[str, Any], doubts: dict[str, str], go_on: Action | None
) -> None:
    """Start afresh on the same table, read with further options and ``doubts`` about features.

    If that would spoil a holdout, it only warns, with the button ``go_on``.
    """
    old, upcoming = state.study, state.next_round
    prepared = reread(old.require_data().prepared, options)
    info = replace(prepared.info, doubts=prepared.info.doubts | doubts)
    study = Study.begin(
        replace(prepared, info=info), old.parameters | {"random_state": old.engine.seed}
    )
    if go_on and (warning := spoiling(old, study)):
        state.notice = Notice(warning, error=True, actions=(go_on, action("Cancel", "dismiss")))
        return
    study.answers = old.answers
    analysis = replace(state.analysis, model=model_of(study, type(state.model)), replaces=None)
    trial_changes = (old.table.outcome.arm is None) != (study.table.outcome.arm is None)
    begin(state, analysis, upcoming.for_features(info.features, keep_direction=not trial_changes))
    run_in_turn(state, [find])

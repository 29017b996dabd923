"""Answers about the data: what was known at time 0, and how else the table should be read."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from sysurv_widget.answers import record_answer, search_again
from sysurv_widget.cautions import doubt_after_landmark, suggested_landmark
from sysurv_widget.estimator import Sysurv, model_of
from sysurv_widget.inference.looks import carry_looks
from sysurv_widget.inference.study import Study
from sysurv_widget.reading.prepare import reread
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget.intents.rounds import find, keep_pending, run_in_turn, start_search
from sysurv_widget.widget.notices import Notice, action, offered_in
from sysurv_widget.widget.state import ExplorerState


def answer(state: ExplorerState, feature: str, known: bool) -> None:
    """After a no, each subgroup that rested on the feature is searched for again without it."""
    state.require_idle()
    keep_pending(state)
    withdrawn = record_answer(state.study, feature, known)
    state.follow(state.deck.record())
    run_in_turn(state, [partial(_repeat, withdrawn=group) for group in withdrawn])


def _repeat(state: ExplorerState, withdrawn: Subgroup) -> None:
    start_search(state, search_again(state.study, withdrawn))


def take_offer(state: ExplorerState, place: int) -> None:
    read_again(state, offered_in(state.study.require_data().prepared)[place].options)


def take_landmark(state: ExplorerState, landmark: float) -> None:
    """A landmark hides the sign of immortal time even if the leak stays, so the doubt is kept."""
    keep_pending(state)
    doubts = {
        feature: doubt_after_landmark(feature)
        for group in state.study.subgroups
        for feature, reason in group.cautions.items()
        if suggested_landmark(reason)
    }
    read_again(state, {"landmark": landmark}, doubts)


def read_again(
    state: ExplorerState, options: dict[str, Any], doubts: dict[str, str] | None = None
) -> None:
    """Start afresh on the same table, read with further options and ``doubts`` about features."""
    keep_pending(state)
    before, old = state.model, state.study
    parameters = old.parameters | {"random_state": old.engine.seed}
    prepared = reread(old.require_data().prepared, options)
    info = replace(prepared.info, doubts=prepared.info.doubts | (doubts or {}))
    study = Study.begin(replace(prepared, info=info), parameters)
    _adopt(state, model_of(study, type(before)))
    if old.subgroups:
        notice = state.notice or Notice("Started afresh.")
        state.notice = notice._replace(actions=(*notice.actions, action("Go back", "go_back")))
        state.model_before = before
    run_in_turn(state, [find])


def go_back(state: ExplorerState) -> None:
    """To the model as it was before the table was read again."""
    if state.model_before is not None:
        _adopt(state, state.model_before)


def _adopt(state: ExplorerState, model: Sysurv) -> None:
    before, state.model = state.study, model
    carry_looks(before, state.study)
    state.reset()

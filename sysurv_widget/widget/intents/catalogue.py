"""The intents that panels may send, by name."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sysurv_widget.widget.history import Command
from sysurv_widget.widget.intents import (
    alternatives,
    cards,
    checks,
    constraints,
    data,
    files,
    own_rules,
    risk,
    rounds,
    undoing,
    viewing,
)
from sysurv_widget.widget.state import ExplorerState

# These leave the notice standing: they only look.
_LOOKING: tuple[Callable[..., None], ...] = (
    viewing.set_axis,
    viewing.colour_dots,
    viewing.show_curves,
    viewing.filter_features,
    viewing.open_tab,
    risk.show_risk_groups,
    viewing.set_unit,
    viewing.show_holdout,
    viewing.dismiss,
    cards.dismiss_offer,
    cards.open_page,
    rounds.watch,
    rounds.hold,
    rounds.played,
    alternatives.seek_sizes,
    alternatives.preview_size,
    alternatives.preview_rival,
)
# These are commands too, but let a new round play on.
_CHOOSING: tuple[Callable[..., None], ...] = (
    rounds.search_everywhere,
    rounds.forget,
    rounds.stop,
    rounds.change_setting,
    rounds.toggle_ban,
    constraints.require_feature,
    constraints.set_monotonic,
    constraints.set_step,
    cards.select,
    cards.rename,
    cards.delete,
    checks.stop_validating,
    checks.switch_checks,
    risk.stop_cross_validating,
)
_ACTING: tuple[Callable[..., None], ...] = (
    rounds.find,
    rounds.train_from_shown,
    rounds.search_inside,
    rounds.search_beyond,
    rounds.search_without,
    rounds.search_smaller,
    rounds.keep_stopped,
    own_rules.edit_rule,
    own_rules.type_rule,
    own_rules.mark_planned,
    own_rules.discard_draft,
    own_rules.reprune,
    alternatives.preview_rounder,
    alternatives.keep_preview,
    data.answer,
    data.take_offer,
    data.take_landmark,
    undoing.go_back,
    cards.pick,
    undoing.undo,
    undoing.redo,
    checks.validate,
    checks.check_now,
    checks.reveal,
    risk.cross_validate_risk,
    risk.hold_out_risk,
    files.download,
    files.write_file,
)
INTENTS = {intent.__name__: intent for intent in _LOOKING + _CHOOSING + _ACTING}


def perform(state: ExplorerState, intent: str, **details: Any) -> None:
    """Carry out an intent. Whatever it decides becomes one step of the history."""
    if (act := INTENTS[intent]) in _LOOKING:
        act(state, **details)
        return
    cards.notice_changes(state)
    if act in _ACTING:
        rounds.keep_pending(state)
    last = state.command
    command = last if last and last.intent == intent and not last.finished else Command(intent)
    state.command, command.finished = command, details.get("done", True)
    notice, before = state.notice, (state.history.present, state.job)
    if command.finished:
        state.notice = state.failure = None
    try:
        act(state, **details)
    finally:
        state.record(command)
    if notice and notice.actions and before == (state.history.present, state.job):
        state.notice = state.notice or notice  # Its buttons still apply.

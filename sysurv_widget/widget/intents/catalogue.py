"""The intents that panels may send, by name."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sysurv_widget.widget.intents import (
    alternatives,
    cards,
    checks,
    data,
    editing,
    files,
    rounds,
    viewing,
)
from sysurv_widget.widget.state import ExplorerState

# These leave the notice standing: they only look, or come in the middle of a gesture.
_LOOKING: tuple[Callable[..., None], ...] = (
    viewing.play,
    viewing.pause,
    viewing.step,
    viewing.seek,
    viewing.skip,
    viewing.tick,
    viewing.set_speed,
    viewing.set_axis,
    viewing.colour_dots,
    viewing.show_curves,
    viewing.hover,
    viewing.filter_features,
    viewing.open_tab,
    viewing.set_unit,
    viewing.zoom,
    viewing.zoom_out,
    viewing.point_at_time,
    viewing.show_full_table,
    viewing.show_holdout,
    rounds.watch,
    alternatives.seek_sizes,
    alternatives.preview_size,
    alternatives.preview_rival,
    editing.nudge_bound,
)
_ACTING: tuple[Callable[..., None], ...] = (
    viewing.dismiss,
    rounds.find,
    rounds.train_from_shown,
    rounds.search_inside,
    rounds.search_everywhere,
    rounds.search_beyond,
    rounds.forget,
    rounds.search_without,
    rounds.search_smaller,
    rounds.stop,
    rounds.keep_stopped,
    rounds.change_setting,
    rounds.toggle_ban,
    editing.drag_bound,
    editing.keep_draft,
    editing.move_box,
    editing.brush_box,
    editing.toggle_level,
    editing.toggle_missing,
    editing.drop_condition,
    editing.type_rule,
    editing.discard_draft,
    editing.reprune,
    alternatives.keep_preview,
    data.answer,
    data.take_offer,
    data.take_landmark,
    data.go_back,
    cards.pick,
    cards.select,
    cards.rename,
    cards.delete,
    cards.undo,
    cards.redo,
    checks.validate,
    checks.stop_validating,
    checks.check_now,
    checks.switch_checks,
    checks.reveal,
    files.download,
    files.write_file,
)
INTENTS = {intent.__name__: intent for intent in _LOOKING + _ACTING}


def perform(state: ExplorerState, intent: str, **details: Any) -> None:
    if INTENTS[intent] in _ACTING and details.get("done", True):
        state.notice = state.failure = None
    INTENTS[intent](state, **details)

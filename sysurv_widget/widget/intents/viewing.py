"""Choices that only change the picture, but need something of Python for that."""

from __future__ import annotations

from sysurv_widget.present.units import time_axis
from sysurv_widget.rules.rule import feature_position
from sysurv_widget.widget.intents.rounds import with_curves
from sysurv_widget.widget.state import ExplorerState


def set_axis(state: ExplorerState, axis: str, feature: str) -> None:
    feature_position(state.subjects.table, feature)
    earlier = {side: name for side, name in state.viewing.axes.items() if name != feature}
    state.viewing.axes = {**earlier, axis: feature}


def colour_dots(state: ExplorerState, by: str) -> None:
    state.viewing.dots = by
    if by == "exceptionality" and not state.searching:
        with_curves(state, lambda: None)


def show_curves(state: ExplorerState, name: str, on: bool) -> None:
    """Tick or untick a box in the curves' Show menu."""
    viewing = state.viewing
    viewing.curves = viewing.curves | {name} if on else viewing.curves - {name}
    if on and name == "individual" and not state.searching:
        with_curves(state, lambda: None)


def filter_features(state: ExplorerState, text: str) -> None:
    state.viewing.filter = text.strip().casefold()


def open_tab(state: ExplorerState, tab: str) -> None:
    state.viewing.tab = tab


def set_unit(state: ExplorerState, unit: str) -> None:
    time_axis(state.study, unit)
    state.viewing.unit = unit


def show_holdout(state: ExplorerState, on: bool) -> None:
    state.viewing.holdout = on and state.study.n_reveals > 0


def dismiss(state: ExplorerState) -> None:
    state.notice = None

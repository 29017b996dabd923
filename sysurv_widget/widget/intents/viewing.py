"""Playback, and the other choices that only change the picture."""

from __future__ import annotations

from sysurv_widget.present.units import time_axis
from sysurv_widget.widget.intents.rounds import with_curves
from sysurv_widget.widget.scales import Window
from sysurv_widget.widget.state import ExplorerState


def play(state: ExplorerState) -> None:
    state.draft = None
    state.playback.play()


def pause(state: ExplorerState) -> None:
    state.playback.playing = False


def step(state: ExplorerState, steps: int) -> None:
    state.draft = None
    state.playback.step(steps)


def seek(state: ExplorerState, position: float) -> None:
    state.draft = None
    state.playback.seek(position)


def skip(state: ExplorerState) -> None:
    seek(state, 1)


def tick(state: ExplorerState) -> None:
    """Ask for the next frame, and nothing else. In blocking mode the browser keeps time."""


def set_speed(state: ExplorerState, speed: float) -> None:
    state.viewing.speed = speed


def set_axis(state: ExplorerState, axis: str, feature: str) -> None:
    state.subjects.scale(feature)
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
    viewing.hovered = None
    if on and name == "individual" and not state.searching:
        with_curves(state, lambda: None)


def hover(state: ExplorerState, point: int | None) -> None:
    state.viewing.hovered = (
        point if point is not None and point < len(state.subjects.rows) else None
    )


def filter_features(state: ExplorerState, text: str) -> None:
    state.viewing.filter = text.strip().casefold()


def open_tab(state: ExplorerState, tab: str) -> None:
    state.viewing.tab = tab


def set_unit(state: ExplorerState, unit: str) -> None:
    time_axis(state.study, unit)
    state.viewing.unit = unit


def zoom(state: ExplorerState, start: float, end: float) -> None:
    """Show a part of the time axis, given as positions on what is shown now."""
    window = state.window
    state.viewing.zoom = Window(window.time_at(start), window.time_at(end))
    state.viewing.time_pointed_at = None


def zoom_out(state: ExplorerState) -> None:
    state.viewing.zoom = state.subjects.follow_up


def point_at_time(state: ExplorerState, position: float | None) -> None:
    state.viewing.time_pointed_at = None if position is None else state.window.time_at(position)


def show_full_table(state: ExplorerState, on: bool) -> None:
    state.viewing.full_table = on


def show_holdout(state: ExplorerState, on: bool) -> None:
    state.viewing.holdout = on and state.study.n_reveals > 0


def dismiss(state: ExplorerState) -> None:
    state.notice = None

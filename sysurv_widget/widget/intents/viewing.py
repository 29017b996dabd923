"""Playback, and the other choices that only change the picture."""

from __future__ import annotations

from sysurv_widget.widget.intents.rounds import with_curves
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


def show_soft(state: ExplorerState, on: bool) -> None:
    state.viewing.soft = on


def show_individual(state: ExplorerState, on: bool) -> None:
    state.viewing.individual, state.viewing.hovered = on, None
    if on and not state.searching:
        with_curves(state, lambda: None)


def hover(state: ExplorerState, point: int | None) -> None:
    state.viewing.hovered = point if state.viewing.individual else None


def filter_features(state: ExplorerState, text: str) -> None:
    state.viewing.filter = text.strip().casefold()


def open_tab(state: ExplorerState, tab: str | None) -> None:
    state.viewing.tab = tab


def dismiss(state: ExplorerState) -> None:
    state.notice = None

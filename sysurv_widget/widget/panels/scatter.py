"""Subjects on two features, with the rule as a box."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.phrases import listed
from sysurv_widget.core.table import Feature
from sysurv_widget.rules.rule import Rule, condition_on
from sysurv_widget.widget import help
from sysurv_widget.widget.panels.base import Memo, Panel, Props, Receiver, bundle
from sysurv_widget.widget.panels.bounds import bounds
from sysurv_widget.widget.scales import MISSING_SPAN, LevelScale, NumberScale
from sysurv_widget.widget.state import ExplorerState

_LONGEST_MENU = 500

Axes = dict[str, NumberScale | LevelScale]


class Scatter(Panel):
    _esm = bundle("scatter.js")

    def __init__(self, receive: Receiver) -> None:
        super().__init__(receive, help.SCATTER)
        self._axes: Memo[Axes] = Memo()
        self._backdrop: Memo[Props] = Memo()

    def draw(self, state: ExplorerState) -> None:
        viewing, shown = state.viewing, state.shown
        choice = state.subjects, state.anchor, viewing.axes, viewing.planted
        axes = self._axes.get(choice, lambda: _choose_axes(state))
        conditions = {
            side: condition_on(shown.rule, scale.feature.name) for side, scale in axes.items()
        }
        props = {
            "membership": _membership(state),
            "colour": shown.colour,
            "box": _box(axes, shown.rule),
            "bounds": {side: bounds(axes[side], conditions[side]) for side in axes},
            "caption": _caption(state, axes),
            "soft": viewing.soft,
            "hoverable": viewing.individual,
            "hovered": viewing.hovered,
        }
        self.put(props, self._backdrop.get(choice, lambda: _backdrop(state, axes)))


def _choose_axes(state: ExplorerState) -> Axes:
    """The user's choice, else the planted box's features, else the rule's; numbers first."""
    subjects, chosen = state.subjects, state.viewing.axes
    ruled = set(state.anchor.rule.features if state.anchor else ())
    ranked = sorted(subjects.ranked(state.anchor), key=lambda name: not subjects.is_numeric(name))
    ranked.sort(key=lambda name: name not in ruled)
    if planted := state.viewing.planted:
        nearest = max(planted, key=lambda rule: len(ruled.intersection(rule.features)))
        ranked = list(dict.fromkeys([*nearest.features, *ranked]))
    automatic = dict(zip("xy", ranked, strict=False))
    spare = (name for name in ranked if name not in chosen.values())
    axes: Axes = {}
    for side in "xy":
        stays = automatic.get(side) if automatic.get(side) not in chosen.values() else None
        name = chosen.get(side) or stays or next(spare, None)
        # A table of one feature is spread out at random along the other axis.
        blank = LevelScale(Feature("", "categorical", ("",)), np.zeros(1))
        axes[side] = blank if name is None else subjects.scale(name)
    return axes


def _backdrop(state: ExplorerState, axes: Axes) -> Props:
    subjects, sample = state.subjects, state.subjects.sample
    places = []
    for scale, noise in zip(axes.values(), subjects.noise, strict=True):
        j = sample.positions.get(scale.feature.name)
        places.append(scale.scatter(0 * noise if j is None else sample.values[:, j], noise))
    names = {scale.feature.name for scale in axes.values()}
    return {
        "positions": np.column_stack(places).astype("<f4").tobytes(),
        "features": subjects.names if len(subjects.names) <= _LONGEST_MENU else None,
        "planted": [_box(axes, rule) for rule in state.viewing.planted if names & {*rule.features}],
        **{side: _axis(scale) for side, scale in axes.items()},
    }


def _axis(scale: NumberScale | LevelScale) -> Props:
    beside = [(sum(MISSING_SPAN) / 2, "n/a")] if scale.n_missing else []
    ticks = [tick for tick in scale.ticks() if not beside or tick[0] > 0.03]
    name = scale.feature.name
    return {"name": name, "title": scale.title, "ticks": beside + ticks, "missing": bool(beside)}


def _box(axes: Axes, rule: Rule) -> Props:
    return {
        side: scale.spans(condition_on(rule, scale.feature.name)) for side, scale in axes.items()
    }


def _membership(state: ExplorerState) -> bytes:
    shown, subjects = state.shown, state.subjects
    if state.viewing.soft and shown.snapshot is not None:
        degree = shown.snapshot.membership(subjects.sample)
    else:
        degree = shown.members[subjects.rows].astype(float)
    return np.round(255 * degree).astype(np.uint8).tobytes()


def _caption(state: ExplorerState, axes: Axes) -> str:
    subjects, shown, parts = state.subjects, state.shown, []
    if len(subjects.rows) < len(subjects.table):
        parts.append(f"A sample of {len(subjects.rows):,}.")
    if state.viewing.planted:
        parts.append("Dashed: the planted box.")
    if state.viewing.soft and (shown.snapshot is None or shown.snapshot.soft is None):
        parts.append("Soft only during training.")
    drawn = {scale.feature.name for scale in axes.values()}
    if others := [name for name in shown.rule.features if name not in drawn]:
        parts.append(f"Also limited: {listed(others, 3)}.")
    return " ".join(parts)

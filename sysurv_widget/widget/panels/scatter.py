"""Subjects on two features, with the rule as a box."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.phrases import some
from sysurv_widget.core.table import Feature
from sysurv_widget.export.names import feature_name
from sysurv_widget.rules.rule import Rule, condition_on
from sysurv_widget.widget import help
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.panels.bounds import bounds
from sysurv_widget.widget.scales import MISSING_SPAN, LevelScale, NumberScale, short_text
from sysurv_widget.widget.state import ExplorerState

_LONGEST_MENU = 500
_MOST_VALUES_TOLD = 5

Axes = dict[str, NumberScale | LevelScale]


class Scatter(Part):
    def __init__(self) -> None:
        super().__init__(help.SCATTER)
        self._axes: Memo[Axes] = Memo()
        self._backdrop: Memo[Props] = Memo()
        self._props: Memo[Props] = Memo()

    def draw(self, state: ExplorerState) -> None:
        viewing = state.viewing
        choice = state.subjects, state.anchor, viewing.axes, viewing.planted
        axes = self._axes.get(choice, lambda: _choose_axes(state))
        self.backdrop = self._backdrop.get(choice, lambda: _backdrop(state, axes))
        picture = *choice, state.shown, state.spreads, viewing.soft, viewing.hovered
        self.props = self._props.get(picture, lambda: _props(state, axes))


def _props(state: ExplorerState, axes: Axes) -> Props:
    rule, spreads = state.shown.rule, state.spreads
    ends = {
        side: bounds(scale, condition_on(rule, scale.feature.name), spreads)
        for side, scale in axes.items()
    }
    hatched = any(bound["spread"] for pair in ends.values() for bound in pair)
    return {
        "membership": _membership(state),
        "colour": state.shown.colour,
        "box": _box(axes, rule),
        "bounds": ends,
        "caption": _caption(state, axes, hatched),
        "soft": state.viewing.soft,
        "hovered": _hovered(state, axes),
    }


def _choose_axes(state: ExplorerState) -> Axes:
    """The user's choice, else the planted box's features, else the rule's; numbers first."""
    subjects, chosen = state.subjects, state.viewing.axes
    history = state.anchor.history
    ruled = set(history[-1].rule.features)
    ranked = sorted(subjects.ranked(history), key=lambda name: not subjects.is_numeric(name))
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
        "features": _menu(state),
        "planted": [_box(axes, rule) for rule in state.viewing.planted if names & {*rule.features}],
        **{
            side: _axis(scale, feature_name(state.study.info, scale.feature.name))
            for side, scale in axes.items()
        },
    }


def _menu(state: ExplorerState) -> list[Props] | None:
    names, info = state.subjects.names, state.study.info
    if len(names) > _LONGEST_MENU:
        return None
    return [{"value": name, "label": feature_name(info, name)} for name in names]


def _axis(scale: NumberScale | LevelScale, label: str) -> Props:
    beside = [(sum(MISSING_SPAN) / 2, "n/a")] if scale.n_missing else []
    ticks = [tick for tick in scale.ticks() if not beside or tick[0] > 0.03]
    name, title = scale.feature.name, f"{label}, {scale.remark}" if scale.remark else label
    return {"name": name, "title": title, "ticks": beside + ticks, "missing": bool(beside)}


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


def _hovered(state: ExplorerState, axes: Axes) -> Props | None:
    """The subject that is pointed at: its row, its values on the axes and in the rule, its end."""
    if (point := state.viewing.hovered) is None:
        return None
    sample, data = state.subjects.sample, state.study.require_data()
    names = [scale.feature.name for scale in axes.values()] + list(state.shown.rule.features)
    lines = []
    for name in [name for name in dict.fromkeys(names) if name][:_MOST_VALUES_TOLD]:
        j = sample.positions[name]
        value, levels = float(sample.values[point, j]), sample.features[j].levels
        text = "missing" if np.isnan(value) else levels[int(value)] if levels else short_text(value)
        lines.append((feature_name(state.study.info, name), text))
    outcome = sample.outcome
    ending = "Event" if outcome.event[point] else "Censored"
    if outcome.competing is not None and outcome.competing[point]:
        ending = "Competing event"
    lines.append((f"{ending} at", state.time_axis.text(float(outcome.time[point]))))
    if outcome.arm is not None:
        lines.append(("Arm", "treated" if outcome.arm[point] else "control"))
    row = state.subjects.rows[point]
    label = data.prepared.frame.index[np.flatnonzero(data.searched)[row]]
    title = f"Row {label}{', a member' if state.shown.mark and state.shown.members[row] else ''}"
    return {"point": point, "title": title, "lines": lines}


def _caption(state: ExplorerState, axes: Axes, hatched: bool) -> str:
    subjects, shown, parts = state.subjects, state.shown, []
    drawn = {scale.feature.name for scale in axes.values()}
    if others := [name for name in shown.rule.features if name not in drawn]:
        labels = (feature_name(state.study.info, name) for name in others)
        parts.append(f"Also limited: {some(labels, 3)}.")
    if hatched:
        parts.append("Hatched: bounds in resamples.")
    if len(subjects.rows) < len(subjects.table):
        parts.append(f"A sample of {len(subjects.rows):,}.")
    if state.viewing.planted:
        parts.append("Dashed: the planted box.")
    if state.viewing.soft and (shown.snapshot is None or shown.snapshot.soft is None):
        parts.append("Soft only during training.")
    return " ".join(parts)

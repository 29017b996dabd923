"""Subjects on two features, with the rule as a box."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.phrases import capitalised, some
from sysurv_widget.core.table import Feature
from sysurv_widget.present.absolute import state_text
from sysurv_widget.present.palette import colour
from sysurv_widget.rules.readable import feature_name
from sysurv_widget.rules.rule import Rule, condition_on
from sysurv_widget.search.subgroup import Snapshot, Subgroup
from sysurv_widget.widget import help
from sysurv_widget.widget.comparison import CurveSource
from sysurv_widget.widget.intents.alternatives import size_steps
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels import dots
from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.panels.bounds import bounds
from sysurv_widget.widget.panels.dots import Axes
from sysurv_widget.widget.scales import MISSING_SPAN, LevelScale, NumberScale, short_text
from sysurv_widget.widget.state import ExplorerState

_LONGEST_MENU = 500
_MOST_VALUES_TOLD = 5


class Scatter(Part):
    def __init__(self, curves: CurveSource) -> None:
        super().__init__(help.SCATTER)
        self._curves = curves
        self._axes: Memo[Axes] = Memo()
        self._backdrop: Memo[Props] = Memo()
        self._props: Memo[Props] = Memo()
        self._live_axes: Axes = {}
        self._time = 0.0

    def draw(self, state: ExplorerState) -> None:
        viewing = state.viewing
        # A preview that has other features than its card needs other axes.
        rival = state.preview.group if state.preview and state.preview.kind == "rival" else None
        choice = state.subjects, state.anchor, rival, viewing.axes, viewing.planted
        axes = self._axes.get(choice, lambda: self._steady(state, _choose_axes(state, rival)))
        colouring = viewing.dots
        if colouring == "rates" and not dots.has_grid(axes):
            colouring = "members"
        if not (state.in_motion and self._time):  # The cells hold still while a rule moves.
            self._time = self._curves.of(state).time
        time = self._time if colouring == "rates" else None
        look = *choice, colouring, time, viewing.unit, state.steering, state.curves
        self.backdrop = self._backdrop.get(look, lambda: _backdrop(state, axes, colouring, time))
        standardised = bool(self._curves.of(state).standardised_for)
        picture = *look, state.shown, state.playback, state.spreads, viewing.hovered, standardised
        props = self._props.get(picture, lambda: _props(state, axes, standardised))
        self.props = props | _sizes(state)

    def _steady(self, state: ExplorerState, axes: Axes) -> Axes:
        """Through a live round and to its end, a feature stays on the axis that it had."""
        before = self._live_axes
        if not state.viewing.axes and (
            before.get("y") is axes["x"] or before.get("x") is axes["y"]
        ):
            axes = {"x": axes["y"], "y": axes["x"]}
        self._live_axes = axes if state.live else {}
        return axes


def _sizes(state: ExplorerState) -> Props:
    """The size control, or whether it waits for a click to find its rules."""
    card, steps = state.card, size_steps(state)
    if card is None or (state.draft is not None and not state.preview):
        return {"ladder": None, "canSeekSizes": False}
    ladder = {
        "sizes": [f"{(step.group if step else card).size:,}" for step in steps],
        "at": steps.index(state.preview if state.preview in steps else None),
    }
    unsought = state.findings.sizes(card) is None and not state.checks_on and state.job is None
    return {"ladder": ladder if len(steps) > 1 else None, "canSeekSizes": unsought}


def _props(state: ExplorerState, axes: Axes, standardised: bool) -> Props:
    rule, spreads = state.shown.rule, state.spreads
    ends = {
        side: bounds(scale, feature_name(state.study.info, name), condition_on(rule, name), spreads)
        for side, scale in axes.items()
        for name in [scale.feature.name]
    }
    other = _other_trial(state)
    return {
        "membership": _membership(state),
        "colour": state.shown.colour,
        "box": _box(axes, rule),
        "bounds": ends,
        "best": None if other is None else _box(axes, other),
        "caption": _caption(state, axes, other is not None, standardised),
        "hovered": _hovered(state, axes),
    }


def _other_trial(state: ExplorerState) -> Rule | None:
    """Beside a trial, the best rule so far. A live round shows the best, beside its last trial."""
    playback = state.playback
    if state.draft is not None or not playback.trials:
        return None
    trial = playback.trials[-1] if state.live else playback.best_so_far
    pruning = state.live or playback.snapshot.stage in ("training", "prune")
    return trial.rule if trial and pruning and trial.rule != state.shown.rule else None


def _choose_axes(state: ExplorerState, rival: Subgroup | None) -> Axes:
    """The user's choice, else the planted box's features, else the rule's; numbers first."""
    subjects, chosen = state.subjects, state.viewing.axes
    history = (Snapshot("final", rival.rule),) if rival else state.anchor.history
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


def _backdrop(state: ExplorerState, axes: Axes, colouring: str, time: float | None) -> Props:
    subjects, sample = state.subjects, state.subjects.sample
    places = []
    for scale, noise in zip(axes.values(), subjects.noise, strict=True):
        j = sample.positions.get(scale.feature.name)
        places.append(scale.scatter(0 * noise if j is None else sample.values[:, j], noise))
    names = {scale.feature.name for scale in axes.values()}
    return {
        "positions": np.column_stack(places).astype("<f4").tobytes(),
        "title": "Subjects" if time is None else _grid_title(state, time),
        "features": _menu(state),
        "dots": colouring,
        "colourings": [
            {"value": value, "label": label}
            for value, label in dots.COLOURINGS.items()
            if value != "rates" or dots.has_grid(axes)
        ],
        "shades": dots.shades(state, colouring),
        "cells": None if time is None else dots.cells(state, axes, time),
        "earlier": [
            {
                "mark": str(group.number),
                "colour": colour(group.number),
                "box": _box(axes, group.rule) if names & {*group.rule.features} else None,
                "members": (70 * group.rule.covers(sample)).astype(np.uint8).tobytes(),
            }
            for group in state.steering
        ],
        "planted": [_box(axes, rule) for rule in state.viewing.planted if names & {*rule.features}],
        **{
            side: _axis(scale, feature_name(state.study.info, scale.feature.name))
            for side, scale in axes.items()
        },
    }


def _grid_title(state: ExplorerState, time: float) -> str:
    axis, trial = state.time_axis, state.subjects.table.outcome.arm is not None
    when = f"{short_text(time * axis.factor, 4)} {axis.unit or ''}".rstrip()
    what = state_text(state.study.info).removeprefix("were ")
    at = f"at {'time ' * (not axis.unit)}{when}"
    return f"{capitalised(what)} {at}{', treated / control' * trial}"


def _menu(state: ExplorerState) -> list[Props] | None:
    names, info = state.subjects.names, state.study.info
    if len(names) > _LONGEST_MENU:
        return None
    return [{"value": name, "label": feature_name(info, name)} for name in names]


def _axis(scale: NumberScale | LevelScale, label: str) -> Props:
    beside = [(sum(MISSING_SPAN) / 2, "n/a")] if scale.n_missing else []
    ticks = [tick for tick in scale.ticks() if not beside or tick[0] > 0.03]
    name, title = scale.feature.name, f"{label}, {scale.remark}" if scale.remark else label
    kind = {"missing": bool(beside), "named": isinstance(scale, LevelScale)}
    return {"name": name, "title": title, "ticks": beside + ticks} | kind


def _box(axes: Axes, rule: Rule) -> Props:
    return {
        side: scale.spans(condition_on(rule, scale.feature.name)) for side, scale in axes.items()
    }


def _membership(state: ExplorerState) -> bytes:
    shown, subjects = state.shown, state.subjects
    if state.viewing.dots == "soft" and shown.snapshot is not None:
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
    for name in [name for name in dict.fromkeys(names) if name in sample.positions][
        :_MOST_VALUES_TOLD
    ]:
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


def _caption(state: ExplorerState, axes: Axes, dotted: bool, standardised: bool) -> str:
    subjects, shown, parts = state.subjects, state.shown, []
    if dotted:
        parts.append("Dotted: the last trial." if state.live else "Dotted: the best so far.")
    drawn = {scale.feature.name for scale in axes.values()}
    if others := [name for name in shown.rule.features if name not in drawn]:
        labels = (feature_name(state.study.info, name) for name in others)
        parts.append(f"Also in the rule: {some(labels, 3)}.")
    gridded = state.viewing.dots == "rates" and dots.has_grid(axes)
    if len(subjects.rows) < len(subjects.table) and not gridded:
        parts.append(f"A sample of {len(subjects.rows):,}.")
    if gridded:
        parts.append("Unadjusted. " * standardised + "Darker: more events.")
    if any(spread.share and spread.feature in drawn for spread in state.spreads):
        parts.append("Bars: uncertainty.")
    if state.viewing.planted:
        parts.append("Dashed: the planted box.")
    if state.viewing.dots == "soft" and (shown.snapshot is None or shown.snapshot.soft is None):
        parts.append("Soft only during training.")
    return " ".join(parts)

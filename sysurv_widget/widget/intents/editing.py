"""Changing the rule on screen by hand."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from sysurv_widget.rules.conditions import Condition, Interval, OneOf
from sysurv_widget.rules.rule import Rule, condition_on, with_condition, without
from sysurv_widget.widget.intents.own_rules import keep_rule
from sysurv_widget.widget.intents.rounds import keep_pending
from sysurv_widget.widget.scales import LevelScale, NumberScale
from sysurv_widget.widget.state import ExplorerState

Spans = Sequence[tuple[str, float, float]]  # A feature, and two positions on its axis.


def drag_bound(state: ExplorerState, feature: str, side: str, position: float, done: bool) -> None:
    scale = state.subjects.scale(feature)
    assert isinstance(scale, NumberScale)
    _move_bound(state, scale, side, scale.bound_at(position, side), done)


def nudge_bound(state: ExplorerState, feature: str, side: str, steps: int) -> None:
    """A run of key presses is one edit, which the browser ends with `keep_draft`."""
    scale = state.subjects.scale(feature)
    assert isinstance(scale, NumberScale)
    old = _condition(state, feature)
    bound = scale.limits(old)[side == "upper"]
    if getattr(old, f"{side}_strict", False):
        bound = math.nextafter(bound, math.inf if side == "lower" else -math.inf)
    _move_bound(state, scale, side, scale.bound_after(bound, side, steps), done=False)


def keep_draft(state: ExplorerState) -> None:
    if state.searching or (state.draft is not None and not state.preview):
        _edit(state, _rule(state))


def move_box(state: ExplorerState, spans: Spans, done: bool) -> None:
    """Put the box's sides elsewhere, and leave the rule's other conditions as they are."""
    _edit(state, _boxed(state, state.playback.snapshot.rule, spans), done=done)


def brush_box(state: ExplorerState, spans: Spans, done: bool) -> None:
    """Draw a new rule, which owes nothing to the card on show."""
    if state.playback.group and not state.searching:
        keep_pending(state)
        state.show(None, anchor=False)
    _edit(state, _boxed(state, Rule(), spans), done=done)


def toggle_level(state: ExplorerState, feature: str, label: str) -> None:
    scale, old = state.subjects.scale(feature), _condition(state, feature)
    assert isinstance(scale, LevelScale)
    levels = zip(scale.feature.levels, scale.chosen(old), strict=True)
    labels = tuple(level for level, chosen in levels if chosen != (level == label))
    missing = bool(scale.n_missing) and scale.admits_missing(old)
    _change(state, OneOf(feature, labels, missing))


def toggle_missing(state: ExplorerState, feature: str) -> None:
    old = _condition(state, feature)
    _change(state, Interval(feature) if old is None else replace(old, missing=not old.missing))


def drop_condition(state: ExplorerState, feature: str) -> None:
    _edit(state, without(_rule(state), feature))


def discard_draft(state: ExplorerState) -> None:
    state.draft = None


def _rule(state: ExplorerState) -> Rule:
    """The rule on screen, without the cost of its members."""
    return state.playback.snapshot.rule if state.draft is None else state.draft


def _condition(state: ExplorerState, feature: str) -> Condition | None:
    return condition_on(_rule(state), feature)


def _move_bound(
    state: ExplorerState, scale: NumberScale, side: str, bound: float, done: bool
) -> None:
    name = scale.feature.name
    old = _condition(state, name)
    if isinstance(old, OneOf):
        lower, upper = scale.limits(old if old.labels else None)
        new = Interval(name, lower, upper, old.missing)
    else:
        new = old or Interval(name)
    if side == "lower":
        new = replace(new, lower=min(bound, new.upper), lower_strict=False)
    else:
        new = replace(new, upper=max(bound, new.lower), upper_strict=False)
    rule = _rule(state)
    _edit(state, without(rule, name) if _is_open(new) else with_condition(rule, new), done=done)


def _boxed(state: ExplorerState, rule: Rule, spans: Spans) -> Rule:
    for name, start, end in spans:
        if name not in state.subjects.table.positions:  # The blank axis of a single feature.
            continue
        scale, old = state.subjects.scale(name), condition_on(rule, name)
        new: Condition
        if isinstance(scale, LevelScale):
            new = OneOf(name, scale.levels_between(start, end))
            idle = len(new.labels) == len(scale.feature.levels)
        else:
            bounds = scale.bound_at(start, "lower"), scale.bound_at(end, "upper")
            new = Interval(name, min(bounds), max(bounds), missing=bool(old and old.missing))
            idle = _is_open(new)
        rule = without(rule, name) if idle else with_condition(rule, new)
    return rule


def _is_open(condition: Interval) -> bool:
    return (condition.lower, condition.upper) == (-math.inf, math.inf)


def _change(state: ExplorerState, condition: Condition) -> None:
    """Put a condition in the rule, or take it out if it no longer excludes anything."""
    scale, rule = state.subjects.scale(condition.feature), _rule(state)
    if isinstance(scale, LevelScale):
        every_value = bool(scale.chosen(condition).all())
    else:
        every_value = isinstance(condition, Interval) and _is_open(condition)
    idle = every_value and (condition.missing or not scale.n_missing)
    _edit(state, without(rule, condition.feature) if idle else with_condition(rule, condition))


def _edit(state: ExplorerState, rule: Rule, *, done: bool = True) -> None:
    if state.searching:
        if done:
            state.require_idle()
        return
    keep_pending(state)
    state.playback.playing, state.draft = False, rule
    if done:
        keep_rule(state, rule)

"""A finished edit, or a drawn or typed rule, becomes a row. Editing a found one makes another."""

from __future__ import annotations

from dataclasses import replace

from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.steering import as_planned, check_labels, repruned, typed_subgroup
from sysurv_widget.widget.intents.rounds import with_curves
from sysurv_widget.widget.notices import Notice
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.typed_rules import read_rule

# Above this many cells, pruning is too slow to follow a moving slider.
_LIVE_PRUNING_CELLS = 300_000


def keep_rule(
    state: ExplorerState, rule: Rule, *, fresh: bool = False, typed: bool = False
) -> None:
    """Keep an edit of the subgroup on show, or a ``fresh`` rule, which owes nothing to it."""
    state.require_idle()
    members, card = rule.covers(state.subjects.table), None if fresh else state.card
    if card:
        members = members[card.comparison.scope(state.subjects.table)]
    state.draft = rule
    if twin := state.deck.with_rule(rule):
        state.show(twin, anchor=typed)
    elif members.all() or not members.any():
        who = "everyone" if members.all() else "nobody"
        who += " among those compared" * bool(card and card.comparison.is_narrowed)
        state.notice = Notice(f"This rule selects {who}, so it is no subgroup. Edit it further.")
    else:
        with_curves(state, lambda: _keep(state, _still_there(state, card), rule, typed))


def edit_rule(state: ExplorerState, text: str, fresh: bool = False) -> None:
    """The rule that a drag or a click has ended on."""
    keep_rule(state, Rule.parse(text), fresh=fresh)


def type_rule(state: ExplorerState, text: str) -> None:
    rule, shown = read_rule(state.study.info, text), state.described
    rule.covers(state.subjects.table)
    check_labels(state.study, rule)
    keep_rule(state, rule, fresh=not (shown and _is_variant(rule, shown.rule)), typed=True)


def mark_planned(state: ExplorerState, number: int, on: bool) -> None:
    """The user's word that a rule was chosen before any outcome was seen."""
    if group := state.deck.numbered(number):
        state.deck.swap(as_planned(state.study, group, on))
        state.follow(state.record(state.command))


def discard_draft(state: ExplorerState) -> None:
    state.draft = None


def reprune(state: ExplorerState, threshold: float, done: bool) -> None:
    """Prune the row on show anew. If others are built on it, the shorter rule gets its own row."""
    chosen, command = state.card, state.command

    def prune() -> None:
        if (card := _still_there(state, chosen)) is None:
            return
        group = repruned(state.study, card, threshold)
        if group.rule != card.rule and (twin := state.deck.with_rule(group.rule)):
            group = twin
        elif not state.is_built_on(card):
            state.deck.swap(group)
        elif group.rule == card.rule:
            group = card
        else:
            group = state.study.keep(replace(group, name=""))
            state.deck.select(card.number, False)
        state.record(command)
        state.show(group, anchor=False)

    if not state.searching and (done or state.subjects.table.values.size <= _LIVE_PRUNING_CELLS):
        with_curves(state, prune)


def _still_there(state: ExplorerState, card: Subgroup | None) -> Subgroup | None:
    """While the forest grows, another card can be picked, and this one renamed or deleted."""
    return card and state.deck.numbered(card.number)


def _keep(state: ExplorerState, card: Subgroup | None, rule: Rule, typed: bool) -> None:
    """Whoever edits a rule here has the curves before them, so it is not planned."""
    group = typed_subgroup(state.study, rule, card, planned=False)
    if card and state.is_revisable(card):
        state.deck.swap(replace(group, number=card.number, name=card.name, parent=card.parent))
    else:
        state.study.keep(group)
    state.show(state.record(), anchor=typed)


def _is_variant(rule: Rule, original: Rule) -> bool:
    """Whether a typed rule is an edit of another, rather than a fresh idea."""
    return bool(set(rule) & set(original)) or set(rule.features) == set(original.features)

"""Choosing, naming and deleting cards."""

from __future__ import annotations

from sysurv_widget.widget.intents.rounds import keep_pending
from sysurv_widget.widget.state import ExplorerState


def pick(state: ExplorerState, number: int) -> None:
    """Show a card. Its tick stays as it is."""
    if group := state.deck.numbered(number):
        keep_pending(state)
        state.show(group, anchor=group is not state.card)


def select(state: ExplorerState, number: int, on: bool) -> None:
    state.deck.select(number, on)


def rename(state: ExplorerState, number: int, name: str) -> None:
    state.model.rename(number, name)
    notice_changes(state)


def delete(state: ExplorerState, number: int) -> None:
    if group := state.deck.numbered(number):
        state.model.remove(group)
        notice_changes(state)


def undo(state: ExplorerState) -> None:
    keep_pending(state)
    if state.draft is None:
        state.follow(state.deck.undo())
    state.draft = None


def redo(state: ExplorerState) -> None:
    keep_pending(state)
    state.follow(state.deck.redo())


def notice_changes(state: ExplorerState) -> None:
    """Catch up with the model, which other cells may change too."""
    if state.refitted:
        state.reset()
    state.follow(state.deck.record())

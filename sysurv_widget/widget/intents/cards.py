"""Choosing, naming and deleting cards, and dismissing what is said about them."""

from __future__ import annotations

from sysurv_widget.widget.notices import Notice, StandingOffer
from sysurv_widget.widget.state import ExplorerState

_REOPENED = Notice(
    "This page has been opened again, so the picture that the notebook saves no longer follows "
    "your work. To bring it up to date, run the cell again and press Restore."
)


def pick(state: ExplorerState, number: int) -> None:
    """Show a card. Its tick stays as it is."""
    if group := state.deck.numbered(number):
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


def dismiss_offer(state: ExplorerState, key: int) -> None:
    state.analysis.offers = [each for each in state.analysis.offers if each.key != key]


def open_page(state: ExplorerState) -> None:
    """Only the first page to show an explorer takes updates of the picture in the notebook."""
    if state.has_had_a_page and all(each.notice != _REOPENED for each in state.offers):
        state.analysis.offers.append(StandingOffer(_REOPENED))
    state.has_had_a_page = True


def notice_changes(state: ExplorerState) -> None:
    """Catch up with the model, which other cells may change too."""
    state.follow(state.record())

"""The tabs under the cards. Only the open one is computed."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from sysurv_widget.widget import help
from sysurv_widget.widget.panels.base import Memo, Panel, Props, Receiver, bundle
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs import compare, keep, prose, validate


class _Tab(NamedTuple):
    label: str
    help: str
    content: Callable[[ExplorerState], Props]


TABS = {
    "validate": _Tab("Validate", help.VALIDATE, validate.content),
    "explain": _Tab("Explain", help.EXPLAIN, prose.explanation),
    "path": _Tab("How it was found", help.PATH, prose.path),
    "compare": _Tab("Compare", help.COMPARE, compare.content),
    "keep": _Tab("Keep", help.KEEP, keep.content),
    "data": _Tab("Data", help.DATA, prose.data_notes),
}


class Drawer(Panel):
    _esm = bundle("drawer.js")

    def __init__(self, receive: Receiver) -> None:
        super().__init__(receive)
        self._content: Memo[Props] = Memo()

    def draw(self, state: ExplorerState) -> None:
        labels = {name: tab.label for name, tab in TABS.items()}
        if state.validating:
            labels["validate"] = f"Validating {validate.fraction_done(state):.0%}"
        tabs = [{"name": name, "label": label} for name, label in labels.items()]
        if (name := state.viewing.tab) is None:
            self.put({"tabs": tabs, "open": None})
            return
        tab = TABS[name]
        cards = state.subjects, state.deck.groups, state.card, state.pending
        checks = state.job, state.job and state.job.latest, *state.checks
        depends_on = (
            name,
            *cards,
            state.written,
            state.model.n_reveals_,
            checks if name == "validate" else None,
        )
        content = self._content.get(depends_on, lambda: tab.content(state))
        opened = {"name": name, "label": tab.label, "help": tab.help}
        self.put({"tabs": tabs, "open": opened}, content)

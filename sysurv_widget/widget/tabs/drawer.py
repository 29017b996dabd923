"""The tabs that swap the bottom row. Only the open one is computed."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from sysurv_widget.widget import help
from sysurv_widget.widget.call_site import CallSite
from sysurv_widget.widget.keeping import Keeper
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs import effects, keep, members, prose, risk, validate


class _Tab(NamedTuple):
    """``content`` is None for the tab whose two panels are parts of their own."""

    label: str
    help: str = ""
    content: Callable[[ExplorerState], Props] | None = None
    large: bool = False  # It always takes the plots' room too.


TABS = {
    "training": _Tab("Training"),
    "evidence": _Tab("Evidence", help.EVIDENCE, validate.content),
    "effects": _Tab("Effects", help.EFFECTS, effects.content),
    "members": _Tab("Members", help.MEMBERS, members.content),
    "data": _Tab("Data", help.DATA, prose.data_notes),
}
# These take the same room, but open from a button and not from a tab.
SHEETS = {
    "path": _Tab("Steps of the search", help.PATH, prose.path),
    "keep": _Tab("Code and files", help.KEEP, keep.content),
    "risk": _Tab("The ticked subgroups together", risk.HELP, risk.content, large=True),
}
_CHECKED = ("evidence", "effects", "keep")


class Tabs(Part):
    def __init__(self, site: CallSite) -> None:
        super().__init__()
        self._keeper = Keeper(site)

    def draw(self, state: ExplorerState) -> None:
        counts, sheet = {"data": len(state.data_notes)}, SHEETS.get(state.viewing.tab)
        self.props = {
            "tabs": [
                {"name": name, "label": tab.label, "count": counts.get(name, 0)}
                for name, tab in TABS.items()
            ],
            "open": state.viewing.tab,
            "sheet": sheet and sheet.label,
            "large": bool(sheet and sheet.large),
            "notebook": self._keeper.props(state),
        }


class Drawer(Part):
    def __init__(self) -> None:
        super().__init__()
        self._content: Memo[Props] = Memo()

    def draw(self, state: ExplorerState) -> None:
        name = state.viewing.tab
        label, explanation, content, _ = (TABS | SHEETS)[name]
        cards = (
            state.subjects,
            state.deck.groups,
            state.described,
            state.pending,
            state.viewing.unit,
        )
        checks = (
            state.findings.version,
            state.checking,
            state.job,
            validate.fraction_done(state),
        )
        depends_on: tuple[object, ...] = (
            name,
            *cards,
            state.written,
            checks if name in _CHECKED else None,
        )
        depends_on += risk.depends_on(state) if name == "risk" else ()
        self.backdrop = self._content.get(depends_on, lambda: content(state) if content else {})
        self.props = {"label": content and label, "help": explanation}

"""The panels, laid out."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import ipywidgets

from sysurv_widget.widget import help
from sysurv_widget.widget.attendance import is_run_by_a_program
from sysurv_widget.widget.call_site import CallSite
from sysurv_widget.widget.panels.base import Receiver, Screen
from sysurv_widget.widget.panels.cards import Cards
from sysurv_widget.widget.panels.figure import blank_figure
from sysurv_widget.widget.panels.finding import Headline
from sysurv_widget.widget.panels.stage import Stage
from sysurv_widget.widget.panels.toolbar import Toolbar
from sysurv_widget.widget.runner import errors_shown
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.drawer import Drawer, Tabs


class View:
    """One grid holds the screen's parts and, under two of them, the bqplot figures.

    nbconvert and its like store what widgets hold in the file that they write. So under them
    nothing is sent while it is ``withheld``, which is until a browser asks.
    """

    def __init__(self, receive: Receiver, site: CallSite) -> None:
        self.finding, self.tabs, self.drawer = Headline(), Tabs(site), Drawer()
        self.toolbar, self.cards = Toolbar(), Cards()
        self._parts = dict(vars(self))
        self.stage, self.withheld = Stage(), is_run_by_a_program()
        figures = {"survival": blank_figure("curves", 8), "timeline": blank_figure("loss", 2)}
        explanations = {name: part.help for name, part in self._parts.items()} | help.PLOTS
        self.screen = Screen(receive, figures=figures, help=explanations)
        grid = ipywidgets.Box([self.screen, *figures.values()], _dom_classes=["sv-screen"])
        self.root = ipywidgets.VBox([grid], _dom_classes=["sv", "sv-explorer"])

    def draw(self, state: ExplorerState) -> None:
        """One part's failure is told of, and spares the others."""
        for part in () if self.withheld else (self.stage, *self._parts.values()):
            with errors_shown(state):
                part.draw(state)
        self._show(state)
        for watcher in state.watchers:
            with errors_shown(state):
                watcher(state)
        while state.downloads:
            if file := state.downloads.pop(0):
                self.screen.send({"name": file.name, "type": file.mime_type}, [file.content])
            else:
                self.screen.send({})
        self._show(state)

    def _show(self, state: ExplorerState) -> None:
        if not self.withheld:
            notice = state.notice and state.notice._asdict()
            self.cards.props = self.cards.props | {"notice": notice}
            self.screen.show(self._parts, self.stage.scene)


def close_tree(root: ipywidgets.Widget) -> None:
    """Close a widget and all that it holds, down to layouts and scales, which would live on."""
    for widget in dict.fromkeys(_widgets_in(root)):
        widget.close()


def _widgets_in(value: Any) -> Iterator[ipywidgets.Widget]:
    if isinstance(value, ipywidgets.Widget):
        yield value
        # Only a trait that is serialised can hold a widget.
        keys = (key for key in value.keys if value.trait_metadata(key, "to_json"))
        value = [getattr(value, key) for key in keys]
    if isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _widgets_in(item)


def mime_bundle(widget: ipywidgets.Widget) -> dict[str, Any]:
    """What makes a notebook show a widget."""
    return widget._repr_mimebundle_()

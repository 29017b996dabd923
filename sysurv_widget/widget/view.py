"""The panels, laid out."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

import ipywidgets

from sysurv_widget.widget.comparison import CurveSource
from sysurv_widget.widget.panels.bars import Bars
from sysurv_widget.widget.panels.base import Receiver, Screen
from sysurv_widget.widget.panels.cards import Cards
from sysurv_widget.widget.panels.finding import Headline
from sysurv_widget.widget.panels.scatter import Scatter
from sysurv_widget.widget.panels.survival import Survival
from sysurv_widget.widget.panels.timeline import Timeline
from sysurv_widget.widget.panels.toolbar import Toolbar
from sysurv_widget.widget.runner import errors_shown
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.drawer import Drawer, Tabs


class View:
    """One grid holds the screen's parts and, under two of them, the bqplot figures."""

    def __init__(self, receive: Receiver) -> None:
        curves = CurveSource()
        self.survival, self.finding, self.timeline = Survival(curves), Headline(curves), Timeline()
        self.scatter, self.bars, self.tabs, self.drawer = Scatter(curves), Bars(), Tabs(), Drawer()
        self.toolbar, self.cards = Toolbar(), Cards()
        self._parts = dict(vars(self))
        self.screen = Screen(receive, self._parts)
        charts = self.survival.chart, self.timeline.loss.chart
        figures = [chart.figure for chart in charts]
        self._plotted = [widget for chart in charts for widget in chart.widgets]
        grid = ipywidgets.Box([self.screen, *figures], _dom_classes=["sv-screen"])
        self.root = ipywidgets.VBox([grid], _dom_classes=["sv", "sv-explorer"])

    def draw(self, state: ExplorerState) -> int:
        """Returns the frame's number. One part's failure is told of, and spares the others."""
        # A frame's messages leave together, so that the browser paints all of it at once.
        with ExitStack() as held:
            for widget in self._plotted:
                held.enter_context(widget.hold_sync())
            for part in self._parts.values():
                with errors_shown(state):
                    part.draw(state)
        # Last, so that the browser's answer to it means that the whole frame has arrived.
        self._show(state)
        for watcher in state.watchers:
            with errors_shown(state):
                watcher(state)
        while state.downloads:
            if file := state.downloads.pop(0):
                self.screen.send({"name": file.name, "type": file.mime_type}, [file.content])
            else:
                self.screen.send({})
        return self._show(state)

    def _show(self, state: ExplorerState) -> int:
        self.cards.props = self.cards.props | {"notice": state.notice and state.notice._asdict()}
        return self.screen.show()


def close_tree(root: ipywidgets.Widget) -> None:
    """Close a widget and all that it holds, down to layouts and scales, which would live on."""
    for widget in dict.fromkeys(_widgets_in(root)):
        widget.close()


def _widgets_in(value: Any) -> Iterator[ipywidgets.Widget]:
    if isinstance(value, ipywidgets.Widget):
        yield value
        keys = (key for key in value.keys if not key.endswith(("props", "backdrop")))
        value = [getattr(value, key) for key in keys]
    if isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _widgets_in(item)


def mime_bundle(widget: ipywidgets.Widget) -> dict[str, Any]:
    """What makes a notebook show a widget."""
    return widget._repr_mimebundle_()

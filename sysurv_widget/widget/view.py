"""The panels, laid out."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import ipywidgets

from sysurv_widget.widget import help
from sysurv_widget.widget.panels.bars import Bars
from sysurv_widget.widget.panels.base import Receiver
from sysurv_widget.widget.panels.cards import Cards
from sysurv_widget.widget.panels.loss import Loss
from sysurv_widget.widget.panels.rule import RuleLine
from sysurv_widget.widget.panels.scatter import Scatter
from sysurv_widget.widget.panels.survival import Survival
from sysurv_widget.widget.panels.timeline import Timeline
from sysurv_widget.widget.panels.toolbar import Toolbar
from sysurv_widget.widget.runner import errors_shown
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.drawer import Drawer


class View:
    def __init__(self, receive: Receiver, *, blocking: bool) -> None:
        self.toolbar, self.timeline = Toolbar(receive), Timeline(receive, ticks=blocking)
        self.rule = RuleLine(receive, help.RULE)
        self.scatter, self.survival = Scatter(receive), Survival(receive)
        self.bars, self.loss = Bars(receive), Loss(receive)
        self.cards, self.drawer = Cards(receive), Drawer(receive)
        plots = [self.scatter, self.survival.widget, self.bars, self.loss.widget]
        for plot in plots:
            plot.add_class("sv-cell")
        grid = ipywidgets.Box(plots, _dom_classes=["sv-grid"])
        rows = [self.toolbar, self.timeline, self.rule, grid, self.cards, self.drawer]
        self.root = ipywidgets.VBox(rows, _dom_classes=["sv", "sv-explorer"])

    def draw(self, state: ExplorerState, frame: int) -> None:
        """One panel's failure spares the others. The toolbar comes late, to tell of it."""
        # bqplot takes longest to draw, so it hears first.
        plots = self.survival, self.loss, self.scatter, self.bars
        panels = *plots, self.rule, self.cards, self.drawer
        for draw in (*(panel.draw for panel in panels), *state.watchers):
            with errors_shown(state):
                draw(state)
        self.toolbar.draw(state)
        # Last, so that the browser's answer to it means that the whole frame has arrived.
        self.timeline.draw(state, frame)


def close_tree(root: ipywidgets.Widget) -> None:
    """Close a widget and all that it holds, down to layouts and scales, which would live on."""
    for widget in dict.fromkeys(_widgets_in(root)):
        widget.close()


def _widgets_in(value: Any) -> Iterator[ipywidgets.Widget]:
    if isinstance(value, ipywidgets.Widget):
        yield value
        value = [getattr(value, key) for key in value.keys if key not in ("props", "backdrop")]
    if isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _widgets_in(item)


def mime_bundle(widget: ipywidgets.Widget) -> dict[str, Any]:
    """What makes a notebook show a widget."""
    return widget._repr_mimebundle_()

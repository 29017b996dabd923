"""What all panels share."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import traitlets

Props = dict[str, Any]
Receiver = Callable[[Props], None]


@cache
def bundle(name: str) -> str:
    """A script or style sheet built from js/."""
    return (Path(__file__).parent.parent / "static" / name).read_text(encoding="utf-8")


class Panel(anywidget.AnyWidget):
    """The Python side of ``js/lib/panel.js``. Only what has changed is sent."""

    props = traitlets.Dict().tag(sync=True)
    backdrop = traitlets.Dict().tag(sync=True)
    help = traitlets.Unicode().tag(sync=True)

    def __init__(self, receive: Receiver, help: str = "") -> None:
        super().__init__(help=help, _dom_classes=["sv-panel"])
        self.on_msg(lambda _widget, message, _buffers: receive(message))

    def put(self, props: Props, backdrop: Props | None = None) -> None:
        with self.hold_sync():
            self.props, self.backdrop = props, backdrop or {}


class Part:
    """A region of the `Screen`, drawn by the file of js/views that screen.js names for it."""

    def __init__(self, help: str = "") -> None:
        self.help = help
        self.props: Props = {}
        self.backdrop: Props = {}


class Screen(anywidget.AnyWidget):
    """All parts in one widget, so that a frame is one message and the browser paints it once."""

    _esm = bundle("screen.js")
    _css = bundle("explorer.css")
    frame = traitlets.Int().tag(sync=True)

    def __init__(self, receive: Receiver, parts: dict[str, Part]) -> None:
        super().__init__(_dom_classes=["sv-parts"])
        self._parts = parts
        traits = {key: traitlets.Any(value).tag(sync=True) for key, value in self._values().items()}
        self.add_traits(**traits)
        self.on_msg(lambda _widget, message, _buffers: receive(message))

    def show(self) -> int:
        """Send what has changed, if anything. Returns the number of the last frame sent."""
        values = self._values().items()
        news = {k: v for k, v in values if v is not getattr(self, k) and v != getattr(self, k)}
        if news:
            with self.hold_sync():
                for key, value in (*news.items(), ("frame", self.frame + 1)):
                    setattr(self, key, value)
        return int(self.frame)

    def _values(self) -> Props:
        return {
            f"{name}_{key}": getattr(part, key)
            for name, part in self._parts.items()
            for key in ("props", "backdrop", "help")
        }

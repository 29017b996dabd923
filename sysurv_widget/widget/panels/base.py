"""What all panels share."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, Generic, TypeVar

import anywidget
import traitlets

Props = dict[str, Any]
Receiver = Callable[[Props], None]
Value = TypeVar("Value")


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


class Memo(Generic[Value]):
    """The last value computed, kept for as long as what it depends on stays equal."""

    def __init__(self) -> None:
        self._kept: tuple[tuple[Any, ...], Value] | None = None

    def get(self, depends_on: tuple[Any, ...], compute: Callable[[], Value]) -> Value:
        if self._kept is None or self._kept[0] != depends_on:
            self._kept = depends_on, compute()
        return self._kept[1]

"""What all panels share."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import ipywidgets
import traitlets

from sysurv_widget.scene.schema import SceneData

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
    """A region of the `Screen`, whose content Python gives to its file in js/views."""

    def __init__(self, help: str = "") -> None:
        self.help = help
        self.props: Props = {}
        self.backdrop: Props = {}


class Screen(anywidget.AnyWidget):
    """All parts and the scene in one widget, so that a change is one message, painted once.

    Each field of the scene, and each of its columns, is a trait, which ``scene`` names.
    """

    _esm = bundle("screen.js")
    _css = bundle("explorer.css")
    scene = traitlets.Dict(None, allow_none=True).tag(sync=True)
    help = traitlets.Dict().tag(sync=True)
    figures = traitlets.Dict().tag(sync=True, **ipywidgets.widget_serialization)

    def __init__(self, receive: Receiver, **traits: Any) -> None:
        super().__init__(_dom_classes=["sv-parts"], scene=None, **traits)
        self._column_traits: dict[str, str] = {}
        self.on_msg(lambda _widget, message, _buffers: receive(message))

    def show(self, parts: dict[str, Part], scene: SceneData | None) -> None:
        """Send what has changed, if anything."""
        values = {
            f"{name}_{key}": getattr(part, key)
            for name, part in parts.items()
            for key in ("props", "backdrop")
        }
        values |= self._scene_traits(scene) if scene else {}
        if new := [key for key in values if not self.has_trait(key)]:
            self.add_traits(**{key: traitlets.Any().tag(sync=True) for key in new})
        with self.hold_sync():
            for key, value in values.items():
                if value is not getattr(self, key):
                    setattr(self, key, value)

    def _scene_traits(self, scene: SceneData) -> Props:
        known = self._column_traits
        columns = {
            known.setdefault(column["name"], f"column_{len(known)}"): column
            for column in scene["columns"]
        }
        fields = [field for field in scene if field != "columns"]
        return {
            **dict.fromkeys(known.values()),
            **columns,
            **{f"scene_{field}": value for field, value in scene.items() if field in fields},
            "scene": {"fields": fields, "columns": list(columns)},
        }

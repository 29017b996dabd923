"""The code that reproduces the cards, and the files that can be written."""

from __future__ import annotations

from sysurv_widget.widget.intents.files import FILE_KINDS
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.state import ExplorerState, Written


def content(state: ExplorerState) -> Props:
    files = [
        {"kind": kind, "action": action, **state.written.get(kind, Written(path))._asdict()}
        for kind, (action, path) in FILE_KINDS.items()
    ]
    return {"view": "keep", "code": state.model.to_code(state.source), "files": files}

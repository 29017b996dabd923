"""Files: through the browser, or written where the kernel runs."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.export import downloads
from sysurv_widget.widget.state import ExplorerState, Written


class FileKind(NamedTuple):
    action: str
    default_path: str


# Each key is the name of the model's method that writes the file.
FILE_KINDS = {
    "save": FileKind("Save model", "subgroups.json"),
    "report": FileKind("Write report", "subgroups.html"),
    "export_members": FileKind("Export members", "members.csv"),
}


def download(state: ExplorerState, kind: str) -> None:
    """A figure or the members are those of the card on show, drawn as the screen has it."""
    group, file = None if kind.startswith("forest") else state.card, None
    looks: dict[str, Any] = {"time_unit": state.viewing.unit, "holdout": state.viewing.holdout}
    looks["adjusted"] = "plain" not in state.viewing.curves
    try:
        file = downloads.download(state.study, kind, group, state.source, **looks)
    finally:
        state.downloads.append(file)


def write_file(state: ExplorerState, kind: str, path: str, replace: bool = False) -> None:
    """Write a file where the kernel runs. One that exists is replaced only on a second request."""
    target = Path(path.strip() or FILE_KINDS[kind].default_path).expanduser().absolute()
    try:
        if target.is_dir():
            outcome = Written(path, f"{target} is a folder. Add a file name.")
        elif target.exists() and not replace:
            outcome = Written(path, f"{target.name} already exists.", clash=True)
        else:
            outcome = Written(path, f"Wrote {getattr(state.model, kind)(target)}")
    except (OSError, SysurvError) as error:
        outcome = Written(path, f"Not written: {error}")
    state.written = {**state.written, kind: outcome}

"""The live explorers of the site: one for its front page, and one for each in a lesson."""

from __future__ import annotations

import ast
import io
import warnings
from contextlib import chdir, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib.pyplot as plt
import nbformat

from sysurv_widget import Sysurv, datasets
from sysurv_widget.widget.explorer import Explorer

FOLDER = "_explorers"
_FRAME = (
    '<iframe class="explorer" src="{path}" title="The explorer" loading="lazy"></iframe>\n'
    '<p class="explorer-note">This explorer runs without Python, so it cannot search. '
    '<a href="{path}">Open it on a page of its own.</a></p>'
)


def _write(model: Sysurv, site: Path, name: str, title: str) -> str:
    """Write the model's page, and return its path from the site's root."""
    (site / FOLDER).mkdir(parents=True, exist_ok=True)
    with warnings.catch_warnings(action="ignore"):  # It says that a page holds data: public data.
        model.evidence()
        model.export_page(site / FOLDER / f"{name}.html", title=title)
    return f"{FOLDER}/{name}.html"


def front_page_explorer(site: Path) -> str:
    frame = datasets.load("gbsg2")
    model = Sysurv(2, random_state=0).fit(frame, time="time", event="event")
    return _FRAME.format(path=_write(model, site, "gbsg2", "Breast cancer: GBSG2"))


def _value_of(code: str, names: dict[str, Any]) -> object:
    """Run a cell, and return what its last line shows."""
    module = ast.parse(code)
    last = module.body.pop() if module.body and isinstance(module.body[-1], ast.Expr) else None
    exec(compile(module, "lesson", "exec"), names)
    return eval(ast.unparse(last), names) if last else None


def _shows_a_picture(cell: nbformat.NotebookNode) -> bool:
    return any("sv-still" in each.get("data", {}).get("text/html", "") for each in cell.outputs)


def embed_explorers(lesson: nbformat.NotebookNode, name: str, site: Path) -> None:
    """Run the lesson as far as its last explorer, and put a page in place of each one's picture."""
    cells = [cell for cell in lesson.cells if cell.cell_type == "code"]
    # The playground keeps its picture, as its sliders need Python.
    pictures = [
        k for k, cell in enumerate(cells) if _shows_a_picture(cell) and "explore(" in cell.source
    ]
    title, names = lesson.cells[0].source.partition("\n")[0].lstrip("# "), {"__name__": "__main__"}
    with (
        TemporaryDirectory() as folder,
        chdir(folder),
        redirect_stdout(io.StringIO()),
        warnings.catch_warnings(action="ignore"),
    ):
        for k, cell in enumerate(cells[: max(pictures, default=-1) + 1]):
            shown = _value_of(cell.source, names)
            if isinstance(shown, Explorer):
                path = _write(shown.wait(), site, f"{name}_{k}", title)
                html = {"text/html": _FRAME.format(path=f"../{path}")}
                cell.outputs = [nbformat.v4.new_output("display_data", html)]
    plt.close("all")

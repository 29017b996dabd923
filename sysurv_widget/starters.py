"""The notebooks that the command and the JupyterLab extension start from."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from sysurv_widget.core.phrases import format_call

QUICK_START = "01_quick_start.ipynb"
LESSONS_FOLDER = "sysurv-notebooks"
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_INTRODUCTION = (
    "**Shift+Enter** in the cell below opens the explorer, and `explorer.model` holds the "
    "subgroups on its screen. **Keep in notebook** writes your steps into the cell."
)


def analysis(
    file: str | None = None, sheet: str | None = None, options: Mapping[str, Any] | None = None
) -> NotebookNode:
    """A notebook that explores a file or, with none, asks for the data."""
    data, imports, reading = [] if file is None else [repr(file)], "explore", ""
    if sheet is not None:
        reading = format_call("df = read_table", *data, sheet=sheet) + "\n"
        data, imports = ["df"], "explore, read_table"
    call = reading + format_call("explorer = explore", *data, **(options or {}))
    source = f"from sysurv_widget import {imports}\n\n{call}\nexplorer"
    # While the cell is as it was written, "Keep in notebook" may replace it.
    cell = new_code_cell(source, metadata={"sysurv": {"written": source}})
    return new_notebook(
        cells=[new_markdown_cell(_INTRODUCTION), cell],
        metadata={"kernelspec": _KERNEL, "sysurv": {"call": call}},
    )


def playground() -> NotebookNode:
    cell = new_code_cell("from sysurv_widget import playground\n\nplayground()")
    return new_notebook(cells=[cell], metadata={"kernelspec": _KERNEL})


def lessons() -> list[Path]:
    package = Path(__file__).parent
    # A wheel has the notebooks inside the package, and a checkout has them beside it.
    shipped = package / "notebooks"
    return sorted((shipped if shipped.is_dir() else package.parent / "notebooks").glob("*.ipynb"))


def notebook_names(stem: str) -> Iterator[str]:
    """Names to try in turn, until one is free."""
    yield f"{stem}.ipynb"
    yield from (f"{stem}-{attempt}.ipynb" for attempt in count(2))

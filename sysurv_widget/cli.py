"""The ``sysurv`` command: JupyterLab on a ready notebook. It never overwrites a file."""

from __future__ import annotations

import argparse
import os
from collections.abc import Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from sysurv_widget.arguments import add_explore_options, explore_options
from sysurv_widget.core import __version__
from sysurv_widget.core.phrases import format_call

QUICK_START = "01_quick_start.ipynb"
GUIDES_FOLDER = "sysurv-notebooks"
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_INTRODUCTION = (
    "Click the cell below and press **Shift+Enter** to open the explorer on your file. "
    "Afterwards `explorer.model` holds the subgroups on the screen."
)


def main(argv: Sequence[str] | None = None) -> None:
    parser = _parser()
    arguments, for_jupyter = parser.parse_known_args(argv)
    options = explore_options(arguments)
    file = arguments.file and arguments.file.expanduser()
    if file and not file.is_file():
        parser.error(f"there is no file {file}")
    if (options or arguments.sheet) and (not file or file.suffix == ".ipynb"):
        parser.error("these options describe a data file; name one, as in: sysurv cohort.csv")
    try:
        notebook = _notebook_for(file, arguments.sheet, options)
    except OSError as error:
        parser.error(f"{error}. Run sysurv in a folder that you can write to.")
    if arguments.port is not None:
        for_jupyter.append(f"--port={arguments.port}")
    print(f"Opening {notebook}", flush=True)
    _launch(notebook.resolve(), for_jupyter)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sysurv",
        usage="sysurv [FILE] [options]",
        description="Open JupyterLab on a notebook that explores FILE, or on the quick start. "
        "Notebooks go in the current folder, and no file is overwritten.",
        epilog="Other options, such as --no-browser or --ip=ADDRESS, go to JupyterLab.",
        allow_abbrev=False,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a table or a notebook")
    add_explore_options(parser)
    parser.add_argument("--port", type=int, help="the port that JupyterLab listens on")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    return parser


def _notebook_for(file: Path | None, sheet: str | None, options: dict[str, Any]) -> Path:
    if file is None:
        return _copy_guides(Path(GUIDES_FOLDER)) / QUICK_START
    return file if file.suffix == ".ipynb" else _starter_notebook(file, sheet, options)


def _copy_guides(folder: Path) -> Path:
    package = Path(__file__).parent
    # A wheel has the notebooks inside the package, and a checkout has them beside it.
    shipped = package / "notebooks"
    if not shipped.is_dir():
        shipped = package.parent / "notebooks"
    folder.mkdir(exist_ok=True)
    for guide in shipped.glob("*.ipynb"):
        _create(folder / guide.name, guide.read_bytes())
    return folder


def _starter_notebook(file: Path, sheet: str | None, options: dict[str, Any]) -> Path:
    """The notebook that this same command made before, with the work in it, or else a new one."""
    location = file.absolute()
    with suppress(ValueError):
        location = location.relative_to(Path.cwd())
    data, imports, reading = repr(location.as_posix()), "explore", ""
    if sheet is not None:
        reading = format_call("df = read_table", data, sheet=sheet) + "\n"
        data, imports = "df", "explore, read_table"
    call = reading + format_call("explorer = explore", data, **options)
    notebook = new_notebook(
        cells=[
            new_markdown_cell(_INTRODUCTION),
            new_code_cell(f"from sysurv_widget import {imports}\n\n{call}\nexplorer"),
        ],
        metadata={"kernelspec": _KERNEL, "sysurv": {"call": call}},
    )
    for attempt in count(1):
        path = Path(f"{file.stem}.ipynb" if attempt == 1 else f"{file.stem}-{attempt}.ipynb")
        if _create(path, nbformat.writes(notebook).encode()) or _made_by(path) == call:
            break
    return path


def _made_by(path: Path) -> str | None:
    try:
        return nbformat.read(path, nbformat.NO_CONVERT).metadata.sysurv.call
    except (OSError, ValueError, AttributeError, nbformat.ValidationError):
        return None


def _create(path: Path, content: bytes) -> bool:
    """Write a file, unless the name is taken."""
    if os.path.lexists(path):
        return False
    with path.open("xb") as file:
        file.write(content)
    return True


def _launch(notebook: Path, for_jupyter: list[str]) -> None:
    from jupyterlab.labapp import LabApp

    root = Path.cwd() if notebook.is_relative_to(Path.cwd()) else notebook.parent
    # As the default address, the notebook also opens from the link that Jupyter prints.
    address = quote(notebook.relative_to(root).as_posix())
    LabApp.launch_instance(
        [f"--ServerApp.root_dir={root}", f"--LabApp.default_url=/lab/tree/{address}", *for_jupyter]
    )

"""The ``sysurv`` command: JupyterLab on a ready notebook. It never overwrites a file."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote

import nbformat

from sysurv_widget import starters
from sysurv_widget.arguments import (
    add_explore_options,
    data_first,
    explore_options,
    flags,
    spelled_out,
)
from sysurv_widget.core import __version__
from sysurv_widget.core.errors import SysurvError

# Any of Jupyter's settings, as in --ServerApp.token=.
_SETTING = re.compile(r"--[A-Z]\w*\.[\w.]+")


def main(argv: Sequence[str] | None = None) -> None:
    parser = _parser()
    try:
        own, for_jupyter = _share_out(sys.argv[1:] if argv is None else argv)
    except SysurvError as error:
        parser.error(str(error))
    arguments = parser.parse_args(data_first(own, _is_file))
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
        epilog="Jupyter's own options, such as --no-browser or --ip ADDRESS, go to JupyterLab.",
        allow_abbrev=False,
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a table or a notebook")
    add_explore_options(parser)
    parser.add_argument("--port", type=int, help="the port that JupyterLab listens on")
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    return parser


def _share_out(argv: Sequence[str]) -> tuple[list[str], list[str]]:
    """Our words and Jupyter's. Jupyter would only log a flag that it does not know, and go on."""
    known = [*flags(), "--port", "--version", "--help"]
    names = [word.partition("=")[0] for word in argv if word.startswith("-")]
    takes_value = {} if set(names) <= {*known, "-h"} else _jupyter_flags()
    takes_value |= {name: True for name in names if _SETTING.fullmatch(name)}
    own, for_jupyter, words = [], [], iter(argv)
    for word in words:
        name = word.partition("=")[0]
        if word == "--":
            own += [word, *words]
        elif name in known or name not in takes_value:
            own.append(spelled_out(word, known, takes_value))
        elif takes_value[name] and word == name:
            if (value := next(words, "--")).startswith("--"):
                raise SysurvError(f"{name} needs a value, as in {name}=VALUE.")
            for_jupyter.append(f"{name}={value}")
        else:
            for_jupyter.append(word)
    return own, for_jupyter


def _jupyter_flags() -> dict[str, bool]:
    """Whether each of them takes a value."""
    from jupyter_server import serverapp
    from jupyterlab.labapp import LabApp

    valued = {f"--{name}": True for name in (*serverapp.aliases, *LabApp.aliases)}
    plain = {f"--{name}": False for name in (*serverapp.flags, *LabApp.flags, "help-all")}
    return valued | plain | {"-y": False}


def _is_file(word: str) -> bool:
    return os.path.isfile(os.path.expanduser(word))


def _notebook_for(file: Path | None, sheet: str | None, options: dict[str, Any]) -> Path:
    if file is None:
        return _copy_lessons(Path(starters.LESSONS_FOLDER)) / starters.QUICK_START
    return file if file.suffix == ".ipynb" else _starter_notebook(file, sheet, options)


def _copy_lessons(folder: Path) -> Path:
    folder.mkdir(exist_ok=True)
    for lesson in starters.lessons():
        _create(folder / lesson.name, lesson.read_bytes())
    return folder


def _starter_notebook(file: Path, sheet: str | None, options: dict[str, Any]) -> Path:
    """The notebook that this same command made before, with the work in it, or else a new one."""
    location = file.absolute()
    with suppress(ValueError):
        location = location.relative_to(Path.cwd())
    notebook = starters.analysis(location.as_posix(), sheet, options)
    content, call = nbformat.writes(notebook).encode(), notebook.metadata.sysurv.call
    paths = map(Path, starters.notebook_names(file.stem))
    return next(path for path in paths if _create(path, content) or _made_by(path) == call)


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

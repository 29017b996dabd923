"""Loads and compiles what a first search needs, while the user reads or sets up.

The JupyterLab extension calls the ``load_`` functions in turn, by name.
"""

from __future__ import annotations

import logging
import threading
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from IPython.core.getipython import get_ipython

if TYPE_CHECKING:
    from sysurv_widget.estimator import Sysurv


def load_screen() -> None:
    import_module("sysurv_widget.widget.entry")


def load_torch() -> None:
    import_module("torch")


def load_search() -> None:
    _rehearsal()


def load_checks() -> None:
    _rehearsal().evidence()


def warm_up_after_cell() -> None:
    """Importing torch holds the interpreter's lock, so it waits until the cell has been shown."""
    shell = get_ipython()
    if shell is None or not hasattr(shell, "kernel"):
        return

    def start(_result: object) -> None:
        shell.events.unregister("post_run_cell", start)
        # Not a daemon: a thread that is inside torch when Python exits can abort the process.
        threading.Thread(target=_load_quietly, name="sysurv-warm-up").start()

    if not _rehearsal.cache_info().currsize:
        shell.events.register("post_run_cell", start)


def _load_quietly() -> None:
    try:
        load_checks()
    except Exception:  # The user's own search will meet the same fault, and show it.
        logging.getLogger(__name__).debug("The warm-up failed", exc_info=True)


@cache
def _rehearsal() -> Sysurv:
    """A tiny search, which reaches each library and compiled kernel that a real one does."""
    from sysurv_widget.estimator import Sysurv
    from sysurv_widget.synthetic import make_survival_data

    table = make_survival_data(120, 3, random_state=0).frame
    return Sysurv(1, epochs=20, n_trees=4, random_state=0).fit(table, time="time", event="event")

"""Runs the quick checks of each subgroup while nothing else wants the kernel."""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextlib import closing
from time import monotonic

from sysurv_widget.validation.background import run_checks
from sysurv_widget.widget.runner import CLOSING_TIMEOUT, errors_shown
from sysurv_widget.widget.state import ExplorerState

QUIET_SECONDS = 0.6
_REDRAW_SECONDS = 0.5


class Checker:
    """It waits for a browser to show the widget, so that no script's results depend on time."""

    def __init__(self, state: ExplorerState, redraw: Callable[[], None], in_cell: bool) -> None:
        self._state, self._redraw, self._in_cell = state, redraw, in_cell
        self._watched = False
        self._quiet_from = 0.0
        self._closed, self._lock = threading.Event(), threading.Lock()
        self._thread: threading.Thread | None = None

    def seen(self) -> None:
        """A browser shows the widget."""
        self._watched = True
        self.consider()

    def give_way(self, *, in_cell: bool | None = None) -> None:
        """Somebody has clicked, or a cell begins or ends."""
        self._quiet_from = monotonic() + QUIET_SECONDS
        if in_cell is not None:
            self._in_cell = in_cell
            self.consider()

    def consider(self) -> None:
        with self._lock:
            if self._thread is None and self._has_turn():
                self._thread = threading.Thread(target=self._run, name="sysurv-check", daemon=True)
                self._thread.start()

    def close(self) -> None:
        self._closed.set()
        if (thread := self._thread) and thread is not threading.current_thread():
            thread.join(CLOSING_TIMEOUT)

    def _has_turn(self) -> bool:
        state = self._state
        busy = state.job or state.pending or state.playback.playing or self._in_cell
        return self._watched and not (busy or self._closed.is_set()) and state.checking

    def _run(self) -> None:
        drawn = monotonic()
        while True:
            with self._lock:
                if not self._has_turn():
                    self._thread = None
                    break
            if (early := self._quiet_from - monotonic()) > 0:
                self._closed.wait(early)
                continue
            self._run_batch()
            if monotonic() > drawn + _REDRAW_SECONDS:
                drawn = monotonic()
                self._redraw()
        self._redraw()

    def _run_batch(self) -> None:
        state, done = self._state, False
        with errors_shown(state), closing(run_checks(state.study)) as batches:
            next(batches, None)
            done = True
        if not done:  # It would fail again and again.
            state.checks_wanted, state.checks_asked_for = False, ()

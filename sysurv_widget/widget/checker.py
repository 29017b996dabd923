"""Checks each subgroup, and prepares what is slow to show, while the kernel is otherwise idle."""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextlib import closing
from functools import partial
from time import monotonic

from sysurv_widget.core.progress import BackgroundThread, Work
from sysurv_widget.inference.background import run_checks
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget.memo import Memo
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
        self._sizes: Memo[Work[None]] = Memo()
        self._failed_on: object = None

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
            if self._thread is None and self._next_step():
                self._thread = BackgroundThread(target=self._run, name="sysurv-check", daemon=True)
                self._thread.start()

    def close(self) -> None:
        self._closed.set()
        if (thread := self._thread) and thread is not threading.current_thread():
            thread.join(CLOSING_TIMEOUT)

    def _next_step(self) -> Callable[[], None] | None:
        """A short piece of work, if it is the checker's turn. The cheap ones come first."""
        state = self._state
        busy = state.job or state.pending or self._in_cell
        if busy or not self._watched or self._closed.is_set() or state.blocking or state.refitted:
            return None
        findings, card, ticked = state.findings, state.card, state.deck.selected
        wanted = state.checks_wanted is not False
        if wanted and findings.unchecked(quick=True):
            return partial(self._check, quick=True)
        if findings.remaining(ticked) is None and self._failed_on is not findings:
            return partial(findings.test_remaining, ticked)
        unsized = [g for g in state.deck.groups if state.checks_on and findings.sizes(g) is None]
        if card and card in unsized:
            return partial(self._seek_sizes, card)
        if state.checking:
            return self._check
        return partial(self._seek_sizes, unsized[0]) if unsized else None

    def _run(self) -> None:
        drawn = 0.0
        while True:
            with self._lock:
                if (step := self._next_step()) is None:
                    self._thread = None
                    break
            if (early := self._quiet_from - monotonic()) > 0:
                self._closed.wait(early)
                continue
            self._take(step)
            if monotonic() > drawn + _REDRAW_SECONDS:
                drawn = monotonic()
                self._redraw()
        self._redraw()

    def _take(self, step: Callable[[], None]) -> None:
        state, done = self._state, False
        with errors_shown(state):
            step()
            done = True
        if not done:  # It would fail again and again.
            state.checks_wanted, state.checks_asked_for = False, ()
            self._failed_on, self._sizes = state.findings, Memo()

    def _check(self, *, quick: bool = False) -> None:
        with closing(run_checks(self._state.study, quick=quick)) as batches:
            next(batches, None)

    def _seek_sizes(self, card: Subgroup) -> None:
        findings = self._state.findings
        next(self._sizes.get((findings, card), lambda: findings.seek_sizes(card)), None)

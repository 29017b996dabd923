"""Runs slow work in a thread, so that the kernel stays free, and sends what changes."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from time import monotonic

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.progress import BackgroundThread
from sysurv_widget.scene.playback import ROUND_SECONDS, Playback
from sysurv_widget.widget.intents.rounds import played
from sysurv_widget.widget.notices import Notice
from sysurv_widget.widget.state import ExplorerState, Job

# The seconds between two reports of progress, unless its stage has changed.
_WORKING_GAP = 1 / 12
# A new round waits this long for a browser to play it, as none may be watching.
_LONGEST_REPLAY = ROUND_SECONDS + 1.5
CLOSING_TIMEOUT = 5.0


@contextmanager
def errors_shown(state: ExplorerState) -> Iterator[None]:
    """Put an error on screen, as it would otherwise vanish with its thread or callback."""
    try:
        yield
    except SysurvError as error:
        state.notice = Notice(str(error), error=True)
    except Exception as error:
        logging.getLogger(__name__).debug("Shown in the explorer", exc_info=True)
        text = f"{type(error).__name__}: {error}".rstrip(". ")
        state.notice = Notice(f"{text}. The subgroups so far are kept.", error=True)


@contextmanager
def _failure_kept(state: ExplorerState) -> Iterator[None]:
    """For ``Explorer.wait``: to a script, a failed round would look like one that found nothing."""
    try:
        yield
    except Exception as error:
        state.failure = error
        raise


class Runner:
    """All changes to the state go through it. With ``blocking``, it uses no threads."""

    def __init__(
        self, state: ExplorerState, draw: Callable[[], None], *, blocking: bool = False
    ) -> None:
        self._state, self._draw, self._blocking = state, draw, blocking
        self._lock = threading.Condition()
        self._worker: threading.Thread | None = None
        self._replay: tuple[Playback, threading.Timer] | None = None
        self._last_drawn = 0.0
        self._closed = False

    def change(self, change: Callable[[ExplorerState], None]) -> None:
        """Apply a change and send it, then see to whatever work it leaves."""
        with self._lock:
            if self._closed:
                return
            with errors_shown(self._state):
                change(self._state)
            self._show()
            if self._blocking:
                self._work()
            elif self._state.job and self._worker is None:
                self._worker = BackgroundThread(target=self._work, name="sysurv-work", daemon=True)
                self._worker.start()

    def wait(self) -> None:
        """Return once nothing is being worked on or played."""
        with self._lock:
            while not self._closed:
                if self._state.pending:
                    self.change(_skip_replay)
                elif self._worker:
                    # A timeout lets Ctrl+C through on Windows.
                    self._lock.wait(0.2)
                else:
                    self._show()
                    return

    def close(self) -> None:
        """Stop. Work ends at its next step; only compiling can outlast the timeout."""
        with self._lock:
            self._closed, self._state.job = True, None
            worker = self._worker
            self._time_replay()
            self._lock.notify_all()
        if worker and worker is not threading.current_thread():
            worker.join(CLOSING_TIMEOUT)

    def _work(self) -> None:
        while True:
            with self._lock:
                if (job := self._state.job) is None:
                    self._worker = None
                    self._lock.notify_all()
                    return
                self._state.failure = None
            try:
                with errors_shown(self._state), _failure_kept(self._state), closing(job.work):
                    self._run(job)
            finally:
                with self._lock:
                    if self._state.job is job:
                        self._state.job, self._state.queued = None, []
                    self._show()

    def _run(self, job: Job) -> None:
        started = monotonic()
        while self._state.job is job:
            try:
                latest = next(job.work)
            except StopIteration as done:
                with self._lock:
                    if self._state.job is job:
                        self._state.job = None
                        job.finish(done.value)
                return
            with self._lock:
                news = getattr(latest, "stage", None) != getattr(job.latest, "stage", None)
                job.latest, job.seconds = latest, monotonic() - started
                if self._state.job is job:
                    job.watch(latest)
                if news or monotonic() > self._last_drawn + _WORKING_GAP:
                    self._show()

    def _show(self) -> None:
        if self._closed:
            return
        with errors_shown(self._state):
            if self._state.pending and self._state.playback.start is None:
                played(self._state)  # There is nothing left to play.
        with errors_shown(self._state):
            self._draw()
        self._last_drawn = monotonic()
        self._time_replay()

    def _time_replay(self) -> None:
        """Keep a timer for as long as a new round is due to be played."""
        state = self._state
        waiting = state.pending and not (state.replay_held or self._closed or self._blocking)
        playback = state.playback if waiting else None
        if self._replay and self._replay[0] is not playback:
            self._replay[1].cancel()
            self._replay = None
        if playback and self._replay is None:

            def overdue(state: ExplorerState) -> None:
                if state.playback is playback and not state.replay_held:
                    played(state)

            timer = threading.Timer(_LONGEST_REPLAY, self.change, [overdue])
            timer.name, timer.daemon = "sysurv-replay", True
            self._replay = playback, timer
            timer.start()


def _skip_replay(state: ExplorerState) -> None:
    state.playback.skip()
    played(state)

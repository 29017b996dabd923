"""Runs slow work and paces frames, so that the kernel stays free.

There are at most two threads, one working and one drawing, and each ends when it is idle.
"""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from time import monotonic

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.progress import BackgroundThread
from sysurv_widget.widget.intents.rounds import keep_if_played
from sysurv_widget.widget.notices import Notice
from sysurv_widget.widget.state import ExplorerState, Job

_WORKING_GAP = 1 / 12
_PLAYING_GAP = 1 / 36
_EDITING_GAP = 1 / 60
# Jupyter drops messages that come too fast, so frames wait for the browser, but not for ever.
FRAMES_IN_FLIGHT = 9
_BROWSER_TIMEOUT = 0.5
# A stalled browser slows the round down rather than missing it.
_LONGEST_STRIDE = 0.25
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
        self, state: ExplorerState, draw: Callable[[], int], *, blocking: bool = False
    ) -> None:
        self._state, self._draw, self._blocking = state, draw, blocking
        self._lock = threading.Condition()
        self._threads: dict[str, threading.Thread] = {}
        self._sent = self._drawn = 0
        self._last_frame = 0.0
        self._dirty = self._closed = self._was_playing = False

    def change(self, change: Callable[[ExplorerState], None], *, at_once: bool = False) -> None:
        """Apply a change, then see to whatever it leaves to be done or drawn.

        ``at_once`` draws in this thread if a frame is due, which answers a click soonest.
        """
        with self._lock:
            if self._closed:
                return
            with errors_shown(self._state):
                change(self._state)
                keep_if_played(self._state)
            self._dirty = True
            if self._blocking or (at_once and self._until_due() <= 0):
                self._frame()
            self._start_threads()
            if self._blocking:
                self._work()

    def acknowledge(self, frame: int) -> None:
        """The browser has drawn a frame."""
        with self._lock:
            self._drawn = max(self._drawn, frame)
            self._lock.notify_all()

    def wait(self) -> None:
        """Return once nothing is being worked on or played, and the last frame is sent."""
        with self._lock:
            while not self._closed:
                if self._state.pending or self._state.playback.playing:
                    self.change(lambda state: state.playback.seek(1))
                elif "work" in self._threads:
                    # A timeout lets Ctrl+C through on Windows.
                    self._lock.wait(0.2)
                else:
                    self._frame()
                    return

    def close(self) -> None:
        """Stop. Work ends at its next step; only compiling can outlast the timeout."""
        with self._lock:
            self._closed, self._state.job = True, None
            threads = list(self._threads.values())
            self._lock.notify_all()
        for thread in threads:
            if thread is not threading.current_thread():
                thread.join(CLOSING_TIMEOUT)

    def _wake(self) -> None:
        self._dirty = True
        self._start_threads()

    def _start_threads(self) -> None:
        self._lock.notify_all()
        if self._blocking or self._closed:
            return
        if self._dirty or self._state.playback.playing:
            self._start("draw", self._paint)
        if self._state.job:
            self._start("work", self._work)

    def _start(self, name: str, loop: Callable[[], None]) -> None:
        if name not in self._threads:
            self._threads[name] = BackgroundThread(target=loop, name=f"sysurv-{name}", daemon=True)
            self._threads[name].start()

    def _work(self) -> None:
        while True:
            with self._lock:
                if (job := self._state.job) is None:
                    self._threads.pop("work", None)
                    self._wake()
                    return
                self._state.failure = None
            try:
                with errors_shown(self._state), _failure_kept(self._state), closing(job.work):
                    self._run(job)
            finally:
                with self._lock:
                    if self._state.job is job:
                        self._state.job, self._state.queued = None, []
                    if self._blocking:
                        self._dirty = True  # Or the browser would not learn that it must keep time.
                        self._frame()

    def _run(self, job: Job) -> None:
        started = monotonic()
        while self._state.job is job:
            if self._blocking and monotonic() > self._last_frame + _WORKING_GAP:
                self._frame()
            try:
                latest = next(job.work)
            except StopIteration as done:
                with self._lock:
                    if self._state.job is job:
                        self._state.job = None
                        job.finish(done.value)
                return
            with self._lock:
                job.latest, job.seconds = latest, monotonic() - started
                if self._state.job is job:
                    job.watch(latest)
                self._wake()

    def _paint(self) -> None:
        with self._lock:
            while not self._closed and (self._dirty or self._state.playback.playing):
                if (early := self._until_due()) > 0:
                    self._lock.wait(early)
                else:
                    self._frame()
                    # However slow the frames, clicks get their turn between them.
                    self._lock.wait(0.002)
            del self._threads["draw"]

    def _until_due(self) -> float:
        """The seconds before the next frame may be sent."""
        if self._sent - self._drawn >= FRAMES_IN_FLIGHT:
            gap = _BROWSER_TIMEOUT
        elif self._state.job:
            gap = _WORKING_GAP
        else:
            gap = _EDITING_GAP if self._dirty else _PLAYING_GAP
        return self._last_frame + gap - monotonic()

    def _frame(self) -> None:
        state, now = self._state, monotonic()
        stride = min(now - self._last_frame, _LONGEST_STRIDE) if self._was_playing else 0.0
        before = state.playback, state.playback.index
        with errors_shown(state):
            state.playback.advance(stride * state.viewing.speed)
            keep_if_played(state)
        self._last_frame, self._was_playing = now, state.playback.playing
        if state.job and not self._blocking:
            self._start("work", self._work)
        moved = before != (state.playback, state.playback.index)
        if not (moved or self._dirty) and state.playback.playing:
            return
        self._dirty = False
        with errors_shown(state):
            self._sent = self._draw()

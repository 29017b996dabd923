"""Slow work is a generator: it yields its progress, and dropping it stops the work."""

from __future__ import annotations

import sys
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from threading import Thread
from typing import Any, Literal, TypeVar


@dataclass(frozen=True)
class Progress:
    """How far a stage of the work has come, from 0 to 1."""

    stage: Literal["loading", "compiling", "forest", "training", "refine"]
    fraction: float
    states: tuple[Any, ...] = ()  # In a slow round, the leading restart's snapshots so far.
    trials: tuple[Any, ...] = ()  # The rules of each length that pruning has tried so far.
    keep: Callable[[], Any] | None = None  # Finishes the best rule so far, for a user who stops.


class BackgroundThread(Thread):
    """A thread that runs only this package's work, so its settings of torch need no restoring."""

    def start(self) -> None:
        # A thread takes torch's shared thread count when it first asks. The caller asks now, and
        # so never meets the moment in which this one has set that count to 1.
        if thread_count := getattr(sys.modules.get("torch"), "get_num_threads", None):
            thread_count()
        super().start()


Result = TypeVar("Result")
Work = Generator[Progress, None, Result]


def drain(work: Work[Result], verbose: bool | int = False) -> Result:
    """What a generator returns, with a progress bar per stage if ``verbose``."""
    with closing(_with_bars(work) if verbose else work) as steps:
        while True:
            try:
                next(steps)
            except StopIteration as done:
                return done.value


def _with_bars(work: Work[Result]) -> Work[Result]:
    from tqdm import tqdm

    bar, stage = None, None
    try:
        while True:
            progress = next(work)
            if bar is None or progress.stage != stage:
                if bar is not None:
                    bar.close()
                stage = progress.stage
                bar = tqdm(total=100, desc=stage, bar_format="{desc:>9} {bar} {n:3d}% {elapsed}")
            bar.update(round(100 * progress.fraction) - bar.n)
            yield progress
    except StopIteration as done:
        return done.value
    finally:
        work.close()
        if bar is not None:
            bar.close()

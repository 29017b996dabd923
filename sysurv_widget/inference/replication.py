"""Many repeats of a search or a scan, in fixed batches, on whatever joblib is set to use."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from numbers import Integral
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from joblib import Parallel, delayed
from joblib.parallel import LokyBackend, MultiprocessingBackend, get_active_backend

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.table import Table
from sysurv_widget.inference.study import Study
from sysurv_widget.search.request import Request

Batch = TypeVar("Batch")

# Progress and cancelling happen between batches, so a batch stays short.
_MOST_SEARCHES_AT_ONCE = 10
_BATCHES_PER_WAVE = 32
_STREAM = 7919  # Sets these draws apart from others made from the same seed, such as the holdout.


class Backend(NamedTuple):
    """joblib's active backend and number of jobs."""

    backend: Any
    n_jobs: int | None

    @property
    def is_default(self) -> bool:
        """Whether the user has not chosen one."""
        return self.n_jobs is None and isinstance(self.backend, LokyBackend)


def capture_backend() -> Backend:
    """What ``joblib.parallel_config`` says in this thread, to hand to another thread."""
    return Backend(*get_active_backend())


@dataclass(frozen=True, eq=False)
class Replication(Generic[Batch]):
    """``run`` makes the runs with the given numbers, ``batch_size`` of them at a time.

    It is an object that holds its data, and travels whole with every batch. Passed as bare arrays,
    the data would be scattered by Dask, and lost for good with the worker that held it.
    """

    run: Callable[[range], Batch]
    batch_size: int

    def short_batch(self, done: int, planned: int) -> range:
        """The next runs, for work that must soon give way."""
        return range(done, planned)[: self.batch_size]

    def stream(
        self, runs: range, n_jobs: int | None, backend: Backend
    ) -> Generator[Batch, None, None]:
        """Each batch's result, in order. Closing the generator abandons the rest."""
        if not runs:
            return
        size = self.batch_size
        tasks = (delayed(self.run)(runs[k : k + size]) for k in range(0, len(runs), size))
        parallel = partial(
            Parallel,
            n_jobs=n_jobs or backend.n_jobs or 1,
            backend=(chosen := _dependable(backend.backend)),
            batch_size=1,
        )
        if chosen.supports_return_generator:
            yield from _as_they_come(parallel(return_as="generator")(tasks))
        else:
            yield from _in_waves(parallel(), tasks)


def streams_of(seed: int, runs: range) -> Iterator[np.random.Generator]:
    """Each run's own random stream, which depends only on its number."""
    return (np.random.default_rng([seed, _STREAM, run]) for run in runs)


def search_draws(seed: int, runs: range) -> tuple[list[np.random.Generator], list[int]]:
    """Each run's stream, and the seed of its forest."""
    streams = list(streams_of(seed, runs))
    return streams, [int(stream.integers(2**31)) for stream in streams]


def search_batch_size(table: Table, request: Request) -> int:
    from sysurv_widget.search.replicates import batch_size

    return min(_MOST_SEARCHES_AT_ONCE, batch_size(table, request))


def _as_they_come(results: Generator[Batch, None, None]) -> Generator[Batch, None, None]:
    try:
        for result in results:  # noqa: UP028, as "yield from" would close it first
            yield result
    finally:
        # Closing joblib's generator early warns of wasted work. An exception aborts quietly.
        with suppress(_Abandoned):
            results.throw(_Abandoned())


def _in_waves(parallel: Parallel, tasks: Iterator[Any]) -> Generator[Any, None, None]:
    """For a backend that returns nothing until all is done."""
    with parallel:
        while wave := list(islice(tasks, _BATCHES_PER_WAVE)):
            yield from parallel(wave)


class _Abandoned(Exception):
    pass


def require_subgroups(study: Study, check: str) -> None:
    """Refuse a check that has no data or no subgroup to work on."""
    study.require_data()
    if not study.subgroups:
        raise SysurvError(f"{check} needs a subgroup, and the model has none. Find one first.")


def checked_options(
    study: Study, name: str, n_runs: int, n_jobs: int | None, random_state: int | None
) -> tuple[int | None, int]:
    """The number of jobs and the seed, the model's own unless given."""
    if not _is_whole(n_runs) or n_runs < 1:
        raise SysurvError(f"{name} must be a whole number of at least 1, not {n_runs!r}.")
    if n_jobs is not None and (not _is_whole(n_jobs) or n_jobs == 0):
        raise SysurvError(f"n_jobs must be a number of workers, or -1 for all, not {n_jobs!r}.")
    if random_state is not None and (not _is_whole(random_state) or random_state < 0):
        raise SysurvError(f"random_state must be a whole number from 0 up, not {random_state!r}.")
    seed = study.engine.seed if random_state is None else random_state
    return n_jobs or study.parameters["n_jobs"], int(seed)


def with_progress(
    steps: Iterable[Batch], done: Callable[[Batch], int], total: int, label: str, show: bool
) -> Batch:
    """Run through the steps under a progress bar, and return the last."""
    if not show:
        return deque(steps, maxlen=1)[0]
    from tqdm import tqdm

    with tqdm(total=total, desc=label) as bar:
        for step in steps:
            bar.update(done(step) - bar.n)
    return step


def _is_whole(number: object) -> bool:
    return isinstance(number, Integral) and not isinstance(number, bool)


def _dependable(backend: Any) -> Any:
    """The same backend, or one like it that cannot hang."""
    if type(backend) is MultiprocessingBackend:
        # It forks, and a fork can inherit a lock that one of torch's threads holds.
        return LokyBackend(nesting_level=backend.nesting_level)
    return _reporting(backend) if type(backend).__name__ == "DaskDistributedBackend" else backend


def _reporting(backend: Any) -> Any:
    """A Dask backend that raises a failure of Dask's own.

    joblib (as of 1.6) hears of an exception in our code, but not of a task that Dask abandons,
    say for running worker after worker out of memory. It would wait for that task for ever.
    """
    kind = type(backend)
    method = "submit" if "submit" in vars(kind) else "apply_async"  # Its name before 1.6.

    def submit(self: Any, func: Any, callback: Callable[[Any], None]) -> Future[Any]:
        def report(done: Future[Any]) -> None:
            if (error := done.exception()) is not None:
                callback(error)

        future = getattr(kind, method)(self, func, callback)
        future.add_done_callback(report)
        return future

    twin: Any = object.__new__(type("Reporting", (kind,), {method: submit}))
    twin.__dict__ = backend.__dict__
    return twin

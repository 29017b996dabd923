"""joblib's Dask backend, made to report the tasks that the cluster gives up on."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from typing import Any


def reporting_failures(backend: Any) -> Any:
    """The same backend, except that a failure of Dask's own is raised.

    joblib (as of 1.6) hears of an exception in our code, but not of a task that Dask abandons,
    say for running worker after worker out of memory. It would wait for that task for ever.
    """
    kind: Any = type(backend)
    if kind.__name__ != "DaskDistributedBackend":
        return backend

    class Reporting(kind):
        def submit(self, func: Any, callback: Callable[[Any], None]) -> Future[Any]:
            def report(done: Future[Any]) -> None:
                if (error := done.exception()) is not None:
                    callback(error)

            future = super().submit(func, callback)
            future.add_done_callback(report)
            return future

    twin = object.__new__(Reporting)
    twin.__dict__ = backend.__dict__
    return twin

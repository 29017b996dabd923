"""Compilation of the numeric kernels, and the threads that run them."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

import numba

Item = TypeVar("Item")
Result = TypeVar("Result")


def kernel(function: Callable[..., Any]) -> Any:
    """Compile on first call. Serial and without the GIL: ``parallel=True`` is not thread-safe."""
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:  # Nowhere to write the cache.
        return numba.njit(**options)(function)


def map_in_threads(
    work: Callable[[Item], Result], items: Sequence[Item], n_threads: int
) -> Generator[Result, None, None]:
    """Results in order. Little is started ahead, so that closing this stops the work soon."""
    if n_threads == 1:
        yield from map(work, items)
        return
    with ThreadPoolExecutor(n_threads, thread_name_prefix="sysurv-kernel") as pool:
        running: deque[Future[Result]] = deque()
        for item in items:
            running.append(pool.submit(work, item))
            if len(running) > n_threads:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


def is_compiled(function: Any) -> bool:
    """Under ``NUMBA_DISABLE_JIT=1`` a kernel is a plain function, with nothing to wait for."""
    return bool(getattr(function, "signatures", True))

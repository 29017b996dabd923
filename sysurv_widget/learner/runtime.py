"""The settings of torch under which a search is repeatable, whatever its caller has set."""

from __future__ import annotations

import sys
import threading
from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import TypeVar

import torch

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.progress import BackgroundThread

Step = TypeVar("Step")
Result = TypeVar("Result")

_LOCK = threading.Lock()
# The user's thread count, once for each of our threads that is training now. A thread that
# starts meanwhile inherits our 1, so it must restore the count that the first one saw.
_saved_counts: list[int] = []


@contextmanager
def repeatable_torch() -> Iterator[None]:
    """Autograd on, full precision, one thread and no denormals."""
    was_flushing = _flushes_denormals()
    torch.set_flush_denormal(True)
    try:
        with (
            _one_thread(),
            without_autocast("cpu", "cuda"),
            torch.inference_mode(False),
            torch.enable_grad(),
        ):
            yield
    finally:
        torch.set_flush_denormal(was_flushing)


@contextmanager
def without_autocast(*device_types: str) -> Iterator[None]:
    """A product of odds overflows in half precision."""
    with ExitStack() as stack:
        for each in device_types:
            if torch.amp.is_autocast_available(each) and torch.is_autocast_enabled(each):
                stack.enter_context(torch.autocast(each, enabled=False))
        yield


@contextmanager
def _one_thread() -> Iterator[None]:
    """Sums depend on how they are shared out among threads."""
    own = isinstance(threading.current_thread(), BackgroundThread)
    with _LOCK:
        count = torch.get_num_threads()
        _saved_counts.append(_saved_counts[0] if _saved_counts else count)
        if not own:
            torch.set_num_threads(1)
        elif count > 1:
            _keep_to_one_thread(_saved_counts[0])
    try:
        yield
    finally:
        with _LOCK:
            count = _saved_counts.pop()
            if not own:
                torch.set_num_threads(count)


def _keep_to_one_thread(users_count: int) -> None:
    """For good, and for this thread alone.

    torch sets the caller's count, and also the one that any thread gets when it first uses torch,
    as the user's may do during a search. So another thread sets that one back at once.
    """
    torch.set_num_threads(1)
    other = threading.Thread(target=torch.set_num_threads, args=[users_count])
    other.start()
    other.join()


def repeatably(steps: Generator[Step, None, Result]) -> Generator[Step, None, Result]:
    """Run each step of a generator under `repeatable_torch`, and none of its caller's code."""
    with closing(steps):
        while True:
            try:
                with repeatable_torch():
                    step = next(steps)
            except StopIteration as done:
                return done.value
            yield step


def check_device(device: str, dtype: torch.dtype) -> None:
    try:
        # Some devices take a tensor that they cannot give back.
        torch.zeros(1, dtype=dtype, device=device).item()
    except (RuntimeError, AssertionError, TypeError, ImportError) as error:
        cause = str(error).partition("\n")[0].rstrip(".")
        raise SysurvError(
            f"torch cannot train on device={device!r}: {cause}. Use device='cpu'."
        ) from error


def _flushes_denormals() -> bool:
    """torch has no getter. The setting is the processor's, so Python's own floats show it."""
    return sys.float_info.min / 2 == 0

"""Torch settings under which training gives the same numbers wherever it runs."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import torch

_LOCK = threading.Lock()
# The user's thread count, once for each of our threads that is training now. A thread that
# starts meanwhile inherits our 1, so it must restore the count that the first one saw.
_saved_counts: list[int] = []


@contextmanager
def repeatable_torch() -> Iterator[None]:
    """One thread, since sums depend on how they are shared out, and no slow denormal numbers."""
    with _LOCK:
        count = torch.get_num_threads()
        _saved_counts.append(_saved_counts[0] if _saved_counts else count)
        torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    try:
        with torch.inference_mode():
            yield
    finally:
        torch.set_flush_denormal(False)
        with _LOCK:
            torch.set_num_threads(_saved_counts.pop())

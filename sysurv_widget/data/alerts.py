"""One warning per call, given from the user's own line."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from sysurv_widget.data.phrases import some
from sysurv_widget.errors import DataWarning

_CALLERS = ("sysurv_widget.", "sklearn.", "contextlib")
_NEW_DATA = "Check how the data was read"
_gathered: ContextVar[list[str] | None] = ContextVar("gathered", default=None)


def warn_of(alerts: list[str], heading: str = _NEW_DATA) -> None:
    """Give these sentences as one warning, if there are any."""
    if (gathered := _gathered.get()) is not None:
        gathered += alerts
    elif alerts:
        level, caller = 1, inspect.currentframe()
        while caller and caller.f_globals.get("__name__", "").startswith(_CALLERS):
            level, caller = level + 1, caller.f_back
        message = f"{heading}:\n- " + some(dict.fromkeys(alerts), 20, "\n- ")
        warnings.warn(message, DataWarning, stacklevel=level)


@contextmanager
def one_warning() -> Iterator[None]:
    """Join all that ``warn_of`` is told inside the block."""
    alerts: list[str] = []
    token = _gathered.set(alerts)
    try:
        yield
    finally:
        _gathered.reset(token)
    warn_of(alerts)

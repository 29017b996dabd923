"""The package's errors and warnings. Every message names a cause and a fix."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from sysurv_widget.core.phrases import some


class SysurvError(ValueError):
    """Bad input of any kind. The message names the cause and the fix.

    Examples
    --------
    >>> from sysurv_widget import Rule, SysurvError
    >>> try:
    ...     Rule.parse("age >=")
    ... except SysurvError:
    ...     print("That is not a rule.")
    That is not a rule.
    """


class DataError(SysurvError):
    """A table that cannot be read, or could be read in more than one way."""


class RuleError(SysurvError):
    """Rule text that does not parse, or a rule that does not fit the data."""


class ModelFileError(SysurvError):
    """A saved model that is damaged, too new, or given other data than its own."""


class DataWarning(UserWarning):
    """Something in the data was inferred, left out or set aside.

    The same notes are kept in ``model.data_``, so nothing is lost by silencing the warning.

    Examples
    --------
    >>> import warnings
    >>> from sysurv_widget import DataWarning
    >>> warnings.simplefilter("ignore", DataWarning)
    """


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

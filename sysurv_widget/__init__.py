"""Find groups of subjects who survive unusually long or short, each described by a rule.

Only the names in ``__all__`` are public. They load on first use, so importing is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sysurv_widget.core import __version__ as __version__
from sysurv_widget.core.errors import DataWarning, SysurvError

if TYPE_CHECKING:
    from sysurv_widget import datasets
    from sysurv_widget.estimator import Sysurv
    from sysurv_widget.reading.files.read_table import read_table
    from sysurv_widget.rules.rule import Rule
    from sysurv_widget.widget.entry import explore
    from sysurv_widget.widget.playground import playground

__all__ = [
    "DataWarning",
    "Rule",
    "Sysurv",
    "SysurvError",
    "datasets",
    "explore",
    "playground",
    "read_table",
]

_HOMES = {
    "Rule": "rules.rule",
    "Sysurv": "estimator",
    "explore": "widget.entry",
    "playground": "widget.playground",
    "read_table": "reading.files.read_table",
}


def __getattr__(name: str) -> Any:
    if name == "datasets":
        return import_module(f"{__name__}.datasets")
    if name in _HOMES:
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)


def load_ipython_extension(shell: Any) -> None:
    """Called by ``%load_ext sysurv_widget``: adds ``%sysurv``."""
    import_module(f"{__name__}.magic").register(shell)


def unload_ipython_extension(shell: Any) -> None:
    """Called by ``%unload_ext sysurv_widget``."""
    import_module(f"{__name__}.magic").unregister(shell)

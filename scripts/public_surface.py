"""The public objects, for the reference site and the check of their docstrings.

Functions and classes come from each public module's ``__all__``. ``docs/api.md`` is the list of
what is stable, and ``tests/docs`` holds the two together.
"""

from __future__ import annotations

import inspect
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

MODULES = ("sysurv_widget", "sysurv_widget.learner", "sysurv_widget.datasets")
# What scikit-learn and torch document themselves.
_INHERITED_HOOKS = {"set_fit_request", "set_output", "extra_repr"}


def importable() -> Iterator[tuple[str, Any]]:
    """Each public function and class, under the name by which it is imported."""
    for module in map(import_module, MODULES):
        for name in module.__all__:
            if not inspect.ismodule(thing := getattr(module, name)):
                yield f"{module.__name__}.{name}", thing


def methods_of(thing: Any, stable: set[str]) -> list[str]:
    """The methods that a class defines itself and that are among the ``stable`` names."""
    if not inspect.isclass(thing):
        return []
    own = (name for name in vars(thing) if name in stable - _INHERITED_HOOKS and name[0] != "_")
    return [name for name in own if inspect.isroutine(getattr(thing, name))]


def properties_of(thing: type, stable: set[str]) -> list[str]:
    """Its properties that are among the ``stable`` names."""
    return [
        name for name, each in vars(thing).items() if name in stable and isinstance(each, property)
    ]


def returned() -> Iterator[tuple[str, Any]]:
    """The classes of returned objects. Their members are stable, and their homes are not."""
    for path in (
        "search.subgroup.Subgroup",
        "reading.info.DataInfo",
        "inference.permutation_result.PermutationResult",
        "inference.refits.StabilityResult",
        "present.explain.Explanation",
        "inference.remaining.Remaining",
        "risk_groups.RiskGroups",
        "risk_groups.RiskValidation",
        "synthetic.Planted",
        "widget.explorer.Explorer",
    ):
        module, _, name = f"sysurv_widget.{path}".rpartition(".")
        yield f"{module}.{name}", getattr(import_module(module), name)


def stable_names() -> set[str]:
    """Every word that ``docs/api.md`` sets as code."""
    page = (Path(__file__).parents[1] / "docs" / "api.md").read_text(encoding="utf-8")
    prose = re.sub(r"^```.*?^```$", "", page, flags=re.MULTILINE | re.DOTALL)
    return set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", prose))))

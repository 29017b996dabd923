"""A user's own objective, which a file can name but cannot hold."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NoReturn

from sysurv_widget.core.errors import DataWarning, ModelFileError, SysurvError
from sysurv_widget.core.phrases import listed
from sysurv_widget.export.saved.schema import simple
from sysurv_widget.inference.study import Study
from sysurv_widget.search.request import Request


@dataclass(frozen=True, repr=False)
class AbsentObjective:
    """Stands in for the function of this name, so that no search runs on another score."""

    name: str

    @property
    def __name__(self) -> str:
        return self.name

    def __call__(self, *_: Any) -> NoReturn:
        raise ModelFileError(
            f"This model's objective was your function {self.name}, which a file cannot hold. "
            "Give it again, as in Sysurv.load(path, data, objective=...)."
        )

    def __repr__(self) -> str:
        return self.name


def _name_of(function: Callable[..., Any]) -> str:
    return getattr(function, "__name__", type(function).__name__)


OBJECTIVE = simple(
    lambda saved: AbsentObjective(saved["function"]) if isinstance(saved, dict) else str(saved),
    lambda objective: {"function": _name_of(objective)} if callable(objective) else objective,
)


def absent_objectives(study: Study) -> list[AbsentObjective]:
    """Those of the model, of its subgroups and of every search that was tried."""
    requests = [group.request for group in study.subgroups]
    requests += [attempt.request for attempt in study.record.attempts]
    used = [study.parameters["objective"], *(r.settings.objective for r in requests if r)]
    return list(dict.fromkeys(each for each in used if isinstance(each, AbsentObjective)))


def restore_objectives(study: Study, given: Any) -> None:
    """Put one function, or several by their names, in the place of those that the file names."""
    functions = _by_name([each.name for each in absent_objectives(study)], given)

    def function_for(objective: Any) -> Any:
        absent = isinstance(objective, AbsentObjective)
        return functions.get(objective.name, objective) if absent else objective

    def restored(request: Request) -> Request:
        objective = function_for(request.settings.objective)
        return replace(request, settings=replace(request.settings, objective=objective))

    study.parameters["objective"] = function_for(study.parameters["objective"])
    study.subgroups = [
        replace(g, request=g.request and restored(g.request)) for g in study.subgroups
    ]
    study.record.attempts = tuple(
        replace(a, request=a.request and restored(a.request)) for a in study.record.attempts
    )


def _by_name(names: list[str], given: Any) -> Mapping[str, Callable[..., Any]]:
    if not names:
        raise SysurvError("This model used a built-in objective. Leave out objective.")
    if (
        isinstance(given, Mapping)
        and set(given) == set(names)
        and all(map(callable, given.values()))
    ):
        return given
    if len(names) > 1 or not callable(given):
        example = "f" if len(names) == 1 else f"{{{', '.join(f'{n!r}: ...' for n in names)}}}"
        raise SysurvError(
            f"This model used the function {listed(names)}. Give objective={example}."
        )
    if _name_of(given) != names[0]:
        warnings.warn(
            f"This model was fitted with the objective {names[0]}, not {_name_of(given)}. If they "
            "differ, new rounds and permutation tests will not be comparable with the saved ones.",
            DataWarning,
            stacklevel=5,
        )
    return {names[0]: given}

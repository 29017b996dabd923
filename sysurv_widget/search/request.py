"""The estimator's parameters: what each may be, and how they make the request for a round."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from difflib import get_close_matches
from numbers import Integral, Real
from typing import Any

import numpy as np

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.learner.settings import Settings
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.constraints import (
    CONSTRAINT_NAMES,
    Constraints,
    are_names,
    are_signs,
    are_steps,
    as_names,
    as_pairs,
)

# Saved subgroups of an earlier search cannot be found again, and may be scored on another scale.
SEARCH_VERSION = 3


@dataclass(frozen=True)
class Request:
    """One round, told fully enough to run it again on any table with the same features."""

    settings: Settings
    away_from: tuple[Rule, ...] = ()
    within: Rule = field(default_factory=Rule)
    exclude: tuple[str, ...] = ()
    start: Rule | None = None
    beyond: tuple[str, ...] = ()  # Features whose effect is known, and the steps that model it.
    steps: tuple[Rule, ...] = ()
    search_version: int = SEARCH_VERSION
    barred: tuple[str, ...] = ()  # Of the excluded features, those that the forest lacks too.

    @property
    def given(self) -> tuple[Rule, ...]:
        """The groups whose effects the round takes as known."""
        return self.comparison.given

    @property
    def comparison(self) -> Comparison:
        """The one that its subgroup is in. The paper's diversity term takes nothing as known."""
        diversity = self.settings.diversity
        apart, earlier = (self.away_from * (diversity == each) for each in ("distinct", "adjust"))
        return Comparison(self.within, apart, earlier, self.beyond, self.steps)

    @property
    def constraints(self) -> Constraints:
        """A feature is not required if it has been barred, or is in the rule through ``within``."""
        return Constraints.of(self.settings, waived=(*self.barred, *self.within.features))

    @property
    def null(self) -> Request:
        """The search to run on shuffled outcomes, in which the paper's diversity term is idle."""
        away_from = () if self.settings.diversity == "paper" else self.away_from
        return replace(self, away_from=away_from, search_version=SEARCH_VERSION)


DEFAULTS: dict[str, Any] = {
    **{"n_subgroups": 3, "gamma": "auto", "direction": "auto", "temperature": 0.2, "epochs": 120},
    **{"learning_rate": 0.1, "min_size": "auto", "min_events": "auto", "max_conditions": 4},
    **{"refine": True, "prune": 0.95, "diversity": "adjust", "objective": "evidence"},
    **{"scaling": "rank", "out_of_bag": True, "n_trees": 100, "population_model": None},
    **{"holdout": None, "n_jobs": None, "device": "cpu", "random_state": None, "verbose": False},
    **dict.fromkeys(CONSTRAINT_NAMES),
}
PAPER = {
    "gamma": 0.1,
    "direction": "any",
    "epochs": 1000,
    "learning_rate": 0.01,
    "min_size": 0,
    "min_events": 0,
    "max_conditions": None,
    "refine": False,
    "prune": None,
    "diversity": "paper",
    "objective": "exceptionality",
    "scaling": "standard",
    "out_of_bag": False,
}


def _number(value: Any, low: float, high: float = math.inf) -> bool:
    real = isinstance(value, Real) and not isinstance(value, bool)
    return real and math.isfinite(value) and low <= value <= high


def _count(value: Any, low: float, high: float = math.inf) -> bool:
    return isinstance(value, Integral) and _number(value, low, high)


def _share(value: Any) -> bool:
    return _number(value, 0, 1) and 0 < value < 1


def _word(value: Any, *words: str) -> bool:
    return isinstance(value, str) and value in words


def _switch(value: Any) -> bool:
    return isinstance(value, bool | np.bool_)


_CONSTRAINTS: dict[str, tuple[str, Callable[[Any], bool]]] = {
    "n_subgroups": ("a whole number from 0", lambda v: _count(v, 0)),
    "gamma": ("'auto' or a number from 0 to 1", lambda v: _word(v, "auto") or _number(v, 0, 1)),
    "direction": (
        "'auto', 'worse', 'better' or 'any'",
        lambda v: _word(v, "auto", "worse", "better", "any"),
    ),
    "temperature": ("a number from 0.05 to 10", lambda v: _number(v, 0.05, 10)),
    "epochs": ("a whole number from 1", lambda v: _count(v, 1)),
    "learning_rate": ("a number over 0 and up to 10", lambda v: _number(v, 0, 10) and v > 0),
    "min_size": (
        "'auto', a whole number of subjects, or a share between 0 and 1",
        lambda v: _word(v, "auto") or _count(v, 0) or _share(v),
    ),
    "min_events": ("'auto' or a whole number from 0", lambda v: _word(v, "auto") or _count(v, 0)),
    "max_conditions": ("None or a whole number from 1", lambda v: v is None or _count(v, 1)),
    "refine": ("True or False", _switch),
    "prune": (
        "True, False, None or a Jaccard similarity over 0 and up to 1",
        lambda v: v is None or _switch(v) or (_number(v, 0, 1) and v > 0),
    ),
    "diversity": (
        "'adjust', 'distinct' or 'paper'",
        lambda v: _word(v, "adjust", "distinct", "paper"),
    ),
    "objective": (
        "'evidence', 'exceptionality' or a function of membership and exceptionality",
        lambda v: _word(v, "evidence", "exceptionality") or callable(v),
    ),
    "scaling": ("'rank' or 'standard'", lambda v: _word(v, "rank", "standard")),
    "require": ("None, or a feature's name or a list of them", are_names),
    "monotonic": ("None or a dict from a feature's name to 1 or -1", are_signs),
    "round_to": (
        "None or a dict from a feature's name to a number over 0, or for dates to 'month', "
        "'quarter' or 'year'",
        are_steps,
    ),
    "out_of_bag": ("True or False", _switch),
    "n_trees": ("a whole number from 1", lambda v: _count(v, 1)),
    "population_model": (
        "None or a scikit-survival estimator with predict_survival_function",
        lambda v: (
            v is None or (hasattr(v, "predict_survival_function") and not isinstance(v, type))
        ),
    ),
    "holdout": ("None or a share between 0 and 1", lambda v: v is None or _share(v)),
    "n_jobs": (
        "None or a whole number other than 0",
        lambda v: v is None or (_count(v, -math.inf) and v != 0),
    ),
    "device": (
        "a torch device such as 'cpu' or 'cuda'",
        lambda v: isinstance(v, str) or type(v).__name__ == "device",
    ),
    "random_state": (
        "None, a whole number from 0 to 2**32 - 1, or a NumPy generator",
        lambda v: (
            v is None
            or _count(v, 0, 2**32 - 1)
            or isinstance(v, np.random.RandomState | np.random.Generator)
        ),
    ),
    "verbose": ("True or False", lambda v: _switch(v) or _count(v, 0)),
}
_PAPER_JACCARD = 0.95


def check_parameters(parameters: Mapping[str, Any]) -> None:
    for name, value in parameters.items():
        wanted, accepts = _CONSTRAINTS[name]
        if not accepts(value):
            raise SysurvError(f"{name} must be {wanted}, not {value!r}.")


def round_settings(parameters: Mapping[str, Any], overrides: Mapping[str, Any]) -> Settings:
    """One round's settings, as plain Python values."""
    names = [field.name for field in fields(Settings)]
    for name in overrides:
        if name not in names:
            nearest = get_close_matches(name, names) or names
            raise SysurvError(
                f"{name!r} cannot be set for one round. These can: {', '.join(nearest)}."
            )
    values = {name: overrides.get(name, parameters[name]) for name in names}
    check_parameters(values)
    values = {k: v.item() if isinstance(v, np.generic) else v for k, v in values.items()}
    if _switch(values["prune"]):
        values["prune"] = _PAPER_JACCARD if values["prune"] else None
    values["require"] = as_names(values["require"])
    values |= {name: as_pairs(values[name]) for name in ("monotonic", "round_to")}
    settings = Settings(**values)
    # Sysurv.paper(objective=f) brings the paper's gamma along, though nobody asked for it.
    unasked = ("auto",) if "gamma" in overrides else ("auto", PAPER["gamma"])
    if settings.is_custom and settings.gamma not in unasked:
        raise SysurvError(
            f"An objective of your own cannot take gamma={settings.gamma}: it alone decides the "
            "size. Leave gamma out, and multiply your score by membership.sum(dim=-1) ** gamma."
        )
    return replace(settings, gamma="auto") if settings.is_custom else settings


def as_parameters(settings: Settings) -> dict[str, Any]:
    """The settings as a user would write them."""
    constraints = list(settings.require), dict(settings.monotonic), dict(settings.round_to)
    return vars(settings) | {
        k: v or None for k, v in zip(CONSTRAINT_NAMES, constraints, strict=True)
    }


def resolve_seed(random_state: Any) -> int:
    if isinstance(random_state, Integral):
        return int(random_state)
    if isinstance(random_state, np.random.RandomState):
        return int(random_state.randint(2**31 - 1))
    return int(np.random.default_rng(random_state).integers(2**31 - 1))


def check_design(outcome: Outcome, objective: Any, population_model: Any) -> None:
    """Refuse what would silently ignore a part of the study's design."""
    has = {
        "adjust_for=": outcome.covariates if outcome.stratum is None else outcome.stratum,
        "cluster=": outcome.cluster,
        "competing=": outcome.competing,
        "entry=": outcome.entry,
        "treatment=": outcome.arm,
        "weights=": outcome.weight,
    }
    design = [name for name, part in has.items() if part is not None]
    if objective != "evidence" and (unmet := [name for name in design if name != "entry="]):
        who = "An objective of your own"
        if objective == "exceptionality":
            who = "Sysurv.paper(), or objective='exceptionality',"
        raise SysurvError(
            f"{who} cannot take {' or '.join(unmet)}: it compares individual curves alone. "
            "Use objective='evidence', the default."
        )
    if population_model is not None and design:
        raise SysurvError(
            f"A population_model cannot take {' or '.join(design)}: it is fitted to times "
            "and events alone. Leave it out to use the forest."
        )

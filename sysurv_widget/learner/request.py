"""What one round of search is asked to do."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

from sysurv_widget.learner.rule import Rule

Direction = Literal["worse", "better", "any"]

# The evidence for a tiny group is also evidence for everybody else, who are no subgroup.
LARGEST_SHARE = 0.85


@dataclass(frozen=True)
class Settings:
    """The estimator's parameters that may change from one round to the next."""

    gamma: float | Literal["auto"]
    direction: Direction | Literal["auto"]
    temperature: float
    epochs: int
    learning_rate: float
    min_size: int | float | Literal["auto"]
    min_events: int | Literal["auto"]
    max_conditions: int | None
    refine: bool
    prune: float | None
    diversity: Literal["distinct", "paper"]
    objective: Literal["evidence", "exceptionality"]
    scaling: Literal["rank", "standard"]


@dataclass(frozen=True)
class Request:
    """One round, told fully enough to run it again on any table with the same features."""

    settings: Settings
    away_from: tuple[Rule, ...] = ()
    within: Rule = field(default_factory=Rule)
    exclude: tuple[str, ...] = ()
    start: Rule | None = None


@dataclass(frozen=True)
class Engine:
    """The estimator's parameters that hold for all rounds: where the curves come from."""

    n_trees: int
    out_of_bag: bool
    population_model: Any
    device: str
    seed: int

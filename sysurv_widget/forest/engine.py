"""Where a model's individual curves come from."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Engine:
    """The estimator's parameters that hold for all rounds: where the curves come from."""

    n_trees: int
    out_of_bag: bool
    population_model: Any
    device: str
    seed: int

    @classmethod
    def of(cls, parameters: dict[str, Any], seed: int) -> Engine:
        forest = int(parameters["n_trees"]), bool(parameters["out_of_bag"])
        return cls(*forest, parameters["population_model"], str(parameters["device"]), seed)

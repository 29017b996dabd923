"""What one round of training is asked to do. This module does not load torch."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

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
    diversity: Literal["adjust", "distinct", "paper"]
    objective: str | Callable[..., Any]
    scaling: Literal["rank", "standard"]
    require: tuple[str, ...] = ()
    monotonic: tuple[tuple[str, int], ...] = ()  # A dict's items, so that settings can be hashed.
    round_to: tuple[tuple[str, float | str], ...] = ()

    @property
    def by_evidence(self) -> bool:
        """Whether the default recipe trains the rules. Any other objective uses the paper's."""
        return self.objective == "evidence"

    @property
    def is_custom(self) -> bool:
        """Whether the objective is, or before saving was, a user's own function."""
        return callable(self.objective)


class Restart(NamedTuple):
    """One of the rules that train side by side. If ``crossing``, ``direction`` is the early one."""

    direction: Direction
    gamma: float | None
    # Everyone, the forest's best "node", the best "pair" of cuts, the "scan"'s best, or "given".
    start: str = "open"
    crossing: bool = False

    @property
    def sign(self) -> int:
        """1 for shorter survival, -1 for longer, and 0 for either."""
        return {"worse": 1, "better": -1, "any": 0}[self.direction]

    @property
    def reported_direction(self) -> Direction:
        return "any" if self.crossing else self.direction

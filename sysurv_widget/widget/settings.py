"""The learner's parameters in plain words."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, NamedTuple

from sysurv_widget.core.outcome import Outcome

DIRECTIONS = {
    "auto": "auto",
    "worse": "shorter survival",
    "better": "longer survival",
    "any": "unusual survival",
}
_SIZES = {
    "auto": "auto",
    "0": "smallest (0)",
    "0.1": "small (0.1)",
    "0.2": "medium (0.2)",
    "0.3": "large (0.3)",
    "0.5": "largest (0.5)",
}


def directions(outcome: Outcome) -> dict[str, str]:
    """The words for each direction under a study's design."""
    if outcome.arm is not None:
        return {"auto": "auto", "worse": "less benefit", "better": "more benefit"}
    if outcome.competing is not None:
        words = {"worse": "higher incidence", "better": "lower incidence"}
        return DIRECTIONS | words | {"any": "unusual incidence"}
    return DIRECTIONS


class Setting(NamedTuple):
    """A parameter that the toolbar offers: as a menu if it has ``options``, else folded away."""

    label: str
    hint: str
    options: dict[str, str] | None = None


SETTINGS = {
    "direction": Setting(
        "Direction",
        "direction: auto tries both; unusual counts any difference",
        DIRECTIONS,
    ),
    "gamma": Setting(
        "Size",
        "gamma (γ): how much a larger subgroup is preferred; auto tries several",  # noqa: RUF001
        _SIZES,
    ),
    "min_size": Setting("Fewest members", "min_size: a count, a share such as 0.05, or auto"),
    "min_events": Setting("Fewest events", "min_events: a count, or auto"),
    "max_conditions": Setting("Most conditions", "max_conditions: a count, or none"),
    "prune": Setting("Pruning", "prune: the least Jaccard similarity after a drop, or none"),
    "epochs": Setting("Epochs", "epochs: the number of gradient steps"),
    "temperature": Setting("Temperature", "temperature (τ): how blurred the bounds start out"),
    "learning_rate": Setting("Learning rate", "learning_rate: Adam's step size"),
    "refine": Setting("Refine", "refine: at the end, move thresholds to where they score best"),
}


def setting_text(value: Any) -> str:
    return "none" if value is None else str(value).removesuffix(".0")


def read_setting(typed: str | bool) -> Any:
    """The value that some text stands for. The model decides whether it is allowed."""
    if isinstance(typed, bool):
        return typed
    for number in (int, float):
        with suppress(ValueError):
            return number(typed)
    word = typed.strip().lower()
    return None if word == "none" else word

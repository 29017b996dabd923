"""A model's parameters as they were when it was fitted."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np

from sysurv_widget.errors import ModelFileError

if TYPE_CHECKING:
    from sysurv_widget.learner.estimator import Sysurv


@dataclass(frozen=True, repr=False)
class AbsentModel:
    """Stands in for a custom population model, which a file describes but cannot hold."""

    description: str

    def refuse(self, *_: Any) -> NoReturn:
        raise ModelFileError(
            f"This model's population_model was {self.description}, which a file cannot hold. "
            "Give it again, as in Sysurv.load(path, data, population_model=...)."
        )

    # Refitting must fail, not fall back on the forest.
    fit = predict_survival_function = __sklearn_clone__ = refuse

    def __repr__(self) -> str:
        return self.description


def fitted_parameters(model: Sysurv) -> dict[str, Any]:
    """The constructor's arguments, with the seed that was drawn, and plain Python numbers.

    Those that act once, at ``fit``, are given as they acted, whatever has been set since.
    """
    engine = dict(vars(model._engine))
    engine["random_state"] = engine.pop("seed")
    parameters = model.get_params(deep=False) | engine | {"holdout": model._record.holdout_share}
    return {
        name: value.item() if isinstance(value, np.generic) else value
        for name, value in parameters.items()
    }


def description(estimator: Any) -> str:
    """An estimator and its parameters, on one line."""
    return " ".join(repr(estimator).split())

"""The rule learner of Al Rahwanji, Xu, Walter and Vreeken (arXiv 2602.22179), in torch.

====================================  ===================================================
In the paper                          Here
====================================  ===================================================
The soft rule                         ``soft_rule.SoftRule``
The objective                         ``objectives.paper_objective``
Algorithm 1, LearnSubgroup            ``train.learn_subgroup``
Algorithm 2, MeasureExceptionality    ``exceptionality.measure_exceptionality``
Algorithm 3, PruneRule                ``prune.pruning_steps``
Algorithm 4, BuildDFD                 ``sysurv_widget.search.replicates.null_searches``
Algorithm 5, MakeSurvivalData         ``sysurv_widget.synthetic.make_survival_data``
Schedule and hyperparameters          ``recipes.PaperRecipe``
====================================  ===================================================

``recipes.DefaultRecipe`` trains the same rule in the same loop, on the score in ``default_score``.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sysurv_widget.learner.exceptionality import measure_exceptionality
    from sysurv_widget.learner.objectives import paper_objective
    from sysurv_widget.learner.prune import prune_rule
    from sysurv_widget.learner.soft_rule import SoftRule

__all__ = ["SoftRule", "measure_exceptionality", "paper_objective", "prune_rule"]

_MODULES = {
    "SoftRule": "soft_rule",
    "measure_exceptionality": "exceptionality",
    "paper_objective": "objectives",
    "prune_rule": "prune",
}


def __getattr__(name: str) -> Any:
    """Load torch on first use, since the settings in this package are needed long before it."""
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

"""Effects as the columns of a table, which has only those that its design calls for."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Sequence
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.inference import wording
from sysurv_widget.survival.effects import Effects
from sysurv_widget.survival.ratios import Estimate


class Figure(NamedTuple):
    """``read`` is a function of the effects, or a path in them if it is not ``name`` itself.

    A figure is shown if the design has all that it ``needs``. A ``minor`` one is left out where
    two sets of subjects stand side by side.
    """

    name: str
    kind: type = float
    read: Callable[[Effects], Any] | str = ""
    needs: tuple[str, ...] = ()
    minor: bool = False

    def columns(self, effects: Sequence[Effects]) -> dict[str, Any]:
        read = self.read if callable(self.read) else attrgetter(self.read or self.name)
        values = [read(each) for each in effects]
        if self.kind is not Estimate:
            return {self.name: np.array(values, dtype=self.kind)}
        return estimate_columns(self.name, values)


def estimate_columns(
    name: str, estimates: Sequence[Estimate | None], stem: str = ""
) -> dict[str, Floats]:
    """A column of values, and those of their bounds, which are named after ``stem`` if given."""
    names = name, f"{stem or name}_lower", f"{stem or name}_upper"
    values = np.array([each or Estimate() for each in estimates], dtype=float).reshape(-1, 3)
    return dict(zip(names, values.T, strict=True))


def _in_arms(name: str, kind: type, needs: tuple[str, ...] = ()) -> list[Figure]:
    """A figure of the treatment among the members, and among the rest."""

    def reader(side: str) -> Callable[[Effects], Any]:
        def read(effects: Effects) -> Any:
            arms = getattr(effects.treatment, side)
            return arms.hazard_ratio if (value := getattr(arms, name)) is None else value

        return read

    minor = name != "hazard_ratio"
    return [
        Figure(name, kind, reader("inside"), needs),
        Figure(f"rest_{name}", kind, reader("outside"), needs, minor),
    ]


_COUNTS = [
    Figure("size", int),
    Figure("effective_size", needs=("weights",)),
    Figure("clusters", int, needs=("cluster",)),
    Figure("events", int),
    Figure("competing_events", int, needs=("competing",)),
]
_BY_CAUSE = [
    Figure("cause_specific_hazard_ratio", Estimate, needs=("competing",)),
    Figure("competing_hazard_ratio", Estimate, needs=("competing",)),
]
# Where there is nothing to allow for, a ratio is the one without it.
_OF_SURVIVAL = [
    *_COUNTS,
    Figure("median"),
    Figure("rest_median", minor=True),
    Figure("hazard_ratio", Estimate),
    Figure(
        "adjusted_hazard_ratio",
        Estimate,
        lambda effects: effects.adjusted_hazard_ratio or effects.hazard_ratio,
        ("adjust_for",),
    ),
    Figure("given_hazard_ratio", Estimate, "contrast", ("given",)),
    *_BY_CAUSE,
    Figure("rmst_difference", Estimate),
    Figure("horizon"),
]
_PER_ARM = [
    _in_arms(f"{arm}_{count}", int)
    for arm in ("treated", "control")
    for count in ("size", "events")
]
_OF_TREATMENT = [
    *_COUNTS,
    *(inside for inside, _ in _PER_ARM),
    *(outside for _, outside in _PER_ARM),
    *_in_arms("hazard_ratio", Estimate),
    *_in_arms("unadjusted_hazard_ratio", Estimate, ("adjust_for",)),
    Figure("overall_hazard_ratio", Estimate, "treatment.overall", minor=True),
    Figure("interaction", Estimate, "treatment.interaction"),
    Figure("given_interaction", Estimate, "contrast", ("given",)),
    *_BY_CAUSE,
    *_in_arms("rmst_difference", Estimate),
    Figure("horizon"),
]


def figures_for(design: Collection[str]) -> list[Figure]:
    """``design`` has the names of the reading options, and "given" if a subgroup has any."""
    figures = _OF_TREATMENT if "treatment" in design else _OF_SURVIVAL
    return [figure for figure in figures if all(need in design for need in figure.needs)]


def gaps(effects: Effects) -> list[str]:
    """Words for the figures that are infinite or NaN, which outlast any reshaping of a table."""
    trial = effects.treatment
    missing = [f"median {wording.NOT_REACHED}"] if effects.median == math.inf and not trial else []
    estimates = {
        "HR": effects.headline,
        "RMST": (trial.inside if trial else effects).rmst_difference,
    }
    if trial:
        estimates["interaction"] = effects.contrast
    if names := [name for name, estimate in estimates.items() if math.isnan(estimate.value)]:
        missing.append(f"{' and '.join(names)} {wording.NOT_ESTIMABLE}")
    return missing

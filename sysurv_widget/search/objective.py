"""What a round maximises once rules are crisp, and which groups it may return."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.search import merit_kernels as kernels
from sysurv_widget.search.bins import Bins
from sysurv_widget.search.questions import AREA, EARLY_OBSERVED, FRESH, OBSERVED
from sysurv_widget.search.request import LARGEST_SHARE, Direction, Settings

_SIGNS = {"worse": 1.0, "better": -1.0, "any": 0.0}
_COST_MARGIN = 1.25


@dataclass(frozen=True, eq=False)
class Objective:
    """``parts`` is what each subject adds to a group's sums; ``costs`` is per feature."""

    direction: Direction
    parts: Floats
    costs: Floats
    terms: kernels.Terms

    def sums(self, members: Mask) -> Floats:
        return np.add.reduce(self.parts, axis=0, where=members[:, None])

    def merit(self, sums: Floats, cost: float) -> float:
        return float(kernels.merit(sums, cost, self.terms))

    def allows(self, members: Mask) -> bool:
        return self.merit(self.sums(members), 0.0) > -math.inf


def condition_costs(bins: Bins, n_features: int) -> Floats:
    """About the chi-square that chance gives a condition, and its second bound, per feature.

    The best of m noise statistics is near 2 log m. Neighbouring thresholds are much alike, so
    they count for far fewer than their number; each level of a category counts in full.
    """
    cuts = np.maximum(bins.counts - 1, 1)
    threshold = 2 * np.log(np.minimum(cuts, 3 + 2 * np.log(cuts)))
    condition = 2 + 2 * math.log(n_features) + np.where(bins.ordered, threshold, cuts - 1)
    return _COST_MARGIN * np.column_stack([condition, 1.5 * (2 + threshold)])


def make_objective(
    outcomes: Floats, area: Floats, costs: Floats, direction: Direction, settings: Settings
) -> Objective:
    parts = outcomes.copy()
    parts[:, AREA] = area
    totals = parts.sum(axis=0)
    terms = kernels.Terms(
        n=float(len(parts)),
        n_fresh=totals[FRESH],
        n_events=totals[OBSERVED],
        n_early_events=totals[EARLY_OBSERVED],
        mean_area=float(area.mean()),
        min_size=float(min_size(settings, len(parts))),
        max_size=len(parts) * (LARGEST_SHARE if settings.min_size else 1.0),
        min_events=float(min_events(settings, int(totals[OBSERVED]))),
        sign=_SIGNS[direction],
        may_cross=settings.direction in ("auto", "any"),
        by_evidence=settings.objective == "evidence",
        gamma=math.nan if settings.gamma == "auto" else float(settings.gamma),
        free_cost=float(np.median(costs[:, 0])),
    )
    return Objective(direction, parts, costs, terms)


def min_size(settings: Settings, n_subjects: int) -> int:
    """The fewest subjects allowed inside a subgroup, and outside it."""
    if settings.min_size == "auto":
        return max(min(10, n_subjects // 4), math.ceil(n_subjects / 200), 1)
    share_or_count = settings.min_size
    return math.ceil(share_or_count * n_subjects if share_or_count < 1 else share_or_count)


def min_events(settings: Settings, n_events: int) -> int:
    if settings.min_events == "auto":
        return max(min(10, n_events // 4), 1)
    return settings.min_events

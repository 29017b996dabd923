"""Which bounds each restart may not use, and which it must."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.learner.settings import Restart
from sysurv_widget.search.encoding import Bound, RankedLevels
from sysurv_widget.search.pair_start import coarse_cuts
from sysurv_widget.search.problem import Problem


def barred_bounds(problem: Problem) -> Mask:
    """Restarts by bounds. Where a condition is one side, its gate for missing values goes too."""
    encoding, signs = problem.encoding, problem.constraints.signs
    barred = np.zeros((len(problem.restarts), len(encoding.layout)), dtype=bool)
    if not (signs or encoding.has_ranked_levels):
        return barred

    def is_barred(bound: Bound, restart: Restart) -> bool:
        axis = bound.axis
        if isinstance(axis, RankedLevels):
            return axis.sign != restart.sign or not len(axis.listed)
        if axis.reads != "value" or (sign := signs.get(axis.feature.name)) is None:
            return False
        # Where hazards cross, the members are first on one side and then on the other.
        return restart.crossing or bound.side != sign * restart.sign

    for row, restart in zip(barred, problem.restarts, strict=True):
        row[:] = [is_barred(bound, restart) for bound in encoding.layout]
        if not encoding.paired:
            row[:] = np.isin(encoding.condition, encoding.condition[row])
    return barred


def least_cuts(problem: Problem, starts: Floats, barred: Mask) -> Floats:
    """Restarts by bounds: where one bound of each required feature must cut at the least.

    It is the bound that narrows the restart's ``starts`` best, and it must shut out about an eighth
    of the subjects, or a level. One that only just touched the data would be there in name alone.
    """
    encoding, least = problem.encoding, np.full(starts.shape, -np.inf)
    if not problem.constraints.required:
        return least
    bounds, cuts = coarse_cuts(encoding)
    objective, positions = problem.training_objective, encoding.positions
    for name in problem.constraints.required:
        own = np.isin(np.arange(len(positions)), encoding.bounds_on[name])
        for k, start in enumerate(starts):
            usable = np.flatnonzero(own[bounds] & ~barred[k, bounds])
            if not len(usable):
                continue  # The restart cannot have the feature, and so cannot win.
            others = ~(own | barred[k] | np.isnan(start))
            pool = ~(positions[others] < start[others, None]).any(axis=0)
            groups = pool & ~(positions[bounds[usable]] < cuts[usable, None])
            scores = objective.soft(objective.tensor(groups[:, None]))[:, k].nan_to_num(-np.inf)
            best = bounds[usable[int(scores.argmax())]]
            first = cuts[bounds == best].min()
            least[k, best] = (first + np.max(positions[best][positions[best] < first])) / 2
    return least

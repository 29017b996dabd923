"""Where to cut the total points, so that the groups keep as much concordance as they can."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import counted
from sysurv_widget.survival.cox import expected_events
from sysurv_widget.survival.sampling import weights_of

SMALLEST_SHARE, FEWEST_SUBJECTS = 0.05, 10


class Cuts(NamedTuple):
    """The lowest total of each group but the first, and why there are no more groups, if asked."""

    at: tuple[int, ...]
    shortfall: str


def best_cuts(totals: Ints, per_point: float, outcome: Outcome, n_groups: int) -> Cuts:
    """The most groups, up to ``n_groups``, that are large enough and whose observed risk rises.

    Of those partitions it is the one with the highest concordance probability (Gönen and Heller
    2005), which the points imply. The observed C-index would fit the cuts to noise.
    """
    values, level = np.unique(totals, return_inverse=True)
    weights = weights_of(outcome)
    mass = np.bincount(level, weights)
    # Two subjects in one group tie. Apart, they would be ranked rightly this much more often.
    lost = np.outer(mass, mass) * np.abs(np.tanh(per_point * (values[:, None] - values) / 2))
    square = np.pad(lost.cumsum(axis=0).cumsum(axis=1), (1, 0))
    cost = np.diag(square) + np.diag(square)[:, None] - 2 * square

    large = _run_sums(np.bincount(level)) >= FEWEST_SUBJECTS
    large &= _run_sums(mass) >= SMALLEST_SHARE * mass.sum() - 1e-9
    observed = _run_sums(np.bincount(level, weights * outcome.event))
    expected = _run_sums(np.bincount(level, weights * expected_events(outcome).total))
    starts = _partition(cost, large, observed / np.maximum(expected, 1e-9), n_groups)

    cuts, n_found = tuple(values[starts].tolist()), len(starts) + 1
    if n_found == n_groups:
        return Cuts(cuts, "")
    if n_found == len(values):
        reason = f"the subjects have only {counted(n_found, 'different total')} of points"
    elif len(_partition(cost, large, np.indices(cost.shape)[0], n_groups)) == len(starts):
        reason = f"each needs {SMALLEST_SHARE:.0%} of the subjects, and at least {FEWEST_SUBJECTS}"
    else:
        reason = "with more, the observed risk would not rise from each group to the next"
    found = f"{'is' if n_found == 1 else 'are'} {counted(n_found, 'risk group')}"
    return Cuts(cuts, f"There {found}, not {n_groups}: {reason}. More subgroups may allow more.")


def _run_sums(values: Floats | Ints) -> Floats:
    """At [i, j], the sum of the values from i to just before j."""
    running = np.append(0.0, np.cumsum(values))
    return running - running[:, None]


def _partition(cost: Floats, allowed: Mask, risk: Floats | Ints, most: int) -> list[int]:
    """Where each run but the first starts, by dynamic programming. Runs are indexed as above."""
    cost, end = np.where(allowed, cost, np.inf), len(cost) - 1
    # The least cost of all up to a run, if that is the first, then the second, and so on.
    best = np.where(np.arange(end + 1)[:, None] == 0, cost, np.inf)
    earlier: list[Ints] = []
    starts: list[int] = []
    for _ in range(min(most, end) - 1):
        before, best = best, np.full_like(cost, np.inf)
        earlier.append(np.zeros(cost.shape, dtype=int))
        for i in range(1, end):
            ways = np.where(risk[:, i, None] < risk[i], before[:, i, None], np.inf)
            best[i], earlier[-1][i] = cost[i] + ways.min(axis=0), ways.argmin(axis=0)
        if np.isfinite(best[:, end]).any():
            path = [end, int(best[:, end].argmin())]
            for step in earlier[:0:-1]:
                path.append(int(step[path[-1], path[-2]]))
            starts = path[:0:-1]
    return starts

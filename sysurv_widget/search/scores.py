"""A group's chi-square against the rest, from sums of a few tallies over its members.

The same arithmetic scores a found rule, a dragged one, and every rule of a scan.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.forest.jit import kernel
from sysurv_widget.search.questions import Question

# The columns of the tallies. Observed and expected events are multiplied by the subjects' weights.
SIZE, OBSERVED, EXPECTED, EARLY_OBSERVED, EARLY_EXPECTED, SANDWICH, AS_COUNTS = range(7)
# What the same columns hold in a trial.
SCORE, VARIANCE, TREATED_EVENTS, CONTROL_EVENTS = range(1, 5)
N_TALLIES = 7

Sums = tuple[float, ...]  # Of each tally over a group.

_TINY = 1e-9


@dataclass(frozen=True, eq=False)
class Tallies:
    """``values`` is subjects by tallies. ``cluster`` has codes from 0, or none without clusters.

    ``correlation`` is that of the residuals in a cluster.
    """

    values: Floats
    total: Sums
    trial: bool
    cluster: Ints
    cluster_sizes: Floats
    correlation: float

    @classmethod
    def of(cls, question: Question) -> Tallies:
        values, compared = np.zeros((len(question.outcome), N_TALLIES)), question.compared
        values[:, SIZE], trial = 1, question.contrast == "interaction"
        if trial:
            values[:, [SCORE, VARIANCE]] = compared.T
            values[:, [TREATED_EVENTS, CONTROL_EVENTS]] = question.counted[1:3].T
        else:
            observed, expected = np.split(compared, 2)
            values[:, [OBSERVED, EARLY_OBSERVED]] = observed[:2].T
            values[:, [EXPECTED, EARLY_EXPECTED]] = expected[:2].T
        if len(question.weighting):
            values[:, [SANDWICH, AS_COUNTS]] = question.weighting.T
        labels = np.zeros(0) if question.outcome.cluster is None else question.outcome.cluster
        _, cluster, sizes = np.unique(labels, return_inverse=True, return_counts=True)
        total = tuple(values.sum(axis=0).tolist())
        return cls(values, total, trial, cluster, sizes.astype(float), question.clustering[0])

    def chi_square(self, members: Mask, *, crossing: bool = False) -> float:
        """Of these members against the rest."""
        inside = tuple((members @ self.values).tolist())
        plain = abs(signed_chi_square(inside, self.total, self.trial, crossing))
        if not (plain and len(self.cluster)):
            return plain
        rows, sizes = np.flatnonzero(members).astype(np.uint32), self.cluster_sizes
        return plain / clustering_effect(rows, self.cluster, sizes, self.correlation, sizes.copy())


@kernel
def signed_chi_square(inside: Sums, total: Sums, trial: bool, crossing: bool) -> float:
    """It is positive if the members do worse: early on, where hazards are ``crossing``."""
    if trial:
        own, others = inside[VARIANCE], total[VARIANCE] - inside[VARIANCE]
        if min(own, others) < _TINY:
            return 0.0
        z = inside[SCORE] * math.sqrt(1 / own + 1 / others)
    elif crossing:
        early = _signed_root(
            inside[EARLY_OBSERVED],
            inside[EARLY_EXPECTED],
            total[EARLY_OBSERVED],
            total[EARLY_EXPECTED],
        )
        late = _signed_root(
            inside[OBSERVED] - inside[EARLY_OBSERVED],
            inside[EXPECTED] - inside[EARLY_EXPECTED],
            total[OBSERVED] - total[EARLY_OBSERVED],
            total[EXPECTED] - total[EARLY_EXPECTED],
        )
        z = (early - late) / math.sqrt(2)
    else:
        z = _signed_root(inside[OBSERVED], inside[EXPECTED], total[OBSERVED], total[EXPECTED])
    return z * abs(z) / _weighting_effect(inside, total)


@kernel
def clustering_effect(
    members: Ints, cluster: Ints, sizes: Floats, correlation: float, inside: Floats
) -> float:
    """How many times clusters raise the variance of the contrast of these rows (Moulton, 1986).

    ``sizes`` are the clusters', and ``inside`` is room for their numbers of members.
    """
    share = len(members) / len(cluster)
    for k in range(len(sizes)):
        inside[k] = 0
    for row in members:
        inside[cluster[row]] += 1
    spread, with_members, with_others = 0.0, 0, 0
    for k in range(len(sizes)):
        spread += (inside[k] - share * sizes[k]) ** 2
        with_members += inside[k] > 0
        with_others += inside[k] < sizes[k]
    if min(with_members, with_others) < 2:
        return math.inf  # One cluster shows nothing of how clusters vary.
    return 1 + correlation * max(spread / (share * (1 - share) * len(cluster)) - 1, 0.0)


@kernel
def _signed_root(
    observed: float, expected: float, all_observed: float, all_expected: float
) -> float:
    """The root of the Poisson likelihood-ratio chi-square of a scan statistic (Kulldorff, 1997)."""
    if min(expected, all_expected - expected, all_observed) < _TINY:
        return 0.0
    expected *= all_observed / all_expected
    others, half = all_observed - observed, 0.0
    if observed > _TINY:
        half += observed * math.log(observed / expected)
    if others > _TINY:
        half += others * math.log(others / (all_observed - expected))
    return math.copysign(math.sqrt(max(2 * half, 0.0)), observed - expected)


@kernel
def _weighting_effect(inside: Sums, total: Sums) -> float:
    """As in training: a side is never credited with less than everybody's design effect."""
    if total[AS_COUNTS] <= 0:
        return 1.0
    overall, share = total[SANDWICH] / total[AS_COUNTS], inside[SIZE] / total[SIZE]
    own = inside[SANDWICH] / max(inside[AS_COUNTS], _TINY)
    others = (total[SANDWICH] - inside[SANDWICH]) / max(total[AS_COUNTS] - inside[AS_COUNTS], _TINY)
    return (1 - share) * max(own, overall) + share * max(others, overall)

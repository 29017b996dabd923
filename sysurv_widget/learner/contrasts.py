"""z-scores of a group against the rest, and the design effects that studentise them.

``sides`` holds on its last axis each statistic's sum inside the group, then its sum outside.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import threshold

from sysurv_widget.core.arrays import Floats
from sysurv_widget.learner.settings import Restart
from sysurv_widget.learner.statistics import ContrastName

TINY = 1e-9


class GroupComparison(ABC):
    """A comparison of the members with the rest."""

    @staticmethod
    @abstractmethod
    def z_scores(sides: Tensor) -> Tensor:
        """They are positive for "worse". The first is the overall one.

        If hazards may cross, the early and the late one follow, and any others after them compete
        with the overall one.
        """

    @staticmethod
    @abstractmethod
    def least_counts(restarts: Sequence[Restart]) -> Floats:
        """Restarts by counts by sides: what is needed, in multiples of ``min_events``."""

    @staticmethod
    @abstractmethod
    def in_events(sums: Floats) -> tuple[Floats, Floats]:
        """From the statistics' sums, a row each: the excess of events, and the expected number."""

    @staticmethod
    def balanced(totals: Floats) -> Floats:
        """Everybody's sums as the model has them, which a sample of subjects only comes near."""
        return totals


class LogRankComparison(GroupComparison):
    """Observed against expected events. It counts the one, then the other."""

    @staticmethod
    def z_scores(sides: Tensor) -> Tensor:
        """The log-rank comparison as a power divergence of order 1/2 (Cressie and Read, 1984).

        The log-rank's own order, 1, is swayed by a few early events in a tiny group. The sum of
        O (sqrt(O / E) - 1) is written in squares here, so that nothing cancels.
        """
        root_observed, root_expected = threshold(sides, TINY, TINY).sqrt().chunk(2, -1)
        excess = root_observed - root_expected
        terms = excess * excess * (root_observed / root_expected + 0.5)
        divergence = threshold(_both_sides(terms), TINY**2, TINY**2)
        return divergence.sqrt() * (excess.detach()[..., ::2].sign() * math.sqrt(8 / 3))

    @staticmethod
    def least_counts(restarts: Sequence[Restart]) -> Floats:
        """Long survivors have few events by definition, so theirs are those they were spared."""
        by_observed = [each.sign > 0 and not each.crossing for each in restarts]
        return np.array([[[each, 0], [not each, 0]] for each in by_observed], dtype=float)

    @staticmethod
    def in_events(sums: Floats) -> tuple[Floats, Floats]:
        observed, expected = sums[0], sums[len(sums) // 2]
        return observed - expected, expected

    @staticmethod
    def balanced(totals: Floats) -> Floats:
        return np.tile(totals[:, : totals.shape[1] // 2], 2)


class InteractionComparison(GroupComparison):
    """The score test of a treatment-by-group interaction, from scores and their variances.

    It counts the events, the events in each arm, and the subjects in each arm.
    """

    @staticmethod
    def z_scores(sides: Tensor) -> Tensor:
        score, _, variance = sides.split_with_sizes([1, 1, 2], -1)
        return score * threshold(variance, TINY, TINY).reciprocal().sum(-1, keepdim=True).sqrt()

    @staticmethod
    def least_counts(restarts: Sequence[Restart]) -> Floats:
        """Each arm needs half of the events, and twice as many subjects, inside and outside."""
        return np.tile(np.array([0, 0.5, 0.5, 2, 2])[:, None], (len(restarts), 1, 2))

    @staticmethod
    def in_events(sums: Floats) -> tuple[Floats, Floats]:
        """With equal arms, an event adds a half to a score and a quarter to its variance."""
        return 2 * sums[0], 4 * sums[1]


CONTRASTS: dict[ContrastName, type[GroupComparison]] = {
    "log-rank": LogRankComparison,
    "interaction": InteractionComparison,
}


def weighting_effect(sides: Tensor, share: Tensor) -> Tensor:
    """How many times the weights raise the variance of a group's contrast (after Kish, 1965).

    On each side it is the sandwich variance over the one that takes weights for counts, so it
    holds when weights depend on the outcome. A side is never credited with less than everybody's,
    since a small group may have missed the heavy subjects by chance.
    """
    sandwich, as_counts = threshold(sides, TINY, TINY).chunk(2, -1)
    overall = _both_sides(sandwich.detach()) / _both_sides(as_counts.detach())
    inside, outside = torch.maximum(sandwich / as_counts, overall).chunk(2, -1)
    return inside.lerp(outside, share)


def clustering_effect(membership: Tensor, cluster: Tensor, correlation: Tensor) -> Tensor:
    """How many times clusters raise the variance of a group's contrast (Moulton, 1986).

    It is greatest for a group of whole clusters, and 1 for a group that cuts across them. A side
    that lies in a single cluster has no variance that could be estimated, and counts for nothing.
    ``cluster`` holds codes under the number of subjects.
    """
    share = membership.mean(-1, keepdim=True)
    members = torch.zeros_like(membership).scatter_add(
        -1, cluster.expand_as(membership), membership
    )
    ones = membership.new_ones(cluster.shape)
    sizes = torch.zeros_like(ones).scatter_add_(-1, cluster, ones)
    independent = (share * (1 - share)).squeeze(-1) * membership.shape[-1]
    ratio = (members - share * sizes).square().sum(-1) / (independent + TINY)
    n_clusters = torch.minimum((members > 0).sum(-1), (members < sizes).sum(-1))
    return (1 + correlation * (ratio - 1).clamp(min=0)).where(n_clusters > 1, 1 / TINY**2)


def _both_sides(sides: Tensor) -> Tensor:
    return sides.unflatten(-1, (-1, 2)).sum(-1)

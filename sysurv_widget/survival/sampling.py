"""Weights and clusters: what they leave of a sample's size, and when to doubt its intervals."""

from __future__ import annotations

import math
from statistics import NormalDist

import numpy as np
from scipy.sparse import csr_array
from scipy.special import stdtrit

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import counted, quoted

Z_95 = NormalDist().inv_cdf(0.975)
METHOD = (
    "Intervals and tests use the robust (sandwich) variance, which sums the weighted score "
    "residuals within each cluster (Lin and Wei 1989; Binder 1992); bands of curves use the "
    "infinitesimal jackknife."
)
# Below this many clusters, sandwich intervals are known to be too narrow.
FEW_CLUSTERS = 30
# Below this many in one of the groups compared, they are so narrow that they are widened.
_CLUSTERS_FOR_NORMAL = 10
# Weights are extreme if they cost this share of the sample, or if one subject has this many times
# the mean weight and this share of the total.
_LOST_SHARE, _TIMES_THE_MEAN, _SHARE_OF_TOTAL = 0.75, 10, 0.01
_LARGE_CLUSTER_SHARE = 0.2


def weights_of(outcome: Outcome) -> Floats:
    """The subjects' weights with a mean of 1: all ones if there are none."""
    if outcome.weight is None or not outcome.weight.any():
        return np.ones(len(outcome))
    return outcome.weight / outcome.weight.mean()


def needs_sandwich(outcome: Outcome) -> bool:
    """Whether the rows are anything but independent subjects of equal weight."""
    return outcome.weight is not None or outcome.cluster is not None


def effective_size(outcome: Outcome) -> float:
    """Kish's number of equally weighted subjects that would give a mean the same precision."""
    weights = weights_of(outcome)
    return float(weights.sum() ** 2 / (weights @ weights)) if len(weights) else 0.0


def count_clusters(outcome: Outcome, among: Mask | slice = slice(None)) -> int:
    """The independent units that some subjects belong to. Without clusters each subject is one."""
    if outcome.cluster is None:
        return len(outcome.time[among])
    return int(np.count_nonzero(np.bincount(outcome.cluster[among])))


def cluster_sums(outcome: Outcome, values: Floats) -> Floats:
    """Values with the subjects on their last axis, summed in each cluster that has any."""
    if outcome.cluster is None:
        return values
    places = (np.cumsum(np.bincount(outcome.cluster) > 0) - 1)[outcome.cluster]
    if values.ndim == 1:
        return add_up(places, values, 0)
    sums = values.reshape(-1, len(places)) @ indicators(places)
    return np.asarray(sums).reshape(*values.shape[:-1], -1)


def cluster_strata(outcome: Outcome) -> tuple[Ints, Mask, Mask | None]:
    """Each subject's cluster from 0, whether each cluster has an event, and its main arm."""
    assert outcome.cluster is not None
    _, codes, sizes = np.unique(outcome.cluster, return_inverse=True, return_counts=True)
    arm = None if outcome.arm is None else 2 * np.bincount(codes, outcome.arm) > sizes
    return codes, np.bincount(codes, outcome.event) > 0, arm


def widening(outcome: Outcome, *groups: Mask | slice) -> float:
    """The factor on a sandwich standard error where one of the groups lies in very few clusters.

    It is that of a t interval of the clusters' means (Cameron and Miller 2015). One cluster shows
    nothing of how clusters vary, so its factor is infinite.
    """
    if outcome.cluster is None:
        return 1.0
    fewest = min(count_clusters(outcome, group) for group in groups or [slice(None)])
    if fewest >= _CLUSTERS_FOR_NORMAL:
        return 1.0
    if fewest < 2:
        return math.inf
    return float(stdtrit(fewest - 1, 0.975)) / Z_95 * math.sqrt(fewest / (fewest - 1))


def weight_alerts(name: str, outcome: Outcome) -> list[str]:
    """Whether a few subjects carry much of the weight."""
    used = outcome.take(outcome.usable)
    size, largest = effective_size(used), weights_of(used).max(initial=0)
    one_dominates = largest > max(_TIMES_THE_MEAN, _SHARE_OF_TOTAL * len(used))
    if not one_dominates and size >= (1 - _LOST_SHARE) * len(used):
        return []
    return [
        f"The weights in {quoted(name)} are extreme: the largest is {largest:,.0f} times the mean, "
        f"and the effective sample size is {size:,.0f} of {counted(len(used), 'subject')}. A few "
        "subjects can then decide a finding, and intervals may be too narrow. See whether it holds "
        "with the weights capped, for example at their 99th percentile."
    ]


def cluster_alerts(name: str, outcome: Outcome) -> list[str]:
    """What is lost if the clusters are few, or one of them is very large."""
    used = outcome.take(outcome.usable)
    sizes = cluster_sums(used, weights_of(used))
    if len(sizes) < FEW_CLUSTERS:
        cause = f"has only {counted(len(sizes), 'cluster')}"
    elif sizes.max() > _LARGE_CLUSTER_SHARE * len(used):
        cause = f"has {sizes.max() / len(used):.0%} of the subjects in one cluster"
    else:
        return []
    return [
        f"{quoted(name)} {cause}. Robust intervals need about {FEW_CLUSTERS} clusters of similar "
        "size, and are otherwise too narrow; tests that keep clusters whole have little power. If "
        "only these clusters are of interest, adjust for the column instead."
    ]


def add_up(places: Ints, values: Floats, length: int) -> Floats:
    """The sum of the values in each of ``length`` places."""
    return np.asarray(np.bincount(places, values, length), dtype=float)


def indicators(codes: Ints) -> csr_array:
    """A sparse matrix with a row per subject, and a 1 in the column of their code."""
    return csr_array((np.ones(len(codes)), codes, np.arange(len(codes) + 1)))


def total_before(points: Floats | Ints, moments: Floats | Ints, weights: Floats | None) -> Floats:
    """For each of the ascending ``points``, the number or the weight of the moments before it."""
    if weights is None:
        return np.searchsorted(np.sort(moments), points).astype(float)
    places = np.searchsorted(points, moments, side="right")
    return np.cumsum(add_up(places, weights, len(points) + 1))[:-1]


def least_weight(weights: Floats | None) -> float:
    """The least that a risk set with anybody in it can weigh. Anything far below is rounding."""
    return 1.0 if weights is None else max(float(weights.min(initial=1, where=weights > 0)), 1e-8)

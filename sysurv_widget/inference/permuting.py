"""Which rows a null data set or a bootstrap resample is made of. Clusters stay whole in both."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.arrays import Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.sampling import cluster_strata

_FEWEST_OF_A_SIZE = 5


def permuted_rows(outcome: Outcome, strata: Ints, stream: np.random.Generator) -> Ints:
    """For each subject, whose outcome they get. Outcomes stay within their permutation stratum."""
    rows = np.empty(len(strata), dtype=np.intp)
    takers: Ints
    givers: Ints
    if outcome.cluster is None:
        shuffled = stream.permutation(len(rows))
        takers, givers = _order(strata), shuffled[_order(strata[shuffled])]
    else:
        takers, givers = _by_clusters(outcome.cluster, strata, stream)
    rows[takers] = givers
    return rows


def _by_clusters(cluster: Ints, strata: Ints, stream: np.random.Generator) -> tuple[Ints, Ints]:
    """Two orders of the subjects, each of which lines up the clusters of a stratum at random.

    Clusters of one size then swap outcomes as wholes, which is exact. Those of a rare size line up
    together, so that a run of one cluster's outcomes can span the end of another and the next.
    """
    codes = np.unique(cluster, return_inverse=True)[1]
    _, piece, sizes = np.unique(
        strata.astype(np.int64) * len(codes) + codes, return_inverse=True, return_counts=True
    )
    _, kind, subjects = np.unique(
        strata.astype(np.int64) * (len(codes) + 1) + sizes[piece],
        return_inverse=True,
        return_counts=True,
    )
    size = np.where(subjects[kind] >= _FEWEST_OF_A_SIZE * sizes[piece], sizes[piece], 0)

    def lined_up() -> Ints:
        turn = stream.permutation(codes.max() + 1)[codes]
        return np.lexsort((stream.random(len(codes)), turn, size, strata))

    return lined_up(), lined_up()


def resampled_rows(outcome: Outcome, stream: np.random.Generator) -> Ints:
    """Each arm's events and censored subjects are drawn apart, so that none is left without.

    So are the clusters with an event and those without.
    """
    if outcome.cluster is None:
        return _drawn(outcome.event, outcome.arm, stream)
    codes, event, arm = cluster_strata(outcome)
    copies = np.bincount(_drawn(event, arm, stream), minlength=len(event))
    return np.repeat(np.arange(len(codes)), copies[codes])


def _drawn(event: Mask, arm: Mask | None, stream: np.random.Generator) -> Ints:
    strata = ~event + (0 if arm is None else 2 * arm)
    groups = [np.flatnonzero(strata == stratum) for stratum in np.unique(strata)]
    return np.sort(np.concatenate([stream.choice(rows, len(rows)) for rows in groups]))


def _order(codes: Ints) -> Ints:
    return np.argsort(codes, kind="stable")

"""Which rows a null data set or a bootstrap resample is made of."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.arrays import Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.sampling import cluster_strata

_FEWEST_OF_A_SIZE = 5


class Permuter:
    """Draws, for each subject, whose outcome they get. Outcomes stay within their stratum.

    Clusters of one size swap outcomes as wholes, which is exact. Those of a rare size line up
    together, so that a run of one cluster's outcomes can span the end of another and the next.
    """

    def __init__(self, outcome: Outcome, strata: Ints) -> None:
        self._strata = strata.astype(np.min_scalar_type(strata.max(initial=0)))
        self._by_stratum = _order(self._strata)
        self._clusters = None if outcome.cluster is None else _kinds(outcome.cluster, strata)

    def draw(self, stream: np.random.Generator) -> Ints:
        rows = np.empty(len(self._strata), dtype=np.intp)
        if self._clusters is None:
            shuffled = stream.permutation(len(rows))
            rows[self._by_stratum] = shuffled[_order(self._strata[shuffled])]
        else:
            takers = self._lined_up(*self._clusters, stream)
            rows[takers] = self._lined_up(*self._clusters, stream)
        return rows

    def _lined_up(self, codes: Ints, size: Ints, stream: np.random.Generator) -> Ints:
        turn = stream.permutation(codes.max() + 1)[codes]
        return np.lexsort((stream.random(len(codes)), turn, size, self._strata))


def permuted_rows(outcome: Outcome, strata: Ints, stream: np.random.Generator) -> Ints:
    """A single draw."""
    return Permuter(outcome, strata).draw(stream)


def _kinds(cluster: Ints, strata: Ints) -> tuple[Ints, Ints]:
    """Each subject's cluster from 0, and its size in their stratum, or 0 if that size is rare."""
    codes = np.unique(cluster, return_inverse=True)[1]
    _, piece, sizes = np.unique(
        strata.astype(np.int64) * len(codes) + codes, return_inverse=True, return_counts=True
    )
    _, kind, subjects = np.unique(
        strata.astype(np.int64) * (len(codes) + 1) + sizes[piece],
        return_inverse=True,
        return_counts=True,
    )
    return codes, np.where(subjects[kind] >= _FEWEST_OF_A_SIZE * sizes[piece], sizes[piece], 0)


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

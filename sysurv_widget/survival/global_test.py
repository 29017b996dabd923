"""A global score test: does any feature go with what a model leaves unexplained?

Each feature becomes a few indicators, and each indicator has a score: the sum of its subjects'
residuals. Nothing is fitted to them, so there may be more features than events (Goeman et al.
2005). The features' mean squared scores are summed, which finds many small effects, and the largest
is taken, which finds a lone one. The null distribution of both comes from a wild bootstrap, which
multiplies each cluster's residuals by a random number (Kline and Santos 2012).
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.stats import rankdata

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.table import Table
from sysurv_widget.survival.sampling import indicators, weights_of

N_DRAWS = 999
# Mammen's (1993) multipliers. Unlike random signs, they keep the strong skew of the residuals.
_MULTIPLIERS, _CHANCES = (1 + np.array([-1, 1]) * 5**0.5) / 2, (1 + np.array([1, -1]) / 5**0.5) / 2
_CUTS = np.array([0.1, 0.25, 0.5, 0.75, 0.9])
# Clusters are dealt into this many blocks, each with one multiplier. More would only cost time.
_MOST_BLOCKS = 400
# An indicator is tested if its information is worth this many events.
_FEWEST_EVENTS = 2
_CELLS_AT_ONCE = 2_000_000


class Residuals(NamedTuple):
    """Per subject: a score and its variance under the null model, neither of them weighted.

    ``known`` has a column for each term of that model.
    """

    score: Floats
    variance: Floats
    known: csr_array


def global_p(table: Table, residuals: Residuals, rng: np.random.Generator) -> float:
    """The p-value that no feature matters: 1 if none varies beyond the known terms."""
    bootstrap = _WildBootstrap(table.outcome, residuals, rng)
    total, largest = np.zeros((2, N_DRAWS + 1))
    for columns, features in _indicators_of(table):
        by_feature = bootstrap.mean_squares(columns, features)
        total += by_feature.sum(axis=1)
        largest = np.maximum(largest, by_feature.max(axis=1, initial=0))
    # The smaller of the two p-values is itself referred to the draws (Tippett's combination).
    statistics = np.array([total, largest])
    as_high = rankdata(-statistics, method="max", axis=1).min(axis=0)
    return float(np.mean(as_high <= as_high[0]))


class _WildBootstrap:
    """The first draw changes nothing, and so gives what was observed."""

    def __init__(self, outcome: Outcome, residuals: Residuals, rng: np.random.Generator) -> None:
        weights, known = weights_of(outcome), residuals.known
        score, variance = weights * residuals.score, weights * residuals.variance
        blocks = indicators(_blocks(outcome, rng))
        draws = rng.choice(_MULTIPLIERS, (N_DRAWS + 1, blocks.shape[1]), p=_CHANCES)
        draws[0] = 1
        self._variance = variance
        self._block_scores = blocks.multiply(score[:, None]).tocsr().T
        self._weighted_known = known.multiply(variance[:, None]).tocsr().T
        information = (self._weighted_known @ known).toarray()
        self._inverse = np.linalg.pinv(information, rcond=1e-10, hermitian=True)
        self._block_fits = (self._block_scores @ known).toarray() @ self._inverse
        self._least_information = _FEWEST_EVENTS * variance.sum() / outcome.event.sum()
        # Fitting the known terms again shrinks a draw's residuals. Over very many features that
        # adds up to false alarms, so each draw is divided by the length of what is left of them.
        fits = draws @ self._block_fits
        shared = draws @ (self._block_scores @ self._weighted_known.T).toarray()
        squares = (self._weighted_known @ self._weighted_known.T).toarray()
        left = draws**2 @ (self._block_scores @ score)
        left -= np.sum(fits * (2 * shared - fits @ squares), axis=1)
        self._draws = draws / np.sqrt(left.clip(1e-12))[:, None]

    def mean_squares(self, marked: Mask, features: Ints) -> Floats:
        """The squared scores of each feature's indicators beyond the known terms, for each draw.

        They are pooled as by Cramér and von Mises, so that every feature has the same say.
        """
        columns = marked.astype(float)
        shared = self._weighted_known @ columns
        information = self._variance @ columns - np.sum(shared * (self._inverse @ shared), axis=0)
        tested = information >= self._least_information
        if not tested.any():
            return np.zeros((len(self._draws), 0))
        scores = (self._block_scores @ columns - self._block_fits @ shared)[:, tested]
        # A scale that depended on the outcome, such as a standard error, would favour the observed.
        share = (np.ones(len(columns)) @ columns)[tested] / len(columns)
        scale = np.bincount(features[tested], share * (1 - share))[features[tested]]
        return (self._draws @ (scores / np.sqrt(scale))) ** 2 @ indicators(features[tested])


def _blocks(outcome: Outcome, rng: np.random.Generator) -> Ints:
    units = np.arange(len(outcome))
    if outcome.cluster is not None:
        units = np.unique(outcome.cluster, return_inverse=True)[1]
    return (rng.permutation(units.max() + 1) % _MOST_BLOCKS)[units]


def _indicators_of(table: Table) -> Iterator[tuple[Mask, Ints]]:
    """A few features at a time: their indicators, a column each, and which feature each is of."""
    categorical = np.array([each.kind == "categorical" for each in table.features], dtype=bool)
    for j in np.flatnonzero(categorical):
        levels = np.arange(len(table.features[j].levels) + 1)
        codes = np.nan_to_num(table.values[:, [j]], nan=levels[-1])
        yield codes == levels, np.zeros_like(levels)
    ranked = np.flatnonzero(~categorical)
    at_once = max(_CELLS_AT_ONCE // (len(_CUTS) * max(len(table), N_DRAWS)), 1)
    for start in range(0, len(ranked), at_once):
        yield _thresholds(table.values[:, ranked[start : start + at_once]])


def _thresholds(values: Floats) -> tuple[Mask, Ints]:
    """Who is at or below each distinct cut of each column, and whose value is missing."""
    missing, ordered = np.isnan(values), np.sort(values, axis=0)
    # A cut at the highest value would part nobody, so it moves down to the next value.
    below_top = np.sum(ordered < np.fmax.reduce(ordered, axis=0), axis=0)
    places = np.minimum(_CUTS[:, None] * np.sum(~missing, axis=0), below_top - 1).astype(int)
    cuts = np.take_along_axis(ordered, places.clip(0), axis=0)
    distinct, features = np.nonzero(np.diff(cuts, axis=0, prepend=-np.inf) > 0)
    gaps = np.flatnonzero(missing.any(axis=0))
    columns = np.hstack([values[:, features] <= cuts[distinct, features], missing[:, gaps]])
    return np.ascontiguousarray(columns), np.append(features, gaps)

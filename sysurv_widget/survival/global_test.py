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
from scipy.sparse import csr_array, hstack
from scipy.stats import rankdata

from sysurv_widget.core.arrays import Floats, Ints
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

    That model has an intercept for each of the ``strata``, and a slope for each of the
    ``covariates``, which have subjects on their last axis and a scale near 1.
    """

    score: Floats
    variance: Floats
    strata: Ints
    covariates: Floats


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
        weights = weights_of(outcome)
        score, variance = weights * residuals.score, weights * residuals.variance
        known = _orthonormal_terms(residuals, variance)
        blocks = indicators(_blocks(outcome, rng))
        draws = rng.choice(_MULTIPLIERS, (N_DRAWS + 1, blocks.shape[1]), p=_CHANCES)
        draws[0] = 1
        self._variance = variance
        self._block_scores = blocks.multiply(score[:, None]).T.tocsr()
        self._weighted_known = known.multiply(variance[:, None]).T.tocsr()
        self._block_fits = fits = self._block_scores @ known
        self._least_information = _FEWEST_EVENTS * variance.sum() / outcome.event.sum()
        # Fitting the known terms again shrinks a draw's residuals. Over very many features that
        # adds up to false alarms, so each draw is divided by the length of what is left of them.
        shared = self._block_scores @ self._weighted_known.T
        squares = self._weighted_known @ self._weighted_known.T
        shrinkage = ((2 * shared - fits @ squares) @ fits.T).toarray()
        left = draws**2 @ (self._block_scores @ score) - np.sum(draws @ shrinkage * draws, axis=1)
        self._draws = draws / np.sqrt(left.clip(1e-12))[:, None]

    def mean_squares(self, columns: Floats | csr_array, features: Ints) -> Floats:
        """The squared scores of each feature's indicators beyond the known terms, for each draw.

        They are pooled as by Cramér and von Mises, so that every feature has the same say.
        """
        shared = self._weighted_known @ columns
        information = self._variance @ columns - (shared * shared).sum(axis=0)
        tested = information >= self._least_information
        if not tested.any():
            return np.zeros((len(self._draws), 0))
        scores = (self._block_scores @ columns - self._block_fits @ shared)[:, tested]
        # A scale that depended on the outcome, such as a standard error, would favour the observed.
        share = (np.ones(len(self._variance)) @ columns)[tested] / len(self._variance)
        scale = np.bincount(features[tested], share * (1 - share))[features[tested]]
        return (self._draws @ scores) ** 2 / scale @ indicators(features[tested])


def _orthonormal_terms(residuals: Residuals, variance: Floats) -> csr_array:
    """The known terms as columns whose information is the identity, so that nothing is inverted.

    The strata's indicators are orthogonal as they are, and stay sparse however many there are.
    """
    strata, least = indicators(residuals.strata), 1e-10 * variance.sum()
    totals = variance @ strata
    inverse = np.divide(1, totals, out=np.zeros(len(totals)), where=totals > least)
    means = (residuals.covariates * variance) @ strata * inverse
    centred = residuals.covariates - means[:, residuals.strata]
    sizes, directions = np.linalg.eigh((centred * variance) @ centred.T)
    slopes = centred.T @ (directions[:, sizes > least] / np.sqrt(sizes[sizes > least]))
    return csr_array(hstack([strata.multiply(np.sqrt(inverse)), csr_array(slopes)]))


def _blocks(outcome: Outcome, rng: np.random.Generator) -> Ints:
    units = np.arange(len(outcome))
    if outcome.cluster is not None:
        units = np.unique(outcome.cluster, return_inverse=True)[1]
    return (rng.permutation(units.max() + 1) % _MOST_BLOCKS)[units]


def _indicators_of(table: Table) -> Iterator[tuple[Floats | csr_array, Ints]]:
    """A few features at a time: their indicators, a column each, and which feature each is of."""
    categorical = np.array([each.kind == "categorical" for each in table.features], dtype=bool)
    for j in np.flatnonzero(categorical):
        codes = np.nan_to_num(table.values[:, j], nan=len(table.features[j].levels))
        columns = indicators(codes.astype(np.intp))
        yield columns, np.zeros(columns.shape[1], dtype=np.intp)
    ranked = np.flatnonzero(~categorical)
    at_once = max(_CELLS_AT_ONCE // (len(_CUTS) * max(len(table), N_DRAWS)), 1)
    for start in range(0, len(ranked), at_once):
        yield _thresholds(table.values[:, ranked[start : start + at_once]])


def _thresholds(values: Floats) -> tuple[Floats, Ints]:
    """Who is at or below each distinct cut of each column, and whose value is missing."""
    missing, ordered = np.isnan(values), np.sort(values, axis=0)
    # A cut at the highest value would part nobody, so it moves down to the next value.
    below_top = np.sum(ordered < np.fmax.reduce(ordered, axis=0), axis=0)
    places = np.minimum(_CUTS[:, None] * np.sum(~missing, axis=0), below_top - 1).astype(int)
    cuts = np.take_along_axis(ordered, places.clip(0), axis=0)
    distinct, features = np.nonzero(np.diff(cuts, axis=0, prepend=-np.inf) > 0)
    gaps = np.flatnonzero(missing.any(axis=0))
    columns = np.hstack([values[:, features] <= cuts[distinct, features], missing[:, gaps]])
    return np.ascontiguousarray(columns, dtype=float), np.append(features, gaps)

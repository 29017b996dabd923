"""Harrell's C-index, under weights, clusters, delayed entry and competing events."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.ratios import Estimate
from sysurv_widget.survival.sampling import Z_95, cluster_sums, weights_of, widening


class _Pairs(NamedTuple):
    """For each subject, the weight of their comparable pairs, and of those ranked rightly."""

    comparable: Floats
    concordant: Floats


def concordance(outcome: Outcome, risk: Floats | Ints, apart: Ints | None = None) -> Estimate:
    """The share of pairs in which the subject who has the event first has the higher ``risk``.

    A tie in risk counts as half (Harrell et al. 1982). The other subject must be at risk at that
    time, or have had a competing event (Wolbers et al. 2009), and must have the same code in
    ``apart``. A pair weighs the product of its weights. The 95% interval is the infinitesimal
    jackknife's, on the logit scale. Without any such pair, all three figures are NaN.
    """
    weights, (comparable, concordant) = weights_of(outcome), np.zeros((2, len(outcome)))
    codes = np.zeros(len(outcome), dtype=int) if apart is None else apart
    for rows in (codes == code for code in np.unique(codes)):
        comparable[rows], concordant[rows] = _pairs(outcome.take(rows), risk[rows], weights[rows])
    total = comparable.sum()  # Each pair is in it twice.
    if not total > 1e-9:
        return Estimate(math.nan, math.nan, math.nan)
    value = float(np.clip(concordant.sum() / total, 0, 1))
    if value in (0, 1):
        return Estimate(value, math.nan, math.nan)
    influence = cluster_sums(outcome, 2 * (concordant - value * comparable) / total)
    error = math.sqrt(influence @ influence) / (value * (1 - value))
    margin = Z_95 * widening(outcome) * error if error else 0.0
    return Estimate(value, *expit(logit(value) + np.array([-margin, margin])).tolist())


def _pairs(outcome: Outcome, risk: Floats | Ints, weights: Floats) -> _Pairs:
    # On this clock events are at even ticks, and come before an entry or a censoring at their time.
    times, tick = np.unique(outcome.time, return_inverse=True)
    leaves, last = 2 * tick + ~outcome.event, 2 * len(times)
    if outcome.competing is not None:
        leaves[outcome.competing] = last
    rank, event = np.unique(risk, return_inverse=True)[1], outcome.event
    ends = [(leaves, 1)]
    if outcome.entry is not None:
        enters = 2 * np.searchsorted(times, outcome.entry, side="right") - 1
        ends.append((np.clip(enters, 0, leaves), -1))

    sums, down = np.zeros((2, len(outcome))), rank.max(initial=0) - rank
    for end, sign in ends:
        sums[:, event] += sign * _later(leaves[event], rank[event], end, rank, weights)
        earlier = last - leaves[event], down[event], weights[event]
        sums += sign * _later(last - end, down, *earlier)
    return _Pairs(*sums * weights)


def _later(at: Ints, above: Ints, ticks: Ints, ranks: Ints, weights: Floats) -> Floats:
    """For each of ``at``, the weight at later ticks, and its part with a rank below ``above``.

    An equal rank counts as half. A lower one first differs in some bit, so each bit takes a pass.
    """
    span = max(at.max(initial=0), ticks.max(initial=0)) + 1

    def among(wanted: Ints, classes: Ints) -> Floats:
        keys = classes * span + ticks
        order = np.argsort(keys)
        keys, running = keys[order], np.append(0.0, np.cumsum(weights[order]))
        first = np.searchsorted(keys, wanted * span + at, side="right")
        return running[np.searchsorted(keys, (wanted + 1) * span)] - running[first]

    lower = among(above, ranks) / 2
    for bit in range(int(above.max(initial=0)).bit_length()):
        lower += (above >> bit & 1) * among((above >> bit) - 1, ranks >> bit)
    return np.array([among(0 * above, 0 * ranks), lower])

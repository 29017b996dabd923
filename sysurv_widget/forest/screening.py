"""On a very wide table, each tree tries only the features that did best in its own sample."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.arrays import Ints
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.reading.features.profile import blocks
from sysurv_widget.survival.cox import expected_events
from sysurv_widget.survival.sampling import weights_of

_FEATURES_PER_TREE = 100


def screened_features(codes: Ints, outcome: Outcome, bags: Ints) -> Ints:
    """Trees by features: those whose bins go most with the martingale residuals in each bag.

    This is sure independence screening (Fan and Lv, 2008). One screening of all subjects would
    let a subject's own outcome into their out-of-bag curve.
    """
    copies = np.array([np.bincount(bag, minlength=len(outcome)) for bag in bags])
    weights, residuals = (
        copies * weights_of(outcome),
        outcome.event - expected_events(outcome).total,
    )
    means = weights @ residuals / weights.sum(axis=1)
    centred = (weights * (residuals - means[:, None])).astype(np.float32)
    scores = np.empty((len(bags), codes.shape[1]), dtype=np.float32)
    for block in blocks(*codes.shape):
        bins = codes[:, block].astype(np.float32)
        spread = bins.std(axis=0)
        scores[:, block] = np.abs(centred @ bins) / np.where(spread > 0, spread, np.inf)
    best = np.argpartition(-scores, _FEATURES_PER_TREE, axis=1)[:, :_FEATURES_PER_TREE]
    return np.sort(best, axis=1)

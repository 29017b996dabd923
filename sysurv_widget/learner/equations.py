"""The soft rule's equations, for NumPy arrays and torch tensors alike. They do not load torch.

The soft condition that a feature x lies between a lower bound a and an upper bound b is

    1 / (1 + exp((a - x) / temperature) + exp((x - b) / temperature)),

and a subject's membership is the harmonic mean of the conditions, weighted by w. So each bound adds
its odds against the subject, times its condition's share of the weights:

    membership = 1 / (1 + sum over bounds of share * exp((bound - position) / temperature)).

An upper bound on x is a lower bound on -x, which is why one vector holds all the bounds.
"""

from __future__ import annotations

import math
from typing import Any, TypeVar

import numpy as np

from sysurv_widget.core.arrays import Floats

Array = TypeVar("Array", bound=Any)

_GREATEST_LOG_ODDS = 60.0  # Membership is zero long before, and single precision still holds it.


def shares(weights: Array, condition: Any) -> Array:
    """For each bound, its condition's share of the weights."""
    positive = weights * (weights > 0)
    return (positive / (positive.sum(-1)[..., None] + 1e-12))[..., condition]


def odds_against(bounds: Array, positions: Array, temperature: float) -> Array:
    """Bounds by subjects. A position is infinite where its bound does not apply to the subject."""
    return math.e ** ((bounds[..., None] - positions) / temperature).clip(max=_GREATEST_LOG_ODDS)


def membership_from(share: Array, odds: Array) -> Array:
    """Each subject's membership. A factor may move from a bound's ``odds`` to its ``share``."""
    total = share @ odds
    total += 1
    total **= -1
    return total


def crisp_thresholds(bounds: Floats, share: Floats, temperature: float) -> Floats:
    """Where each bound alone brings membership down to one half: minus infinity if it is off."""
    with np.errstate(divide="ignore"):
        return bounds + temperature * np.log(share)

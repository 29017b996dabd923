"""The difference between two groups' restricted mean survival times (RMST)."""

from __future__ import annotations

import math

import numpy as np

from sysurv_widget.survival.product_limit import ProductLimit
from sysurv_widget.survival.ratios import Estimate
from sysurv_widget.survival.sampling import Z_95, add_up, needs_sandwich, widening


def area_between(one: ProductLimit, other: ProductLimit, horizon: float) -> Estimate:
    """One group's mean time without the event up to ``horizon``, less the other's.

    A curve's last step is taken to carry on until ``horizon``.
    """
    if not needs_sandwich(one.outcome):
        error = math.sqrt(sum(each.restricted_mean_variance(horizon) for each in (one, other)))
    else:
        influence = np.append(
            one.restricted_mean_influence(horizon), -other.restricted_mean_influence(horizon)
        )
        if one.outcome.cluster is not None and other.outcome.cluster is not None:
            # A cluster with subjects in both groups makes their curves err together.
            influence = add_up(np.append(one.outcome.cluster, other.outcome.cluster), influence, 0)
        error = math.sqrt(influence @ influence)
        error *= max(widening(one.outcome), widening(other.outcome))
    if not 0 < error < math.inf:
        return Estimate()
    difference = one.restricted_mean(horizon) - other.restricted_mean(horizon)
    return Estimate(difference, difference - Z_95 * error, difference + Z_95 * error)

"""The columns with which a Cox model takes account of the numbers adjusted for."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.outcome import Outcome

# Events per covariate that pay for a third knot, a fourth, and so on. With fewer it is a line.
_EVENTS_FOR_KNOTS = (20, 60, 150, 600, 2000)
# Harrell's quantile for the outermost knots, by their number.
_OUTER_KNOT = {3: 0.1, 4: 0.05, 5: 0.05, 6: 0.05, 7: 0.025}


def covariate_columns(outcome: Outcome) -> list[Floats]:
    """Each covariate as a restricted cubic spline, and an indicator where it is missing."""
    if outcome.covariates is None:
        return []
    events_each = outcome.event.sum() / max(outcome.covariates.shape[1], 1)
    n_knots = 2 + sum(events_each >= needed for needed in _EVENTS_FOR_KNOTS)
    columns = []
    for values in outcome.covariates.T.astype(float):
        missing = ~np.isfinite(values)
        if missing.all():
            continue
        known = values[~missing]
        if missing.any():
            columns.append(missing.astype(float))
            values = np.where(missing, np.median(known), values)
        columns += [values, *_curvature(values, known, n_knots)]
    return columns


def _curvature(values: Floats, known: Floats, n_knots: int) -> list[Floats]:
    """The terms that let a line bend between the knots and stay straight beyond them."""
    if n_knots < 3:
        return []
    shares = np.linspace(_OUTER_KNOT[n_knots], 1 - _OUTER_KNOT[n_knots], n_knots)
    knots = np.unique(np.sort(known)[(shares * len(known)).astype(int)])
    if len(knots) < 3:
        return []
    past = np.maximum(values - knots[:, None], 0) / (knots[-1] - knots[0])
    cubes = past * past * past
    slopes = (cubes[:-1] - cubes[-1]) / ((knots[-1] - knots[:-1]) / np.ptp(knots))[:, None]
    return list(slopes[:-1] - slopes[-1])

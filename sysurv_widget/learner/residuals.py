"""How many events each subject would be expected to have if all were alike."""

from __future__ import annotations

import numpy as np

from sysurv_widget.arrays import Floats, Mask


def expected_events(time: Floats, event: Mask) -> Floats:
    """The Nelson-Aalen cumulative hazard at each subject's own time."""
    _, slot, leaving = np.unique(time, return_inverse=True, return_counts=True)
    at_risk = np.cumsum(leaving[::-1])[::-1]
    return np.cumsum(np.bincount(slot, event, len(leaving)) / at_risk)[slot]

"""How alike two groups of subjects are."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.arrays import Mask


def jaccard(first: Mask, second: Mask) -> float:
    """The members that two groups share, over those in either."""
    either = np.count_nonzero(first | second)
    return float(np.count_nonzero(first & second) / either) if either else 1.0

"""Round thresholds: multiples of a step, or for dates the first days of months or years."""

from __future__ import annotations

from decimal import Decimal

import numpy as np
from numpy.typing import ArrayLike

from sysurv_widget.core.arrays import Floats

Step = float | str

MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}


def multiple_below(values: ArrayLike, step: Step, ahead: int = 0) -> Floats:
    """The greatest multiple at or under each finite value, or the one so many steps ``ahead``."""
    values = np.asarray(values, dtype=float)
    if isinstance(step, str):
        months = values.astype(np.int64).astype("datetime64[D]").astype("datetime64[M]")
        first = (months.astype(np.int64) // MONTHS_IN[step] + ahead) * MONTHS_IN[step]
        return first.astype("datetime64[M]").astype("datetime64[D]").astype(float)
    digits = max(-int(Decimal(repr(step)).as_tuple().exponent), 0)

    def multiple(count: Floats) -> Floats:
        return np.round(count * step, digits) + 0.0  # Three times 0.1 is not 0.3.

    nearest = np.round(values / step)
    return multiple(nearest - (multiple(nearest) > values) + ahead)

"""Which subjects a fit has seen, kept as hashes so that a later fit can recognise them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Mask


@dataclass(frozen=True, eq=False)
class Exposure:
    """``keys`` has a row for each way to recognise a subject, and a column per subject."""

    keys: np.ndarray
    searched: Mask
    revealed: Mask

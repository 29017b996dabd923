"""Sealing a part of the subjects away from the search."""

from __future__ import annotations

import numpy as np

from sysurv_widget.arrays import Mask
from sysurv_widget.data.table import Table
from sysurv_widget.errors import SysurvError

_FEWEST_SEARCHED = 10


def seal(table: Table, share: float | None, seed: int) -> Mask:
    """A random share of the subjects with an event, and the same share of the censored."""
    sealed = np.zeros(len(table), dtype=bool)
    if share is None:
        return sealed
    rng = np.random.default_rng([seed, 1])
    for stratum in (table.event, ~table.event):
        rows = np.flatnonzero(stratum & table.usable)
        sealed[rng.permutation(rows)[: round(share * len(rows))]] = True
    searched = table.usable & ~sealed
    events = table.event[searched].sum(), table.event[sealed].sum()
    if searched.sum() < _FEWEST_SEARCHED or min(events) < 1:
        raise SysurvError(
            f"holdout={share} leaves {searched.sum()} subjects with {events[0]} events to search, "
            f"and seals {events[1]} events. The search needs {_FEWEST_SEARCHED} subjects, and each "
            "part an event. Change holdout, or leave it out and use permutation_test()."
        )
    return sealed

"""The validated table that everything after the reader works on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from sysurv_widget.arrays import Floats, Ints, Mask

Kind = Literal["numeric", "boolean", "ordered", "categorical"]


@dataclass(frozen=True)
class Feature:
    """A column that rules may use. Unless it is numeric, its values index ``levels``."""

    name: str
    kind: Kind = "numeric"
    levels: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Table:
    """Subjects as numbers.

    ``values`` is float64, subjects by features, NaN where missing, never infinite.
    ``time`` is NaN for a row whose outcome cannot be used.
    """

    features: tuple[Feature, ...]
    values: Floats
    time: Floats
    event: Mask

    def __len__(self) -> int:
        return len(self.time)

    @cached_property
    def positions(self) -> dict[str, int]:
        """Each feature's column in ``values``, by name."""
        return {feature.name: j for j, feature in enumerate(self.features)}

    @property
    def usable(self) -> Mask:
        """The rows that have an outcome."""
        return ~np.isnan(self.time)

    def take(self, rows: Ints | Mask) -> Table:
        """The given rows as a table. A mask that keeps every row costs no copy."""
        if rows.dtype == bool and rows.all():
            return self
        values = np.asfortranarray(self.values[rows])
        return replace(self, values=values, time=self.time[rows], event=self.event[rows])

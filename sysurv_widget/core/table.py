"""The validated table that everything after the reader works on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome

Kind = Literal["numeric", "boolean", "ordered", "categorical"]


@dataclass(frozen=True)
class Feature:
    """A column that rules may use. Unless it is numeric, its values index ``levels``."""

    name: str
    kind: Kind = "numeric"
    levels: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Table:
    """``values`` is float64, subjects by features, NaN where missing, never infinite."""

    features: tuple[Feature, ...]
    values: Floats
    outcome: Outcome

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def positions(self) -> dict[str, int]:
        """Each feature's column in ``values``, by name."""
        return {feature.name: j for j, feature in enumerate(self.features)}

    def take(self, rows: Ints | Mask) -> Table:
        """The given rows as a table. A mask that keeps every row costs no copy."""
        if rows.dtype == bool and rows.all():
            return self
        values = np.asfortranarray(self.values[rows])
        return Table(self.features, values, self.outcome.take(rows))

"""The validated table that everything after the reader works on."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome

Kind = Literal["numeric", "boolean", "ordered", "categorical"]

MOST_ONE_HOT = 200  # Levels that may each have a column in a model.
_FEW_LEVELS = 12
_MANY_FEATURES = 500


@dataclass(frozen=True)
class Feature:
    """A column that rules may use. Unless it is numeric, its values index ``levels``.

    The numbers of a feature that holds ``dates`` are whole days since 1970.
    """

    name: str
    kind: Kind = "numeric"
    levels: tuple[str, ...] = ()
    dates: bool = False

    @property
    def has_many_levels(self) -> bool:
        """Whether it has too many unordered levels to take in at a glance, or to train singly."""
        return self.kind == "categorical" and len(self.levels) > _FEW_LEVELS


@dataclass(frozen=True, eq=False)
class Table:
    """``values`` is float64, subjects by features, NaN where missing, never infinite.

    ``leaks`` has the columns that were set aside as target leakage. The search never sees them,
    but a rule that the user wrote may ask for one.
    """

    features: tuple[Feature, ...]
    values: Floats
    outcome: Outcome
    leaks: Table | None = None

    def __len__(self) -> int:
        return len(self.values)

    @property
    def is_wide(self) -> bool:
        """Whether a forest on all of its features would be slow, and mostly noise."""
        return len(self.features) > _MANY_FEATURES

    @cached_property
    def positions(self) -> dict[str, int]:
        """Each feature's column in ``values``, by name."""
        return {feature.name: j for j, feature in enumerate(self.features)}

    def take(self, rows: Ints | Mask) -> Table:
        """The given rows as a table. A mask that keeps every row costs no copy."""
        if rows.dtype == bool and rows.all():
            return self
        values = np.asfortranarray(self.values[rows])
        leaks = None if self.leaks is None else self.leaks.take(rows)
        return Table(self.features, values, self.outcome.take(rows), leaks)

    def blanked(self, names: Iterable[str]) -> Table:
        """The table with no values for these features. All keep their column numbers."""
        if not (columns := [self.positions[name] for name in names]):
            return self
        values = self.values.copy(order="F")
        values[:, columns] = np.nan
        return replace(self, values=values)

    def without(self, names: Iterable[str]) -> Table:
        """The table as if these features had been excluded when it was read."""
        if not (gone := set(names) & self.positions.keys()):
            return self
        kept = [j for j, feature in enumerate(self.features) if feature.name not in gone]
        features = tuple(self.features[j] for j in kept)
        return replace(self, features=features, values=np.asfortranarray(self.values[:, kept]))

    def including(self, names: Iterable[str]) -> Table:
        """The table with those of these columns that are leaks as its last features."""
        if self.leaks is None:
            return self
        absent = (name for name in dict.fromkeys(names) if name not in self.positions)
        places = [self.leaks.positions[name] for name in absent if name in self.leaks.positions]
        if not places:
            return self
        features = (*self.features, *(self.leaks.features[j] for j in places))
        values = np.asfortranarray(np.hstack([self.values, self.leaks.values[:, places]]))
        return Table(features, values, self.outcome, self.leaks)


def common_levels(feature: Feature, values: Floats) -> Ints:
    """The codes of all levels, or of the commonest if they are too many to one-hot."""
    counts = np.bincount(values[~np.isnan(values)].astype(np.intp), minlength=len(feature.levels))
    return np.sort(np.argsort(-counts, kind="stable")[:MOST_ONE_HOT])

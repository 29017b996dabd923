"""Per-subject statistics: the few numbers whose sums over a group say all that a score needs."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Generic, Literal, NamedTuple, TypeVar

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints

Rows = TypeVar("Rows")
ContrastName = Literal["log-rank", "interaction"]
# The first rows of `counts`. A subject is credited unless diversity="distinct" has used them up.
SIZE, CREDITED, EVENTS = range(3)


class Blocks(NamedTuple, Generic[Rows]):
    """The statistics, or their sums, by what they are for. Each block has some rows, or none."""

    areas: Rows  # Exceptionality below and above the reference curve, then the earlier subgroups'.
    overlaps: Rows  # Membership of each earlier subgroup.
    counts: Rows  # What the limits on size and events count.
    contrast: Rows  # What the z-score compares.
    weighting: Rows  # Squared residuals times the squared weight, and times the weight.


@dataclass(frozen=True, eq=False)
class SubjectStatistics:
    """``values`` is statistics by subjects, and ``sizes`` says how many rows each block has.

    The areas are shares of the ``last_time``. ``correlation`` is that of two residuals in one
    ``cluster``, and ``design_effect`` is what it does to the variance of a sum over everybody.
    """

    values: Floats
    sizes: Blocks[int]
    contrast: ContrastName
    reads_curves: bool
    last_time: float = 1.0
    cluster: Ints | None = None
    correlation: float = 0.0
    design_effect: float = 1.0

    @cached_property
    def totals(self) -> Floats:
        return self.values.sum(axis=1)

    @property
    def blocks(self) -> Blocks[Floats]:
        """Views of ``values``."""
        return Blocks(*np.split(self.values, np.cumsum(self.sizes)[:-1]))

    def sample(self, rows: Ints, weights: Floats) -> SubjectStatistics:
        """Some subjects, each standing in for ``weights`` of them."""
        cluster = None if self.cluster is None else self.cluster[rows]
        return replace(self, values=self.values[:, rows] * weights, cluster=cluster)

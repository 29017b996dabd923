"""Whom a subgroup is compared with, and what is taken as known."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

import numpy as np

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.table import Table
from sysurv_widget.rules.rule import Rule


@dataclass(frozen=True, eq=False)
class Comparison:
    """Members are set against the rest of those ``within``, less the members of those ``apart``.

    The effects of the ``earlier`` subgroups are taken as known. So are those of the features in
    ``beyond``, which the ``steps`` model. What holds in all of a study's comparisons is
    the study's: its design, such as ``adjust_for=``, and the features that an answer has barred.
    """

    within: Rule = field(default_factory=Rule)
    apart: tuple[Rule, ...] = ()
    earlier: tuple[Rule, ...] = ()
    beyond: tuple[str, ...] = ()
    steps: tuple[Rule, ...] = ()

    @property
    def given(self) -> tuple[Rule, ...]:
        """All the groups whose effects are taken as known."""
        return self.earlier + self.steps

    @property
    def builds_on(self) -> tuple[Rule, ...]:
        """The subgroups without which this comparison would not have been made."""
        return *self.earlier, *self.apart, *[self.within] * bool(len(self.within))

    @property
    def is_narrowed(self) -> bool:
        """Whether some subjects are not compared."""
        return bool(len(self.within) or self.apart)

    def scope(self, table: Table) -> Mask:
        """The subjects who are compared."""
        return self.scope_by(lambda rule: rule.covers(table))

    def scope_by(self, covers: Callable[[Rule], Mask]) -> Mask:
        """The same among any subjects, given the members of each rule."""
        scope = covers(self.within)
        # A group that holds the whole scope is an ancestor, not a rival.
        rivals = [each for each in map(covers, self.apart) if not each[scope].all()]
        return np.logical_and.reduce([scope, *(~each for each in rivals)])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Comparison) and self._unordered == other._unordered

    def __hash__(self) -> int:
        return hash(self._unordered)

    @property
    def _unordered(self) -> Hashable:
        return self.within, frozenset(self.apart), frozenset(self.given)

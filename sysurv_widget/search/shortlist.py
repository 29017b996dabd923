"""On a very wide table, the scan chooses the features to train on, and offers a start."""

from __future__ import annotations

import copy
from collections.abc import Sequence

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.learner.settings import Restart
from sysurv_widget.search.questions import Question
from sysurv_widget.search.scan import Scan, ScannedGroup
from sysurv_widget.search.scan_kernels import BETTER, CROSSING, WORSE

_WIDTH, _DEPTH = 16, 3
_PARTNERS = 2000  # The best features by themselves, which are tried as further conditions.


def wide_scan(question: Question, names: Sequence[str], max_conditions: int | None) -> Scan:
    """Of these features alone, in the table's order."""
    question = copy.copy(question)
    question.table = question.table.without(question.table.positions.keys() - set(names))
    depth = min(max_conditions or _DEPTH, _DEPTH)
    return Scan(question, width=_WIDTH, depth=depth, most_features=_PARTNERS)


class Shortlist:
    """What a scan found. A feature is known by its place among those that were scanned."""

    def __init__(self, scan: Scan, permutation: Ints | None, restarts: Sequence[Restart]) -> None:
        groups, self._by_feature = scan.findings(permutation)
        self._best: dict[int, ScannedGroup] = {}
        for group in groups:
            if group.kind in map(_kind, restarts):
                self._best.setdefault(group.kind, group)

    @property
    def merits(self) -> Floats:
        """Each feature's best score in any rule. The starts' features lead."""
        merits = self._by_feature.copy()
        merits[[j for group in self._best.values() for j, _ in group.conditions]] = np.finfo(
            float
        ).max
        return merits

    def start(self, restart: Restart) -> list[tuple[int, Mask]]:
        """The best group's conditions: each one's feature, and who meets it."""
        group = self._best.get(_kind(restart))
        return group.conditions if group else []


def _kind(restart: Restart) -> int:
    return CROSSING if restart.crossing else WORSE if restart.sign > 0 else BETTER

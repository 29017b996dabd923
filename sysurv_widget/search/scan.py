"""The best score of any rule, by a beam search that needs no forest and no training.

A rule's score is its chi-square less a penalty for its conditions, as in a penalised scan
statistic. One scan of a thousand subjects takes under a millisecond.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.forest.bins import bin_table
from sysurv_widget.search.costs import choice_cost, count_cuts
from sysurv_widget.search.questions import Question
from sysurv_widget.search.scan_kernels import (
    BETTER,
    CROSSING,
    WORSE,
    Beams,
    Layout,
    Terms,
    Workspace,
    scan,
)
from sysurv_widget.search.scores import Tallies

_N_BINS = 16
_FEWEST = 10
_MOST_FEATURES = 64
_SUBJECTS_PER_FEATURE = 600  # Trying a feature's bins takes about as long as tallying so many.


def scan_cells(n_subjects: int, n_features: int) -> int:
    """A measure of the time that one scan takes, with the usual beam."""
    features_tried = n_features + 10 * min(n_features, _MOST_FEATURES)
    return (n_subjects + _SUBJECTS_PER_FEATURE) * features_tried


class ScannedGroup(NamedTuple):
    """``kind`` is WORSE, BETTER or CROSSING. A condition is a feature's place and who meets it."""

    score: float
    kind: int
    conditions: list[tuple[int, Mask]]


class Scan:
    """Of the features of a question's table. The beam is ``width`` wide in each direction.

    Steps after the first try only the ``most_features`` that did best by themselves.
    """

    def __init__(
        self,
        question: Question,
        *,
        width: int = 4,
        depth: int = 3,
        most_features: int = _MOST_FEATURES,
    ) -> None:
        table, outcome = question.table, question.outcome
        bins, n_features = bin_table(table, _N_BINS), len(table.features)
        self.tallies = tallies = Tallies.of(question)
        self._simplest = choice_cost(n_features)
        costs = [
            choice_cost(n_features, count_cuts(values)) if ordered else self._simplest
            for ordered, values in zip(bins.ordered, table.values.T, strict=True)
        ]
        trial, fewest = tallies.trial, round(_FEWEST * question.clustering[1])
        kinds = [WORSE, BETTER] * width + [CROSSING] * (question.may_cross * max(width // 2, 1))
        self._layout = Layout(
            codes=np.ascontiguousarray(bins.codes.T),
            counts=bins.counts.astype(np.intp),
            ordered=bins.ordered,
            costs=np.array(costs, dtype=float),
            kinds=np.array(kinds, dtype=np.intp),
            terms=Terms(
                trial,
                least_size=float(np.clip(len(table) // 4, 1, 4 * fewest if trial else fewest)),
                least_events=float(np.clip(outcome.event.sum() // 4, 1, fewest)),
                crossing_cost=self._simplest,
            ),
            correlation=tallies.correlation,
            most_features=most_features,
        )
        self._depth = depth

    def best_scores(self, permutations: Iterable[Ints | None]) -> Floats:
        """Each is at least 0. Subject i gets the outcome of ``rows[i]``, or with None their own."""
        best = [beams.scores.max() for beams in self._run(permutations)]
        return np.maximum(np.array(best) + self._simplest, 0.0)

    def findings(self, rows: Ints | None = None) -> tuple[list[ScannedGroup], Floats]:
        """The groups in the beam, the best first, and the best score reached with each feature."""
        beams, layout, groups = next(self._run([rows])), self._layout, []
        for step, place in np.argwhere(np.isfinite(beams.scores)):
            score, kind = beams.scores[step, place] + self._simplest, layout.kinds[place]
            conditions: list[tuple[int, Mask]] = []
            for back in range(step, -1, -1):
                j = int(beams.features[back, place])
                conditions.insert(0, (j, beams.admitted[back, place][layout.codes[j]]))
                place = beams.parents[back, place]
            groups.append(ScannedGroup(float(score), int(kind), conditions))
        return sorted(groups, key=lambda each: -each.score), beams.by_feature + self._simplest

    def _run(self, permutations: Iterable[Ints | None]) -> Iterator[Beams]:
        """Each scan overwrites the beams of the last."""
        layout, tallies = self._layout, self.tallies
        space = Workspace.of(layout, self._depth, len(tallies.cluster_sizes))
        for rows in permutations:
            values, cluster = tallies.values, tallies.cluster
            if rows is not None:
                values, cluster = values.take(rows, axis=0), cluster[rows[: len(cluster)]]
            scan(layout, values, tallies.total, cluster, tallies.cluster_sizes, space)
            yield space.beams

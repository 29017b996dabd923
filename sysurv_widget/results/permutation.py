"""P-values and verdicts from the scores of false discoveries."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.phrases import counted
from sysurv_widget.results import wording
from sysurv_widget.results.display import ShownAsTable, result_table
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup


@dataclass(frozen=True)
class Tested:
    """A subgroup as it stood when tested. ``score`` is None if a person chose its rule."""

    number: int
    rule: Rule
    score: float | None
    exact: bool


@dataclass(frozen=True, eq=False, repr=False)
class PermutationResult(ShownAsTable):
    """Each subgroup's score against those that the same search reaches by chance.

    Arrays have one entry per subgroup, in the order of ``subgroups_`` at the time of the test.
    An edited or typed rule has NaN.

    Attributes
    ----------
    null_scores : ndarray, permutations by subgroups
        The best score in each shuffle of the outcomes: 0, the lowest, if nothing was found.
    n_requested : int
        More than ``n_permutations`` if the test was cancelled.
    """

    null_scores: Floats
    n_requested: int
    tested: tuple[Tested, ...]
    seed: int = 0

    @property
    def n_permutations(self) -> int:
        """The permutations that finished."""
        return len(self.null_scores)

    @property
    def numbers(self) -> tuple[int, ...]:
        """The subgroups' numbers."""
        return tuple(each.number for each in self.tested)

    @property
    def scores(self) -> Floats:
        """The statistic that each subgroup's search maximised."""
        return np.array([each.score for each in self.tested], dtype=float)

    @property
    def p_values(self) -> Floats:
        """The exact (b + 1) / (B + 1), where b of B shuffles scored at least as high."""
        return self._as_high() / (self.n_permutations + 1)

    @property
    def adjusted_p_values(self) -> Floats:
        """``p_values`` times the number of subgroups tested (Bonferroni), at most 1."""
        return np.minimum(self._as_high() * self._n_tested / (self.n_permutations + 1), 1)

    @property
    def z_p_values(self) -> Floats:
        """The paper's one-sided Z-test, which takes the null scores to be normal.

        Where they do not vary, no normal curve fits them and the exact p stands in.
        """
        p_values = self.p_values
        for j, (score, null) in enumerate(zip(self.scores, self.null_scores.T, strict=True)):
            if np.ptp(null) > 0:
                p_values[j] = math.erfc((score - null.mean()) / null.std() / math.sqrt(2)) / 2
        return p_values

    @property
    def adjusted_z_p_values(self) -> Floats:
        """``z_p_values`` times the number of subgroups tested, at most 1."""
        return np.minimum(self.z_p_values * self._n_tested, 1)

    @property
    def verdicts(self) -> tuple[str, ...]:
        """A sentence for each subgroup, from its adjusted exact p."""
        return tuple(
            wording.EDITED_VERDICT
            if each.score is None
            else wording.permutation_verdict(
                p, self.n_permutations, self._n_tested, exact=each.exact
            )
            for each, p in zip(self.tested, self.adjusted_p_values, strict=True)
        )

    def summary(self) -> pd.DataFrame:
        """The scores, p-values and verdicts, one row per subgroup."""
        columns = {
            "rule": [str(each.rule) for each in self.tested],
            "score": self.scores,
            "p": self.p_values,
            "adjusted_p": self.adjusted_p_values,
            "z_p": self.z_p_values,
            "adjusted_z_p": self.adjusted_z_p_values,
            "verdict": self.verdicts,
        }
        runs = counted(self.n_permutations, "permutation")
        if self.n_permutations < self.n_requested:
            runs = f"Stopped after {runs} of {self.n_requested:,}"
        caption = (
            f"{runs}. Verdicts follow the adjusted exact p; "
            "the Z-test assumes that chance scores are normal."
        )
        return result_table(pd.DataFrame(columns, pd.Index(self.numbers, name="number")), caption)

    @property
    def _n_tested(self) -> int:
        return sum(each.score is not None for each in self.tested)

    def _as_high(self) -> Floats:
        """b + 1. A score that ties but for rounding counts as a tie."""
        scores = self.scores
        counts = 1 + np.sum(self.null_scores >= scores - 1e-9 * np.abs(scores), axis=0)
        return np.where(np.isnan(scores), np.nan, counts)

    def outlasts(self, other: PermutationResult) -> bool:
        """Whether the other is only a beginning of this test, and so has nothing to add."""
        tests = (self, other)
        ours, theirs = ([each for each in t.tested if each.score is not None] for t in tests)
        # Of two that ran equally far, the one that was not cancelled.
        length, other_length = ((t.n_permutations, -t.n_requested) for t in tests)
        return (ours, self.seed) == (theirs, other.seed) and length > other_length

    def position(self, group: Subgroup) -> int | None:
        """A subgroup's place in the arrays, unless it is new or has changed since the test."""
        for j, each in enumerate(self.tested):
            if (each.number, each.rule, each.score) == (group.number, group.rule, group.score):
                return j
        return None

"""The result of a permutation test: p-values from the scores of false discoveries."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.phrases import counted
from sysurv_widget.inference.attempts import permutation_p
from sysurv_widget.inference.display import ShownAsTable, result_table
from sysurv_widget.inference.wording import Verdict
from sysurv_widget.rules.rule import Rule


class Tested(NamedTuple):
    """A subgroup as it stood when tested. The figures are NaN if permutations cannot test it."""

    number: int
    rule: Rule
    statistic: float
    adjusted_p: float
    verdict: Verdict


@dataclass(frozen=True, eq=False, repr=False)
class PermutationResult(ShownAsTable):
    """Each subgroup's score against those that the best rule reaches by chance.

    Arrays have one entry per subgroup, in the order of ``subgroups_`` at the time of the test.
    A planned rule has NaN.

    Attributes
    ----------
    null_scores : ndarray, permutations by subgroups
        The best rule's score in each permutation of the outcomes: 0, the lowest, if none.
    n_requested : int
        More than ``n_permutations`` if the test was cancelled.

    References
    ----------
    Phipson, B. and Smyth, G. K. (2010). Permutation p-values should never be zero. Statistical
    Applications in Genetics and Molecular Biology 9, article 39.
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
        """Each rule's penalised chi-square, at most the scan's best, or else the paper's score."""
        return np.array([each.statistic for each in self.tested], dtype=float)

    @property
    def p_values(self) -> Floats:
        """The exact (b + 1) / (B + 1), where b of B permutations scored at least as high."""
        return np.array(list(map(permutation_p, self.null_scores.T, self.scores)))

    @property
    def adjusted_p_values(self) -> Floats:
        """``p_values`` adjusted for all that was tried: the ``p`` of ``Sysurv.evidence``.

        For the paper's search it is Bonferroni's correction alone. A verdict also needs the ratio.
        A very strong finding has the p-value that needs no permutations (a Bonferroni bound over
        all rules), which can be lower than its ``p_values``.
        """
        return np.array([each.adjusted_p for each in self.tested], dtype=float)

    @property
    def z_p_values(self) -> Floats:
        """The paper's one-sided Z-test, which takes the null scores to be normal.

        Where they do not vary, no normal curve fits them and the exact p stands in.
        """
        p_values = self.p_values
        for j, (score, null) in enumerate(zip(self.scores, self.null_scores.T, strict=True)):
            if len(null) and np.ptp(null) > 0:
                p_values[j] = math.erfc((score - null.mean()) / null.std() / math.sqrt(2)) / 2
        return p_values

    @property
    def adjusted_z_p_values(self) -> Floats:
        """``z_p_values`` times the number of subgroups tested, at most 1."""
        return np.minimum(self.z_p_values * np.isfinite(self.scores).sum(), 1)

    @property
    def verdicts(self) -> tuple[str, ...]:
        """A sentence for each subgroup, from its adjusted exact p."""
        return tuple(each.verdict.long for each in self.tested)

    def summary(self) -> pd.DataFrame:
        """The scores, p-values and verdicts, one row per subgroup.

        Returns
        -------
        DataFrame
            ``rule``, ``score``, ``p``, ``adjusted_p``, ``z_p``, ``adjusted_z_p`` and ``verdict``.

        Examples
        --------
        >>> from sysurv_widget import Sysurv, datasets
        >>> df = datasets.load("gbsg2")
        >>> model = Sysurv(1, random_state=0).fit(df, time="time", event="event")
        >>> model.permutation_test(19).summary()["p"].tolist()
        [0.05]
        """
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

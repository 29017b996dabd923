"""The result of a permutation test: p-values from the scores of false discoveries."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.core.phrases import counted
from sysurv_widget.inference import wording
from sysurv_widget.inference.display import ShownAsTable, result_table
from sysurv_widget.inference.searches import ENOUGH_AS_HIGH, count_as_high
from sysurv_widget.inference.wording import Verdict
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup


@dataclass(frozen=True)
class Tested:
    """A subgroup as it stood when tested. ``score`` is None if a person chose its rule.

    ``rescored`` is the statistic, where that is not the search's score. Today's tests come with an
    ``adjusted_p`` and a ``verdict``. For a file from before format 3 these follow from the rest:
    ``given`` names what the permutations kept, ``caveat`` says why they are not ``exact``, and the
    last ``pending`` ones do not count.
    """

    number: int
    rule: Rule
    score: float | None
    exact: bool = True
    given: tuple[str, ...] = ()
    caveat: str = ""
    rescored: float | None = None
    pending: int = field(default=0, compare=False)
    adjusted_p: float | None = None
    verdict: Verdict | None = None

    @property
    def statistic(self) -> float:
        """What the permutations' scores are set against."""
        score = self.score if self.rescored is None else self.rescored
        return math.nan if score is None else score


@dataclass(frozen=True, eq=False, repr=False)
class PermutationResult(ShownAsTable):
    """Each subgroup's score against those that the same search reaches by chance.

    Arrays have one entry per subgroup, in the order of ``subgroups_`` at the time of the test.
    An edited or typed rule has NaN.

    Attributes
    ----------
    null_scores : ndarray, permutations by subgroups
        The score of the rule found in each permutation of the outcomes: 0, the lowest, if none.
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
    stops_early: bool = False

    @property
    def n_permutations(self) -> int:
        """The permutations that finished, for the subgroup that had most."""
        return len(self.null_scores)

    @property
    def runs(self) -> Ints:
        """The permutations behind each p-value."""
        made = np.sum(~np.isnan(self.null_scores), axis=0)
        return made - np.array([each.pending for each in self.tested])

    @property
    def numbers(self) -> tuple[int, ...]:
        """The subgroups' numbers."""
        return tuple(each.number for each in self.tested)

    @property
    def scores(self) -> Floats:
        """Each ratio's chi-square less a penalty for the rule's length, or the paper's score."""
        return np.array([each.statistic for each in self.tested], dtype=float)

    @property
    def p_values(self) -> Floats:
        """The exact (b + 1) / (B + 1), where b of B permutations scored at least as high."""
        return self._p_times(1)

    @property
    def adjusted_p_values(self) -> Floats:
        """``p_values`` adjusted for all the searches tried: the ``p`` of ``Sysurv.evidence``.

        For the paper's search it is Bonferroni's correction alone. A verdict also needs the ratio.
        With too few permutations for a verdict, a very strong finding keeps the p-value that needs
        none (a Bonferroni bound over all rules), which can be lower than its ``p_values``.
        """
        pairs = zip(self.tested, self._p_times(self._n_tested), strict=True)
        return np.array([p if each.adjusted_p is None else each.adjusted_p for each, p in pairs])

    @property
    def z_p_values(self) -> Floats:
        """The paper's one-sided Z-test, which takes the null scores to be normal.

        Where they do not vary, no normal curve fits them and the exact p stands in.
        """
        p_values = self.p_values
        for j, (score, null) in enumerate(zip(self.scores, self._counted(), strict=True)):
            if len(null) and np.ptp(null) > 0:
                p_values[j] = math.erfc((score - null.mean()) / null.std() / math.sqrt(2)) / 2
        return p_values

    @property
    def adjusted_z_p_values(self) -> Floats:
        """``z_p_values`` times the number of subgroups tested, at most 1."""
        return np.minimum(self.z_p_values * self._n_tested, 1)

    @property
    def verdicts(self) -> tuple[str, ...]:
        """A sentence for each subgroup, from its adjusted exact p."""
        return tuple(self.verdict(j).long for j in range(len(self.tested)))

    def verdict(self, j: int) -> Verdict:
        """What the test says of the subgroup at this place."""
        each, null, n_tested = self.tested[j], self._counted()[j], self._n_tested
        if each.verdict or each.score is None:
            return each.verdict or wording.EDITED
        as_high = count_as_high(null, each.statistic)
        if as_high < ENOUGH_AS_HIGH and len(null) < wording.permutations_needed(n_tested):
            if self.stops_early:
                return wording.unsettled(len(self.null_of(j)))
            return wording.too_few_permutations(len(null), n_tested)
        caveat = each.caveat or ("" if each.exact else wording.LATER_ROUND_CAVEAT)
        p, count = self.adjusted_p_values[j], wording.permutation_count(as_high, len(null))
        return wording.chance(p, wording.adjusted_for(n_tested), count, caveat, given=each.given)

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
        if self.stops_early:
            runs = f"Up to {runs} each, stopping once {ENOUGH_AS_HIGH} had scored as high"
        elif self.n_permutations < self.n_requested:
            runs = f"Stopped after {runs} of {self.n_requested:,}"
        caption = (
            f"{runs}. Verdicts follow the adjusted exact p; "
            "the Z-test assumes that chance scores are normal."
        )
        return result_table(pd.DataFrame(columns, pd.Index(self.numbers, name="number")), caption)

    def null_of(self, j: int) -> Floats:
        """The chance scores so far for the subgroup at this place."""
        column = self.null_scores[:, j]
        return column[~np.isnan(column)]

    def position(self, group: Subgroup) -> int | None:
        """A subgroup's place in the arrays, unless it is new or has changed since the test."""
        for j, each in enumerate(self.tested):
            if (each.number, each.rule, each.score) == (group.number, group.rule, group.score):
                return j
        return None

    @property
    def _n_tested(self) -> int:
        return sum(each.score is not None for each in self.tested)

    def _counted(self) -> list[Floats]:
        return [self.null_scores[:runs, j] for j, runs in enumerate(self.runs)]

    def _p_times(self, factor: int) -> Floats:
        as_high = np.array(list(map(count_as_high, self._counted(), self.scores)))
        p_values = np.minimum((as_high + 1) * factor / (self.runs + 1), 1)
        return np.where(self.runs > 0, p_values, np.nan)

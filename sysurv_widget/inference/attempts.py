"""All that was tried, and what is known of it. Nothing here is per subject."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from sysurv_widget.core.arrays import Floats
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.request import SEARCH_VERSION, Request
from sysurv_widget.search.subgroup import Subgroup

# The union bound settles a test only with this much to spare, as it rests on a normal tail.
PLAIN_P = 0.001


class Claim(NamedTuple):
    """That a rule's members stand out in a comparison, steadily or with a hazard that crosses."""

    rule: Rule
    comparison: Comparison
    crosses: bool = False


@dataclass(frozen=True, eq=False)
class Attempt:
    """A rule that was kept, or with no ``rule`` a search that found none.

    It is ``proposed`` if a search came up with the rule. With a ``request``, that search can be
    repeated, and gave the rule this ``score``.
    """

    comparison: Comparison
    rule: Rule | None = None
    crosses: bool = False
    planned: bool = False
    proposed: bool = False
    request: Request | None = None
    score: float | None = None

    @classmethod
    def of(cls, group: Subgroup) -> Attempt:
        claim = group.comparison, group.rule, group.crosses
        return cls(*claim, group.planned, group.from_search, group.repeatable, group.score)

    @property
    def claim(self) -> Claim:
        assert self.rule is not None
        return Claim(self.rule, self.comparison, self.crosses)

    @property
    def papers_search(self) -> Request | None:
        """What the paper's Algorithm 4 repeats on permuted outcomes, if that is its test."""
        request = self.request
        if request is None or request.search_version < SEARCH_VERSION:
            return None
        return request.null if request.settings.objective == "exceptionality" else None

    @property
    def is_scanned(self) -> bool:
        """Whether its test is that of its comparison, which covers every rule."""
        return not self.planned and self.papers_search is None

    def repeats(self, other: Attempt) -> bool:
        return self._identity == other._identity

    def uses(self, features: tuple[str, ...]) -> bool:
        rules = self.rule or Rule(), *self.comparison.builds_on, *self.comparison.steps
        return any(name in rule.features for name in features for rule in rules)

    @property
    def _identity(self) -> Hashable:
        what = (self.request, self.comparison) if self.rule is None else self.claim
        return what, self.planned, self.proposed, self.is_scanned


@dataclass(frozen=True)
class Measurement:
    """A claim's ratio, and its chi-square as the scan measures it.

    ``cost`` is about the chi-square that chance gives the best rule of its form, and ``penalty``
    the part of that which its score pays. ``log_rule_count`` is the logarithm of the union bound's
    factor, or None where that bound cannot be trusted.
    """

    claim: Claim
    contrast: Contrast
    chi_square: float
    cost: float
    penalty: float
    log_rule_count: float | None

    @property
    def score(self) -> float:
        return max(self.chi_square - self.penalty, 0.0)

    @property
    def bound_p(self) -> float:
        """The ordinary p-value, times the number of rules that could have been chosen."""
        if self.log_rule_count is None:
            return 1.0
        tails = math.log(2) + log_ndtr(-math.sqrt(self.contrast.chi_square))
        return math.exp(min(tails + self.log_rule_count, 0))

    @property
    def is_plain(self) -> bool:
        """Whether the union bound gives its p-value, with no permutations."""
        return self.bound_p <= PLAIN_P


@dataclass(frozen=True, eq=False)
class Null:
    """The best scores on permuted outcomes: of a comparison's scan, or of the paper's ``search``.

    ``best`` is the scan's on the real outcomes. Only the first ``n_counted`` of the ``scores``
    count, because a p that is read off a test on its way could be read at its lowest.
    """

    comparison: Comparison
    search: Request | None
    seed: int
    best: float = math.nan
    scores: Floats = field(default_factory=lambda: np.empty(0))
    n_counted: int = 0

    @property
    def counted(self) -> Floats:
        return self.scores[: self.n_counted]

    def serves(self, attempt: Attempt) -> bool:
        return (self.comparison, self.search) == (attempt.comparison, attempt.papers_search)

    def counting(self, n: int) -> Null:
        return replace(self, n_counted=min(n, len(self.scores)))


def count_as_high(null: Floats, statistic: float) -> int:
    """A statistic that ties but for rounding counts as a tie."""
    return int(np.sum(null >= statistic - 1e-9 * abs(statistic)))


def permutation_p(null: Floats, statistic: float) -> float:
    """(b + 1) / (B + 1), where b of B permutations scored as high (Phipson and Smyth, 2010)."""
    if not len(null) or math.isnan(statistic):
        return math.nan
    return (count_as_high(null, statistic) + 1) / (len(null) + 1)

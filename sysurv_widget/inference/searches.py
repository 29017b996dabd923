"""Every search that was tried, its test against chance, and its share of the 5% of false alarms.

The searches form trees: a round builds on the latest one that it was steered away from or found
within. The roots split the 5% equally, and a search that passes hands its share on to those that
build on it, who split it equally. That is a graphical procedure (Bretz, Maurer, Brannath and Posch,
2009). For a plain chain of rounds it is fixed-sequence testing, each round at the full 5%.
"""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import chdtrc, log_ndtr, ndtri, ndtri_exp

from sysurv_widget.core.arrays import Floats
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.wording import ALPHA, permutations_needed
from sysurv_widget.learner.settings import Direction
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.request import Request
from sysurv_widget.search.subgroup import Subgroup

# Besag and Clifford's rule: a test may stop once so many permutations have scored as high.
# Looking only after every tenth, (b + 1) / (B + 1) stays a valid p-value.
ENOUGH_AS_HIGH = 5
_LOOK_EVERY = 10
# The union bound settles a test only with this much to spare, as it rests on a normal tail.
_PLAIN_P = 0.001


def count_as_high(null: Floats, statistic: float) -> int:
    """A statistic that ties but for rounding counts as a tie."""
    return int(np.sum(null >= statistic - 1e-9 * abs(statistic)))


def statistic_of(contrast: Contrast, penalty: float) -> float:
    """What is tested: the ratio's chi-square, less a penalty for the rule's length."""
    return max(contrast.chi_square - penalty, 0.0)


@dataclass(frozen=True, eq=False)
class ChanceTest:
    """A found rule's contrast, and the statistics that its search reaches on permuted outcomes.

    ``cost`` is about the chi-square that chance gives such a rule, and ``penalty`` the part of it
    that the statistic pays, with any excess over the robust score test. ``log_rule_count`` is the
    logarithm of the union bound's factor, or None where that bound cannot be trusted. The paper's
    search is tested on its ``score``.

    Only the first ``n_counted`` of the ``null`` statistics count: a p that is read off a test on
    its way could be read at its lowest. Methods take the ``divisor`` that shares out the 5%.
    """

    contrast: Contrast
    cost: float
    penalty: float
    log_rule_count: float | None
    score: float | None = None
    null: Floats = field(default_factory=lambda: np.empty(0))
    n_counted: int = 0
    seed: int = 0
    stops_early: bool = True

    @property
    def statistic(self) -> float:
        return statistic_of(self.contrast, self.penalty) if self.score is None else self.score

    @property
    def counted(self) -> Floats:
        return self.null[: self.n_counted]

    @property
    def n_as_high(self) -> int:
        return count_as_high(self.counted, self.statistic)

    @property
    def permutation_p(self) -> float:
        return (self.n_as_high + 1) / (self.n_counted + 1) if self.n_counted else math.nan

    @property
    def bound_p(self) -> float:
        """The ordinary p-value, times the number of rules that a search could have chosen."""
        if self.log_rule_count is None:
            return 1.0
        tails = math.log(2) + log_ndtr(-math.sqrt(self.contrast.chi_square))
        return math.exp(min(tails + self.log_rule_count, 0))

    def is_permuted(self, divisor: int) -> bool:
        """Whether the permutations that count are enough to give a verdict."""
        return self.n_counted >= permutations_needed(divisor) or self.n_as_high >= ENOUGH_AS_HIGH

    def is_plain(self, divisor: int) -> bool:
        """Whether the union bound gives the verdict with no permutations."""
        return self.bound_p * divisor <= _PLAIN_P

    def runs_left(self, divisor: int) -> int:
        """At most. A test that gets to its end without stopping has passed."""
        finished = not self.stops_early and self.is_permuted(divisor)
        looked_at = self.null[: len(self.null) // _LOOK_EVERY * _LOOK_EVERY]
        stopped = count_as_high(looked_at, self.statistic) >= ENOUGH_AS_HIGH
        if finished or stopped or self.is_plain(divisor):
            return 0
        return max(round(ENOUGH_AS_HIGH * divisor / ALPHA) - 1 - len(self.null), 0)

    def continued(self, statistics: Floats, divisor: int) -> ChanceTest:
        """With as many of these as it takes to stop, so that batch sizes do not matter."""
        test = self
        for statistic in statistics:
            if test.runs_left(divisor):
                test = replace(test, null=np.append(test.null, statistic), stops_early=True)
        return test if test.runs_left(divisor) else replace(test, n_counted=len(test.null))

    def p(self, divisor: int) -> float:
        """Adjusted for the searches that share its level, never below the ordinary p, or NaN."""
        if not self.is_permuted(divisor):
            return self.bound_p * divisor if self.is_plain(divisor) else math.nan
        permuted = (self.n_as_high + 1) * divisor / (self.n_counted + 1)
        return min(max(permuted, float(chdtrc(1, self.contrast.chi_square)) * divisor), 1.0)

    def critical(self, divisor: int) -> float:
        """What the statistic must exceed, by the permutations or else the union bound, or NaN."""
        if not self.is_permuted(divisor):
            if self.log_rule_count is None or not self.is_plain(divisor):
                return math.nan
            log_tail = math.log(ALPHA / divisor / 2) - self.log_rule_count
            return float(ndtri_exp(log_tail)) ** 2 - self.penalty
        rank = (self.n_counted + 1) // round(divisor / ALPHA)
        return float(np.sort(self.counted)[-max(rank, 1)])

    def critical_z(self, divisor: int) -> float:
        """The root of the chi-square that the contrast must exceed to pass, in place of 1.96."""
        tail, critical = ALPHA / divisor / 2, self.critical(divisor)
        needed = critical + self.penalty
        if self.score is not None:  # The score is taken to grow in step with the contrast's z.
            needed = self.contrast.chi_square * min(critical / max(self.score, 1e-300), 2) ** 2
        return max(math.sqrt(needed), float(-ndtri(tail)))


@dataclass(frozen=True, eq=False)
class TriedSearch:
    """A round, and the ``rule`` that it found, if any. ``builds_on`` is an earlier one's place."""

    request: Request
    rule: Rule | None
    direction: Direction
    score: float | None
    builds_on: int | None
    test: ChanceTest | None = None

    @property
    def crossing(self) -> bool:
        return self.direction == "any" and self.request.settings.by_evidence

    @property
    def null_request(self) -> Request:
        """The search to run on permuted outcomes."""
        return replace(self.request.null, away_from=_earlier_rules(self.request))


Searches = tuple[TriedSearch, ...]


def with_search(searches: Searches, request: Request, found: Subgroup | None) -> Searches:
    """The searches and this one, unless it repeats one of them or makes the same claim."""
    if found is None:
        known = any(each.request == request for each in searches)
    else:
        known = place_of(searches, found) is not None
    if known:
        return searches
    rests_on = {*_earlier_rules(request), request.within}
    parent = max((j for j, each in enumerate(searches) if each.rule in rests_on), default=None)
    if found is None:
        return *searches, TriedSearch(request, None, "any", None, parent)
    return *searches, TriedSearch(request, found.rule, found.direction, found.score, parent)


def place_of(searches: Searches, group: Subgroup) -> int | None:
    """The first search that made this subgroup's claim. None for a rule that a person chose."""
    if group.repeatable is None:
        return None
    claim = _claim(group.repeatable, group.rule, group.crosses)
    places = (j for j, s in enumerate(searches) if _claim(s.request, s.rule, s.crossing) == claim)
    return next(places, None)


def lineage(searches: Searches, place: int) -> list[int]:
    """The places of a search and of all that it builds on, the earliest first."""
    parent = searches[place].builds_on
    return [place] if parent is None else [*lineage(searches, parent), place]


def divisor_of(searches: Searches, place: int) -> int:
    """By how much a search's level falls short of 5%."""
    parents = [each.builds_on for each in searches]
    return math.prod(parents.count(parents[j]) for j in lineage(searches, place))


def _earlier_rules(request: Request) -> tuple[Rule, ...]:
    """Those that stay real under the null hypothesis. The paper's test keeps none."""
    return () if request.settings.diversity == "paper" else request.away_from


def _claim(request: Request, rule: Rule | None, crossing: bool) -> Hashable:
    known = frozenset(_earlier_rules(request)), frozenset(request.given)
    return rule, crossing, request.within, known, request.settings.objective == "exceptionality"

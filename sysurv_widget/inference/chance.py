"""Could a rule be chance? Its own test, read together with all that was tried before it.

One null covers every rule of a comparison, so retries in it are free. Comparisons are tested in
the order in which they were first tried, by the fallback procedure (Wiens, 2003). Each has the full
5% for as long as all before it showed something. After the first that did not, the others share a
reserve of 0.5%, of which the k-th gets the part 1 / (k (k + 1)).
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.special import chdtrc, ndtri, ndtri_exp

from sysurv_widget.core.arrays import Floats
from sysurv_widget.inference import wording
from sysurv_widget.inference.attempts import (
    Attempt,
    Measurement,
    Null,
    count_as_high,
    permutation_p,
)
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.wording import ALPHA, Verdict, permutations_needed
from sysurv_widget.search.comparison import Comparison

RESERVE = 0.005
# Besag and Clifford's rule, for the paper's slow test: it stops once so many permutations have
# scored as high. Looking only after every tenth, (b + 1) / (B + 1) stays a valid p-value.
ENOUGH_AS_HIGH, _LOOK_EVERY = 5, 10


@dataclass(frozen=True, eq=False)
class Test:
    """One rule's test. ``p`` allows for all that was tried, and is NaN while the test is open.

    The ``statistic`` is set against the ``null``, and passes above ``critical``. The level is 5%
    over the ``divisor``. ``critical_z`` takes the place of 1.96 for the rule's ratio.
    """

    measurement: Measurement
    verdict: Verdict
    statistic: float
    null: Floats = field(default_factory=lambda: np.empty(0))
    divisor: int = 1
    p: float = math.nan
    critical: float = math.nan
    critical_z: float = math.nan
    by_bound: bool = False
    null_mean: float | None = None  # Of a scan's scores, once they count.

    @property
    def by_chance(self) -> float:
        """The chi-square that chance gives the best rule of this form."""
        measured = self.measurement
        return measured.cost if self.null_mean is None else measured.penalty + self.null_mean


@dataclass(frozen=True)
class Level:
    """A comparison's p-values are multiplied by ``divisor``.

    If that is over 1, an earlier comparison showed nothing, with the p-value ``spent``.
    """

    divisor: int = 1
    spent: float = 0.0

    def adjusted(self, p: float) -> float:
        return min(p * self.divisor, max(p, self.spent))


class Judge:
    """The verdicts of a study as it stands, by its recorded ``nulls`` or by others."""

    def __init__(self, study: Study, nulls: Sequence[Null] | None = None) -> None:
        self._study, self._nulls = study, study.record.nulls if nulls is None else nulls
        barred = study.barred
        # What rests on a barred feature is as if it had never been tried.
        self.attempts = [each for each in study.record.attempts if not each.uses(barred)]
        scanned = (each.comparison for each in self.attempts if each.is_scanned)
        self.comparisons = list(dict.fromkeys(scanned))
        self._levels: list[Level | None] = [Level()]
        self._tests: dict[Attempt, Test | None] = {}

    @property
    def n_planned(self) -> int:
        return len({each.claim for each in self.attempts if each.planned})

    @property
    def n_papers(self) -> int:
        """The paper's searches, which share their level equally."""
        return sum(each.papers_search is not None for each in self.attempts)

    def null_of(self, attempt: Attempt) -> Null | None:
        return next((null for null in self._nulls if null.serves(attempt)), None)

    def test(self, attempt: Attempt) -> Test | None:
        """None until the test has been begun."""
        if attempt not in self._tests:
            null = self.null_of(attempt)
            measurement = null and self._study.measurement(attempt.claim)
            test = None
            if null and measurement:
                own = self._by_scan if attempt.is_scanned else self._by_algorithm_4
                test = self._gated(attempt, own(attempt, measurement, null))
            self._tests[attempt] = test
        return self._tests[attempt]

    def level(self, comparison: Comparison) -> Level | None:
        """None while an earlier comparison's test is open."""
        place = [*self.comparisons, comparison].index(comparison)
        while len(self._levels) <= place:
            level, turn = self._levels[-1], 1 + sum(each != Level() for each in self._levels)
            if level == Level():
                p = self._best_p(self.comparisons[len(self._levels) - 1])
                level = None if math.isnan(p) else Level(spent=p if p > ALPHA else 0.0)
            if level and level.spent:
                level = replace(level, divisor=round(ALPHA / RESERVE) * turn * (turn + 1))
            self._levels.append(level)
        return self._levels[place]

    def gates(self, attempt: Attempt) -> list[Attempt]:
        """The earlier attempts that its comparison builds on. A planned rule needs no test."""
        comparison, before = attempt.comparison, []
        for each in self.attempts:
            if each.comparison == comparison:
                break
            before.append(each)
        latest = {each.rule: each for each in before if each.rule in comparison.builds_on}
        return [each for each in latest.values() if not each.planned and self.can_test(each)]

    def can_test(self, attempt: Attempt) -> bool:
        """Whether its rule is among those that its null covers."""
        usable = set(self._study.info.features) - set(self._study.barred)
        fixed = attempt.comparison.within
        return all(each.feature in usable or each in fixed for each in attempt.rule or ())

    def has_plain_case(self, comparison: Comparison) -> bool:
        own = (each for each in self.attempts if each.is_scanned and each.comparison == comparison)
        claims = (each.claim for each in own if each.rule is not None and self.can_test(each))
        return any(each and each.is_plain for each in map(self._study.measurement, claims))

    def papers_runs(self, attempt: Attempt, null: Null) -> tuple[int, bool]:
        """How many permutations the paper's test takes at most, and whether it has had them."""
        score, divisor = attempt.score or 0.0, max(self.n_papers, 1)
        as_high = count_as_high(null.counted, score)
        if null.n_counted >= permutations_needed(divisor) or as_high >= ENOUGH_AS_HIGH:
            return null.n_counted, True
        most = round(ENOUGH_AS_HIGH * divisor / ALPHA) - 1
        for n in range(_LOOK_EVERY, min(len(null.scores), most) + 1, _LOOK_EVERY):
            if count_as_high(null.scores[:n], score) >= ENOUGH_AS_HIGH:
                return n, True
        return most, len(null.scores) >= most

    def _best_p(self, comparison: Comparison) -> float:
        """The p-value that the comparison holds anything at all."""
        if (null := self.null_of(Attempt(comparison))) and self.has_plain_case(comparison):
            return 0.0
        return permutation_p(null.counted, null.best) if null and is_settled(null) else math.nan

    def _by_scan(self, attempt: Attempt, measured: Measurement, null: Null) -> Test:
        """No rule counts for more than the scan's best, so none passes unless the scan does."""
        statistic, level = float(np.fmin(measured.score, null.best)), self.level(null.comparison)
        test = Test(measured, wording.UNTESTED, statistic, null.counted)
        if not (measured.is_plain or is_settled(null)):
            return replace(test, verdict=_open(null, 1))
        if level is None:
            return replace(test, verdict=wording.WAITING)
        critical = critical_score(null, level.divisor)
        # The ratio's own chi-square is taken to grow in step with the scan's.
        scale = float(
            np.clip(measured.contrast.chi_square / max(measured.chi_square, 1e-9), 0.25, 4)
        )
        critical_z = math.sqrt((critical + measured.penalty) * scale)
        if measured.is_plain:
            assert measured.log_rule_count is not None
            own, reason = measured.bound_p, wording.PLAIN_CASE
            by_bound = -ndtri_exp(math.log(ALPHA / level.divisor / 2) - measured.log_rule_count)
            critical_z = float(np.fmin(critical_z, by_bound))
            critical = critical if is_settled(null) else critical_z**2 / scale - measured.penalty
        else:
            own, reason = _permuted(measured, null.counted, statistic, "The best rule")
        p = level.adjusted(own)
        if own <= ALPHA and level.divisor > 1:
            reason = wording.level_spent(own, level.divisor)
        return replace(
            test,
            verdict=wording.chance(p, "", reason),
            divisor=level.divisor,
            p=p,
            critical=critical,
            critical_z=_at_least_ordinary(critical_z, level.divisor),
            by_bound=measured.is_plain,
            null_mean=float(null.counted.mean()) if is_settled(null) else None,
        )

    def _by_algorithm_4(self, attempt: Attempt, measured: Measurement, null: Null) -> Test:
        score, divisor = attempt.score or 0.0, max(self.n_papers, 1)
        n_runs, is_done = self.papers_runs(attempt, null)
        if not is_done:
            return Test(measured, _open(null, divisor), score, null.counted, divisor)
        scores = null.scores[:n_runs]
        own, reason = _permuted(measured, scores, score, "The same search")
        p = min(own * divisor, 1.0)
        critical = float(np.sort(scores)[-max(_rank(scores, divisor), 1)])
        # The score is taken to grow in step with the ratio's z.
        z = math.sqrt(measured.contrast.chi_square) * min(critical / max(score, 1e-300), 2)
        verdict = wording.chance(p, wording.adjusted_for(divisor, "searches"), reason)
        return Test(
            measured, verdict, score, scores, divisor, p, critical, _at_least_ordinary(z, divisor)
        )

    def _gated(self, attempt: Attempt, test: Test) -> Test:
        """A rule cannot pass unless the subgroups that it builds on do."""
        own = test.p
        for gate in () if math.isnan(own) else self.gates(attempt):
            before, name = self.p(gate), self._study.name_of(gate.claim.rule)
            if math.isnan(before):
                waits = wording.UNTESTED._replace(long=f"Its verdict waits for that of {name}.")
                return replace(test, p=before, verdict=waits)
            if own <= ALPHA < before and before > test.p:
                reason = wording.built_on_chance(own, name)
                test = replace(test, p=before, verdict=wording.chance(before, "", reason))
        return test

    def p(self, attempt: Attempt) -> float:
        """As an earlier release saved it, if one did."""
        if not math.isnan(saved := self._study.saved_p(attempt.claim)):
            return saved
        return test.p if (test := self.test(attempt)) else math.nan


def is_settled(null: Null) -> bool:
    """Whether a scan's permutations are enough to give verdicts."""
    return null.n_counted >= permutations_needed(1)


def critical_score(null: Null, divisor: int) -> float:
    """What a rule's score must exceed: NaN until that is known."""
    if not is_settled(null):
        return math.nan
    return float(np.sort(null.counted)[-max(_rank(null.counted, divisor), 1)])


def _rank(null: Floats, divisor: int) -> int:
    return (len(null) + 1) // round(divisor / ALPHA)


def _permuted(measured: Measurement, null: Floats, statistic: float, who: str) -> tuple[float, str]:
    """The p-value, which is never below the ordinary one, and its reason."""
    p, ordinary = permutation_p(null, statistic), float(chdtrc(1, measured.contrast.chi_square))
    reason = wording.permutation_count(count_as_high(null, statistic), len(null), who)
    if p <= ALPHA < ordinary:
        reason += " But its ratio is within chance even by the ordinary test."
    return max(p, ordinary), reason


def _at_least_ordinary(z: float, divisor: int) -> float:
    return max(z, float(-ndtri(ALPHA / divisor / 2)))


def _open(null: Null, divisor: int) -> Verdict:
    if null.n_counted:
        return wording.too_few_permutations(null.n_counted, divisor)
    return wording.unsettled(len(null.scores)) if len(null.scores) else wording.UNTESTED

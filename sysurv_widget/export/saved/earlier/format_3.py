"""Format 3 tested each search on its own permutations, and corrected by the .632 bootstrap."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import chdtrc, log_ndtr, ndtri, ndtri_exp

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.phrases import counted
from sysurv_widget.export.saved.evidence import CONTRAST
from sysurv_widget.export.saved.findings import REQUEST
from sysurv_widget.export.saved.schema import ARRAY, RULE, each, shape
from sysurv_widget.inference import citations, wording
from sysurv_widget.inference.attempts import Attempt, count_as_high, permutation_p
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.correction import treatment_ratios
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.refits import Refits
from sysurv_widget.inference.wording import ALPHA
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.request import Request
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.ratios import Estimate
from sysurv_widget.survival.sampling import Z_95

_IN_BAG = 0.632
_SHRINKAGE = (
    "The ratio was corrected for selection bias by heuristic shrinkage (van Houwelingen and le "
    "Cessie 1990)."
)


@dataclass(frozen=True, eq=False)
class _Test:
    contrast: Contrast
    cost: float
    penalty: float
    log_rule_count: float | None
    score: float | None
    null: Floats
    n_counted: int
    seed: int
    stops_early: bool

    @property
    def statistic(self) -> float:
        own = max(self.contrast.chi_square - self.penalty, 0.0)
        return own if self.score is None else self.score

    @property
    def n_as_high(self) -> int:
        return count_as_high(self.null[: self.n_counted], self.statistic)

    @property
    def bound_p(self) -> float:
        if self.log_rule_count is None:
            return 1.0
        tails = math.log(2) + log_ndtr(-math.sqrt(self.contrast.chi_square))
        return math.exp(min(tails + self.log_rule_count, 0))

    def is_permuted(self, divisor: int) -> bool:
        return self.n_counted >= wording.permutations_needed(divisor) or self.n_as_high >= 5

    def p(self, divisor: int) -> float:
        if not self.is_permuted(divisor):
            return self.bound_p * divisor if self.bound_p * divisor <= 0.001 else math.nan
        permuted = (self.n_as_high + 1) * divisor / (self.n_counted + 1)
        return min(max(permuted, float(chdtrc(1, self.contrast.chi_square)) * divisor), 1.0)

    def critical(self, divisor: int) -> float:
        if self.is_permuted(divisor):
            rank = (self.n_counted + 1) // round(divisor / ALPHA)
            return float(np.sort(self.null[: self.n_counted])[-max(rank, 1)])
        if self.log_rule_count is None or math.isnan(self.p(divisor)):
            return math.nan
        log_tail = math.log(ALPHA / divisor / 2) - self.log_rule_count
        return float(ndtri_exp(log_tail)) ** 2 - self.penalty

    def critical_z(self, divisor: int) -> float:
        needed = (critical := self.critical(divisor)) + self.penalty
        if self.score is not None:
            needed = self.contrast.chi_square * min(critical / max(self.score, 1e-300), 2) ** 2
        return max(math.sqrt(needed), float(-ndtri(ALPHA / divisor / 2)))


@dataclass(frozen=True, eq=False)
class _Search:
    request: Request
    rule: Rule | None
    direction: str
    score: float | None
    builds_on: int | None
    test: _Test | None

    @property
    def attempt(self) -> Attempt:
        found, request = self.rule is not None, self.request
        crosses = found and self.direction == "any" and request.settings.by_evidence
        return Attempt(request.comparison, self.rule, crosses, False, found, request, self.score)


_TEST = shape(
    _Test,
    "cost penalty log_rule_count score n_counted seed stops_early",
    contrast=CONTRAST,
    null=ARRAY,
)
_SEARCHES = each(
    shape(_Search, "direction score builds_on", request=REQUEST, rule=RULE, test=_TEST)
)


class Searches:
    """Every search tried. ``older_p`` has the p-values that came from a still older file."""

    def __init__(
        self, saved: Any, groups: Sequence[Subgroup], older_p: Mapping[Rule, float]
    ) -> None:
        self._searches: Sequence[_Search] = _SEARCHES.read(saved, 3)
        self._names, self._older_p = {g.rule: g.name for g in reversed(groups)}, older_p
        self.attempts = tuple(search.attempt for search in self._searches)

    def test_of(self, group: Subgroup) -> _Test | None:
        return None if (place := self._place(group)) is None else self._searches[place].test

    def evidence(
        self, group: Subgroup, refits: Refits | None, labels: Mapping[str, str]
    ) -> Evidence | None:
        """None if the subgroup had no test."""
        if (place := self._place(group)) is None or (test := self._searches[place].test) is None:
            return None
        contrast, divisor, p = test.contrast, self._divisor(place), self._p(place)
        ratio, corrected, note = contrast.wald(), None, wording.AS_SEARCHED_NOTE
        verdict, methods = wording.UNTESTED, [citations.UNTESTED]
        if not math.isnan(p):
            reason, how = self._reasons(place, test, p)
            verdict = wording.chance(p, wording.adjusted_for(divisor, "searches"), reason)
            optimism, correction = _optimism(test, group, refits, passed=p <= ALPHA)
            ratio = _interval(contrast, optimism or 0.0, test.critical_z(divisor), p <= ALPHA)
            methods = [citations.SAVED, *citations.ratio(contrast, labels), how]
            if optimism is not None:
                corrected, methods = ratio, [*methods, correction]
                note = wording.CORRECTED_NOTE + f" {wording.NESTED_OPTIMISM}" * group.is_nested
        inside, outside = treatment_ratios(contrast, ratio) if contrast.treatment else (None, None)
        return Evidence(
            basis="corrected" if corrected else "as searched",
            basis_note=note,
            ratio=ratio,
            p=p,
            verdict=verdict,
            methods=tuple(methods),
            searched=contrast.wald(),
            chance=verdict,
            corrected=corrected,
            inside=inside,
            outside=outside,
            corrected_inside=inside if corrected else None,
            allows_for_prognosis=bool(contrast.prognostic),
            is_saved=not math.isnan(p),
            chance_p=p,
            unadjusted_p=permutation_p(test.null[: test.n_counted], test.statistic),
            statistic=test.statistic,
            critical=test.critical(divisor),
            null=test.null,
        )

    def _place(self, group: Subgroup) -> int | None:
        own = Attempt.of(group)
        places = (j for j, attempt in enumerate(self.attempts) if attempt.repeats(own))
        return next(places, None) if group.repeatable else None

    def _divisor(self, place: int | None) -> int:
        """Searches that built on the same one shared its level."""
        if place is None:
            return 1
        parents = [search.builds_on for search in self._searches]
        return parents.count(parents[place]) * self._divisor(parents[place])

    def _p(self, place: int) -> float:
        search = self._searches[place]
        if search.test is None:
            return self._older_p.get(search.rule or Rule(), math.nan)
        before = 0.0 if search.builds_on is None else self._p(search.builds_on)
        return float(np.maximum(search.test.p(self._divisor(place)), before))

    def _reasons(self, place: int, test: _Test, p: float) -> tuple[str, str]:
        """Why it has its verdict, and how it was tested."""
        divisor, parent = self._divisor(place), self._searches[place].builds_on
        reason, how = wording.PLAIN_CASE, "The p-value was Bonferroni-adjusted for every rule."
        if test.is_permuted(divisor):
            reason = wording.permutation_count(test.n_as_high, test.n_counted, "The same search")
            how = f"The whole search was repeated on {counted(test.n_counted, 'permutation')}."
        if parent is not None and test.p(divisor) <= ALPHA < p:
            rule = self._searches[parent].rule or Rule()
            reason = wording.built_on_chance(test.p(divisor), self._names.get(rule, f"[{rule}]"))
        return reason, how


def _optimism(
    test: _Test, group: Subgroup, refits: Refits | None, *, passed: bool
) -> tuple[float | None, str]:
    """In log ratio, and how it was found."""
    size, chi_square = abs(test.contrast.log_ratio), test.contrast.chi_square
    if test.bound_p <= 0.001 and (slight := size * test.cost / chi_square) <= 0.05:
        return slight, _SHRINKAGE
    if refits is None or len(refits.out_of_bag) < max(refits.planned, 1):
        return None, ""
    measured = [each for each in refits.out_of_bag if math.isfinite(each)]
    if 2 * len(measured) <= len(refits.out_of_bag) or not test.contrast.is_estimable:
        return None, ""
    lost = size - float(np.clip(np.mean(measured), 0, size))
    overfitting = 0.0 if passed or not size else lost / size
    n_own = max(len(group.rule) - len(group.comparison.within), 1)
    by_bootstrap = lost * _IN_BAG / (1 - (1 - _IN_BAG) * overfitting)
    if (least := size * n_own / max(chi_square, n_own)) > by_bootstrap:
        return least, _SHRINKAGE
    return by_bootstrap, (
        f"The ratio was corrected for selection bias by the .632{'+' * (not passed)} bootstrap "
        f"(Efron and Tibshirani 1997), with {counted(len(refits.out_of_bag), 'resample')}."
    )


def _interval(contrast: Contrast, optimism: float, critical_z: float, passed: bool) -> Estimate:
    if not contrast.is_estimable:
        return Estimate()
    sign, size = math.copysign(1, contrast.log_ratio), abs(contrast.log_ratio)
    centre, inverted = size - optimism, size - contrast.reach(critical_z, -sign)
    towards, away = (contrast.reach(Z_95, side) for side in (-sign, sign))
    if passed:
        near = max(inverted, centre - math.hypot(towards, optimism / _IN_BAG), 1e-9)
        far = centre + math.hypot(away, optimism)
    else:
        near, far = min(inverted, centre - towards, 0.0), size + away
    lower, upper = sorted(math.exp(sign * bound) for bound in (near, far))
    return Estimate(math.exp(sign * max(centre, near)), lower, upper)

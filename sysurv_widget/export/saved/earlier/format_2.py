"""Formats 1 and 2 tested the search's score, and made the correction apart from that test."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sysurv_widget.core.phrases import counted, some
from sysurv_widget.inference import citations, wording
from sysurv_widget.inference.attempts import count_as_high, permutation_p
from sysurv_widget.inference.correction import excludes_one
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.refits import Refits
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Estimate
from sysurv_widget.survival.sampling import Z_95

_LOSS_POWER = 2.5
_LATER_ROUND = "Approximate for a later round or a nested search."


def with_saved_checks(
    evidence: Evidence, group: Subgroup, permutations: Any, refits: Refits | None
) -> Evidence:
    """An untested subgroup's evidence, with whatever the file holds on it."""
    methods, own = [citations.SAVED], (group.number, group.rule, group.score)
    for j, each in enumerate(permutations["tested"] if permutations else ()):
        if (each["number"], Rule.parse(each["rule"]), each["score"]) == own:
            test = _test(permutations, j)
            methods.append(
                f"The search's score was set against {counted(test.pop('runs'), 'permutation')}, "
                "with Bonferroni's correction for the subgroups tested."
            )
            evidence = replace(evidence, **test)
    if refits and refits.correction and len(refits.rules) >= refits.planned:
        saved = refits.correction
        ratios = Estimate(*saved["headline"]), Estimate(*saved["contrast"])
        evidence = _corrected(evidence, _Correction(*ratios, tuple(saved["left_out"])))
    if refits and evidence.corrected:
        methods.append(
            "The ratio was shrunk towards its value out of bag in "
            f"{counted(len(refits.rules), 'resample')}, by a formula of that release, whose "
            "interval need not agree with the test."
        )
    if evidence.p > wording.ALPHA and excludes_one(evidence.ratio):
        long = f"{evidence.verdict.long} {wording.SAVED_CLASH}"
        evidence = replace(evidence, verdict=evidence.verdict._replace(long=long))
    return replace(evidence, methods=tuple(methods), is_saved=True) if methods[1:] else evidence


def saved_p_values(permutations: Any) -> dict[Rule, float]:
    """Of the searched rules whose test was settled."""
    tested = enumerate(permutations["tested"] if permutations else ())
    searched = [(j, each["rule"]) for j, each in tested if each["score"] is not None]
    return {Rule.parse(rule): _test(permutations, j)["p"] for j, rule in reversed(searched)}


def _test(permutations: Any, j: int) -> dict[str, Any]:
    """Fields of the evidence, and the number of ``runs`` that count."""
    each = permutations["tested"][j]
    n_tested = sum(other["score"] is not None for other in permutations["tested"])
    column = np.array([row[j] for row in permutations["null_scores"]], dtype=float)
    made = column[~np.isnan(column)]
    null = column[: len(made) - each.get("pending", 0)]
    statistic = each["score"] if each.get("rescored") is None else each["rescored"]
    as_high, unadjusted = count_as_high(null, statistic), permutation_p(null, statistic)
    p = min((as_high + 1) * n_tested / (len(null) + 1), 1) if len(null) else math.nan
    if as_high >= 5 or len(null) >= wording.permutations_needed(n_tested):
        beyond = f", beyond {some(each['given'], 3)}" if each.get("given") else ""
        verdict = wording.chance(
            p,
            wording.adjusted_for(n_tested) + beyond,
            wording.permutation_count(as_high, len(null), "The same search"),
            each.get("caveat") or ("" if each["exact"] else _LATER_ROUND),
        )
    elif permutations.get("stops_early"):
        verdict = wording.unsettled(len(made))
    else:
        verdict = wording.too_few_permutations(len(null), n_tested)
    return {
        **{"p": math.nan if verdict.tone == "open" else p, "verdict": verdict, "chance": verdict},
        **{"chance_p": p, "unadjusted_p": unadjusted, "statistic": statistic},
        **{"null": made, "runs": len(null)},
    }


def _corrected(evidence: Evidence, correction: _Correction) -> Evidence:
    headline = correction.corrected(correction.headline)
    ratio = correction.corrected(evidence.searched) if evidence.inside else headline
    if math.isnan(headline.value * ratio.value):
        return evidence
    if evidence.inside and evidence.outside:
        # That release moved only the members' ratio. The rest's follows from the other two.
        shift = headline.value / ratio.value / evidence.outside.value
        outside = Estimate(*(each * shift for each in evidence.outside))
        evidence = replace(evidence, inside=headline, corrected_inside=headline, outside=outside)
    note = wording.CORRECTED_NOTE
    return replace(evidence, ratio=ratio, corrected=ratio, basis="corrected", basis_note=note)


@dataclass(frozen=True)
class _Correction:
    """A subgroup's ratios as searched, and what each refit's rule did on those it had not seen.

    The ``contrast`` is the ratio that the search makes large, and that is 1 where there is nothing
    to find. ``left_out`` has its logarithm for each refit, among the subjects that the resample
    left out, and positive if it points as it did in the resample.
    """

    headline: Estimate
    contrast: Estimate
    left_out: tuple[float, ...] = ()

    def corrected(self, ratio: Estimate) -> Estimate:
        """The headline or the contrast. NaN if too few refits could be measured."""
        measured = [each for each in self.left_out if math.isfinite(each)]
        searched = math.log(self.contrast.value)
        if 2 * len(measured) <= len(self.left_out) or math.isnan(searched * ratio.value):
            return Estimate()
        # Under treatment, or within a group, only part of the contrast's luck is the headline's.
        share = min(_error(ratio) / _error(self.contrast), 1) ** 2
        held = float(np.mean(measured))
        kept = _kept(abs(searched), held, _error(self.contrast))
        centre = math.log(ratio.value) - share * math.copysign(abs(searched) - kept, searched)
        # The truth may well lie as far off as the figure on those left out.
        margin = Z_95 * math.hypot(_error(ratio), share * (kept - held))
        return Estimate(*(math.exp(centre + step) for step in (0, -margin, margin)))


def _kept(searched: float, held: float, error: float) -> float:
    """How much of a log ratio is real, if ``held`` is what is left of it on unseen subjects.

    Refits see fewer subjects and so find worse rules: alone, their figure takes too much from a
    real effect. As in the .632+ bootstrap, a loss counts for more the larger it is. What is left
    fades out where it is within a standard error of nothing.
    """
    if held <= 0 or not searched:
        return 0.0
    lost = max(1 - held / searched, 0)
    return searched * (1 - lost**_LOSS_POWER) * -math.expm1(-((held / error) ** 2))


def _error(ratio: Estimate) -> float:
    return math.log(ratio.upper / ratio.lower) / (2 * Z_95)

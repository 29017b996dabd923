"""How far to trust one subgroup, read from the record. No search is repeated here."""

from __future__ import annotations

import math
from dataclasses import replace
from statistics import NormalDist

from sysurv_widget.core.phrases import joined, numbered, some
from sysurv_widget.inference import citations, wording
from sysurv_widget.inference.chance import judge, name_of
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.correction import (
    bootstrap_optimism,
    excludes_one,
    interval_after_search,
    interval_on_unseen,
    slight_optimism,
    treatment_ratios,
)
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.record import Unseen
from sysurv_widget.inference.refits import Refits
from sysurv_widget.inference.searched import searched_effects
from sysurv_widget.inference.searches import ChanceTest, divisor_of, place_of
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.wording import ALPHA, Verdict
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Effects
from sysurv_widget.survival.logrank import two_sided_p
from sysurv_widget.survival.ratios import Estimate


def evidence_for(study: Study, group: Subgroup, effects: Effects | None = None) -> Evidence:
    """What the checks so far say of a subgroup as it stands. It needs no data.

    ``effects`` are its searched ones, if they are at hand.
    """
    place, refits = place_of(study.record.searches, group), _refits(study, group)
    if place is not None and (test := study.record.searches[place].test):
        evidence = _tested(study, group, place, test, refits)
    else:
        evidence = _untested(study, group, effects or searched_effects(study, group))
        if group.repeatable:
            evidence = _as_saved(study, group, evidence, refits)
    if refits:
        evidence = replace(
            evidence,
            fragility=refits.verdict,
            spreads=refits.spreads(),
            overlaps=refits.overlaps,
            overlap_needed=refits.overlap_needed,
        )
    elif group.repeatable:
        evidence = replace(evidence, fragility=wording.UNCHECKED)
    unseen = study.record.holdout.get(group.rule)
    return _held_out(study, evidence, unseen) if unseen else evidence


def has_saved_evidence(study: Study, group: Subgroup) -> bool:
    """Whether its verdict or figure is an earlier release's, which nothing replaces unasked."""
    place, saved = place_of(study.record.searches, group), study.record.permutations
    if place is None or study.record.searches[place].test:
        return False
    refits = _refits(study, group)
    tested = saved and (j := saved.position(group)) is not None and saved.verdict(j).tone != "open"
    return bool(tested or (refits and refits.corrected))


def _refits(study: Study, group: Subgroup) -> Refits | None:
    return study.record.stability.of(group) if study.record.stability else None


def _untested(study: Study, group: Subgroup, effects: Effects) -> Evidence:
    """With the ordinary interval, which ignores how the rule was chosen."""
    ratio, trial = effects.contrast, effects.treatment
    evidence = Evidence(
        contrast=_contrast_name(study, Contrast()),
        comparison=_comparison(study, Contrast(), Rule(), _given(study, group)),
        basis="as searched",
        basis_note=wording.AS_SEARCHED_NOTE,
        ratio=ratio,
        p=math.nan,
        verdict=wording.UNTESTED,
        method=citations.UNTESTED,
        searched=ratio,
        chance=wording.UNTESTED,
        inside=trial.inside.hazard_ratio if trial else None,
        outside=trial.outside.hazard_ratio if trial else None,
    )
    if group.repeatable:
        return evidence
    p, verdict, ordinary = math.nan, wording.EDITED, Contrast.of(ratio)
    # A rule that began as another subgroup's cannot have been planned.
    if group.parent is None and not group.from_search and ordinary.is_estimable:
        p = two_sided_p(ordinary.log_ratio / ordinary.error)
        verdict = wording.own_rule(p)
    own = replace(evidence, basis="own rule", basis_note=wording.NO_CORRECTION, p=p)
    return replace(own, verdict=verdict, chance=verdict, method=citations.OWN_RULE)


def _tested(
    study: Study, group: Subgroup, place: int, test: ChanceTest, refits: Refits | None
) -> Evidence:
    contrast, divisor = test.contrast, divisor_of(study.record.searches, place)
    (p, verdict), request = judge(study, place), study.record.searches[place].request
    ratio, optimism, note, method = (
        contrast.wald(),
        None,
        wording.AS_SEARCHED_NOTE,
        citations.UNTESTED,
    )
    if not math.isnan(p):
        optimism, correction = slight_optimism(test), citations.SHRINKAGE
        if optimism is None and refits and refits.is_measured:
            n_own = max(len(group.rule) - len(request.within), 1)
            optimism = bootstrap_optimism(contrast, refits.out_of_bag, n_own, passed=p <= ALPHA)
            note = wording.NOT_CORRECTABLE
            correction = citations.bootstrap(len(refits.out_of_bag))
        z = test.critical_z(divisor)
        ratio = interval_after_search(contrast, optimism or 0.0, z, passed=p <= ALPHA)
        method = citations.testing(test, divisor, request, study.info.options)
        if contrast.prognostic:
            method += f" {citations.risk_score(contrast.prognostic, study.info.labels)}"
        if optimism is not None:
            note = wording.CORRECTED_NOTE + f" {wording.NESTED_OPTIMISM}" * group.is_nested
            method += f" {correction} {citations.ALLOWANCE}"
    apart = request.away_from if request.settings.diversity == "distinct" else ()
    inside, outside = treatment_ratios(contrast, ratio) if contrast.treatment else (None, None)
    return Evidence(
        contrast=_contrast_name(study, contrast),
        comparison=_comparison(study, contrast, request.within, _given(study, group), apart),
        basis="as searched" if optimism is None else "corrected",
        basis_note=note,
        ratio=ratio,
        p=p,
        verdict=verdict,
        method=method,
        searched=contrast.wald(),
        chance=verdict,
        corrected=None if optimism is None else ratio,
        inside=inside,
        outside=outside,
        corrected_inside=None if optimism is None else inside,
        allows_for_prognosis=bool(contrast.prognostic),
        chance_p=p,
        unadjusted_p=test.permutation_p,
        statistic=test.statistic,
        critical=test.critical(divisor),
        null=test.null,
    )


def _as_saved(study: Study, group: Subgroup, evidence: Evidence, refits: Refits | None) -> Evidence:
    """The verdict and figure of a file from before format 3, if any. They need not agree."""
    methods, saved = [citations.SAVED], study.record.permutations
    if saved and (j := saved.position(group)) is not None:
        p, verdict = float(saved.adjusted_p_values[j]), saved.verdict(j)
        methods.append(citations.saved_test(int(saved.runs[j])))
        evidence = replace(
            evidence,
            p=math.nan if verdict.tone == "open" else p,
            verdict=verdict,
            chance=verdict,
            chance_p=p,
            unadjusted_p=float(saved.p_values[j]),
            statistic=float(saved.scores[j]),
            null=saved.null_of(j),
        )
    if refits and (headline := refits.corrected):
        methods.append(citations.saved_correction(len(refits.rules)))
        ratio = refits.correct(evidence.searched) if evidence.inside else headline
        if ratio and evidence.inside and evidence.outside:
            # That release moved only the members' ratio. The rest's follows from the other two.
            shift = headline.value / ratio.value / evidence.outside.value
            outside = Estimate(*(each * shift for each in evidence.outside))
            evidence = replace(
                evidence, inside=headline, corrected_inside=headline, outside=outside
            )
        if ratio:
            note = f"{wording.CORRECTED_NOTE} {citations.SAVED}"
            evidence = replace(
                evidence, ratio=ratio, corrected=ratio, basis="corrected", basis_note=note
            )
    if evidence.p > ALPHA and excludes_one(evidence.ratio):
        long = f"{evidence.verdict.long} {wording.SAVED_CLASH}"
        evidence = replace(evidence, verdict=evidence.verdict._replace(long=long))
    return replace(evidence, method=" ".join(methods)) if methods[1:] else evidence


def _held_out(study: Study, evidence: Evidence, unseen: Unseen) -> Evidence:
    """The evidence stays as it is if the holdout may have guided the rule, or is too small."""
    contrast = unseen.contrast or Contrast.of(unseen.effects.contrast)
    if math.isnan(unseen.p) or not contrast.is_estimable:
        return evidence
    ratio, method = unseen.effects.contrast, f"{citations.SAVED} {citations.held_out(unseen)}"
    trial = unseen.effects.treatment
    inside, outside = (
        (trial.inside.hazard_ratio, trial.outside.hazard_ratio) if trial else (None,) * 2
    )
    if unseen.contrast:
        z = -NormalDist().inv_cdf(ALPHA / unseen.n_tested / 2)
        ratio = interval_on_unseen(contrast, unseen.p, z, passed=unseen.adjusted_p <= ALPHA)
        method = citations.held_out(unseen, test_based=ratio != contrast.wald())
        if contrast.treatment:
            inside, outside = treatment_ratios(contrast, ratio)
    within = unseen.within if unseen.contrast else Rule()
    given = [name_of(study, rule) for rule in unseen.given if f"[{rule}]" in unseen.given_names]
    given += [study.info.labels.get(x, x) for x in unseen.given_names if x in study.info.features]
    said = f"{unseen.finding.capitalize()}: {wording.p_phrase(unseen.adjusted_p, unseen.n_tested)}."
    if excludes_one(ratio) != (unseen.adjusted_p <= ALPHA):
        said += f" {wording.SAVED_CLASH}"
    verdict = Verdict(unseen.finding, said, "good" if unseen.finding == "confirmed" else "bad")
    return replace(
        evidence,
        contrast=_contrast_name(study, contrast),
        comparison=_comparison(study, contrast, within, given),
        basis="held out",
        basis_note=wording.HELD_OUT_NOTE,
        ratio=ratio,
        held_out=ratio,
        p=unseen.adjusted_p,
        verdict=verdict,
        method=method,
        inside=inside,
        outside=outside,
        allows_for_prognosis=bool(contrast.prognostic),
    )


def _contrast_name(study: Study, contrast: Contrast) -> str:
    ratio = "subdistribution hazard ratio" if "competing" in study.info.options else "hazard ratio"
    if study.info.arms:
        return f"interaction (treatment's {ratio}, members over rest)"
    return f"early over late {ratio}" if contrast.crossing else ratio


def _comparison(
    study: Study, contrast: Contrast, within: Rule, given: list[str], apart: tuple[Rule, ...] = ()
) -> str:
    labels, adjusted = study.info.labels, study.info.options.get("adjust_for", ())
    known = [some((labels.get(name, name) for name in adjusted), 4)] if adjusted else []
    known += ["prognosis"] * bool(contrast.prognostic) + [_named(given)] * bool(given)
    parts = [] if study.info.arms else ["against the rest"]
    if len(within):
        parts.append(f"within {name_of(study, within)}")
    if others := [name_of(study, rule) for rule in apart if rule != within]:
        parts.append(f"outside {_named(others)}")
    if known:
        parts.append(f"adjusted for {joined(known)}")
    return ", ".join(parts)


def _named(names: list[str]) -> str:
    """As in "subgroups 1, 2 and 3", where all have the names that they were given at first."""
    numbers = [name.removeprefix("Subgroup ") for name in names]
    if len(names) > 1 and all(map(str.isdigit, numbers)) and numbers != names:
        return numbered("subgroup", numbers)
    return some(names, 3)


def _given(study: Study, group: Subgroup) -> list[str]:
    if (request := group.request) is None:
        return []
    rules = (rule for rule in request.away_from if rule in request.given)
    labels = (study.info.labels.get(name, name) for name in request.beyond)
    return [*(name_of(study, rule) for rule in rules), *labels]

"""How far to trust one subgroup, read from the record. No search or permutation is run here."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from statistics import NormalDist

from sysurv_widget.core.phrases import joined, numbered, some
from sysurv_widget.inference import citations, wording
from sysurv_widget.inference.attempts import Attempt, permutation_p
from sysurv_widget.inference.chance import Judge, Test
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.correction import (
    corrected_ratio,
    excludes_one,
    interval_on_unseen,
    treatment_ratios,
)
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.record import Unseen
from sysurv_widget.inference.searched import effects_comparison, searched_effects
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.wording import ALPHA, Verdict
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Effects
from sysurv_widget.survival.logrank import two_sided_p


def evidence_for(study: Study, group: Subgroup, effects: Effects | None = None) -> Evidence:
    """What the checks so far say of a subgroup, kept or not. A kept one needs no data.

    ``effects`` are its searched ones, if they are at hand.
    """
    evidence = _among_searched(study, group, effects)
    if study.record.stability and (refits := study.record.stability.of(group)):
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
    if unseen and _is_about(study, unseen, group):
        evidence = _held_out(study, group, evidence, unseen)
    for where, other in _other_looks(study, group):
        evidence = replace(evidence, verdict=_after_look(evidence.verdict, other, where))
    return evidence


def _among_searched(study: Study, group: Subgroup, effects: Effects | None) -> Evidence:
    if saved := study.saved_evidence(group):
        shown = group.comparison if saved.narrowed else effects_comparison(study, group)
        return _named(study, saved.evidence, shown, saved.crosses)
    judge, attempt = Judge(study), Attempt.of(group)
    can_test = not group.planned and judge.can_test(attempt)
    if can_test and (test := judge.test(attempt)):
        return _named(study, _tested(study, attempt, judge, test), group.comparison, group.crosses)
    evidence = untested(effects or searched_effects(study, group))
    if group.planned:
        known = any(each.repeats(attempt) for each in judge.attempts)
        evidence = as_planned(evidence, judge.n_planned + (not known))
    elif not can_test:
        evidence = without_test(evidence, wording.NOT_TESTABLE)
    return _named(study, evidence, group.comparison)


def untested(effects: Effects) -> Evidence:
    """With the ordinary interval, which ignores how the rule was chosen."""
    ratio, trial = effects.contrast, effects.treatment
    return Evidence(
        basis="as searched",
        basis_note=wording.AS_SEARCHED_NOTE,
        ratio=ratio,
        p=math.nan,
        verdict=wording.UNTESTED,
        methods=(citations.UNTESTED,),
        searched=ratio,
        chance=wording.UNTESTED,
        inside=trial.inside.hazard_ratio if trial else None,
        outside=trial.outside.hazard_ratio if trial else None,
    )


def without_test(ordinary: Evidence, verdict: Verdict) -> Evidence:
    """A person's rule that has no p-value."""
    own = replace(ordinary, basis="own rule", basis_note=wording.NO_CORRECTION)
    return replace(own, verdict=verdict, chance=verdict)


def as_planned(ordinary: Evidence, n_planned: int) -> Evidence:
    """All the planned rules that were tried share the level, in their tests and their intervals."""
    contrast = Contrast.of(ordinary.ratio)
    if not contrast.is_estimable:
        return without_test(ordinary, wording.NOT_ESTIMABLE_VERDICT)
    p = min(two_sided_p(contrast.log_ratio / contrast.error) * n_planned, 1.0)
    wider = contrast.wald(-NormalDist().inv_cdf(ALPHA / n_planned / 2))
    return replace(
        without_test(ordinary, wording.own_rule(p, n_planned)),
        basis_note=wording.PLANNED_NOTE,
        ratio=wider if n_planned > 1 else ordinary.ratio,
        p=p,
        methods=(citations.planned(n_planned),),
    )


def _tested(study: Study, attempt: Attempt, judge: Judge, test: Test) -> Evidence:
    contrast, passed = test.measurement.contrast, test.p <= ALPHA
    ratio, corrected, note = contrast.wald(), None, wording.AS_SEARCHED_NOTE
    methods = citations.ratio(contrast, study.info.labels)
    if math.isnan(test.p):
        methods.append(citations.UNTESTED)
    else:
        if attempt.is_scanned:
            methods += citations.by_scan(test, attempt.comparison, study.info.options)
        else:
            null = judge.null_of(attempt)
            stops_early = null is not None and null.n_counted < len(test.null)
            methods += citations.by_algorithm_4(test, stops_early=stops_early)
        if contrast.is_estimable:
            ratio = corrected = corrected_ratio(
                contrast, test.by_chance, test.critical_z, passed=passed
            )
            nested = len(attempt.comparison.within) > 0
            note = wording.CORRECTED_NOTE + f" {wording.NESTED_OPTIMISM}" * nested
            methods.append(citations.CORRECTION)
    inside, outside = treatment_ratios(contrast, ratio) if contrast.treatment else (None, None)
    return Evidence(
        basis="corrected" if corrected else "as searched",
        basis_note=note,
        ratio=ratio,
        p=test.p,
        verdict=test.verdict,
        methods=tuple(methods),
        searched=contrast.wald(),
        chance=test.verdict,
        corrected=corrected,
        inside=inside,
        outside=outside,
        corrected_inside=inside if corrected else None,
        allows_for_prognosis=bool(contrast.prognostic),
        by_expected_events=contrast.by_expected_events and not contrast.crossing,
        chance_p=test.p,
        unadjusted_p=permutation_p(test.null, test.statistic),
        statistic=test.statistic,
        critical=test.critical,
        null=test.null,
    )


def _is_about(study: Study, unseen: Unseen, group: Subgroup) -> bool:
    """A rule is tested on unseen subjects only in the first comparison that it was claimed in."""
    return unseen.comparison == group.comparison or study.saved_evidence(group) is not None


def _held_out(study: Study, group: Subgroup, evidence: Evidence, unseen: Unseen) -> Evidence:
    """The evidence stays as it is if the holdout may have guided the rule, or is too small."""
    contrast = unseen.contrast or Contrast.of(unseen.effects.contrast)
    if math.isnan(unseen.p) or not contrast.is_estimable:
        return evidence
    ratio, methods = unseen.effects.contrast, [citations.SAVED, citations.held_out(unseen)]
    trial = unseen.effects.treatment
    inside, outside = (
        (trial.inside.hazard_ratio, trial.outside.hazard_ratio) if trial else (None,) * 2
    )
    if unseen.contrast:
        z = -NormalDist().inv_cdf(ALPHA / unseen.n_tested / 2)
        ratio = interval_on_unseen(contrast, unseen.p, z, passed=unseen.adjusted_p <= ALPHA)
        methods = citations.ratio(contrast, study.info.labels)
        methods.append(citations.held_out(unseen, test_based=ratio != contrast.wald()))
        if contrast.treatment:
            inside, outside = treatment_ratios(contrast, ratio)
    said = f"{unseen.finding.capitalize()}: {wording.p_phrase(unseen.adjusted_p, unseen.n_tested)}."
    if excludes_one(ratio) != (unseen.adjusted_p <= ALPHA):
        said += f" {wording.SAVED_CLASH}"
    held_out = replace(
        evidence,
        basis="held out",
        basis_note=wording.HELD_OUT_NOTE,
        ratio=ratio,
        held_out=ratio,
        p=unseen.adjusted_p,
        verdict=Verdict(unseen.finding, said, "good" if unseen.finding == "confirmed" else "bad"),
        methods=tuple(methods),
        inside=inside,
        outside=outside,
        allows_for_prognosis=bool(contrast.prognostic),
        by_expected_events=contrast.by_expected_events and not contrast.crossing,
        is_saved=unseen.contrast is None,
    )
    shown = group.comparison
    if set(unseen.given) != set(shown.given):  # An older file's twin of another subgroup.
        shown = Comparison(earlier=unseen.given)
    within = unseen.within if unseen.contrast else Comparison().within
    shown = replace(shown, within=within, apart=unseen.apart)
    return _named(study, held_out, shown, contrast.crossing)


def _other_looks(study: Study, group: Subgroup) -> Iterator[tuple[str, Unseen]]:
    """The tests of its rule on unseen subjects that its figure is not of."""
    record, looks = study.record, []
    if (twin := record.holdout.get(group.rule)) and not _is_about(study, twin, group):
        looks.append(("the holdout, in another comparison", twin))
    for cohort in record.cohorts:
        if unseen := cohort.results.get(group.rule):
            alone = len(record.cohorts) == 1
            looks.append(
                ("an outside cohort" if alone else f"outside cohort {cohort.number}", unseen)
            )
    return (look for look in looks if not math.isnan(look[1].p))


def _after_look(verdict: Verdict, unseen: Unseen, where: str) -> Verdict:
    """A failure on unseen subjects outweighs whatever the searched ones showed."""
    p = wording.p_phrase(unseen.adjusted_p, unseen.n_tested)
    said = f"{unseen.finding.capitalize()} in {where}: {p}."
    if unseen.finding != "confirmed":
        return Verdict(f"{unseen.finding} outside", f"{verdict.long} {said}", "bad")
    return verdict._replace(long=f"{verdict.long} {said}") if unseen.checked else verdict


def _named(
    study: Study, evidence: Evidence, comparison: Comparison, crossing: bool = False
) -> Evidence:
    ratio = "subdistribution hazard ratio" if "competing" in study.info.options else "hazard ratio"
    if study.info.arms:
        ratio = f"interaction (treatment's {ratio}, members over rest)"
    qualifier = comparison_text(study, comparison, prognosis=evidence.allows_for_prognosis)
    name = f"early over late {ratio}" if crossing else ratio
    return replace(
        evidence, contrast=name, qualifier=qualifier, is_interaction=bool(study.info.arms)
    )


def comparison_text(
    study: Study, comparison: Comparison, *, design: bool = True, prognosis: bool = False
) -> str:
    """As in "within Subgroup 1, adjusted for Age", or nothing. Age is a part of the ``design``."""
    labels, adjusted = study.info.labels, study.info.options.get("adjust_for", ())
    given = [
        *map(study.name_of, comparison.earlier),
        *(labels.get(x, x) for x in comparison.beyond),
    ]
    known = [some((labels.get(name, name) for name in adjusted), 4)] if adjusted and design else []
    known += ["prognosis"] * prognosis + [_listed(given)] * bool(given)
    parts = [scope_text(study, comparison), f"adjusted for {joined(known)}" if known else ""]
    return ", ".join(filter(None, parts))


def scope_text(study: Study, comparison: Comparison) -> str:
    """As in "within Subgroup 1" or "outside Subgroup 2". Nothing if everybody is compared."""
    parts = [f"within {study.name_of(comparison.within)}"] if len(comparison.within) else []
    if others := [study.name_of(rule) for rule in comparison.apart if rule != comparison.within]:
        parts.append(f"outside {_listed(others)}")
    return ", ".join(parts)


def _listed(names: list[str]) -> str:
    """As in "subgroups 1, 2 and 3", where all have the names that they were given at first."""
    numbers = [name.removeprefix("Subgroup ") for name in names]
    if len(names) > 1 and all(map(str.isdigit, numbers)) and numbers != names:
        return numbered("subgroup", numbers)
    return some(names, 3)

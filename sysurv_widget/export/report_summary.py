"""The report's first screen: each finding in a sentence, how far to trust it, and two figures."""

from __future__ import annotations

import math
from collections.abc import Iterator

from sysurv_widget.core.phrases import counted
from sysurv_widget.export.figure import plot
from sysurv_widget.export.finding import (
    Finding,
    allowance,
    cautions,
    confounding,
    given_text,
    interval_text,
)
from sysurv_widget.export.forest_plot import plot_forest
from sysurv_widget.export.markup import block, element, image
from sysurv_widget.export.names import direction_text, ratio_name, rule_text, sides_of_one, unbroken
from sysurv_widget.export.palette import colour
from sysurv_widget.export.units import time_axis
from sysurv_widget.results import wording
from sysurv_widget.results.record import Unseen
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.effects import Estimate

_MOST_WITH_BANDS = 2
_ASSOCIATIONS = (
    "Subgroups are associations. They show neither causes nor the effects of a treatment."
)
_EXPLORATORY = (
    "This analysis is exploratory, and holds only if the arms were randomised. "
    "Confirm a subgroup in another trial before acting on it."
)


def first_screen(study: Study, findings: list[Finding]) -> Iterator[str]:
    """The findings beside the figures."""
    words = [_finding(study, finding) for finding in findings]
    words.append(element("p", study.stop_reason or ("" if findings else "No subgroup yet.")))
    curves = [_curves(study)]
    if findings:
        words.append(image(plot_forest(study), "Each subgroup's hazard ratio"))
        curves.insert(0, element("p", " ".join(_limits(study, findings)), "caution"))
    yield block("div", [block("div", words), block("div", curves, "curves")], "screen")


def _curves(study: Study) -> str:
    if study.data is None:
        return element("p", "This model was loaded without its data, so no curves are drawn.")
    # A trial needs two panels a subgroup. The others' are with their details.
    groups = study.subgroups[:1] if study.info.arms else study.subgroups
    bands = len(groups) <= _MOST_WITH_BANDS
    figure = plot(study, groups, time_unit="auto", bands=bands, ratios=False)
    return image(figure, "The subgroups' curves")


def _sentence(study: Study, finding: Finding) -> str:
    """Who they are, how they fared, and by how much: all of the subjects behind the ratio."""
    group, effects, info = finding.group, finding.behind, study.info
    ratio = f"{ratio_name(info)} {interval_text(finding.evidence.ratio)}"
    figures = ", ".join(filter(None, [ratio, allowance(study, group), finding.basis]))
    share = wording.share_text(effects.size / (effects.size + effects.rest_size))
    noun = "held-out subject" if finding.evidence.basis == "held out" else "subject"
    who = f"The {counted(effects.size, noun)} ({share}) with {rule_text(info, group.rule)}"
    return f"{who} {_fared(study, finding)}. {figures}."


def _fared(study: Study, finding: Finding) -> str:
    group, effects, evidence = finding.group, finding.behind, finding.evidence
    if group.direction == "any" or group.is_nested:
        # The ratio against the rest says little of these, so this is what the search saw.
        return f"were found for {_sought(study, group)}"
    trial, contrast = effects.treatment, effects.contrast
    others = "comparable others" if allowance(study, group) and not trial else "the rest"
    if _covers_one(contrast):
        return f"did not clearly differ from {others}{' in benefit' if trial else ''}"
    worse = group.direction == "worse" if math.isnan(contrast.value) else contrast.value > 1
    side = sides_of_one(study.info)[worse]
    if trial:
        rest = wording.number_text(trial.outside.hazard_ratio.value)
        return f"seemed to have {side} from treatment than the rest, whose hazard ratio was {rest}"
    if _covers_one(evidence.ratio):
        return f"seemed to have {side} than {others}, but not clearly so once corrected"
    sure = evidence.basis == "held out" or evidence.chance.tone != "bad"
    words = f"{'had' if sure else 'seemed to have'} {side} than {others}"
    if allowance(study, group):
        return words
    if math.isinf(min(effects.median, effects.rest_median)) or effects.competing_events is not None:
        return words
    medians = map(time_axis(study, "auto").text, (effects.median, effects.rest_median))
    searched = ", as searched" * (evidence.basis == "corrected")
    return f"{words} (median {' against '.join(medians)}{searched})"


def _covers_one(ratio: Estimate) -> bool:
    return ratio.lower <= 1 <= ratio.upper


def _sought(study: Study, group: Subgroup) -> str:
    others = "the rest"
    if group.request and group.is_nested:
        others = f"the others with {rule_text(study.info, group.request.within)}"
    if group.crosses:
        return f"a hazard that crosses that of {others}"
    if group.direction == "any":
        return "unusual survival, shorter and longer mixed"
    return f"{direction_text(study.info, group)} than {others}"


def _finding(study: Study, finding: Finding) -> str:
    group, record = finding.group, study.record
    verdicts = finding.verdicts
    for source, results in (("holdout", record.holdout), ("outside cohort", record.cohort)):
        if unseen := results.get(group.rule):
            verdicts.append(_unseen_verdict(unseen, source))
    trust = [element("span", verdict.short, f"verdict {verdict.tone}") for verdict in verdicts]
    warnings = " ".join(cautions(study, group, finding.searched))
    parts = [
        block("h3", [element("span", group.name), *trust]),
        element("p", unbroken(_sentence(study, finding))),
        element("p", warnings, "warning"),
    ]
    return block("article", parts, edge=colour(group.number))


def _unseen_verdict(unseen: Unseen, source: str) -> wording.Verdict:
    if math.isnan(unseen.p):
        return wording.Verdict(f"{source}: no test", unseen.verdict, "none")
    if unseen.adjusted_p > wording.ALPHA or not unseen.same_direction:
        word = "not confirmed" if unseen.adjusted_p > wording.ALPHA else "reversed"
        return wording.Verdict(f"{source}: {word}", unseen.verdict, "bad")
    if not unseen.checked:
        return wording.Verdict(f"{source}: confirmed if new", unseen.verdict, "open")
    return wording.Verdict(f"{source}: confirmed", unseen.verdict, "good")


def _limits(study: Study, findings: list[Finding]) -> Iterator[str]:
    verdicts = [verdict for finding in findings for verdict in finding.verdicts]
    if any(finding.evidence.basis == "as searched" for finding in findings):
        yield "Figures as searched are optimistic: the rules were chosen to make them large."
    if any(finding.evidence.chance.tone == "bad" for finding in findings):
        yield "“Could be chance”: shuffled data too often give as strong a finding."
    if any(finding.evidence.fragility.tone == "bad" for finding in findings):
        yield "A fragile rule changes when the subjects are redrawn: do not rely on its bounds."
    if any(given_text(study, finding.group) for finding in findings):
        yield "A ratio “given” other subgroups is what those leave unexplained."
    if any(verdict.tone == "open" for verdict in verdicts):
        yield "Not every check has been run."
    yield _EXPLORATORY if study.info.arms else _ASSOCIATIONS
    yield from confounding(study)
    if study.info.cause_specific:
        yield wording.CAUSE_SPECIFIC_NOTE

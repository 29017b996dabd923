"""The report's first page: each finding in words, how far to trust it, and the forest plot."""

from __future__ import annotations

from collections.abc import Iterator

from sysurv_widget.cautions import explanation, heading, question
from sysurv_widget.core.phrases import counted
from sysurv_widget.export.forest_plot import plot_forest
from sysurv_widget.export.markup import block, element, image
from sysurv_widget.inference import wording
from sysurv_widget.inference.remaining import remaining
from sysurv_widget.inference.study import Study
from sysurv_widget.present.absolute import absolute_sentence, telling_time
from sysurv_widget.present.curves import subjects_of
from sysurv_widget.present.finding import (
    Finding,
    confounding,
    rest_name,
    standardised_for,
)
from sysurv_widget.present.names import direction_text, group_title
from sysurv_widget.present.palette import colour
from sysurv_widget.present.summary import cautions
from sysurv_widget.present.units import time_axis
from sysurv_widget.rules.readable import feature_name, unbroken
from sysurv_widget.search.subgroup import Subgroup

_ASSOCIATIONS = (
    "Subgroups are associations. They show neither causes nor the effects of a treatment."
)
_EXPLORATORY = (
    "This analysis is exploratory, and holds only if the arms were {}. "
    "Confirm a subgroup in another study before acting on it."
)


def first_page(study: Study, findings: list[Finding]) -> Iterator[str]:
    """The findings beside the forest plot."""
    words = [_finding(study, finding) for finding in findings]
    words.append(element("p", study.stop_reason or ("" if findings else "No subgroup yet.")))
    if study.data is not None:
        words.append(element("p", str(remaining(study))))
    overview = []
    if findings:
        overview.append(image(plot_forest(study), "Each subgroup's ratio and interval"))
        overview.append(element("p", " ".join(_limits(study, findings)), "caution"))
    yield block("div", [block("div", words), block("div", overview)], "screen")


def _finding(study: Study, finding: Finding) -> str:
    group = finding.group
    trust = [element("span", each.short, f"verdict {each.tone}") for each in finding.verdicts]
    sentences = [_in_absolute_terms(study, finding), _aim(study, group), finding.evidence.sentence]
    if cohort := study.record.cohort.get(group.rule):
        sentences.append(f"Outside cohort: {cohort.verdict}")
    parts = [
        block("h3", [element("span", unbroken(group_title(study.info, group))), *trust]),
        element("p", sentences[0], "lead"),
        element("p", " ".join(filter(None, sentences[1:]))),
        *(element("p", warning, "warning") for warning in _warnings(study, finding)),
    ]
    return block("article", parts, edge=colour(group.number))


def _in_absolute_terms(study: Study, finding: Finding) -> str:
    """The explorer's sentence, about the subjects behind the figure. Without data, their counts."""
    group, effects = finding.group, finding.behind
    noun = "held-out subject" if finding.is_held_out else "subject"
    share = wording.share_text(effects.size / (effects.size + effects.rest_size))
    counts = f"{counted(effects.size, noun)} ({share}), with {counted(effects.events, 'event')}."
    if study.data is None:
        return counts
    subjects, axis = subjects_of(study, holdout=finding.is_held_out), time_axis(study, "auto")
    compared = subjects.curves(group)
    sentence = absolute_sentence(
        study.info,
        compared,
        axis,
        telling_time(subjects.outcome, compared, axis),
        standardised_for=standardised_for(study, group) * compared[0].curve.standardised,
        whose="held-out subjects" * finding.is_held_out,
        rest=rest_name(study, group.comparison),
    )
    return sentence or counts


def _aim(study: Study, group: Subgroup) -> str:
    """What the search saw, where a comparison with the rest says little of that."""
    others = rest_name(study, group.comparison)
    if group.crosses:
        return f"It was found for a hazard that crosses that of {others}."
    if group.direction == "any":
        return "It was found for unusual survival, shorter and longer mixed."
    return f"It was found for {direction_text(study.info, group)} than {others}." * group.is_nested


def _warnings(study: Study, finding: Finding) -> Iterator[str]:
    for feature, reason in finding.group.cautions.items():
        label = feature_name(study.info, feature)
        asked = "" if feature in study.answers else question(label, study.info)
        yield f"{heading(reason)}. {explanation(reason)} {asked}".rstrip()
    yield from cautions(finding.searched)


def _limits(study: Study, findings: list[Finding]) -> Iterator[str]:
    evidence = [finding.evidence for finding in findings]
    if study.data is not None and not all(finding.is_held_out for finding in findings):
        yield "Shares and curves of the searched subjects are not corrected, and overstate the gap."
    if any(each.verdict.tone == "bad" and each.basis != "held out" for each in evidence):
        yield "“Could be chance” does not mean that there is no difference."
    if any(each.fragility.tone == "bad" for each in evidence):
        yield "A fragile rule changes when the subjects are redrawn: do not rely on its bounds."
    if any(finding.group.given for finding in findings):
        yield "A ratio that is adjusted for other subgroups is what those leave unexplained."
    comparable = "balanced by the weights" if "weights" in study.info.options else "randomised"
    yield _EXPLORATORY.format(comparable) if study.info.arms else _ASSOCIATIONS
    yield from confounding(study)
    if study.info.cause_specific:
        yield wording.CAUSE_SPECIFIC_NOTE

"""The words of a subgroup's row and sentence that the widget and the standalone page share."""

from __future__ import annotations

from typing import Any

from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.wording import EARLY_OVER_LATE_NOTE
from sysurv_widget.present.names import ratio_name
from sysurv_widget.present.palette import colour
from sysurv_widget.rules.readable import condition_texts
from sysurv_widget.rules.rule import Rule
from sysurv_widget.scene.forest import brief_ratio
from sysurv_widget.search.subgroup import Subgroup

_BASES = {
    "as searched": "uncorrected",
    "corrected": "corrected",
    "held out": "held-out",
    "own rule": "uncorrected",
}


def ratio_title(study: Study) -> tuple[str, str]:
    """The name of the rows' figure, and what it means."""
    if study.table.outcome.arm is not None:
        hint = (
            "The treatment's hazard ratio among the members, divided by that among the rest. "
            "At 1 they respond alike; below 1 the members benefit more."
        )
        return "Interaction ratio", hint
    if study.subgroups and all(group.crosses for group in study.subgroups):
        return "Early over late", EARLY_OVER_LATE_NOTE
    hint = "At 2, the members have the event at twice the rate of the rest."
    return "Hazard ratio", f"{ratio_name(study.info)}, with its 95% interval. {hint}"


def reading(study: Study, rule: Rule) -> list[str]:
    """The rule in readable names, in the pieces that a line may break between."""
    first, *others = condition_texts(study.info, rule) or ["Everyone"]
    return [first, *(f"and {text}" for text in others)]


def arm_ratios(evidence: Evidence | None) -> list[str]:
    """In a trial, what stands over the curves of the members and of the rest. Otherwise blank.

    The curves are as searched, so a ratio that is not theirs says so.
    """
    if evidence is None:
        return []
    basis = _BASES[evidence.basis]
    name = "hazard ratio" if basis == "uncorrected" else f"{basis} HR"
    ratios = brief_ratio(evidence.inside), brief_ratio(evidence.outside)
    return [ratio and f"{name} {ratio}" for ratio in ratios]


def basis_text(evidence: Evidence) -> str:
    """In a trial, with the two ratios of which the row's figure is the quotient."""
    if evidence.basis == "corrected" and evidence.estimate == 1:
        return "corrected to 1, as luck gives as much"
    basis = _BASES[evidence.basis]
    inside, outside = brief_ratio(evidence.inside), brief_ratio(evidence.outside)
    if inside and outside:
        return f"{basis}, {inside} inside ÷ {outside} outside"
    return f"{basis} ratio"


def overstatement(evidence: Evidence | None) -> str:
    return "The search overstates this gap" if evidence and evidence.is_overstated else ""


def caveat_of(group: Subgroup, evidence: Evidence, advice: str = "see the caution above") -> str:
    """What nobody should overlook who reads only the sentence."""
    failed = evidence.verdict.tone == "bad"
    if failed and evidence.basis == "held out":
        return "The held-out subjects do not confirm the finding."
    if failed and evidence.chance.tone != "bad":
        return "Unseen subjects do not confirm the finding."
    if group.cautions:
        return f"This may be an artefact: {advice}."
    if not failed:
        return ""
    if evidence.is_interaction:
        return "This could be chance: it does not show that they respond differently."
    return "This could be chance."


def row_heading(study: Study, group: Subgroup) -> dict[str, Any]:
    """What tells a subgroup's row from the others: its number, name, colour and rule."""
    return {
        "number": group.number,
        "mark": str(group.number),
        "name": group.name,
        "named": group.name != f"Subgroup {group.number}",
        "colour": colour(group.number),
        "rule": str(group.rule),
        "reading": reading(study, group.rule),
    }

"""One subgroup's figures and the words for them, the same in every export."""

from __future__ import annotations

from dataclasses import dataclass

from sysurv_widget.export.names import adjusted_for, feature_name, joined, printable, rule_text
from sysurv_widget.results import wording
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.effects import Effects, Estimate
from sysurv_widget.validation.evidence import Evidence, evidence_for
from sysurv_widget.validation.summary import searched_effects


@dataclass(frozen=True)
class Finding:
    """``searched`` are its effects on the searched subjects.

    ``behind`` are those on the subjects behind the ratio that the evidence leads with.
    """

    group: Subgroup
    evidence: Evidence
    searched: Effects
    behind: Effects

    @property
    def basis(self) -> str:
        """As in "as searched", or "corrected; 3.62 as searched"."""
        basis, searched = self.evidence.basis, wording.number_text(self.evidence.searched.value)
        return basis if basis == "as searched" else f"{basis}; {searched} as searched"

    @property
    def verdicts(self) -> list[wording.Verdict]:
        """On chance and on fragility, for a reader who did not choose the rule."""
        if self.group.repeatable is None:
            return [self.evidence.chance._replace(short="chosen by hand")]
        return [self.evidence.chance, self.evidence.fragility]


def finding_of(
    study: Study, group: Subgroup, evidence: Evidence | None = None, searched: Effects | None = None
) -> Finding:
    """It needs no data. What is not given is computed."""
    searched = searched or searched_effects(study, group)
    evidence = evidence or evidence_for(study, group, searched)
    held_out = evidence.basis == "held out"
    behind = study.record.holdout[group.rule].effects if held_out else searched
    return Finding(group, evidence, searched, behind)


def interval_text(estimate: Estimate) -> str:
    """As in "2.31 (95% CI 1.70 to 3.14)"."""
    return wording.estimate_text(estimate).replace("(", "(95% CI ")


def allowance(study: Study, group: Subgroup) -> str:
    """What its ratio allows for, as in "adjusted for Age, given Subgroup 1", or nothing."""
    parts = [f"adjusted for {known}"] if (known := adjusted_for(study.info)) else []
    return ", ".join(filter(None, [*parts, given_text(study, group)]))


def given_text(study: Study, group: Subgroup) -> str:
    """As in "given Subgroup 1 and Age". In a trial these bear on the interaction alone."""
    request = group.request
    if request is None or not request.given or study.info.arms:
        return ""
    earlier = tuple(rule for rule in request.away_from if rule in request.given)
    features = [feature_name(study.info, name) for name in request.beyond]
    return f"given {joined([*filter(None, [names_of(study, earlier)]), *features])}"


def names_of(study: Study, rules: tuple[Rule, ...]) -> str:
    """The subgroups with these rules. One that has since been deleted or changed is spelt out."""
    kept = {group.rule: group for group in reversed(study.subgroups)}
    groups = [kept[rule] for rule in rules if rule in kept]
    if len(groups) == len(rules) > 1 and all(g.name == f"Subgroup {g.number}" for g in groups):
        return f"subgroups {joined([str(group.number) for group in groups])}"
    gone = [f"“{rule_text(study.info, rule)}”" for rule in rules if rule not in kept]
    return joined([*(printable(group.name) for group in groups), *gone])


def confounding(study: Study) -> list[str]:
    """The reading's warning, if it found that the features predict the arm."""
    return [note for note in study.info.notes if study.info.arms and "confounded" in note]


def cautions(study: Study, group: Subgroup, effects: Effects) -> list[str]:
    """Short sentences on what may mislead in these effects."""
    doubted = [feature_name(study.info, x) for x in group.rule.features if x in study.info.doubts]
    said = [f"{joined(doubted)} may give the outcome away."] if doubted else []
    if effects.owed_to_competing:
        said.append("The competing event may account for the difference.")
    if effects.thin_until is not None:
        said.append("Few were at risk early on, so the height of the curves is uncertain.")
    return said

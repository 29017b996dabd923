"""One subgroup's figures and the words for them, the same in every export."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sysurv_widget.cautions import heading
from sysurv_widget.core.phrases import joined, numbered
from sysurv_widget.inference import citations, wording
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.searched import searched_effects
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.readable import feature_name, printable, rule_text
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Effects
from sysurv_widget.survival.sampling import FEW_CLUSTERS


@dataclass(frozen=True)
class Finding:
    """``evidence`` has its one figure and verdict, and ``searched`` its other effects.

    ``behind`` are the effects on the subjects that the figure is of: held out, or else searched.
    """

    group: Subgroup
    evidence: Evidence
    searched: Effects
    behind: Effects

    @property
    def is_held_out(self) -> bool:
        return self.evidence.basis == "held out"

    @property
    def verdicts(self) -> list[wording.Verdict]:
        """The verdict, and what resamples say of the rule's stability if they have been run."""
        fragility = self.evidence.fragility
        return [self.evidence.verdict, *[fragility] * (fragility.tone in ("good", "bad"))]


def finding_of(
    study: Study, group: Subgroup, evidence: Evidence | None = None, searched: Effects | None = None
) -> Finding:
    """It needs no data. What is not given is computed."""
    searched = searched or searched_effects(study, group)
    evidence = evidence or evidence_for(study, group, searched)
    held_out = evidence.basis == "held out"
    behind = study.record.holdout[group.rule].effects if held_out else searched
    return Finding(group, evidence, searched, behind)


def qualifier(evidence: Evidence) -> str:
    """Among whom its ratio is and what that allows for, as in "adjusted for Age", or nothing."""
    return evidence.qualifier


def rest_name(study: Study, comparison: Comparison) -> str:
    """As in "the rest", "the rest of Subgroup 1" or "the rest outside Subgroup 2"."""
    within = f" of {names_of(study, (comparison.within,))}" if len(comparison.within) else ""
    apart = tuple(rule for rule in comparison.apart if rule != comparison.within)
    return f"the rest{within}{f' outside {names_of(study, apart)}' if apart else ''}"


def basis_notes(evidence: Sequence[Evidence]) -> list[str]:
    """What each basis of these figures means, and whether an earlier release made any of them."""
    notes = dict.fromkeys(each.basis_note for each in evidence)
    return [*notes, *[citations.SAVED] * any(each.is_saved for each in evidence)]


def standardised_for(study: Study, group: Subgroup) -> str:
    """What its standardised curves hold equal. In a trial, earlier subgroups play no part."""
    columns = [feature_name(study.info, name) for name in study.info.options.get("adjust_for", [])]
    return joined(columns + ([] if study.info.arms else _taken_as_known(study, group)))


def _taken_as_known(study: Study, group: Subgroup) -> list[str]:
    features = [feature_name(study.info, name) for name in group.comparison.beyond]
    return [*filter(None, [names_of(study, group.comparison.earlier)]), *features]


def names_of(study: Study, rules: tuple[Rule, ...]) -> str:
    """The subgroups with these rules. One that has since been deleted or changed is spelt out."""
    kept = {group.rule: group for group in reversed(study.subgroups)}
    groups = [kept[rule] for rule in rules if rule in kept]
    if len(groups) == len(rules) > 1 and all(g.name == f"Subgroup {g.number}" for g in groups):
        return numbered("subgroup", [group.number for group in groups])
    gone = [f"“{rule_text(study.info, rule)}”" for rule in rules if rule not in kept]
    return joined([*(printable(group.name) for group in groups), *gone])


def confounding(study: Study) -> list[str]:
    """The reading's warning, if it found that the features predict the arm."""
    return study.info.confounding


def short_cautions(study: Study, group: Subgroup, effects: Effects) -> list[str]:
    """Short sentences on what may mislead in these effects, for figures and tables."""
    said = [
        f"{feature_name(study.info, feature)} may give the outcome away ({heading(why).lower()})."
        for feature, why in group.cautions.items()
    ]
    if effects.owed_to_competing:
        said.append("The competing event may account for the difference.")
    if effects.thin_until is not None:
        said.append("Few were at risk early on, so the height of the curves is uncertain.")
    if (
        effects.clusters is not None
        and min(effects.clusters, effects.rest_clusters or 0) < FEW_CLUSTERS
    ):
        said.append("Few clusters are compared, so the interval may be too narrow.")
    return said

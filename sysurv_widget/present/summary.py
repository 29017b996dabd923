"""The subgroups on the searched data, one row each."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sysurv_widget.core.phrases import counted, listed, quoted
from sysurv_widget.inference import wording
from sysurv_widget.inference.display import result_table
from sysurv_widget.inference.searched import effects_comparison, given_names, searched_effects
from sysurv_widget.inference.study import Study
from sysurv_widget.present.effect_columns import Figure, figures_for, gaps
from sysurv_widget.present.evidence_columns import check_columns
from sysurv_widget.present.finding import rest_name
from sysurv_widget.rules.rule import Rule
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Effects
from sysurv_widget.survival.ratios import Estimate
from sysurv_widget.survival.sampling import FEW_CLUSTERS

_TREATMENT_NOTE = (
    "Exploratory, and for arms that were randomised or are balanced by weights. Hazard ratios and "
    "restricted means compare treated with control, among the members or the rest, with 95% "
    "intervals. The interaction is the members' ratio over the rest's: below 1 is more benefit."
)
_COMPETING_NOTE = (
    "Curves and medians are of cumulative incidence, and restricted means of time without the "
    "event. Hazard ratios are of the subdistribution, but for the cause-specific one and the "
    "competing event's, which are rates among those still at risk."
)
_CORRECTED_NOTE = (
    " The corrected ratio is that of evidence(): it is adjusted for all that its comparison takes "
    "as known, and has the optimism taken out. A planned rule needs none."
)
_NARROWED_NOTE = (
    "A subgroup that was found within or outside another is counted and compared only there."
)
_GIVEN_NOTE = "A ratio 'given' earlier subgroups or features is what they leave unexplained."


def summary(study: Study, horizon: float | None = None) -> pd.DataFrame:
    """See ``Sysurv.summary``."""
    groups = study.subgroups
    effects = [searched_effects(study, group, horizon) for group in groups]
    corrected, tests = check_columns(study, effects)
    frame = subgroup_frame(groups).assign(direction=[group.direction for group in groups])
    if any(group.given for group in groups):
        frame["given"] = [", ".join(given_names(group, groups)) for group in groups]
    for figure in figures(study, [group.given for group in groups]):
        if figure.name == "hazard_ratio":
            frame = frame.assign(**corrected)
        frame = frame.assign(**figure.columns(effects))
    frame["comparison"] = [ratio_in_summary(study, group) for group in groups]
    frame["exceptionality"] = np.array([group.exceptionality for group in groups], dtype=float)
    frame = frame.assign(**tests)
    frame["note"] = [_note(study, *each, horizon) for each in zip(groups, effects, strict=True)]
    stopped = f" The search stopped. {study.stop_reason}" if study.stop_reason else ""
    return result_table(frame, caption(study) + (_CORRECTED_NOTE if corrected else "") + stopped)


def ratio_in_summary(study: Study, group: Subgroup) -> str:
    """Which ratio the column ``hazard_ratio`` holds, here and beside unseen subjects."""
    comparison = effects_comparison(study, group)
    if study.info.arms:
        return "treated against control, among the members"
    return f"unadjusted, against {rest_name(study, comparison)}"


def chosen_after_reveal(study: Study, group: Subgroup) -> bool:
    """Whether the holdout had been seen before this rule stood."""
    return study.n_reveals > 0 and group.rule not in study.record.committed


def subgroup_frame(groups: Sequence[Subgroup]) -> pd.DataFrame:
    """The columns with which every table of subgroups begins."""
    return pd.DataFrame(
        {"name": [group.name for group in groups], "rule": [str(group.rule) for group in groups]},
        index=pd.Index([group.number for group in groups], name="number", dtype=int),
        dtype=object,
    )


def figures(study: Study, given: Sequence[Sequence[Rule]]) -> list[Figure]:
    """The figures for a table of subgroups, each of which is ``given`` some rules or none."""
    return figures_for({*study.info.options, *["given"] * any(given)})


def design_notes(study: Study, group: Subgroup, effects: Effects) -> list[str]:
    """The sentences that must stand on a subgroup, wherever its effects are shown."""
    doubts = {name: why for name, why in study.info.doubts.items() if not study.answers.get(name)}
    return [*(doubts[name] for name in group.rule.features if name in doubts), *cautions(effects)]


def cautions(effects: Effects) -> list[str]:
    """What could mislead in these figures."""
    notes = []
    if effects.competing_hazard_ratio and effects.owed_to_competing:
        more, trial = effects.more_competing, effects.treatment
        verdicts = ("protected", "at risk") if trial is None else ("helped", "harmed")
        notes.append(
            f"{'Treated members' if trial else 'Members'} have {'more' if more else 'less'} of the "
            f"competing event (hazard ratio {wording.estimate_text(effects.competing_hazard_ratio)}"
            f"), which by itself {'lowers' if more else 'raises'} their incidence. Before calling "
            f"them {verdicts[not more]}, see the cause-specific ratio: "
            f"{wording.estimate_text(effects.cause_specific_hazard_ratio or Estimate())}."
        )
    if effects.thin_until is not None:
        until = wording.number_text(effects.thin_until)
        notes.append(
            f"Few had entered one of the groups before time {until}, so its curve, median and "
            "restricted mean may be far off."
        )
    if effects.clusters and effects.rest_clusters:
        fewest, side = min((effects.clusters, "members"), (effects.rest_clusters, "rest"))
        if fewest < FEW_CLUSTERS:
            loss = "intervals may be too narrow" if fewest > 1 else "no interval can be estimated"
            notes.append(f"The {side} come from only {counted(fewest, 'cluster')}, so {loss}.")
    return notes


def horizon_note(effects: Effects, asked: float | None) -> str:
    """That restricted means end before the horizon that was asked for, if they do."""
    if asked is None or not effects.horizon < asked:
        return ""
    return (
        f"The horizon was shortened from {wording.number_text(asked)} to "
        f"{wording.number_text(effects.horizon)}, where follow-up ends in one of the groups."
    )


def caption(study: Study) -> str:
    """How to read a table of effects."""
    options, groups = study.info.options, study.subgroups
    trial = "treatment" in options
    plain = "Effects are against the rest, with 95% intervals."
    which_ratio = "The column 'comparison' says which ratio hazard_ratio is."
    notes = [_TREATMENT_NOTE if trial else plain, which_ratio, wording.OPTIMISTIC_NOTE]
    if adjusted := options.get("adjust_for"):
        which = "Ratios not called unadjusted" if trial else "All ratios but the plain hazard_ratio"
        notes.append(f"{which} allow for {listed(adjusted)}; medians and restricted means do not.")
    if "competing" in options:
        notes.append(_COMPETING_NOTE)
    if "entry" in options:
        notes.append(
            "Subjects are at risk from their entry. Restricted means start once every group "
            "has an entrant."
        )
    if "weights" in options:
        notes.append(
            "Effects and medians are weighted, with robust intervals. Sizes and events count "
            "subjects, and effective_size is what the weights leave of the members' size."
        )
    if "cluster" in options:
        notes.append(
            f"Intervals are robust, and allow for clusters of {quoted(options['cluster'])}."
        )
    if any(group.given for group in groups):
        notes.append(_GIVEN_NOTE)
    if any(group.direction == "any" for group in groups):
        notes.append(wording.CROSSING_NOTE)
    if any(effects_comparison(study, group).is_narrowed for group in groups):
        notes.append(_NARROWED_NOTE)
    if study.info.cause_specific:
        notes.append(wording.CAUSE_SPECIFIC_NOTE)
    return " ".join(notes)


def _note(study: Study, group: Subgroup, effects: Effects, horizon: float | None) -> str:
    labels = ["exploratory"] if effects.treatment else []
    labels += [wording.OPTIMISTIC, *gaps(effects)]
    if chosen_after_reveal(study, group):
        labels.append(wording.AFTER_REVEAL)
    if effects.size < group.size:
        labels.append(f"{effects.size:,} of its {group.size:,} members are compared")
    notes = [*design_notes(study, group, effects), horizon_note(effects, horizon)]
    return ". ".join(filter(None, ["; ".join(labels), " ".join(filter(None, notes))]))


def overlap_matrix(study: Study) -> pd.DataFrame:
    """Each pair's Jaccard similarity among the searched subjects, labelled by number."""
    members = [group.members[study.require_data().searched] for group in study.subgroups]
    numbers = pd.Index([group.number for group in study.subgroups], name="number", dtype=int)
    similarities = np.array([jaccard(first, second) for first in members for second in members])
    return pd.DataFrame(similarities.reshape(len(members), len(members)), numbers, numbers)

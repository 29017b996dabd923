"""One subgroup's details in the report."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from sysurv_widget.export.figure import plot
from sysurv_widget.export.finding import Finding, names_of
from sysurv_widget.export.markup import bullets, element, image, table
from sysurv_widget.export.names import condition_text, direction_text, feature_name, joined
from sysurv_widget.export.units import TimeAxis, time_axis
from sysurv_widget.results import wording
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.effects import Arms, Effects, Estimate, TreatmentEffects
from sysurv_widget.validation.explain import explain
from sysurv_widget.validation.summary import chosen_after_reveal, design_notes

_FEATURES_SHOWN = 8


def group_details(study: Study, finding: Finding) -> Iterator[str]:
    """Its rule, origin, verdicts, figures, curves and explanation."""
    group, evidence, axis = finding.group, finding.evidence, time_axis(study, "auto")
    yield element("p", str(group.rule), "rule")
    yield element("p", " ".join(_origin(study, group, axis)))

    verdicts = [*(verdict.long for verdict in finding.verdicts), evidence.basis_note]
    columns = {f"As searched ({wording.OPTIMISTIC})": dict(_figures(finding.searched, axis))}
    if evidence.corrected:
        headline = _headline_label(finding.searched)
        columns["Corrected"] = {headline: wording.estimate_text(evidence.corrected)}
    for name, results in (
        ("Holdout", study.record.holdout),
        ("Outside cohort", study.record.cohort),
    ):
        if unseen := results.get(group.rule):
            verdicts.append(f"{name}. {unseen.verdict}")
            columns[name] = dict(_figures(unseen.effects, axis))
    yield bullets([*verdicts, *design_notes(study, group, finding.searched)])
    rows = list(dict.fromkeys(label for column in columns.values() for label in column))
    compared = "treated vs control" if study.info.arms else "members vs the rest"
    yield table(pd.DataFrame(columns, rows).fillna("").rename_axis(compared))
    if study.data is not None:
        yield from _pictures(study, group)


def _pictures(study: Study, group: Subgroup) -> Iterator[str]:
    for holdout in [False, True][: 1 + (group.rule in study.record.holdout)]:
        curves = plot(study, group, time_unit="auto", holdout=holdout)
        yield image(curves, f"Curves of {group.name} and of the rest{', held out' * holdout}")
    explanation, info = explain(study, group), study.info
    if len(group.rule) > 1:
        names = {str(condition): condition_text(info, condition) for condition in group.rule}
        yield table(explanation.conditions.rename(index=names))
    if explanation.modifiers is not None:
        modifiers = explanation.modifiers.head(_FEATURES_SHOWN)
        yield table(modifiers.rename(index=lambda name: feature_name(info, name)))
    features = explanation.features.head(_FEATURES_SHOWN)
    features = features.rename(index=lambda name: feature_name(info, name))
    yield table(features[["measure", "members", "rest", "difference_in_sd"]])


def _origin(study: Study, group: Subgroup, axis: TimeAxis) -> Iterator[str]:
    request = group.request
    if request is None:
        yield "Written or edited by hand."
    else:
        start = "a person's bounds" if request.start is not None else ""
        direction = direction_text(study.info, group)
        yield f"Found by the search{start and f', from {start}'}, for its {direction}."
        if request.within:
            yield f"Searched within: {request.within}."
        if request.away_from:
            yield f"Steered by {names_of(study, request.away_from)}."
        if beyond := request.beyond:
            yield f"Searched beyond {joined([feature_name(study.info, name) for name in beyond])}."
    if group.parent is not None:
        yield f"It came from subgroup {group.parent}."
    if not study.info.arms:
        yield (
            f"On average a member's own curve lies {axis.text(group.exceptionality)} from the "
            "population's (its exceptionality)."
        )
    if chosen_after_reveal(study, group):
        yield f"It was {wording.AFTER_REVEAL} of the holdout."


def _headline_label(effects: Effects) -> str:
    return next(label for label, ratio in _ratios(effects) if ratio is effects.headline)


def _ratios(effects: Effects) -> list[tuple[str, Estimate | None]]:
    if trial := effects.treatment:
        return [
            ("Members: hazard ratio", trial.inside.hazard_ratio),
            ("Members: unadjusted hazard ratio", trial.inside.unadjusted_hazard_ratio),
            ("The rest: hazard ratio", trial.outside.hazard_ratio),
            ("The rest: unadjusted hazard ratio", trial.outside.unadjusted_hazard_ratio),
            ("Everyone: hazard ratio", trial.overall),
            ("Interaction (ratio of hazard ratios)", trial.interaction),
            ("Interaction, given what was known", trial.given_interaction),
        ]
    kind = "Hazard ratio" if effects.competing_events is None else "Subdistribution hazard ratio"
    return [
        (kind, effects.hazard_ratio),
        (f"{kind}, adjusted", effects.adjusted_hazard_ratio),
        (f"{kind}, given what was known", effects.given_hazard_ratio),
        ("Cause-specific hazard ratio", effects.cause_specific_hazard_ratio),
        ("Hazard ratio of the competing event", effects.competing_hazard_ratio),
    ]


def _figures(effects: Effects, axis: TimeAxis) -> Iterator[tuple[str, str]]:
    unit = f" ({axis.unit})" if axis.unit else ""

    def times(*values: float) -> str:
        return " vs ".join(wording.median_text(axis.factor * value) for value in values)

    if trial := effects.treatment:
        for side, arms in _sides(trial):
            yield f"{side}: subjects", f"{arms.treated_size:,} vs {arms.control_size:,}"
            yield f"{side}: events", f"{arms.treated_events:,} vs {arms.control_events:,}"
            yield f"{side}: median{unit}", times(arms.treated_median, arms.control_median)
        gains = {f"{side}: restricted": arms.rmst_difference for side, arms in _sides(trial)}
    else:
        yield "Subjects", f"{effects.size:,} vs {effects.rest_size:,}"
        yield "Events", f"{effects.events:,} vs {effects.rest_events:,}"
        if effects.competing_events is not None:
            yield (
                "Competing events",
                f"{effects.competing_events:,} vs {effects.rest_competing_events:,}",
            )
        yield f"Median time to the event{unit}", times(effects.median, effects.rest_median)
        gains = {"Restricted": effects.rmst_difference}
    yield from ((label, wording.estimate_text(ratio)) for label, ratio in _ratios(effects) if ratio)
    for label, gain in gains.items():
        scaled = Estimate(*(axis.factor * value for value in gain))
        yield f"{label}-mean difference{unit}", wording.estimate_text(scaled)
    span = [effects.start] * (effects.start > 0) + [effects.horizon]
    yield f"Restricted to time{unit}", times(*span).replace(" vs ", " to ")


def _sides(trial: TreatmentEffects) -> list[tuple[str, Arms]]:
    return [("Members", trial.inside), ("The rest", trial.outside)]

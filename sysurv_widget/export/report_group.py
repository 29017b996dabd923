"""One subgroup's details in the report."""

from __future__ import annotations

from collections.abc import Iterator

from sysurv_widget.core.phrases import joined
from sysurv_widget.export.markup import bullets, element, table
from sysurv_widget.export.report_table import effect_rows, side_by_side
from sysurv_widget.inference import wording
from sysurv_widget.inference.study import Study
from sysurv_widget.present.explain import explain
from sysurv_widget.present.finding import Finding, names_of
from sysurv_widget.present.names import direction_text
from sysurv_widget.present.summary import chosen_after_reveal
from sysurv_widget.present.units import TimeAxis, time_axis
from sysurv_widget.rules.readable import condition_text, feature_name
from sysurv_widget.search.subgroup import Subgroup

_FEATURES_SHOWN = 8


def group_details(study: Study, finding: Finding) -> Iterator[str]:
    """Its rule as typed, its origin and checks, its unseen subjects, and who is in it."""
    group, evidence, axis = finding.group, finding.evidence, time_axis(study, "auto")
    yield element("p", str(group.rule), "rule")
    yield element("p", " ".join(_origin(study, group, axis)))

    verdicts = [evidence.basis_note, evidence.chance.long, evidence.fragility.long]
    columns = {f"As searched ({wording.OPTIMISTIC})": dict(effect_rows(finding.searched, axis))}
    for name, results in (
        ("Holdout", study.record.holdout),
        ("Outside cohort", study.record.cohort),
    ):
        if unseen := results.get(group.rule):
            columns[name] = dict(effect_rows(unseen.effects, axis))
    yield bullets(dict.fromkeys(verdicts))
    if len(columns) > 1:
        yield side_by_side(study, columns)
    if study.data is not None:
        yield from _explanation(study, group)


def _explanation(study: Study, group: Subgroup) -> Iterator[str]:
    explanation, info = explain(study, group), study.info
    if len(group.rule) > 1:
        names = {str(condition): condition_text(info, condition) for condition in group.rule}
        yield table(explanation.conditions.rename(index=names))
    if explanation.levels is not None:
        yield table(explanation.levels)
    if explanation.modifiers is not None:
        modifiers = explanation.modifiers.head(_FEATURES_SHOWN)
        yield table(modifiers.rename(index=lambda name: feature_name(info, name)))
    features = explanation.features.head(_FEATURES_SHOWN)
    features = features.rename(index=lambda name: feature_name(info, name))
    yield table(features[["measure", "members", "rest", "difference_in_sd"]])


def _origin(study: Study, group: Subgroup, axis: TimeAxis) -> Iterator[str]:
    request = group.request
    if request is None:
        yield f"Picked by hand. {group.why}" if group.from_search else "Written or edited by hand."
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

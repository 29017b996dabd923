"""One subgroup's part of the report."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from sysurv_widget.export.figure import plot
from sysurv_widget.export.markup import bullets, element, image, table
from sysurv_widget.results import wording
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.effects import Effects
from sysurv_widget.validation.explain import explain
from sysurv_widget.validation.summary import chance_verdict, chosen_after_reveal, searched_effects

_FEATURES_SHOWN = 8


def group_section(study: Study, group: Subgroup) -> Iterator[str]:
    """Its rule, origin, verdicts, figures, curves and explanation."""
    yield element("h3", f"{group.number}. {group.name}")
    yield element("p", str(group.rule), "rule")
    yield element("p", " ".join(_origin(study, group)))

    verdicts = [chance_verdict(study, group)]
    columns = {f"Searched ({wording.OPTIMISTIC})": _figures(searched_effects(study, group))}
    checks = {"Holdout": study.record.holdout, "Outside cohort": study.record.cohort}
    for name, results in checks.items():
        if unseen := results.get(group.rule):
            verdicts.append(f"{name}. {unseen.verdict}")
            columns[name] = _figures(unseen.effects)
    yield bullets(verdicts)
    yield table(pd.DataFrame(columns).rename_axis("against the rest"))

    if study.data is not None:
        yield image(plot(study, group), f"Survival of {group.name} and of the rest")
        explanation = explain(study, group)
        if len(group.rule) > 1:
            yield table(explanation.conditions)
        features = explanation.features.head(_FEATURES_SHOWN)
        yield table(features[["measure", "members", "rest", "difference_in_sd"]])


def _origin(study: Study, group: Subgroup) -> Iterator[str]:
    exceptionality = wording.number_text(group.exceptionality)
    yield f"{_direction(group)}, with an exceptionality of {exceptionality}."
    if group.why:
        yield group.why
    if group.parent is not None:
        yield f"It came from subgroup {group.parent}."
    if request := group.request:
        if request.within:
            yield f"Searched within: {request.within}."
        if request.away_from:
            yield f"Steered away from: {'; '.join(map(str, request.away_from))}."
    if chosen_after_reveal(study, group):
        yield f"It was {wording.AFTER_REVEAL} of the holdout."


def _direction(group: Subgroup) -> str:
    if group.crosses:
        return "A hazard that crosses the rest's"
    if group.direction == "any":
        return "Unusual survival, shorter and longer mixed"
    words = "Shorter survival" if group.direction == "worse" else "Longer survival"
    return f"{words} than the others that were searched" if group.is_nested else words


def _figures(effects: Effects) -> dict[str, str]:
    medians = map(wording.median_text, (effects.median, effects.rest_median))
    return {
        "Subjects": f"{effects.size:,} vs {effects.rest_size:,}",
        "Events": f"{effects.events:,} vs {effects.rest_events:,}",
        "Median survival": " vs ".join(medians),
        "Hazard ratio": wording.estimate_text(effects.hazard_ratio),
        "Restricted-mean difference": wording.estimate_text(effects.rmst_difference),
        "Restricted to time": wording.number_text(effects.horizon),
    }

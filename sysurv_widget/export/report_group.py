"""One subgroup's part of the report."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pandas as pd

from sysurv_widget.export.figure import plot
from sysurv_widget.export.markup import bullets, element, image, table
from sysurv_widget.stats import wording
from sysurv_widget.stats.effects import Effects
from sysurv_widget.stats.explain import explain
from sysurv_widget.stats.summary import chance_verdict, chosen_after_reveal, searched_effects

if TYPE_CHECKING:
    from sysurv_widget.learner.estimator import Sysurv
    from sysurv_widget.learner.subgroup import Subgroup

_FEATURES_SHOWN = 8


def group_section(model: Sysurv, group: Subgroup) -> Iterator[str]:
    """Its rule, origin, verdicts, figures, curves and explanation."""
    yield element("h3", f"{group.number}. {group.name}")
    yield element("p", str(group.rule), "rule")
    yield element("p", " ".join(_origin(model, group)))

    verdicts = [chance_verdict(model, group)]
    columns = {f"Searched ({wording.OPTIMISTIC})": _figures(searched_effects(model, group))}
    checks = {"Holdout": model._record.holdout, "Outside cohort": model._record.cohort}
    for name, results in checks.items():
        if unseen := results.get(group.rule):
            verdicts.append(f"{name}. {unseen.verdict}")
            columns[name] = _figures(unseen.effects)
    yield bullets(verdicts)
    yield table(pd.DataFrame(columns).rename_axis("against the rest"))

    if model._prepared is not None:
        yield image(plot(model, group), f"Survival of {group.name} and of the rest")
        explanation = explain(model, group)
        if len(group.rule) > 1:
            yield table(explanation.conditions)
        features = explanation.features.head(_FEATURES_SHOWN)
        yield table(features[["measure", "members", "rest", "difference_in_sd"]])


def _origin(model: Sysurv, group: Subgroup) -> Iterator[str]:
    exceptionality = wording.number_text(group.exceptionality)
    yield f"{_direction(group)}, with an exceptionality of {exceptionality}."
    if group.why:
        yield group.why
    if group.parent is not None:
        yield f"It came from subgroup {group.parent}."
    if request := group._request:
        if request.within:
            yield f"Searched within: {request.within}."
        if request.away_from:
            yield f"Steered away from: {'; '.join(map(str, request.away_from))}."
    if chosen_after_reveal(model, group):
        yield f"It was {wording.AFTER_REVEAL} of the holdout."


def _direction(group: Subgroup) -> str:
    if group._crosses:
        return "A hazard that crosses the rest's"
    if group.direction == "any":
        return "Unusual survival, shorter and longer mixed"
    words = "Shorter survival" if group.direction == "worse" else "Longer survival"
    return f"{words} than the others that were searched" if group._is_nested else words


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

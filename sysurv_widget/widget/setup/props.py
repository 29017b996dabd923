"""The set-up panel's choices, as js/setup.js draws them."""

from __future__ import annotations

import numpy as np

from sysurv_widget import datasets
from sysurv_widget.core.phrases import counted
from sysurv_widget.reading.frames import require_names
from sysurv_widget.reading.outcome import OutcomeReading
from sysurv_widget.reading.proposal import ColumnReview
from sysurv_widget.results.wording import median_text
from sysurv_widget.survival.curves import kaplan_meier
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.scales import round_ticks, short_text
from sysurv_widget.widget.setup.choices import Choices

_MOST_LISTED = 200
_CURVE_POINTS = 300
_KINDS = {"numeric": "number", "boolean": "two values", "categorical": "categories"}


def picker(choices: Choices | None) -> Props:
    """The ways to get a table, for a call that brought none."""
    examples = [{"name": name, "about": datasets.describe(name)} for name in datasets.names()]
    return {"examples": examples, "path": choices.source.path if choices else ""}


def form(choices: Choices, wanted: str) -> Props:
    source, listed = choices.source, matching(choices, wanted)
    return {
        "title": source.title,
        "shape": f"{counted(len(source.frame), 'row')}, {counted(source.frame.shape[1], 'column')}",
        "sheet": source.sheet,
        "sheets": source.sheets,
        "outcome": _outcome(choices),
        "preview": choices.outcome and _preview(choices.outcome) | {"alerts": choices.alerts},
        "features": {
            "listed": [_feature(choices, each) for each in listed[:_MOST_LISTED]],
            "unlisted": max(len(listed) - _MOST_LISTED, 0),
            "ticked": sum(map(choices.is_ticked, choices.features)),
            "total": len(choices.features),
        },
        "problem": choices.problem,
        "call": "" if choices.problem else choices.call(),
    }


def matching(choices: Choices, wanted: str) -> list[ColumnReview]:
    """The features whose names hold some text. Those with a remark come first, to be seen."""
    found = [each for each in choices.features if wanted.casefold() in each.name.casefold()]
    return sorted(found, key=lambda each: not each.reason)


def _outcome(choices: Choices) -> Props:
    proposal = choices.proposal
    chosen = choices.columns | {"event": [choices.event]}
    matches = (
        place
        for place, endpoint in enumerate(proposal.endpoints)
        if all(require_names(choices.frame, endpoint.options.get(k)) == chosen[k] for k in chosen)
    )
    return {
        "endpoints": [endpoint.label for endpoint in proposal.endpoints],
        "endpoint": next(matches, None),
        "columns": choices.columns,
        "gaps": _has_gaps(choices),
        "dayfirst": choices.dayfirst,
        "event": choices.event,
        "values": [
            {"label": label, "count": f"{count:,}", "ticked": label in choices.events}
            for label, count in choices.values.items()
        ],
        "guessed": choices.guessed,
        "timeColumns": proposal.time_columns,
        "dateColumns": proposal.date_columns,
        "eventColumns": proposal.event_columns,
    }


def _has_gaps(choices: Choices) -> bool:
    if choices.outcome is None:
        return all(choices.columns.values())
    fallback = any(len(names) > 1 for names in choices.columns.values())
    return fallback or "missing time" in choices.outcome.left_out


def _preview(outcome: OutcomeReading) -> Props:
    usable = ~np.isnan(outcome.time)
    curve = kaplan_meier(outcome.outcome.take(usable))
    times = curve.times
    if len(times) > _CURVE_POINTS:
        times = np.linspace(0, curve.end, _CURVE_POINTS)
    survival, lower, upper = (np.round(values, 4).tolist() for values in curve.at(times))
    events = int(outcome.event.sum())
    summary = (
        f"{counted(curve.size, 'subject')}: {counted(events, 'event')}, "
        f"{curve.size - events:,} censored. Median {median_text(curve.median)}."
    )
    for reason, count in outcome.left_out.items():
        summary += f" Left out: {counted(count, 'row')} with {reason}."
    return {
        "summary": summary,
        "axis": outcome.time_label,
        "ticks": [(t / curve.end, short_text(t)) for t in round_ticks(0, curve.end).tolist()],
        "times": np.round(times / curve.end, 4).tolist(),
        "survival": survival,
        "lower": lower,
        "upper": upper,
    }


def _feature(choices: Choices, feature: ColumnReview) -> Props:
    return {
        "name": feature.name,
        "kind": _KINDS.get(feature.kind or "", feature.kind or ""),
        "ticked": choices.is_ticked(feature),
        "usable": feature.usable,
        "reason": feature.reason,
    }

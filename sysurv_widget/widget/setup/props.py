"""The set-up panel's choices, as js/setup.js draws them."""

from __future__ import annotations

from typing import Any

from sysurv_widget import datasets
from sysurv_widget.core.phrases import counted
from sysurv_widget.present.units import DAYS_IN
from sysurv_widget.reading.files.frames import require_names
from sysurv_widget.reading.options import OPTIONS, as_list
from sysurv_widget.reading.proposal import ColumnReview, event_values
from sysurv_widget.reading.values.cells import read_labels
from sysurv_widget.reading.values.events import BLANK
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.setup import notices
from sysurv_widget.widget.setup.choices import Choices
from sysurv_widget.widget.setup.design import DESIGN_OPTIONS
from sysurv_widget.widget.setup.preview import preview

_MOST_LISTED = 200
_KINDS = {"numeric": "number", "boolean": "two values", "categorical": "categories"}


def picker(choices: Choices | None) -> Props:
    """The ways to get a table, for a call that brought none."""
    examples = [{"name": name, "about": datasets.about(name)} for name in datasets.names()]
    return {"examples": examples, "path": choices.source.path if choices else ""}


def form(choices: Choices, wanted: str) -> Props:
    source, found = choices.source, matching(choices, wanted)
    return {
        "title": source.title,
        "shape": f"{counted(len(source.frame), 'row')}, {counted(source.frame.shape[1], 'column')}",
        "sheet": source.sheet,
        "sheets": source.sheets,
        "outcome": _outcome(choices),
        "design": _design(choices, found),
        "holdout": choices.params.get("holdout"),
        "preview": choices.outcome
        and preview(choices.outcome, choices.labels) | {"alerts": notices.alerts(choices)},
        "features": {
            "listed": [_feature(choices, each) for each in found[:_MOST_LISTED]],
            "unlisted": max(len(found) - _MOST_LISTED, 0),
            "ticked": sum(map(choices.is_ticked, choices.features)),
            "total": len(choices.features),
        },
        "problem": notices.problem(choices),
        "remedies": notices.remedies(choices),
        "call": "" if choices.problem else choices.call(),
    }


def matching(choices: Choices, wanted: str) -> list[ColumnReview]:
    """The features whose names hold some text. Those with a remark come first, to be seen."""
    found = [each for each in choices.features if wanted.casefold() in each.name.casefold()]
    return sorted(found, key=lambda each: not each.reason)


def _outcome(choices: Choices) -> Props:
    proposal = choices.proposal
    chosen = choices.columns | {"event": [choices.event] if choices.event else []}
    options, outcome = choices.design.options, choices.outcome
    values = counts = {} if choices.is_life_table else choices.values
    if outcome and values:
        used = outcome.frame[[choices.event]][outcome.outcome.usable]
        counts = event_values(used, choices.event).counts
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
        "cutoff": str(options.get("cutoff", "")),
        "unit": options.get("time_unit") or (outcome and outcome.time_unit) or "",
        "units": list(DAYS_IN),
        "event": choices.event,
        "values": [
            {
                "label": label,
                "count": f"{counts.get(label, 0):,}",
                "ticked": label in choices.events,
                "competes": label in options.get("competing", []),
            }
            for label in values
        ],
        "doubt": choices.doubt if choices.events and not choices.is_life_table else "",
        "timeColumns": proposal.time_columns,
        "dateColumns": proposal.date_columns,
        "eventColumns": proposal.event_columns,
    }


def _has_gaps(choices: Choices) -> bool:
    if choices.outcome is None:
        last = choices.columns.get("time") or choices.columns.get("end")
        return any(read_labels(choices.frame[name]).isna().any() for name in last or [])
    fallback = any(len(names) > 1 for names in choices.columns.values())
    return fallback or "missing time" in choices.outcome.left_out


def _design(choices: Choices, filtered: list[ColumnReview]) -> Props:
    # Where a menu cannot hold them all, the filter is the way to reach the others.
    adjustable = choices.features
    if len(adjustable) > _MOST_LISTED:
        adjustable = list({each.name: each for each in [*filtered, *adjustable]}.values())
    options, proposal = choices.design.options, choices.proposal
    taken = {choices.event, *(name for names in choices.columns.values() for name in names)}

    def menu(option: str, names: list[str]) -> Props:
        """It always holds what is chosen, so that a wrong name can be taken away."""
        chosen = " and ".join(map(str, as_list(options.get(option, []))))
        free = [name for name in names if name not in taken][:_MOST_LISTED]
        return {"chosen": chosen, "names": list(dict.fromkeys([*free, *filter(None, [chosen])]))}

    dates = proposal.date_columns if "start" in choices.columns else []
    # Codes and ids are numbers too, and a count or a visit's day may have few values.
    every = [str(name) for name in choices.frame.columns]
    numbers = [*proposal.time_columns, *choices.frame.select_dtypes("number").columns]
    candidates = {
        "entry": dates + proposal.time_columns,
        "treatment": proposal.event_columns,
        "weights": numbers,
        "cluster": proposal.id_columns + every,
        "counts": numbers,
        "subject": proposal.id_columns,
        "measured_at": proposal.date_columns + numbers,
    }
    return {
        "titles": {name: OPTIONS[name].title for name in DESIGN_OPTIONS},
        "menus": {option: menu(option, names) for option, names in candidates.items()},
        "adjusted": options.get("adjust_for", []),
        "adjustable": [each.name for each in adjustable[:_MOST_LISTED] if each.usable],
        "competing": options.get("competing", []),
        "endings": [each for each in choices.values if each not in (*choices.events, BLANK)],
        "arms": list(choices.design.arms),
        "control": options.get("control", []),
        "treated": options.get("treated", []),
        "landmark": str(options.get("landmark", "")),
        "where": [f"{name} is {_words(each)}" for name, each in options.get("where", {}).items()],
        "suggestions": notices.suggestions(choices),
    }


def _words(value: Any) -> str:
    return " or ".join(map(str, value)) if isinstance(value, list) else str(value)


def _feature(choices: Choices, feature: ColumnReview) -> Props:
    return {
        "name": feature.name,
        "label": choices.labels.get(feature.name, ""),
        "kind": _KINDS.get(feature.kind or "", feature.kind or ""),
        "ticked": choices.is_ticked(feature),
        "usable": feature.usable,
        "reason": notices.in_words(feature.reason),
    }

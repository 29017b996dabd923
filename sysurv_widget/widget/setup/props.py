"""The set-up panel's choices, as js/setup.js draws them."""

from __future__ import annotations

from typing import Any

from sysurv_widget import datasets
from sysurv_widget.core.phrases import counted, listed
from sysurv_widget.export.units import DAYS_IN
from sysurv_widget.reading.cells import read_labels
from sysurv_widget.reading.events import BLANK
from sysurv_widget.reading.frames import require_names
from sysurv_widget.reading.info import Offer
from sysurv_widget.reading.proposal import ColumnReview, event_values
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.setup.choices import Choices
from sysurv_widget.widget.setup.preview import preview

_MOST_LISTED = 200
_KINDS = {"numeric": "number", "boolean": "two values", "categorical": "categories"}
# The option that an offer sets -> what the panel asks, and the words on its button.
_QUESTIONS = {
    "subject": ("Do the rows with one value of {} belong to one subject?", "Join them"),
    "entry": ("Is {} when each subject came under observation?", "Use as entry"),
    "competing": ("Does {} rule the event out?", "Count as competing"),
    "treatment": ("Is {} a randomised arm? Then you can ask who responds unusually.", "Use as arm"),
    "cutoff": ("Some rows have no end date. Were they still followed on {}?", "Censor them then"),
}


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
        "design": _design(choices, found[:_MOST_LISTED]),
        "holdout": choices.params.get("holdout"),
        "preview": choices.outcome
        and preview(choices.outcome, choices.labels) | {"alerts": choices.alerts},
        "features": {
            "listed": [_feature(choices, each) for each in found[:_MOST_LISTED]],
            "unlisted": max(len(found) - _MOST_LISTED, 0),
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
    chosen = choices.columns | {"event": [choices.event] if choices.event else []}
    options, outcome = choices.design.options, choices.outcome
    counts = choices.values
    if outcome and choices.event:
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
            for label in choices.values
        ],
        "guessed": choices.guessed and not choices.told,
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


def _design(choices: Choices, features: list[ColumnReview]) -> Props:
    options, proposal = choices.design.options, choices.proposal
    taken = {choices.event, *(name for names in choices.columns.values() for name in names)}

    def menu(option: str, names: list[str]) -> Props:
        """It always holds what is chosen, so that a wrong name can be taken away."""
        chosen = str(options.get(option, ""))
        free = [name for name in names if name not in taken][:_MOST_LISTED]
        return {"chosen": chosen, "names": list(dict.fromkeys([*free, *filter(None, [chosen])]))}

    dates = proposal.date_columns if "start" in choices.columns else []
    return {
        "adjusted": options.get("adjust_for", []),
        "adjustable": [each.name for each in features if each.usable],
        "entry": menu("entry", dates + proposal.time_columns),
        "competing": options.get("competing", []),
        "endings": [each for each in choices.values if each not in (*choices.events, BLANK)],
        "treatment": menu("treatment", proposal.event_columns),
        "arms": list(choices.design.arms),
        "control": options.get("control", []),
        "treated": options.get("treated", []),
        "subject": menu("subject", proposal.id_columns),
        "where": [f"{name} is {_words(each)}" for name, each in options.get("where", {}).items()],
        "suggestions": _suggestions(choices.offers),
    }


def _suggestions(offers: list[Offer]) -> list[Props]:
    """A question for each kind of offer. Its answers are changes to the design."""
    found: dict[str, Props] = {}
    for offer in offers:
        option, value = next(iter(offer.options.items()))
        if option == "where":
            asked = found.setdefault(option, {"question": f"Use the rows whose {[*value][-1]} is"})
            asked.setdefault("answers", []).append({"text": offer.label, "changes": offer.options})
        elif option in _QUESTIONS and option not in found:
            question, answer = _QUESTIONS[option]
            changes = {option: value} if option == "treatment" else offer.options
            answers = [{"text": answer, "changes": changes}]
            found[option] = {
                "question": question.format(listed(value if isinstance(value, list) else [value])),
                "answers": answers,
            }
    return list(found.values())


def _words(value: Any) -> str:
    return " or ".join(map(str, value)) if isinstance(value, list) else str(value)


def _feature(choices: Choices, feature: ColumnReview) -> Props:
    return {
        "name": feature.name,
        "label": choices.labels.get(feature.name, ""),
        "kind": _KINDS.get(feature.kind or "", feature.kind or ""),
        "ticked": choices.is_ticked(feature),
        "usable": feature.usable,
        "reason": feature.reason,
    }

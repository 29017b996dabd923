"""What the set-up panel asks and warns of: in words, with buttons in place of arguments."""

from __future__ import annotations

import re
from typing import Any

from sysurv_widget.reading.info import Offer
from sysurv_widget.reading.options import OPTIONS
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.setup.choices import Choices
from sysurv_widget.widget.setup.design import DESIGN_OPTIONS

_SENTENCE_END = re.compile(r"(?<=[.?])\s+(?=[A-Z'\"])|(?<=\.)\s+(?=\w+=)")
_BARE_OPTION = re.compile(rf"\b({'|'.join(OPTIONS)})=(?=[\s.,;:]|$)")
_ARGUMENT = re.compile(rf"\b(?:{'|'.join(OPTIONS)})=")
# The fields that go by another name in the panel than their option's title.
_FIELDS = {"time": "Time", "start": "From", "end": "To", "dayfirst": "Order"}
_FIELDS |= {"event": "Event column", "event_value": "Event is"}
_SEVERAL_ROWS = "Some subjects have several rows. {reason}"


def in_words(message: str, *, dated: bool = False) -> str:
    """A message that was written for code, as it suits a form.

    An option that it mentions goes by the title of its field. Advice on what to type is left out,
    since the panel has a button or a field for that. A ``dated`` panel has no field for the time.
    """

    def field(found: re.Match[str]) -> str:
        if dated and found[1] == "time":
            return "the span between “From” and “To”"
        return f"“{_FIELDS.get(found[1], OPTIONS[found[1]].title)}”"

    titled = _BARE_OPTION.sub(field, message)
    first, *others = _SENTENCE_END.split(titled)
    return " ".join([first, *(each for each in others if not _ARGUMENT.search(each))])


def problem(choices: Choices) -> str:
    """What stands in the way of starting, in one message."""
    if ways := _ways_to_join_rows(choices):
        return _SEVERAL_ROWS.format(reason=in_words(ways[0].reason))
    return in_words(choices.problem, dated="start" in choices.columns)


def _ways_to_join_rows(choices: Choices) -> list[Offer]:
    """If the table cannot be read as it is, and holds visits. Reading it so comes first."""
    visits = [each for each in choices.offers if "measured_at" in each.options]
    if not (visits and choices.is_unreadable) or "subject" in choices.design.options:
        return []
    return visits + [each for each in choices.offers if each.options.keys() == {"subject"}]


def remedies(choices: Choices) -> list[Props]:
    """Buttons that answer what stands in the way of starting."""
    design = choices.design
    if ways := _ways_to_join_rows(choices):
        return [_button(each.action, "set_design", **each.options) for each in ways]
    if "dayfirst=" in choices.problem:
        orders = {"Day first": True, "Month first": False}
        return [_button(text, "set_dayfirst", dayfirst=first) for text, first in orders.items()]
    if choices.outcome is None or not design.open_arm:
        return []
    taken = design.options.get("control", []) + design.options.get("treated", [])
    free = [arm for arm in design.arms if arm not in taken]
    return [_button(arm, "set_design", **{design.open_arm: arm}) for arm in free]


def suggestions(choices: Choices) -> list[Props]:
    """A notice for each reason to change the design. Nothing changes until a button is pressed."""
    found: dict[str, dict[str, Props]] = {}
    answered = _ways_to_join_rows(choices)
    for offer in choices.offers:
        if offer in answered or ("treatment" in offer.options and choices.design.open_arm):
            continue
        if offer.options.keys() <= set(DESIGN_OPTIONS):
            text, action, changes = _asked(offer)
            found.setdefault(text, {})[action] = _button(action, "set_design", **changes)
    return [{"text": text, "answers": list(answers.values())} for text, answers in found.items()]


def alerts(choices: Choices) -> list[str]:
    """The reading's warnings, but for those that a suggestion makes already."""
    offered = tuple(offer.reason for offer in choices.offers)
    others = (alert for alert in choices.alerts if not alert.startswith(offered))
    return [in_words(alert, dated="start" in choices.columns) for alert in others]


def _asked(offer: Offer) -> tuple[str, str, dict[str, Any]]:
    options = offer.options
    if "where" in options:
        return "Which rows should be used?", offer.label, options
    if "treatment" in options:  # The arms are asked for next, so that no control is guessed.
        return offer.reason, "Use as arm", {"treatment": options["treatment"]}
    return in_words(offer.reason), offer.action, options


def _button(text: str, intent: str, /, **details: Any) -> Props:
    return {"text": text, "intent": intent, "details": details}

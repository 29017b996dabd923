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


def in_words(message: str) -> str:
    """A message that was written for code, as it suits a form.

    An option that it mentions goes by the title of its field. Advice on what to type is left out,
    since the panel has a button or a field for that.
    """
    titled = _BARE_OPTION.sub(lambda found: f"“{OPTIONS[found[1]].title}”", message)
    first, *others = _SENTENCE_END.split(titled)
    return " ".join([first, *(each for each in others if not _ARGUMENT.search(each))])


def remedies(choices: Choices) -> list[Props]:
    """Buttons that answer what stands in the way of starting."""
    design = choices.design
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
    for offer in choices.offers:
        if "treatment" in offer.options and choices.design.open_arm:
            continue
        if offer.options.keys() <= set(DESIGN_OPTIONS):
            text, action, changes = _asked(offer)
            found.setdefault(text, {})[action] = _button(action, "set_design", **changes)
    return [{"text": text, "answers": list(answers.values())} for text, answers in found.items()]


def alerts(choices: Choices) -> list[str]:
    """The reading's warnings, but for those that a suggestion makes already."""
    offered = tuple(offer.reason for offer in choices.offers)
    return [in_words(alert) for alert in choices.alerts if not alert.startswith(offered)]


def _asked(offer: Offer) -> tuple[str, str, dict[str, Any]]:
    options = offer.options
    if "where" in options:
        return "Which rows should be used?", offer.label, options
    if "treatment" in options:  # The arms are asked for next, so that no control is guessed.
        return offer.reason, "Use as arm", {"treatment": options["treatment"]}
    return in_words(offer.reason), offer.action, options


def _button(text: str, intent: str, /, **details: Any) -> Props:
    return {"text": text, "intent": intent, "details": details}

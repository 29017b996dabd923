"""Subgroups, arms, events and ratios as a reader would name them."""

from __future__ import annotations

import re

from sysurv_widget.core.phrases import joined
from sysurv_widget.reading.info import DataInfo
from sysurv_widget.reading.options import as_list
from sysurv_widget.rules.readable import feature_name, printable, rule_text
from sysurv_widget.search.subgroup import Subgroup

UNNAMED_EVENT = "the event"
_DEATH = re.compile(r"(is )?(death|dead|died|deceased)( event| status)?")
# A column with such a name says what happened, and not just that something did.
_NAMED_EVENT = re.compile(
    r"(?:is )?(relapsed?|recurrence|recurred|progression|progressed|churn(?:ed)?|failure|failed"
    r"|arrest(?:ed)?|default(?:ed)?|cancell?ed|attrition|readmission|readmitted|left)"
    r"(?: event| status)?"
)
_SAYS_NO_EVENT = re.compile(
    r"\b(event|status|outcome|indicator|flag|cens\w*|cnsr|yes|no|true|false|alive|cause|type)\b"
    r"|[\d=:]|^\w?$"
)


def group_title(info: DataInfo, group: Subgroup) -> str:
    """Its name and its rule."""
    return f"{printable(group.name)}: {rule_text(info, group.rule)}"


def arm_name(info: DataInfo, treated: bool) -> str:
    """As in "Treated (tamoxifen)" or "Control (placebo)"."""
    role = "Treated" if treated else "Control"
    label = printable(info.arms[treated]) if info.arms else role
    return role if label.lower() == role.lower() else f"{role} ({label})"


def event_name(info: DataInfo) -> str:
    """As in "recurrence or death", or "the event" if the data does not say what it is.

    It comes from the values that mark the event, else the column's label, else the column's name.
    """
    column = str(info.options.get("event", ""))
    values = [_in_a_sentence(each) for each in as_list(info.options.get("event_value") or [])]
    label = _in_a_sentence(info.labels.get(column, ""))
    spoken = " ".join(re.split(r"[\W_]+", column.lower())).strip()
    if values and not any(map(_SAYS_NO_EVENT.search, values)):
        return joined(["death" if _DEATH.fullmatch(each) else each for each in values], "or")
    if _DEATH.fullmatch(label or spoken):
        return "death"
    if not _SAYS_NO_EVENT.search(label):
        return label
    return named[1] if (named := _NAMED_EVENT.fullmatch(spoken)) else UNNAMED_EVENT


def _in_a_sentence(text: object) -> str:
    """Without its leading capital, unless that belongs to an abbreviation such as AIDS."""
    words = printable(text).strip()
    if words[1:2].islower() or _DEATH.fullmatch(words.lower()):
        return words.lower() if words.isupper() else words[0].lower() + words[1:]
    return words


def estimate_name(info: DataInfo) -> str:
    """What the curves show. Readers take a bare "Survival" to mean staying alive."""
    event = event_name(info)
    if has_competing(info):
        return "Cumulative incidence" + f" of {event}" * (event != UNNAMED_EVENT)
    if info.cause_specific:
        return "Cause-specific survival"
    return "Survival" if event in ("death", UNNAMED_EVENT) else "Event-free survival"


def direction_text(info: DataInfo, group: Subgroup) -> str:
    """As in "shorter survival", "more benefit" or "higher incidence"."""
    if group.direction == "any":
        return "crossing survival" if group.crosses else "unusual survival"
    return sides_of_one(info)[group.direction == "worse"]


def sides_of_one(info: DataInfo) -> tuple[str, str]:
    """The words for "better" and for "worse", which lie left and right on a scale of ratios."""
    if info.arms:
        return "more benefit", "less benefit"
    if has_competing(info):
        return "lower incidence", "higher incidence"
    return "longer survival", "shorter survival"


def ratio_name(info: DataInfo) -> str:
    """The kind of ratio that the design leads with."""
    kind = "cause-specific " if info.cause_specific else ""
    kind = "subdistribution " if has_competing(info) else kind
    return f"{'treatment ' if info.arms else ''}{kind}hazard ratio".capitalize()


def adjusted_for(info: DataInfo) -> str:
    """As in "Age and Sex", or nothing."""
    columns = info.options.get("adjust_for") or []
    return joined([feature_name(info, name) for name in as_list(columns)])


def has_competing(info: DataInfo) -> bool:
    return info.options.get("competing") is not None

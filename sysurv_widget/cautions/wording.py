"""The words of a caution: "Heading: what was seen. Advice." It is saved and shown as this text."""

from __future__ import annotations

import re

from sysurv_widget.core.phrases import capitalised, quoted
from sysurv_widget.reading.info import DataInfo

_LANDMARK_ADVICE = " If it was known by some later time, start the clock there, as with landmark="
_ADVICE = re.compile(re.escape(_LANDMARK_ADVICE) + r"(\S+)\.$")
_LEAKAGE = "Possible target leakage"


def question(label: str, info: DataInfo) -> str:
    """What to ask the user, who alone can settle a caution."""
    when = "by the landmark" if info.options.get("landmark") else "when follow-up began"
    return f"Was {label} known {when}?"


def heading(reason: str) -> str:
    """The kind of a caution in a few words, such as "Immortal time"."""
    return reason.partition(": ")[0]


def explanation(reason: str) -> str:
    """What was seen, without the heading and without advice in Python's terms."""
    return capitalised(_ADVICE.sub("", reason.partition(": ")[2]))


def suggested_landmark(reason: str) -> float | None:
    """The landmark that a caution about immortal time offers, if it does."""
    advice = _ADVICE.search(reason)
    return float(advice[1]) if advice else None


def sides(text: str, opposite: str = "") -> tuple[str, str]:
    """Those who meet a condition and the others, by the ``opposite`` condition if there is one."""
    rest = f"subjects with “{opposite}”" if opposite else f"subjects outside “{text}”"
    return f"subjects with “{text}”", rest


def immortal_time(
    who: str,
    *,
    at_risk: float,
    leaving: float,
    until: float,
    unit: str | None,
    landmark: float | None,
) -> str:
    number = f"{until:.3g}" if until < 1000 else f"{until:,.0f}"
    when = f"up to {number} {unit}" if unit else f"up to time {number}"
    reason = (
        f"Immortal time: {when}{' after entry' if landmark is None else ''}, {who} were "
        f"{at_risk:.0%} of those at risk but {leaving:.0%} of those who left follow-up, as if "
        "they had to stay long enough to qualify."
    )
    if not landmark:
        return reason
    return f"{reason}{_LANDMARK_ADVICE}{float(f'{landmark:.2g}'):.12g}."


def doubt_after_landmark(feature: str) -> str:
    return (
        f"The column {quoted(feature)} showed immortal time. A landmark removes that bias only if "
        "the column says nothing of what happened after the landmark."
    )


def follow_up_in_disguise(feature: str, events: float, censored: float | None = None) -> str:
    also = "" if censored is None else f" and {censored:.2f} among the others"
    return (
        f"Follow-up in disguise: the values of {quoted(feature)} move with the length of "
        f"follow-up, with a rank correlation of {events:.2f} among those with the event{also}."
    )


def final_status(who: str, of_events: float, of_censored: float) -> str:
    return (
        f"Follow-up in disguise: {who} are {of_events:.0%} of those with the event and "
        f"{of_censored:.0%} of the censored, early and late alike, as if this were a status at "
        "the last visit."
    )


def too_strong(who: str, lower_bound: float) -> str:
    return (
        f"Too strong to believe: {who} have at least {lower_bound:,.0f} times the hazard of the "
        "others, which is rare for anything that was known in advance."
    )


def never_censored(who: str) -> str:
    return (
        f"Too strong to believe: next to none of the {who} are censored, which their hazard does "
        "not explain, as if this were recorded because the event happened."
    )


def kind_of_event(who: str) -> str:
    return (
        f"Too strong to believe: next to all {who} have the event unless they are censored first, "
        "yet no sooner than others who have it, as if this described the event itself."
    )


def answered_no(feature: str) -> str:
    return f"Target leakage: you said that {quoted(feature)} was not known when follow-up began."


def set_aside(feature: str, why: str) -> str:
    return f"{_LEAKAGE}: the column {quoted(feature)} was set aside ({why})."


def doubted(sentence: str) -> str:
    return f"{_LEAKAGE}: {sentence}"

"""Features, rules and curves as a reader would name them. None of this text parses back."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

from sysurv_widget.reading.info import DataInfo
from sysurv_widget.rules.conditions import Condition, Interval, number_text
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup


def feature_name(info: DataInfo, feature: str) -> str:
    """Its label, or else the column's name."""
    return printable(info.labels.get(feature, feature))


def condition_text(info: DataInfo, condition: Condition) -> str:
    """As in "Positive nodes ≥ 5" or "Tumour grade: II or III"."""
    name = feature_name(info, condition.feature)
    if isinstance(condition, Interval):
        return _interval_text(name, condition) + " or missing" * condition.missing
    labels = [*map(printable, condition.labels), *["missing"] * condition.missing]
    return f"{name}: {joined(labels, 'or') or 'none'}"


def condition_texts(info: DataInfo, rule: Rule) -> list[str]:
    """Each condition, in brackets where an "or" would meet the "and" that joins them."""
    texts = [condition_text(info, condition) for condition in rule]
    return [f"({text})" if len(texts) > 1 and " or " in text else text for text in texts]


def rule_text(info: DataInfo, rule: Rule) -> str:
    """As in "Positive nodes ≥ 5 and Progesterone receptor ≤ 24"."""
    return " and ".join(condition_texts(info, rule)) or "Everyone"


def group_title(info: DataInfo, group: Subgroup) -> str:
    """Its name and its rule."""
    return f"{printable(group.name)}: {rule_text(info, group.rule)}"


def arm_name(info: DataInfo, treated: bool) -> str:
    """As in "Treated (tamoxifen)" or "Control (placebo)"."""
    role = "Treated" if treated else "Control"
    label = printable(info.arms[treated]) if info.arms else role
    return role if label.lower() == role.lower() else f"{role} ({label})"


def estimate_name(info: DataInfo) -> str:
    """What the curves show."""
    if has_competing(info):
        return "Cumulative incidence"
    return "Cause-specific survival" if info.cause_specific else "Survival"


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


def as_list(option: Any) -> list[Any]:
    """A reading option that may be one value or several."""
    return list(option) if isinstance(option, list | tuple) else [option]


def joined(items: Sequence[str], word: str = "and") -> str:
    """As in "a, b and c"."""
    return f"{', '.join(items[:-1])} {word} {items[-1]}" if len(items) > 1 else "".join(items)


def unbroken(text: str) -> str:
    """Text in which no line will break beside a comparison's sign."""
    return re.sub(" ([<≤=≥>]) ", "\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}", text)


def printable(text: object) -> str:
    """Text on one line, with no control characters, which fonts and SVG cannot hold."""
    return "".join(each if each.isprintable() else " " for each in str(text))


def _interval_text(name: str, interval: Interval) -> str:
    lower, upper = number_text(interval.lower), number_text(interval.upper)
    up_to = f"{name} {'<' if interval.upper_strict else '≤'} {upper}"
    if interval.lower == -math.inf:
        return f"{name} known" if interval.upper == math.inf else up_to
    if interval.upper == math.inf:
        return f"{name} {'>' if interval.lower_strict else '≥'} {lower}"
    if interval.lower == interval.upper and not (interval.lower_strict or interval.upper_strict):
        return f"{name} = {lower}"
    return f"{lower} {'<' if interval.lower_strict else '≤'} {up_to}"

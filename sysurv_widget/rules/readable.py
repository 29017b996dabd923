"""Features and rules as a reader would name them. None of this text parses back."""

from __future__ import annotations

import math
import re

from sysurv_widget.core.phrases import joined
from sysurv_widget.reading.info import DataInfo
from sysurv_widget.rules.conditions import Condition, Interval, OneOf, bound_text
from sysurv_widget.rules.rule import Rule

_MOST_LABELS, _FIRST_LABELS = 6, 4


def feature_name(info: DataInfo, feature: str) -> str:
    """Its label, or else the column's name."""
    return printable(info.labels.get(feature, feature))


def condition_text(info: DataInfo, condition: Condition) -> str:
    """As in "Positive nodes ≥ 5" or "Tumour grade: II or III". A long list is cut short."""
    name = feature_name(info, condition.feature)
    if isinstance(condition, Interval):
        return _interval_text(name, condition) + " or missing" * condition.missing
    labels = [*map(printable, condition.labels)]
    if len(labels) > _MOST_LABELS:
        labels[_FIRST_LABELS:] = [f"{len(labels) - _FIRST_LABELS:,} others"]
    labels += ["missing"] * condition.missing
    return f"{name}: {joined(labels, 'or') or 'none'}"


def condition_texts(info: DataInfo, rule: Rule) -> list[str]:
    """Each condition, in brackets where an "or" would meet the "and" that joins them."""
    texts = [condition_text(info, condition) for condition in rule]
    return [f"({text})" if len(texts) > 1 and " or " in text else text for text in texts]


def rule_text(info: DataInfo, rule: Rule) -> str:
    """As in "Positive nodes ≥ 5 and Progesterone receptor ≤ 24"."""
    return " and ".join(condition_texts(info, rule)) or "Everyone"


def abridged(text: str) -> str:
    """A rule's own text, with each long list of labels cut short."""
    if text.count(",") < _MOST_LABELS:
        return text
    for condition in Rule.parse(text):
        if isinstance(condition, OneOf) and len(condition.labels) > _MOST_LABELS:
            first = OneOf(condition.feature, condition.labels[:_FIRST_LABELS])
            more = f"{str(first)[:-1]} and {len(condition.labels) - _FIRST_LABELS:,} others}}"
            text = text.replace(str(OneOf(condition.feature, condition.labels)), more)
    return text


def unbroken(text: str) -> str:
    """Text in which no line will break beside a comparison's sign."""
    return re.sub(" ([<≤=≥>]) ", "\N{NO-BREAK SPACE}\\1\N{NO-BREAK SPACE}", text)


def printable(text: object) -> str:
    """Text on one line, with no control characters, which fonts and SVG cannot hold."""
    return "".join(each if each.isprintable() else " " for each in str(text))


def _interval_text(name: str, interval: Interval) -> str:
    lower, upper = bound_text(interval, interval.lower), bound_text(interval, interval.upper)
    up_to = f"{name} {'<' if interval.upper_strict else '≤'} {upper}"
    if interval.lower == -math.inf:
        return f"{name} known" if interval.upper == math.inf else up_to
    if interval.upper == math.inf:
        return f"{name} {'>' if interval.lower_strict else '≥'} {lower}"
    if interval.lower == interval.upper and not (interval.lower_strict or interval.upper_strict):
        return f"{name} = {lower}"
    return f"{lower} {'<' if interval.lower_strict else '≤'} {up_to}"

"""A condition's two draggable bounds, for the bars and the scatter."""

from __future__ import annotations

import math

from sysurv_widget.rules.conditions import Condition, number_text
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.scales import LevelScale, NumberScale, short_text


def bounds(scale: NumberScale | LevelScale, condition: Condition | None) -> list[Props]:
    """None for categories. A bound that excludes nobody is labelled with the data's extreme."""
    if isinstance(scale, LevelScale):
        return []
    sides = ("lower", "upper"), scale.edges(condition), scale.limits(condition)
    return [
        {
            "feature": scale.feature.name,
            "side": side,
            "position": round(position, 4),
            "text": _brief(limit if math.isfinite(limit) else _visible(extreme, scale)),
            "exact": number_text(limit) if math.isfinite(limit) else "none",
            "open": math.isinf(limit),
        }
        for side, position, limit, extreme in zip(*sides, (scale.least, scale.most), strict=True)
    ]


def _visible(extreme: float, scale: NumberScale) -> float:
    return 0.0 if abs(extreme) < min(scale.most / 1000 - scale.least / 1000, 0.01) else extreme


def _brief(number: float) -> str:
    """At most five characters, where that can be done."""
    if 1000 <= abs(number) < 1e5:
        return f"{number:.0f}"
    texts = [short_text(number, digits) for digits in (4, 3, 2, 1)]
    return next((text for text in texts if len(text) <= 5), min(texts, key=len))

"""A condition's two draggable bounds, for the bars and the scatter."""

from __future__ import annotations

import math

from sysurv_widget.learner.conditions import Condition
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
            "text": short_text(limit) if math.isfinite(limit) else _rough(extreme),
            "open": math.isinf(limit),
        }
        for side, position, limit, extreme in zip(*sides, (scale.least, scale.most), strict=True)
    ]


def _rough(number: float) -> str:
    return f"{number:.0f}" if 100 <= abs(number) < 1e6 else short_text(number, 3)

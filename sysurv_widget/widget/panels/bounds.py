"""A condition's two draggable bounds, for the bars and the scatter."""

from __future__ import annotations

import math
from collections.abc import Sequence

from sysurv_widget.results.stability import Spread
from sysurv_widget.rules.conditions import Condition, number_text
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.scales import LevelScale, NumberScale, short_text

_LONGEST = 6


def bounds(
    scale: NumberScale | LevelScale, condition: Condition | None, spreads: Sequence[Spread] = ()
) -> list[Props]:
    """None for categories."""
    if isinstance(scale, LevelScale):
        return []
    ranges = {
        spread.side: [round(float(scale.place(end)), 4) for end in (spread.lower, spread.upper)]
        for spread in spreads
        if spread.feature == scale.feature.name and math.isfinite(spread.lower)
    }
    sides = ("lower", "upper"), scale.edges(condition), scale.limits(condition)
    return [
        {
            "feature": scale.feature.name,
            "side": side,
            "position": round(position, 4),
            "text": _brief(limit) if math.isfinite(limit) else "",
            "exact": number_text(limit) if math.isfinite(limit) else "none",
            "open": math.isinf(limit),
            "spread": ranges.get(side),
        }
        for side, position, limit in zip(*sides, strict=True)
    ]


def _brief(number: float) -> str:
    """The number itself, unless it is too long to stand at a handle."""
    exact = number_text(number)
    if len(exact) <= _LONGEST:
        return exact
    return f"{number:.0f}" if 1000 <= abs(number) < 1e7 else short_text(number, 4)

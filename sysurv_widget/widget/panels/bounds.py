"""A condition's two draggable bounds, for the bars and the scatter."""

from __future__ import annotations

import math
from collections.abc import Sequence

from sysurv_widget.inference.refits import Spread
from sysurv_widget.rules.conditions import Condition, number_text
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.scales import LevelScale, NumberScale, short_text

_LONGEST = 5


def bounds(
    scale: NumberScale | LevelScale,
    label: str,
    condition: Condition | None,
    spreads: Sequence[Spread] = (),
) -> list[Props]:
    """None for categories."""
    if isinstance(scale, LevelScale):
        return []
    ranges = {
        spread.side: {
            "span": [round(float(scale.place(end)), 4) for end in (spread.lower, spread.upper)],
            "text": f"In resamples, this bound ran from {spread_text(spread)}.",
        }
        for spread in spreads
        if spread.feature == scale.feature.name and math.isfinite(spread.lower)
    }
    sides = ("lower", "upper"), scale.edges(condition), scale.limits(condition)
    return [
        {
            "feature": scale.feature.name,
            "label": label,
            "side": side,
            "position": round(position, 4),
            "text": _brief(limit) if math.isfinite(limit) else "",
            "exact": number_text(limit) if math.isfinite(limit) else "none",
            "open": math.isinf(limit),
            "spread": ranges.get(side),
        }
        for side, position, limit in zip(*sides, strict=True)
    ]


def spread_text(spread: Spread) -> str:
    """As in "20 to 95": where a bound fell in 95% of the resamples that have it."""
    whole = float(spread.value).is_integer() and spread.upper - spread.lower >= 3
    ends = spread.lower, spread.upper
    return " to ".join(short_text(round(end), 9) if whole else short_text(end, 3) for end in ends)


def _brief(number: float) -> str:
    """The number itself, unless it is too long to stand at a handle."""
    exact = number_text(number)
    if len(exact) <= _LONGEST:
        return exact
    return f"{number:.0f}" if 1000 <= abs(number) < 1e7 else short_text(number, 3)

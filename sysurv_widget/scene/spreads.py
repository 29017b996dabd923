"""Where a rule's bounds fell in resamples."""

from __future__ import annotations

import math
from collections.abc import Sequence

from sysurv_widget.inference.refits import Spread
from sysurv_widget.reading.values.dates import date_text
from sysurv_widget.scene.scales import short_text
from sysurv_widget.scene.schema import SpreadData


def spreads_data(spreads: Sequence[Spread]) -> list[SpreadData]:
    return [
        {
            "feature": spread.feature,
            "side": spread.side,
            "span": (float(spread.lower), float(spread.upper)),
            "text": f"In resamples, this bound ran from {spread_text(spread)}.",
        }
        for spread in spreads
        if math.isfinite(spread.lower) and math.isfinite(spread.upper)
    ]


def spread_text(spread: Spread) -> str:
    """As in "20 to 95": where a bound fell in 95% of the resamples that have it."""
    if spread.dates:
        return f"{date_text(spread.lower)} to {date_text(spread.upper)}"
    whole = float(spread.value).is_integer() and spread.upper - spread.lower >= 3
    ends = spread.lower, spread.upper
    return " to ".join(short_text(round(end), 9) if whole else short_text(end, 3) for end in ends)

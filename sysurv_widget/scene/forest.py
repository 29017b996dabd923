"""Ratios as text, and on the axis of a forest plot."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from sysurv_widget.inference import wording
from sysurv_widget.survival.effects import Estimate

_REACHES = (2, 5, 10, 20, 50)


class Forest:
    """A logarithmic axis that holds some ratios, up to fifty-fold either way."""

    def __init__(self, ratios: Iterable[Estimate]) -> None:
        ends = [end for ratio in ratios for end in ratio if 0 < end < math.inf]
        self._low = 1 / _reach(1 / min(ends, default=0.2))
        self._high = _reach(max(ends, default=5.0))

    def axis(self, title: str, hint: str = "") -> dict[str, Any]:
        ticks = [(self._place(tick), f"{tick:g}") for tick in (self._low, 1, self._high)]
        # The label of an end that lies close to 1 would run into that of 1.
        clear = [tick for tick in ticks if tick is ticks[1] or abs(tick[0] - ticks[1][0]) > 0.34]
        span = self._low, self._high
        return {"title": title, "hint": hint, "ticks": clear, "span": span, "one": self._place(1)}

    def ratio(self, estimate: Estimate, basis: str, hint: str = "") -> dict[str, Any]:
        text, known = wording.ratio_text(estimate), all(0 < end < math.inf for end in estimate)
        value, _, interval = text.partition(" ") if known else ("", "", text)
        return {
            "value": value,
            "interval": interval,
            "basis": basis,
            "optimistic": basis not in ("corrected", "held out"),
            "hint": hint or f"{text}, {basis}",
            "places": [self._place(end) for end in estimate] if known else None,
        }

    def _place(self, ratio: float) -> float:
        inside = min(max(ratio, self._low), self._high)
        return round(math.log(inside / self._low) / math.log(self._high / self._low), 3)


def brief_ratio(estimate: Estimate | None) -> str:
    """A ratio without its interval, or nothing if it is not estimable."""
    known = estimate and all(0 < end < math.inf for end in estimate)
    return wording.ratio_text(estimate).split()[0] if estimate and known else ""


def _reach(ratio: float) -> float:
    return next((reach for reach in _REACHES if reach >= ratio), _REACHES[-1])

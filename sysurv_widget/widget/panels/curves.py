"""Step curves as the few points that a screen can tell apart."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.survival.curves import Curve
from sysurv_widget.widget.scales import Window

# The browser's time per frame grows with this.
MOST_STEPS = 120
# Past this many, the marks would merge into a thick line.
_MOST_CENSOR_MARKS = 80


class Steps(NamedTuple):
    """A curve within a window of time, across which ``x`` runs from 0 to 1."""

    x: Floats
    estimate: Floats
    lower: Floats
    upper: Floats

    def band(self) -> tuple[Floats, Floats]:
        """The band's outline, in about as many points as a long curve has, which it still holds."""
        starts = np.arange(0, len(self.x) - 1, 1 + (len(self.x) > MOST_STEPS / 2))
        x = np.append(self.x[starts], self.x[-1])
        upper, lower = (
            np.maximum.reduceat(self.upper, starts),
            np.minimum.reduceat(self.lower, starts),
        )
        # On the way back, each step is reached from its other end.
        return np.append(x, x[::-1]), np.concatenate([upper, upper[-1:], lower[::-1], lower[:1]])


def steps_in(curve: Curve, window: Window) -> Steps:
    """Every step if there are few; else enough that what is skipped is about a pixel high."""
    first, last = np.searchsorted(curve.times, window, side="right") - 1
    kept = np.arange(first, last + 1)
    if len(kept) > MOST_STEPS:
        moved = np.abs(curve.estimate[kept] - curve.estimate[first])
        levels = np.linspace(0, moved[-1], MOST_STEPS - 1)
        kept = np.union1d(first + np.searchsorted(moved, levels), [first, last])
    times = np.append(curve.times[kept], min(curve.end, window.end))
    kept = np.append(kept, last)
    values = (part[kept] for part in (curve.estimate, curve.lower, curve.upper))
    return Steps(window.place(times).clip(0, 1), *values)


def censor_marks(curve: Curve, window: Window, height: float) -> tuple[Floats, Floats] | None:
    """Upright strokes as one broken line. bqplot needs its last point to be a number."""
    times = curve.censor_times
    times = times[(window.start <= times) & (times <= window.end)]
    if not 0 < len(times) <= _MOST_CENSOR_MARKS:
        return None
    ends = curve.at(times)[0][:, None] + [-height / 2, height / 2, np.nan]
    return np.repeat(window.place(times), 3)[:-1], ends.ravel()[:-1]

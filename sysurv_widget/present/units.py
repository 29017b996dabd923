"""Time in the unit that a reader wants, with round ticks."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import listed
from sysurv_widget.inference import wording
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.readable import printable

DAYS_IN = {"days": 1.0, "weeks": 7.0, "months": 365.25 / 12, "years": 365.25}
_CALENDAR_STEPS = {"weeks": (1, 2, 4, 8, 13, 26, 52), "months": (1, 2, 3, 6, 12, 24, 36, 60, 120)}
_ANY_UNIT = re.compile(r"(day|week|month|year)s?", re.IGNORECASE)
_STATED_UNIT = re.compile(rf"[\s,]*[(\[]?(\bin )?\b{_ANY_UNIT.pattern}[)\]]?$", re.IGNORECASE)
_LONGEST_READABLE = {"days": 365, "weeks": 156, "months": 72}


@dataclass(frozen=True)
class TimeAxis:
    """Multiply the data's times by ``factor`` to show them. ``unit`` is None if unknown."""

    unit: str | None
    factor: float
    label: str

    def ticks(self, end: float, most: int = 8, start: float = 0.0) -> Floats:
        """At most ``most`` steps between two times. All are in the unit that is shown."""
        rough = (end - start) / most or 1.0
        power = 10.0 ** math.floor(math.log10(rough))
        steps = [factor * power for factor in (1, 2, 5, 10)]
        if rough > 0.5:
            steps = [*_CALENDAR_STEPS.get(self.unit or "", ()), *steps]
        step = next(step for step in steps if step >= rough * (1 - 1e-9))
        counts = np.arange(math.ceil(start / step - 1e-9), math.floor(end / step + 1e-9) + 1)
        return step * counts.astype(float)

    def span(self, outcome: Outcome, end: float | None = None) -> tuple[float, float]:
        """From 0, or from a round time before the first entry, to ``end`` or the last time."""
        end = float(end or self.factor * outcome.time.max() or 1)
        first = 0.0 if outcome.entry is None else self.factor * outcome.entry.min()
        if first >= end:
            raise SysurvError(f"horizon must be after the first entry, at {first:g}, not {end:g}.")
        step = np.diff(self.ticks(end, start=first))[0]
        return step * math.floor(first / step + 1e-9), end

    def text(self, time: float) -> str:
        """One of the data's times, as in "2.31 years" or "not reached"."""
        words = wording.median_text(time * self.factor)
        return f"{words} {self.unit}" if self.unit and math.isfinite(time) else words


def time_axis(study: Study, unit: str | None = None) -> TimeAxis:
    """The axis in ``unit``. None keeps the data's own, and "auto" picks one that reads well."""
    info, own = study.info, study.info.time_unit
    name = info.labels.get(str(info.options.get("time")), "")
    if unit == "auto":
        unit = own and _readable_unit(own, study.outline.follow_up)
    if unit is not None and (not isinstance(unit, str) or unit not in DAYS_IN):
        raise SysurvError(f"time_unit must be one of {listed(DAYS_IN)}, or 'auto', not {unit!r}.")
    since = " since the landmark" if info.options.get("landmark") else ""
    if own is None:
        if unit is None:
            return TimeAxis(None, 1.0, printable(name or info.time_label) + since)
        raise SysurvError(
            f"The unit of {info.time_label!r} is not known, so it cannot be shown in {unit}. "
            "State it when you fit, as in fit(..., time_unit='days')."
        )
    unit = unit or own
    name = _STATED_UNIT.sub("", name)
    name = "Time" if not name or _ANY_UNIT.search(name) else printable(name)
    return TimeAxis(unit, DAYS_IN[own] / DAYS_IN[unit], f"{name}{since} ({unit})")


def _readable_unit(own: str, follow_up: float) -> str:
    if follow_up <= _LONGEST_READABLE.get(own, math.inf):
        return own
    return "years" if follow_up * DAYS_IN[own] >= 3 * DAYS_IN["years"] else "months"

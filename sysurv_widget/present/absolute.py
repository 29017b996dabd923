"""A subgroup in absolute terms: what share of them by when, against what share of the rest.

The explorer and the report both quote this sentence. It reads the curves that are on show, so
that it can follow a rule while that is dragged.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

import numpy as np

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.present.names import event_name, has_competing
from sysurv_widget.present.units import TimeAxis
from sysurv_widget.reading.info import DataInfo
from sysurv_widget.survival.curves import Compared, Curve

# Most of the difference has shown by the time that this share of all events has happened.
_EVENTS_SO_FAR = 0.75
_FEWEST_AT_RISK = 5
_MOST_ROWS = 20_000  # enough to choose a round time
_PARTICIPLE = re.compile(r"\w{3,}[^e]ed|left")


def telling_time(outcome: Outcome, compared: Sequence[Compared], axis: TimeAxis) -> float:
    """A round time at which to compare the curves, in the data's unit.

    It follows from everyone's event times, so it is neither where the gap is widest nor different
    for each rule. It comes earlier only if too few are left at risk on one of the curves.
    """
    times = outcome.time[outcome.event] if outcome.event.any() else outcome.time
    usual = axis.factor * float(np.quantile(times[:: len(times) // _MOST_ROWS + 1], _EVENTS_SO_FAR))
    limits = [_reliable_until(each.curve) for each in compared if each.curve.size]
    limit = axis.factor * min(limits, default=math.inf)
    start = 0.0 if outcome.entry is None else axis.factor * float(outcome.entry.min())
    wanted = min(usual, limit)
    if wanted <= start:
        return min(start, limit) / axis.factor
    ticks = axis.ticks(start + 1.3 * (wanted - start), 6, start)
    ticks = ticks[(start < ticks) & (ticks <= limit)]
    return float(ticks[np.abs(ticks - wanted).argmin()] if len(ticks) else wanted) / axis.factor


def absolute_sentence(
    info: DataInfo,
    compared: Sequence[Compared],
    axis: TimeAxis,
    time: float,
    *,
    standardised_for: str = "",
    whose: str = "",
    rest: str = "the rest",
) -> str:
    """As in "After 3 years, 33% of these 129 were alive, against 72% of the rest."

    ``standardised_for`` names what the curves are standardised for, if they are. ``whose``
    qualifies the members, as "held-out subjects" does, and ``rest`` names those whom they are
    set against. It is empty if some curve has nobody.
    """
    if not all(each.curve.size for each in compared):
        return ""
    shares = [percent_text(share) for share in shares_at(compared, time)]
    size = sum(each.curve.size for each in compared if each.group == "members")
    members = f"these {size:,} {whose}".rstrip()
    remarks = ["weighted"] * ("weights" in info.options)
    remarks += [f"standardised for {standardised_for}"] * bool(standardised_for)
    ending = f" ({', '.join(remarks)})." if remarks else "."
    opening = f"{when_text(info, axis, time)}, {shares[0]} of {members} {state_text(info)}"
    if len(compared) == 2:
        return f"{opening}, against {shares[1]} of {rest}{ending}"
    return (
        f"{opening} if treated and {shares[1]} if not; "
        f"among {rest}, {shares[2]} and {shares[3]}{ending}"
    )


def shares_at(compared: Sequence[Compared], time: float) -> list[float]:
    """Each curve's height at a time in the data's unit."""
    # Rounding must not move the time before the events that happened at that very time.
    return [float(each.curve.at([float(f"{time:.12g}")])[0][0]) for each in compared]


def state_text(info: DataInfo) -> str:
    """What the curve's height says of a subject: incidence has the event, survival is without."""
    event, happened = event_name(info), has_competing(info)
    if event == "death":
        return "had died" if happened else "were alive"
    if _PARTICIPLE.fullmatch(event):
        return f"had {event}" if happened else f"had not {event}"
    return f"had experienced {event}" if happened else f"were free of {event}"


def percent_text(share: float) -> str:
    """Whole percentages, but with a decimal or two near 0% and 100%, where those matter."""
    nearest_end = min(share, 1 - share)
    decimals = 0 if 0.095 <= share <= 0.98 or not nearest_end else 1 if nearest_end >= 0.001 else 2
    return f"{share:.{decimals}%}"


def _reliable_until(curve: Curve) -> float:
    if curve.complete:
        return math.inf
    enough = curve.at_risk >= min(_FEWEST_AT_RISK, curve.at_risk.max() / 2)
    last = int(np.flatnonzero(enough)[-1])
    # The estimate stands until the next step, which too few were at risk for.
    return curve.end if last >= len(curve.times) - 2 else float(curve.times[last + 1]) * (1 - 1e-9)


def when_text(info: DataInfo, axis: TimeAxis, time: float) -> str:
    """The sentence's opening, as in "After 3 years"."""
    number = f"{float(f'{time * axis.factor:.4g}'):,.10g}"
    landmark = bool(info.options.get("landmark"))
    if "entry" in info.options and re.match(r"age\b", axis.label, re.IGNORECASE):
        return f"At age {number}"
    if axis.unit is None:
        return f"At time {number}{' after the landmark' * landmark}"
    span = f"{number} {axis.unit.removesuffix('s') if number == '1' else axis.unit}"
    return f"At {span} after the landmark" if landmark else f"After {span}"

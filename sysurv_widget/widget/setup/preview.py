"""Everyone's curve under the choices so far, as js/setup/preview.js draws it."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import counted
from sysurv_widget.present.units import TimeAxis
from sysurv_widget.reading.outcome.read_outcome import OutcomeReading
from sysurv_widget.scene.scales import short_text
from sysurv_widget.survival.curves import Curve, curve_of
from sysurv_widget.survival.sampling import count_clusters, effective_size
from sysurv_widget.widget.panels.base import Props

_CURVE_POINTS = 300


def preview(reading: OutcomeReading, labels: dict[str, str]) -> Props:
    """Times are shares of the axis, and estimates shares of ``top``."""
    outcome = reading.outcome.take(reading.outcome.usable)
    curves = _curves(outcome, reading.arms)
    rising = outcome.competing is not None
    highest = max(curve.upper.max() for curve in curves.values())
    top = next(top for top in (0.1, 0.2, 0.4, 0.6, 0.8, 1) if top >= min(highest, 1))
    start = 0.0 if outcome.entry is None else float(outcome.entry.min())
    end, unit = float(outcome.time.max()), reading.time_unit
    label = labels.get(reading.time_label, reading.time_label)
    axis = TimeAxis(unit, 1.0, label if not unit or unit in label.lower() else f"{label} ({unit})")
    subject = "Cumulative incidence" if rising else "Everyone's survival"
    by_arm = "Cumulative incidence by arm" if rising else "Survival by arm"
    since = " since the landmark" * bool(reading.options.get("landmark"))
    return {
        "title": by_arm if reading.arms else subject,
        "estimate": "have had it" if rising else "event-free",
        "summary": _summary(reading, outcome, axis),
        "axis": axis.label + since,
        "ticks": [
            ((time - start) / (end - start), short_text(time))
            for time in axis.ticks(end, 6, start).tolist()
        ],
        "top": top,
        "curves": [_steps(name, curve, start, end, top) for name, curve in curves.items()],
    }


def _curves(outcome: Outcome, arms: tuple[str, str] | None) -> dict[str, Curve]:
    if arms and outcome.arm is not None:
        return {
            f"treated: {arms[1]}": curve_of(outcome.take(outcome.arm)),
            f"control: {arms[0]}": curve_of(outcome.take(~outcome.arm)),
        }
    if outcome.competing is not None:
        swapped = outcome.competing_as_event()
        return {"the event": curve_of(outcome), "competing": curve_of(swapped)}
    return {"": curve_of(outcome)}


def _steps(name: str, curve: Curve, start: float, end: float, top: float) -> Props:
    times = np.append(start, curve.times[curve.times > start])
    if len(times) > _CURVE_POINTS:
        times = np.linspace(start, curve.end, _CURVE_POINTS)
    estimate, lower, upper = (np.round(values / top, 4).tolist() for values in curve.at(times))
    return {
        "name": name,
        "times": np.round((times - start) / (end - start), 4).tolist(),
        "estimate": estimate,
        "lower": lower,
        "upper": upper,
    }


def _summary(reading: OutcomeReading, outcome: Outcome, axis: TimeAxis) -> str:
    events = int(outcome.event.sum())
    competing = 0 if outcome.competing is None else int(outcome.competing.sum())
    parts = [counted(events, "event"), *([f"{competing:,} competing"] if competing else [])]
    text = f"{counted(len(outcome), 'subject')}: {', '.join(parts)}"
    text += f", {len(outcome) - events - competing:,} censored."
    if outcome.competing is None:
        text += f" Median {axis.text(curve_of(outcome).median)}."
    if outcome.weight is not None:
        text += f" Weighted: the effective sample size is {effective_size(outcome):,.0f}."
    if outcome.cluster is not None:
        text += f" In {counted(count_clusters(outcome), 'cluster')}."
    for reason, count in reading.left_out.items():
        text += f" Left out: {count:,} ({reason})."
    return text

"""What the scatter shows of the outcome: a shade for each dot, or a rate for each cell."""

from __future__ import annotations

from itertools import product

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.phrases import counted
from sysurv_widget.present.absolute import percent_text
from sysurv_widget.survival.curves import curve_of
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.scales import LevelScale, NumberScale
from sysurv_widget.widget.state import ExplorerState

COLOURINGS = {
    "rates": "Rates",
    "members": "Members",
    "events": "Events",
    "exceptionality": "Exceptionality",
    "soft": "Soft",
}
_MOST_SLOTS = {"x": 6, "y": 8}

Axes = dict[str, NumberScale | LevelScale]


def has_grid(axes: Axes) -> bool:
    """Whether both features have so few values that each pair of them can have a cell."""
    return all(0 < len(scale.slots()) <= _MOST_SLOTS[side] for side, scale in axes.items())


def shades(state: ExplorerState, colouring: str) -> Props | None:
    """A byte per dot, by rank so that a long tail takes no more than its share of the colours."""
    subjects = state.subjects
    if colouring == "events":
        outcome = subjects.sample.outcome
        ranks = _ranks(-outcome.time, outcome.event)
        return {"bytes": ranks, "least": "late", "most": "early", "none": "none"}
    if colouring == "exceptionality" and state.curves is not None:
        areas = state.curves.from_population[subjects.rows]
        ranks = _ranks(areas, np.ones(len(areas), dtype=bool))
        return {"bytes": ranks, "least": "low", "most": "high", "none": ""}
    return None


def _ranks(values: Floats, counted_in: Mask) -> bytes:
    ordered = np.sort(values[counted_in])
    middle = (ordered.searchsorted(values) + ordered.searchsorted(values, "right")) / 2
    return (counted_in * (1 + 254 * middle / max(len(ordered), 1))).astype(np.uint8).tobytes()


def cells(state: ExplorerState, axes: Axes, time: float) -> list[Props]:
    """Each cell's subjects, and its curve's height at ``time``. More events give a darker fill."""
    table = state.subjects.table
    found: list[Props] = []
    outcome = table.outcome
    arms = [np.ones(len(table), dtype=bool)] if outcome.arm is None else [outcome.arm, ~outcome.arm]
    sides = []
    for scale in axes.values():
        j = table.positions.get(scale.feature.name)
        values = np.zeros(len(table)) if j is None else table.values[:, j]
        sides.append(
            [
                (span, np.isnan(values) if np.isnan(value) else values == value)
                for value, span in scale.slots()
            ]
        )
    for (x, in_column), (y, in_row) in product(*sides):
        if size := int((rows := in_column & in_row).sum()):
            curves = [curve_of(outcome.take(rows & arm)) for arm in arms]
            shares = [
                float(curve.at(time)[0]) if curve.size and time <= curve.known_until else None
                for curve in curves
            ]
            rate = " / ".join("?" if share is None else percent_text(share) for share in shares)
            risk = 0.0 if shares[0] is None else abs(shares[0] - (outcome.competing is None))
            cell = {"x": x, "y": y, "rate": rate, "count": f"of {size:,}", "fill": risk}
            found.append(cell | {"hint": f"{rate} of {counted(size, 'subject')}"})
    most = max((cell["fill"] for cell in found), default=0.0) or 1.0
    return [cell | {"fill": round(cell["fill"] / most, 2)} for cell in found]

"""A rate for each cell of a scatter whose two features have few values."""

from __future__ import annotations

from itertools import product

import numpy as np

from sysurv_widget.core.phrases import capitalised, counted
from sysurv_widget.inference.study import Study
from sysurv_widget.present.absolute import percent_text, state_text
from sysurv_widget.present.units import TimeAxis
from sysurv_widget.scene.scales import short_text
from sysurv_widget.scene.schema import CellData, GridData
from sysurv_widget.scene.subjects import PlottedSubjects
from sysurv_widget.survival.curves import curve_of

_MOST_SLOTS = 6, 8


def grid_data(
    study: Study, plotted: PlottedSubjects, axes: tuple[str, str], time: float, axis: TimeAxis
) -> GridData | None:
    """None unless each pair of the features' values can have a cell."""
    slots = [len(plotted.scale(name).slots()) for name in axes]
    if not all(0 < count <= most for count, most in zip(slots, _MOST_SLOTS, strict=True)):
        return None
    when = f"{short_text(time * axis.factor, 4)} {axis.unit or ''}".rstrip()
    what = capitalised(state_text(study.info).removeprefix("were "))
    arms = ", treated / control" * (plotted.table.outcome.arm is not None)
    title = f"{what} at {'time ' * (not axis.unit)}{when}{arms}"
    return {"axes": axes, "title": title, "cells": _cells(plotted, axes, time)}


def _cells(plotted: PlottedSubjects, axes: tuple[str, str], time: float) -> list[CellData]:
    """Each cell's subjects, and its curve's height at ``time``. More events give a darker fill."""
    table, outcome = plotted.table, plotted.table.outcome
    found: list[CellData] = []
    arms = [np.ones(len(table), dtype=bool)] if outcome.arm is None else [outcome.arm, ~outcome.arm]
    sides = []
    for name in axes:
        values = table.values[:, table.positions[name]] if name else np.zeros(len(table))
        sides.append(
            [
                (span, np.isnan(values) if np.isnan(value) else values == value)
                for value, span in plotted.scale(name).slots()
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
            count, hint = f"of {size:,}", f"{rate} of {counted(size, 'subject')}"
            found.append({"x": x, "y": y, "rate": rate, "count": count, "fill": risk, "hint": hint})
    most = max((cell["fill"] for cell in found), default=0.0) or 1.0
    for cell in found:
        cell["fill"] = round(cell["fill"] / most, 2)
    return found

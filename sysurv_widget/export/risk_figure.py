"""Risk groups for print: their curves, and their calibration on unseen subjects."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import capitalised
from sysurv_widget.export import canvas
from sysurv_widget.export.canvas import GREY, PLAIN_TEXT
from sysurv_widget.export.comparison import N_PATTERNS, CurvePanel, Line
from sysurv_widget.export.figure import plot_panel
from sysurv_widget.inference.risk_record import Performance
from sysurv_widget.inference.study import Study
from sysurv_widget.present.palette import risk_colours
from sysurv_widget.risk import words
from sysurv_widget.risk.performance import Sorted

_CALIBRATION_SIZE = 4.2  # inches


def plot_groups(study: Study, performance: Performance, subjects: Sorted, **look: Any) -> Figure:
    """A curve for each risk group that has subjects. ``look`` is as in ``Sysurv.plot``."""
    card, hues, lines = performance.card, risk_colours(subjects.n_groups), []
    for k, (outcome, curve) in enumerate(zip(subjects.outcomes(), subjects.curves(), strict=True)):
        points = f", points {words.points_range(card, k)}" * (subjects.fold is None)
        title = f"{words.group_name(card, k)}{points} (n = {curve.size:,})"
        if curve.size:
            lines.append(Line(f"Group {k}", hues[k], k % N_PATTERNS, curve, outcome, title))
    notes = [words.discrimination(performance), *words.remarks(study, performance)]
    if look.get("ax") is not None:  # There is no footnote.
        lines[-1] = lines[-1]._replace(note=" ".join(notes))
    return plot_panel(study, CurvePanel("", [], lines), subjects.outcome, notes, **look)


def plot_calibration(study: Study, performance: Performance, ax: Any = None) -> Figure:
    """What was observed at the horizon against what was predicted, a point for each group."""
    if ax is None:
        notes = [
            words.discrimination(performance),
            "Bars: 95% intervals. On the diagonal, the prediction is right.",
            *words.remarks(study, performance),
        ]
        axes = canvas.new_figure(_CALIBRATION_SIZE, _CALIBRATION_SIZE, notes).add_subplot()
    else:
        axes, *more = canvas.given_axes(ax)
        if more:
            raise SysurvError(f"This plot has one panel, and ax= gives {len(more) + 1} axes.")
    _draw_calibration(axes, performance)
    title = (
        f"{words.at_horizon(study, performance.horizon)}\n{capitalised(words.whose(performance))}"
    )
    axes.set_title(title, loc="left", fontsize=9, **PLAIN_TEXT)
    return canvas.figure_of(axes)


def _draw_calibration(axes: Axes, performance: Performance) -> None:
    groups, shares = performance.groups, []
    axes.axline((0, 0), slope=1, color=GREY, lw=0.8, ls="--")
    for k, (group, hue) in enumerate(zip(groups, risk_colours(len(groups)), strict=True)):
        value, lower, upper = group.observed
        if np.isfinite([group.predicted, value]).all():
            label = f"Group {k} (n = {group.size:,})"
            bar = [[max(value - lower, 0)], [max(upper - value, 0)]]
            axes.errorbar(group.predicted, value, bar, fmt="o", color=hue, capsize=3, label=label)
            shares += [group.predicted, lower, upper]
    span = max(min(shares, default=0) - 0.05, -0.02), min(max(shares, default=1) + 0.05, 1.02)
    axes.set(xlim=span, ylim=span, aspect="equal")
    axes.set_xlabel("Predicted", fontsize=9)
    axes.set_ylabel("Observed", fontsize=9)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(PercentFormatter(1))
    axes.tick_params(labelsize=8.5)
    axes.spines[["top", "right"]].set_visible(False)
    if shares:
        axes.legend(frameon=False, fontsize=8.5, loc="best")

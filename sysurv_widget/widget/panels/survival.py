"""Kaplan-Meier curves of the subgroup, the rest and the ticked cards."""

from __future__ import annotations

import ipywidgets
import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.table import Table
from sysurv_widget.export.palette import REST_COLOUR, colour
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.curves import KaplanMeier, kaplan_meier
from sysurv_widget.widget import help
from sysurv_widget.widget.panels.base import Memo, Props, Receiver
from sysurv_widget.widget.panels.figure import (
    Caption,
    Chart,
    legend_entry,
    put,
    put_strokes,
    stacked,
)
from sysurv_widget.widget.panels.individual import IndividualCurves
from sysurv_widget.widget.panels.risk import MARGIN, RiskTable, time_span, time_ticks
from sysurv_widget.widget.state import ExplorerState

# About one for each pixel of the height. The browser's time per frame grows with this.
MOST_STEPS = 150
_MOST_CENSOR_MARKS = 120
_MARK = 0.022
_INDIVIDUAL = {
    "label": "Individual curves",
    "hint": "Overlay some subjects' own curves. Then point at a dot in the scatter.",
    "intent": "show_individual",
}


class Survival:
    """Time runs from 0 to 1 in the figure; the at-risk table's first row labels it."""

    def __init__(self, receive: Receiver) -> None:
        self.caption, self.risk = Caption(receive, help.SURVIVAL), RiskTable(receive)
        self.chart = chart = Chart(150, {"top": 8, "bottom": 5, **MARGIN})
        chart.x_axis.tick_style = {"display": "none"}
        chart.y_axis.tick_values, chart.y_axis.tick_format = np.linspace(0, 1, 5), ".0%"
        chart.y_axis.label, chart.y_axis.label_offset = "event-free", "46px"
        self.rest, self.members = _Curve(chart, "dashed"), _Curve(chart, "solid")
        self.ticked = chart.lines(
            interpolation="step-after", stroke_width=1.2, labels_visibility="label"
        )
        self.individual = IndividualCurves(chart)
        self.widget = ipywidgets.VBox([self.caption, chart.figure, self.risk])
        self._own: Memo[list[Props]] = Memo()
        self._others: Memo[list[Props]] = Memo()

    def draw(self, state: ExplorerState) -> None:
        shown, on_show = state.shown, state.card if state.shown.mark.isdigit() else None
        others = tuple(group for group in state.deck.selected if group is not on_show)
        legend = self._own.get((state.subjects, shown), lambda: self._draw_own(state))
        legend = legend + self._others.get(others, lambda: self._draw_others(state, others))
        note = self.individual.draw(state)
        if (step := shown.snapshot) and step.stage == "prune" and not note:
            legend, note = legend[:2], f"Dropped {step.dropped}, Jaccard {step.jaccard:.2f}"
        self.caption.put(
            {
                "title": "Survival",
                "toggle": _INDIVIDUAL | {"on": state.viewing.individual},
                "legend": [] if state.viewing.hovered is not None else legend,
                "note": note,
            }
        )

    def _draw_own(self, state: ExplorerState) -> list[Props]:
        shown, table = state.shown, state.subjects.table
        self.chart.x_axis.tick_values = time_ticks(table) / time_span(table)
        self.members.draw(table, shown.members, shown.colour)
        self.rest.draw(table, ~shown.members, REST_COLOUR)
        self.risk.draw(state)
        if shown.members.all():
            return [legend_entry("Everyone", shown.colour)]
        return [legend_entry("Members", shown.colour), legend_entry("Rest", REST_COLOUR, "dashed")]

    def _draw_others(self, state: ExplorerState, groups: tuple[Subgroup, ...]) -> list[Props]:
        table, times, heights = state.subjects.table, [], []
        for group in groups:
            curve = _estimate(table, group.rule.covers(table))
            steps = _thinned(curve)
            times.append(curve.times[steps] / time_span(table))
            heights.append(curve.survival[steps])
        colours = [colour(group.number) for group in groups]
        labels = [str(group.number) for group in groups]
        style = {"colors": colours or [REST_COLOUR], "labels": labels, "visible": bool(groups)}
        put(self.ticked, stacked(times), stacked(heights), **style)
        names = labels if len(groups) > 2 else [group.name for group in groups]
        return [
            legend_entry(name, ink, short=label)
            for name, ink, label in zip(names, colours, labels, strict=True)
        ]


class _Curve:
    """A step curve with its band and censor marks."""

    def __init__(self, chart: Chart, line_style: str) -> None:
        steps = {"interpolation": "step-after"}
        self.band = chart.lines(**steps, fill="between", fill_opacities=[0.18], stroke_width=0)
        self.line = chart.lines(**steps, line_style=line_style, stroke_width=2)
        self.censored = chart.lines(stroke_width=0.8, opacities=[0.7])

    def draw(self, table: Table, rows: Mask, ink: str) -> None:
        if not rows.any():
            for mark in (self.band, self.line, self.censored):
                put(mark, visible=False)
            return
        curve, span = _estimate(table, rows), time_span(table)
        steps, style = _thinned(curve), {"colors": [ink], "visible": True}
        times = curve.times[steps] / span
        put(self.line, times, curve.survival[steps], **style)
        put(self.band, times, [curve.lower[steps], curve.upper[steps]], fill_colors=[ink], **style)
        # Past this many, the marks would merge into a thick line.
        censored = curve.censor_times
        if len(censored) > _MOST_CENSOR_MARKS:
            censored = np.empty(0)
        height = curve.at(censored)[0]
        put_strokes(self.censored, censored / span, height - _MARK, height + _MARK, **style)


def _estimate(table: Table, rows: Mask) -> KaplanMeier:
    return kaplan_meier(table.outcome.take(rows))


def _thinned(curve: KaplanMeier) -> Ints:
    """Every step if there are few; else enough that what is skipped is about a pixel high."""
    last = len(curve.times) - 1
    if last < MOST_STEPS:
        return np.minimum(np.arange(max(last, 1) + 1), last)
    levels: Floats = np.linspace(1, curve.survival[-1], MOST_STEPS - 1)
    return np.union1d(np.searchsorted(-curve.survival, -levels), [0, last])

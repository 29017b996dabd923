"""Single subjects' curves over the Kaplan-Meier figure, and the area that is exceptionality."""

from __future__ import annotations

import numpy as np

from sysurv_widget.export.palette import REST_COLOUR
from sysurv_widget.results.wording import number_text
from sysurv_widget.widget.panels.base import Memo
from sysurv_widget.widget.panels.figure import Chart, put
from sysurv_widget.widget.panels.risk import time_span
from sysurv_widget.widget.state import ExplorerState

MOST_CURVES = 60
_INK = "var(--sv-ink)"


class IndividualCurves:
    def __init__(self, chart: Chart) -> None:
        self._figure = chart.figure
        self.sample = chart.lines(stroke_width=0.7, opacities=[0.3] * MOST_CURVES)
        self.area = chart.lines(fill="between", fill_opacities=[0.3], stroke_width=0)
        self.area.fill_colors = [_INK]
        self.average = chart.lines(colors=[_INK], line_style="dashed", stroke_width=1.5)
        self.subject = chart.lines(colors=[_INK], stroke_width=1.5)
        self._note: Memo[str] = Memo()

    def draw(self, state: ExplorerState) -> str:
        """Returns a line on the subject that is pointed at."""
        on = state.viewing.individual and state.curves is not None
        pointing = on and state.viewing.hovered is not None
        (self._figure.add_class if pointing else self._figure.remove_class)("sv-pointing")
        picture = (state.curves, state.shown, state.viewing.hovered) if on else ()
        return self._note.get(picture, lambda: self._draw(state) if on else self._clear())

    def _clear(self) -> str:
        for mark in (self.sample, self.area, self.average, self.subject):
            put(mark, visible=False)
        return ""

    def _draw(self, state: ExplorerState) -> str:
        curves, subjects, shown = state.curves, state.subjects, state.shown
        assert curves is not None
        times = curves.times / time_span(subjects.table)
        rows = subjects.rows[np.argsort(subjects.noise[0])[:MOST_CURVES]]
        inks = [shown.colour if inside else REST_COLOUR for inside in shown.members[rows]]
        if len(times) < 2:
            self._clear()
            return "All events are at one time, so there are no curves to draw."
        put(self.sample, times, curves.survival[rows], colors=inks, visible=True)
        if state.viewing.hovered is None:
            for mark in (self.area, self.average, self.subject):
                put(mark, visible=False)
            return ""
        row = subjects.rows[state.viewing.hovered]
        own, average = curves.survival[row], curves.mean()
        put(self.area, times, [own, average], visible=True)
        put(self.average, times, average, visible=True)
        put(self.subject, times, own, visible=True)
        given = np.flatnonzero(state.study.require_data().searched)[row]
        label = state.study.require_data().prepared.frame.index[given]
        area = number_text(float(curves.from_population[row]))
        return f"Exceptionality {area}: row {label} against the average (dashed)"

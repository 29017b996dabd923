"""Single subjects' curves over the Kaplan-Meier figure, and the area that is exceptionality."""

from __future__ import annotations

import numpy as np

from sysurv_widget.present.palette import REST_COLOUR
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels.figure import Chart, put
from sysurv_widget.widget.state import ExplorerState

MOST_CURVES = 60
_INK = "var(--sv-ink)"


class IndividualCurves:
    def __init__(self, chart: Chart) -> None:
        self.sample = chart.lines(clip=True, stroke_width=0.7)
        self.area = chart.lines(clip=True, fill="between", fill_opacities=[0.3], stroke_width=0)
        self.area.fill_colors = [_INK]
        self.average = chart.lines(clip=True, colors=[_INK], line_style="dashed", stroke_width=1.5)
        self.subject = chart.lines(clip=True, colors=[_INK], stroke_width=1.5)
        self._note: Memo[str] = Memo()

    def draw(self, state: ExplorerState) -> str:
        """Returns a line on the subject that is pointed at."""
        viewing = state.viewing
        on = "individual" in viewing.curves and not viewing.holdout and state.curves is not None
        picture = (state.curves, state.shown, state.window, viewing.hovered) if on else ()
        return self._note.get(picture, lambda: self._draw(state) if on else self._clear())

    def _clear(self) -> str:
        for mark in (self.sample, self.area, self.average, self.subject):
            put(mark, visible=False)
        return ""

    def _draw(self, state: ExplorerState) -> str:
        curves, subjects, shown = state.curves, state.subjects, state.shown
        assert curves is not None
        times = state.window.place(curves.times)
        rows = subjects.rows[np.argsort(subjects.noise[0])[:MOST_CURVES]]
        inks = [shown.colour if inside else REST_COLOUR for inside in shown.members[rows]]
        if len(times) < 2:
            self._clear()
            return "All events are at one time, so there are no curves to draw."
        faint = [0.3 if state.viewing.hovered is None else 0.08] * MOST_CURVES
        put(self.sample, times, curves.survival[rows], colors=inks, opacities=faint, visible=True)
        if state.viewing.hovered is None:
            for mark in (self.area, self.average, self.subject):
                put(mark, visible=False)
            return ""
        row = subjects.rows[state.viewing.hovered]
        own, average = curves.survival[row], curves.mean()
        put(self.area, times, [own, average], visible=True)
        put(self.average, times, average, visible=True)
        put(self.subject, times, own, visible=True)
        area = state.time_axis.text(float(curves.from_population[row]))
        return f"Exceptionality {area}: this subject against the average (dashed)"

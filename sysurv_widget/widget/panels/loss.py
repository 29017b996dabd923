"""The training loss and its two terms. A replay does not redraw them: the timeline unveils them."""

from __future__ import annotations

import math

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.present.palette import REST_COLOUR
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels.figure import Chart, Line, put_lines
from sysurv_widget.widget.playback import Playback
from sysurv_widget.widget.scales import round_ticks
from sysurv_widget.widget.state import ExplorerState

MARGIN = {"top": 28, "bottom": 39, "left": 44, "right": 16}
TERMS = {"fit": REST_COLOUR, "diversity": "var(--sv-ink)"}


class Loss:
    """``last`` is where its axis of epochs ends, and ``two_terms`` whether they are drawn."""

    def __init__(self) -> None:
        self.chart = chart = Chart("loss", MARGIN)
        chart.x_axis.grid_lines, chart.x_axis.tick_format = "none", "d"
        self.terms = chart.lines(clip=True, stroke_width=1.2)
        self.line = chart.lines(clip=True, stroke_width=2)
        self.last, self.two_terms = 1.0, False
        self._run: Memo[Floats] = Memo()
        self._axes: Memo[None] = Memo()
        self._drawn: Memo[None] = Memo()

    def draw(self, state: ExplorerState) -> None:
        playback, ink = state.playback, state.shown.colour
        run = self._run.get((playback,), lambda: self._frame_run(playback, bool(state.live)))
        shown = run if state.draft is None else run[:, :0]
        self._drawn.get((playback, shown.shape, ink), lambda: self._draw(shown, ink))

    def _draw(self, run: Floats, ink: str) -> None:
        epochs, loss, *terms = run
        put_lines(self.line, [(epochs, loss, ink)] if len(epochs) else [])
        parts: list[Line] = [(epochs, *pair) for pair in zip(terms, TERMS.values(), strict=True)]
        put_lines(self.terms, parts if self.two_terms and len(epochs) else [])

    def _frame_run(self, playback: Playback, live: bool) -> Floats:
        """Fit the axes to a whole run, so that they hold still while it plays.

        Returns the epochs, the loss, and the two terms with the sign that makes them add up to it.
        """
        rows = [
            (place, step.loss or 0, -(step.fit_term or 0), -(step.diversity_term or 0))
            for place, step in zip(playback.places, playback.history, strict=True)
            if step.stage == "training"
        ]
        run = np.array(rows, dtype=float).reshape(-1, 4).T
        self.two_terms = bool(run[3].any())
        drawn = run[1:] if self.two_terms else run[1]
        low, high = (float(drawn.min()), float(drawn.max())) if rows else (-1.0, 0.0)
        room = 0.06 * (high - low) or 0.06 * abs(low) or 1.0
        low, high, self.last = low - room, high + room, max(playback.places[-1], 1.0)
        high += 4 * room * self.two_terms  # For the legend.
        if live:  # The axes grow in leaps, with room for what is to come.
            unit = 2.0 ** math.ceil(math.log2(high - low) - 1)
            low, high = unit * math.floor(low / unit), unit * math.ceil(high / unit)
            self.last = 50 * 2.0 ** max(math.ceil(math.log2(self.last / 50)), 0)
        self._axes.get((low, high, self.last), lambda: self._set_axes(low, high, bool(rows)))
        return run

    def _set_axes(self, low: float, high: float, visible: bool) -> None:
        chart = self.chart
        chart.span("x", 0, self.last)
        chart.span("y", low, high)
        chart.x_axis.tick_values = np.unique(np.floor(round_ticks(0, self.last)))
        chart.y_axis.tick_values = round_ticks(low, high, 4)
        chart.y_axis.tick_format = "~s" if max(-low, high) >= 1000 else "~g"
        chart.x_axis.visible = chart.y_axis.visible = visible

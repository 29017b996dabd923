"""The training loss so far, its two terms, and the drops in temperature."""

from __future__ import annotations

from itertools import pairwise

import bqplot
import ipywidgets
import numpy as np

from sysurv_widget.export.palette import REST_COLOUR
from sysurv_widget.search.subgroup import Snapshot
from sysurv_widget.widget import help
from sysurv_widget.widget.panels.base import Memo, Receiver
from sysurv_widget.widget.panels.figure import Caption, Chart, legend_entry, put, put_strokes
from sysurv_widget.widget.scales import round_ticks
from sysurv_widget.widget.state import ExplorerState


class Loss:
    def __init__(self, receive: Receiver) -> None:
        self.caption = Caption(receive, help.LOSS)
        self.chart = chart = Chart(136, {"top": 16, "bottom": 32, "left": 50, "right": 20})
        chart.x_axis.label, chart.x_axis.label_offset = "epoch", "28px"
        chart.x_axis.grid_lines, chart.x_axis.tick_format = "none", ",d"
        chart.y_axis.tick_format = ",~g"
        grey = {"colors": [REST_COLOUR]}
        self.drops = chart.lines(**grey, stroke_width=1, opacities=[0.6])
        self.fit = chart.lines(**grey, stroke_width=1.3, line_style="dashed")
        self.diversity = chart.lines(**grey, stroke_width=1.3)
        self.loss = chart.lines(stroke_width=2)
        self.drop_labels = bqplot.Label(
            scales=chart.scales,
            colors=["var(--sv-soft-ink)"],
            default_size=10,
            font_weight="normal",
            align="middle",
            y_offset=-7,
            apply_clip=False,
        )
        chart.figure.marks = [*chart.figure.marks, self.drop_labels]
        self.widget = ipywidgets.VBox([self.caption, chart.figure])
        self._run: Memo[list[Snapshot]] = Memo()

    def draw(self, state: ExplorerState) -> None:
        history, ink = state.playback.history, state.shown.colour
        run = self._run.get((state.playback,), lambda: self._frame_run(history))
        so_far = run[: state.playback.index + 1] if state.draft is None else []
        # bqplot cannot draw a line of one point.
        so_far = so_far * 2 if len(so_far) == 1 else so_far
        epochs = [step.epoch or 0 for step in so_far]
        loss, fit, diversity = _terms(so_far)
        two_terms = bool(_terms(run)[2].any())
        put(self.loss, epochs, loss, colors=[ink], visible=bool(so_far))
        for mark, term in ((self.fit, fit), (self.diversity, diversity)):
            put(mark, *((epochs, term) if two_terms else ()), visible=two_terms and bool(so_far))

        whole = "loss" if two_terms else "loss: minus exceptionality, weighted by size"
        legend, note = [legend_entry(whole, ink, short="loss")], ""
        if two_terms:
            legend.append(
                legend_entry("exceptionality term", REST_COLOUR, "dashed", "exceptionality")
            )
            legend.append(legend_entry("diversity term", REST_COLOUR, short="diversity"))
        if not so_far:
            legend = []
            note = "A rule made by hand has no training." if state.shown.mark else ""
        self.caption.put({"title": "Training loss", "legend": legend, "note": note})

    def _frame_run(self, history: tuple[Snapshot, ...]) -> list[Snapshot]:
        """Fit the axes to a whole run, so that they hold still while it plays."""
        run = [snapshot for snapshot in history if snapshot.stage == "training"]
        terms, chart = _terms(run), self.chart
        drawn = terms if terms[2].any() else terms[:1]
        low, high = (float(drawn.min()), float(drawn.max())) if run else (-1.0, 0.0)
        room = 0.06 * (high - low) or 0.06 * abs(low) or 1.0
        low, high, last = low - room, high + room, max([1, *(step.epoch or 0 for step in run)])
        with chart.scales["y"].hold_sync():
            chart.scales["y"].min, chart.scales["y"].max = low, high
        chart.scales["x"].max = last
        chart.x_axis.tick_values = np.unique(np.floor(round_ticks(0, last)))
        chart.y_axis.tick_values = round_ticks(low, high, 5)
        chart.x_axis.visible = chart.y_axis.visible = bool(run)

        drops = [(a.epoch or 0, b.temperature) for a, b in pairwise(run) if _cools(a, b)]
        at = [epoch for epoch, _ in drops]
        put_strokes(self.drops, at, low, high, visible=bool(at))
        # Only the first says what it is, so that the two fit side by side in a narrow window.
        texts = [f"{'' if k else 'temp. '}{tau:.2g}" for k, (_, tau) in enumerate(drops)]
        put(self.drop_labels, at, [high] * len(at), text=np.array(texts, dtype=str))
        return run


def _cools(before: Snapshot, after: Snapshot) -> bool:
    return before.temperature != after.temperature


def _terms(run: list[Snapshot]) -> np.ndarray:
    """The loss, and the two terms with the sign that makes them add up to it."""
    rows = [(step.loss, step.fit_term, step.diversity_term) for step in run]
    return np.array(rows, dtype=float).reshape(-1, 3).T * np.array([[1], [-1], [-1]])

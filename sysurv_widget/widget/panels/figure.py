"""The parts of a bqplot panel: a caption, a bare figure, and lines."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import bqplot
import ipywidgets
import numpy as np
from numpy.typing import ArrayLike

from sysurv_widget.widget.panels.base import Panel, Props, bundle


class Caption(Panel):
    _esm = bundle("caption.js")


class Chart:
    """A figure on fixed scales, since bqplot redraws everything when a scale changes."""

    def __init__(self, height: int, margin: dict[str, int]) -> None:
        self.scales = {side: bqplot.LinearScale(min=0, max=1, allow_padding=False) for side in "xy"}
        self.x_axis = bqplot.Axis(scale=self.scales["x"])
        self.y_axis = bqplot.Axis(scale=self.scales["y"], side="left")
        self.figure = bqplot.Figure(
            axes=[self.x_axis, self.y_axis],
            fig_margin=margin,
            padding_y=0,
            display_toolbar=False,
            layout=ipywidgets.Layout(width="auto", height=f"{height}px"),
            _dom_classes=["sv-figure"],
        )

    def lines(self, **style: Any) -> bqplot.Lines:
        """Add a mark, above the earlier ones."""
        mark = bqplot.Lines(scales=self.scales, enable_hover=False, apply_clip=False, **style)
        self.figure.marks = [*self.figure.marks, mark]
        return mark


def put(mark: bqplot.Mark, x: ArrayLike = (), y: ArrayLike = (), **style: Any) -> None:
    """Update a mark in one message, or in none if nothing has changed."""
    with mark.hold_sync():
        for name, values in (("x", x), ("y", y)):
            array = np.asarray(values, dtype=np.float32)
            if not np.array_equal(getattr(mark, name), array, equal_nan=True):
                setattr(mark, name, array)
        for name, value in style.items():
            setattr(mark, name, value)


def put_strokes(
    mark: bqplot.Lines, x: ArrayLike, low: ArrayLike, high: ArrayLike, **style: Any
) -> None:
    """Draw upright strokes as one broken line. bqplot needs its last point to be a number."""
    ends = np.column_stack(np.broadcast_arrays(low, high, np.full(np.shape(x), np.nan)))
    put(mark, np.repeat(x, 3)[:-1], ends.ravel()[:-1], **style)


def stacked(rows: Sequence[ArrayLike]) -> ArrayLike:
    """Rows of unequal length as one array. Repeating a line's last point draws nothing more."""
    arrays = [np.asarray(row) for row in rows]
    width = max(map(len, arrays), default=0)
    return np.array([np.pad(row, (0, width - len(row)), "edge") for row in arrays])


def legend_entry(text: str, colour: str, line: str = "solid", short: str = "") -> Props:
    """``short`` stands in for the text where the explorer is narrow."""
    return {"text": text, "colour": colour, "line": line, "short": short or text}

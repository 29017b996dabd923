"""A bare bqplot figure, and lines in it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import bqplot
import ipywidgets
import numpy as np
from numpy.typing import ArrayLike

Line = tuple[ArrayLike, ArrayLike, str]  # x, y and colour


class Chart:
    """It fills its part of the screen, whose own content lies over the margins.

    bqplot redraws everything when a scale changes, so they should change seldom.
    """

    def __init__(self, name: str, margin: dict[str, int]) -> None:
        self.scales = {side: bqplot.LinearScale(min=0, max=1, allow_padding=False) for side in "xy"}
        self.x_axis = bqplot.Axis(scale=self.scales["x"])
        self.y_axis = bqplot.Axis(scale=self.scales["y"], side="left")
        self.figure = bqplot.Figure(
            axes=[self.x_axis, self.y_axis],
            fig_margin=margin,
            padding_y=0,
            display_toolbar=False,
            layout=ipywidgets.Layout(width="auto", height="auto"),
            _dom_classes=["sv-figure", f"sv-{name}-figure"],
        )

    @property
    def widgets(self) -> list[ipywidgets.Widget]:
        return [*self.figure.marks, *self.figure.axes, *self.scales.values()]

    def lines(self, *, clip: bool = False, **style: Any) -> bqplot.Lines:
        """Add a mark, above the earlier ones."""
        mark = bqplot.Lines(scales=self.scales, enable_hover=False, apply_clip=clip, **style)
        self.figure.marks = [*self.figure.marks, mark]
        return mark

    def span(self, side: str, low: float, high: float) -> None:
        with self.scales[side].hold_sync():
            self.scales[side].min, self.scales[side].max = low, high


def put(mark: bqplot.Mark, x: ArrayLike = (), y: ArrayLike = (), **style: Any) -> None:
    """Update a mark in one message, or in none if nothing has changed."""
    with mark.hold_sync():
        for name, values in (("x", x), ("y", y)):
            array = np.asarray(values, dtype=np.float32)
            if not np.array_equal(getattr(mark, name), array, equal_nan=True):
                setattr(mark, name, array)
        for name, value in style.items():
            setattr(mark, name, value)


def put_lines(mark: bqplot.Lines, lines: Sequence[Line], **style: Any) -> None:
    """Several lines as one mark, and so in one message."""
    if not lines:
        put(mark, visible=False)
        return
    x, y, colours = zip(*lines, strict=True)
    put(mark, _stacked(x), _stacked(y), colors=list(colours), visible=True, **style)


def _stacked(rows: Sequence[ArrayLike]) -> np.ndarray:
    """Repeating a line's last point draws nothing more. bqplot needs two points at least."""
    arrays = [np.asarray(row) for row in rows]
    places = np.arange(max(2, *map(len, arrays)))
    stack = np.array([row.take(places, mode="clip") for row in arrays])
    return stack[0] if len(stack) == 1 else stack

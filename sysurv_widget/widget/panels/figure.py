"""A blank bqplot figure, which the browser draws in. See js/hosts/bqplot.js."""

from __future__ import annotations

import bqplot
import ipywidgets


def blank_figure(name: str, n_layers: int) -> bqplot.Figure:
    """It fills its part of the screen, whose own content lies over the margins."""
    scales = {side: bqplot.LinearScale(min=0, max=1, allow_padding=False) for side in "xy"}
    fixed = {"enable_hover": False, "apply_clip": False, "preserve_domain": {"x": True, "y": True}}
    return bqplot.Figure(
        marks=[bqplot.Lines(scales=scales, **fixed) for _ in range(n_layers)],
        axes=[bqplot.Axis(scale=scales["x"]), bqplot.Axis(scale=scales["y"], side="left")],
        padding_y=0,
        display_toolbar=False,
        layout=ipywidgets.Layout(width="auto", height="auto"),
        _dom_classes=["sv-figure", f"sv-{name}-figure"],
    )

"""Subgroups' scores against those that the search reaches by chance."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from sysurv_widget.export.canvas import WIDTH, PrintFigure
from sysurv_widget.export.palette import REST_COLOUR, colour
from sysurv_widget.results.permutation import PermutationResult


def plot_nulls(test: PermutationResult, places: Sequence[int]) -> Figure:
    """One histogram for each distinct null among the subgroups at these places of a test."""
    sharing = defaultdict(list)
    for j in places:
        sharing[test.null_of(j).tobytes()].append(j)
    figure = PrintFigure((WIDTH, 0.4 + 1.3 * len(sharing)), layout="constrained")
    panels = figure.subplots(len(sharing), squeeze=False)[:, 0]
    for axes, shared in zip(panels, sharing.values(), strict=True):
        axes.hist(test.null_of(shared[0]), bins="sqrt", color=REST_COLOUR, alpha=0.6)
        for k, j in enumerate(shared):
            hue, number = colour(test.numbers[j]), test.numbers[j]
            axes.axvline(test.scores[j], color=hue, lw=1.7)
            axes.annotate(
                str(number),
                (test.scores[j], 0.92 - 0.13 * (k % 6)),
                (4, 0),
                color=hue,
                xycoords=axes.get_xaxis_transform(),
                textcoords="offset points",
                weight="bold",
            )
        axes.set_ylabel("Shuffles")
        axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
        axes.spines[["top", "right"]].set_visible(False)
    panels[-1].set_xlabel("Best score found by chance (bars), and each subgroup's (lines)")
    return figure

"""Subgroups' test statistics against those that the best rule reaches by chance."""

from __future__ import annotations

import math
from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from sysurv_widget.export.canvas import GREY, PLAIN_TEXT, WIDTH, PrintFigure
from sysurv_widget.present.finding import Finding
from sysurv_widget.present.palette import REST_COLOUR, colour
from sysurv_widget.rules.readable import printable


def plot_nulls(findings: Sequence[Finding]) -> Figure:
    """A histogram of the permutations for each of these subgroups, which must have had some."""
    figure = PrintFigure((WIDTH, 0.4 + 1.3 * len(findings)), layout="constrained")
    panels = figure.subplots(len(findings), squeeze=False)[:, 0]
    for axes, finding in zip(panels, findings, strict=True):
        group, evidence = finding.group, finding.evidence
        null = [each for each in evidence.null if math.isfinite(each)]
        axes.hist(null, bins="sqrt", color=REST_COLOUR, alpha=0.6)
        axes.axvline(evidence.statistic, color=colour(group.number), lw=1.7)
        if math.isfinite(evidence.critical):
            axes.axvline(evidence.critical, color=GREY, lw=1, ls="--")
        title = f"{printable(group.name)}: {evidence.chance.short}"
        axes.set_title(title, loc="left", fontsize=9, **PLAIN_TEXT)
        axes.set_ylabel("Permutations")
        axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
        axes.spines[["top", "right"]].set_visible(False)
    panels[-1].set_xlabel("Test statistic: by chance (bars), needed (dashed), and found (line)")
    return figure

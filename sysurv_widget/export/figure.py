"""Kaplan-Meier figures for print, after the KMunicate recommendations."""

from __future__ import annotations

import io
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, PercentFormatter

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.export.palette import REST_COLOUR, colour
from sysurv_widget.results.permutation import PermutationResult
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.curves import kaplan_meier, risk_table
from sysurv_widget.validation.summary import check_horizon

_PLAIN_TEXT: dict[str, Any] = {"parse_math": False, "usetex": False}
_DASHES = ("-", (0, (5, 1.5)), (0, (1.2, 1.2)), (0, (5, 1.5, 1.2, 1.5)))
_MOST_STEPS = 2000
_MOST_CENSOR_MARKS = 500  # More would only thicken the line.
_WIDTH, _CURVES_HEIGHT, _ROW_HEIGHT = 7.0, 3.4, 0.16  # inches
_LEGEND_CHARACTERS = 80
_CAUSE_SPECIFIC = (
    "\nOther kinds of event count as censored, so one minus a curve overstates this event's risk."
)
_NO_BREAK = "\N{NO-BREAK SPACE}"


class NotebookFigure(Figure):
    """A figure that shows in a notebook without pyplot, which would keep it alive."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=200)
        return image.getvalue(), {"width": round(100 * self.get_figwidth())}


class _Arm(NamedTuple):
    name: str
    legend: str
    colour: str
    dashes: Any
    outcome: Outcome


def plot(
    study: Study,
    groups: Any = None,
    *,
    horizon: float | None = None,
    bands: bool = True,
    at_risk: bool = True,
) -> Figure:
    """See ``Sysurv.plot``."""
    study.require_data()
    check_horizon(horizon)
    if groups is None:
        groups = study.subgroups
    elif isinstance(groups, str) or not isinstance(groups, Iterable):
        groups = [groups]
    arms = _arms(study, [study.resolve(group) for group in groups])

    legend_height = _ROW_HEIGHT * sum(arm.legend.count("\n") + 1.25 for arm in arms)
    heights = [_CURVES_HEIGHT, *([_ROW_HEIGHT * 4.3 * len(arms)] if at_risk else [])]
    figure = NotebookFigure((_WIDTH, sum(heights) + legend_height + 0.8), layout="constrained")
    panels = figure.subplots(len(heights), height_ratios=heights, squeeze=False)[:, 0]
    end = float(horizon or study.table.outcome.time.max() or 1)
    ticks = np.array(MaxNLocator(7, steps=[1, 2, 2.5, 5, 10]).tick_values(0, end))
    ticks = ticks[(ticks >= 0) & (ticks <= end)]

    lines = [_draw_curve(panels[0], arm, end, bands) for arm in arms]
    _dress(panels[0], ticks, end, _printable(study.info.time_label))
    cause_specific = study.info.cause_specific
    panels[0].set_ylabel("Cause-specific survival" if cause_specific else "Survival")
    if at_risk:
        _draw_table(panels[1], arms, ticks)
        panels[1].set_xlim(panels[0].get_xlim())
    legend = figure.legend(
        lines,
        ["curve"] * len(arms),  # Before 3.10, matplotlib drops a label that starts with "_".
        loc="outside upper left",
        frameon=False,
        fontsize=9,
        handlelength=3,
    )
    for text, arm in zip(legend.get_texts(), arms, strict=True):
        text.set(text=arm.legend, **_PLAIN_TEXT)
    footnote = "Searched subjects: the gaps between curves are optimistic."
    footnote += " Shading: pointwise 95% intervals." if bands else ""
    footnote += _CAUSE_SPECIFIC if cause_specific else ""
    figure.supxlabel(footnote, x=0.01, ha="left", fontsize=8, color="0.35")
    return figure


def _printable(text: str) -> str:
    """Text on one line, with no control characters, which fonts and SVG cannot hold."""
    return "".join(each if each.isprintable() else " " for each in text)


def _arms(study: Study, groups: list[Subgroup]) -> list[_Arm]:
    table = study.table

    def arm(name: str, rule: Rule | None, hue: str, dashes: Any, rows: Mask) -> _Arm:
        name = _printable(name if len(name) <= 60 else f"{name[:57]}...")
        legend = _legend(f"{name} (n = {rows.sum():,})", rule)
        return _Arm(name, legend, hue, dashes, table.outcome.take(rows))

    members = [group.rule.covers(table) for group in groups]
    arms = [
        arm(group.name, group.rule, colour(group.number), dashes, rows)
        for group, dashes, rows in zip(groups, _dashes(groups), members, strict=True)
    ]
    if len(groups) == 1:
        return [*arms, arm("The rest", None, REST_COLOUR, _DASHES[1], ~members[0])]
    return [*arms, arm("Everyone", None, REST_COLOUR, "-", np.ones(len(table), dtype=bool))]


def _dashes(groups: list[Subgroup]) -> Iterator[Any]:
    """The patterns in turn, but never the same one twice in a colour, as colours repeat too."""
    taken = set()
    for place, group in enumerate(groups):
        k = place % len(_DASHES)
        while (colour(group.number), k) in taken:
            k += 1
        taken.add((colour(group.number), k))
        yield _DASHES[k] if k < len(_DASHES) else (0, (5, 1.5, *(1.2, 1.5) * (k - 2)))


def _legend(heading: str, rule: Rule | None) -> str:
    """Lines break between conditions, and a very long rule is cut short."""
    if rule is None:
        return heading
    text = _printable(f"{heading}: {rule}")
    for condition in map(str, rule):
        text = text.replace(condition, condition.replace(" ", _NO_BREAK))
    wrapped = textwrap.fill(text, _LEGEND_CHARACTERS, max_lines=4, break_on_hyphens=False)
    return wrapped.replace(_NO_BREAK, " ")


def _draw_curve(axes: Axes, arm: _Arm, end: float, bands: bool) -> Line2D:
    curve = kaplan_meier(arm.outcome)
    end = min(end, curve.end)
    times = np.append(curve.times[curve.times < end], end)
    if len(times) > _MOST_STEPS:
        times = np.linspace(0, end, _MOST_STEPS)
    survival, lower, upper = (np.append(1.0, values) for values in curve.at(times))
    times = np.append(0.0, times)  # Events at time 0 are a drop from 1.
    if bands:
        axes.fill_between(times, lower, upper, step="post", color=arm.colour, alpha=0.15, lw=0)
    if len(marks := curve.censor_times[curve.censor_times <= end]) <= _MOST_CENSOR_MARKS:
        axes.plot(marks, curve.at(marks)[0], "|", color=arm.colour, ms=4.5, mew=0.5)
    width = 1.1 if arm.colour == REST_COLOUR else 1.7
    return axes.step(times, survival, where="post", color=arm.colour, ls=arm.dashes, lw=width)[0]


def _dress(axes: Axes, ticks: Floats, end: float, time_label: str) -> None:
    axes.set(xticks=ticks, xlim=(-0.045 * end, 1.03 * end), ylim=(-0.02, 1.02))
    axes.set_xlabel(time_label, **_PLAIN_TEXT)
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.tick_params(labelsize=9)
    axes.grid(axis="y", color="0.92", lw=0.7)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)


def _draw_table(axes: Axes, arms: list[_Arm], ticks: Floats) -> None:
    rows, cell = [], {"fontsize": 8, "va": "center", **_PLAIN_TEXT}
    for k, arm in enumerate(arms):
        top = 4.3 * k
        across = axes.get_yaxis_transform()
        axes.text(0, top, arm.name, transform=across, color=arm.colour, weight="bold", **cell)
        for row, counts in enumerate(risk_table(arm.outcome, ticks), start=1):
            rows.append(top + row)
            for tick, count in zip(ticks, counts, strict=True):
                axes.text(tick, top + row, f"{count:,}", ha="center", **cell)
    axes.set_yticks(rows, ["At risk", "Censored", "Events"] * len(arms), fontsize=8)
    axes.set(xticks=[], ylim=(rows[-1] + 0.7, -0.6))
    axes.tick_params(length=0, pad=6)
    axes.spines[:].set_visible(False)


def plot_nulls(test: PermutationResult, places: Sequence[int]) -> Figure:
    """One histogram for each distinct null among the subgroups at these places of a test."""
    sharing = defaultdict(list)
    for j in places:
        sharing[test.null_scores[:, j].tobytes()].append(j)
    figure = Figure((7.0, 0.4 + 1.8 * len(sharing)), layout="constrained")
    panels = figure.subplots(len(sharing), squeeze=False)[:, 0]
    for axes, shared in zip(panels, sharing.values(), strict=True):
        axes.hist(test.null_scores[:, shared[0]], bins="sqrt", color=REST_COLOUR, alpha=0.6)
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

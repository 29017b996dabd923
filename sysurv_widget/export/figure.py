"""Survival and incidence curves for print, after the KMunicate recommendations."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.export import canvas, comparison
from sysurv_widget.export.canvas import GREY, PLAIN_TEXT, inches, n_lines, wrapped
from sysurv_widget.export.comparison import CurvePanel, DrawnSubjects, Line
from sysurv_widget.inference import wording
from sysurv_widget.inference.searched import check_horizon
from sysurv_widget.inference.study import Study
from sysurv_widget.present.curves import check_adjusted
from sysurv_widget.present.finding import basis_notes
from sysurv_widget.present.names import estimate_name
from sysurv_widget.present.palette import REST_COLOUR
from sysurv_widget.present.units import TimeAxis, time_axis
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.curves import risk_rows
from sysurv_widget.survival.sampling import effective_size

_DASHES = ("-", (0, (5, 1.5)), (0, (1.2, 1.2)), (0, (5, 1.5, 1.2, 1.5)))
_SHADING = "Shading: pointwise 95% intervals."
_MOST_STEPS = 2000
_MOST_CENSOR_MARKS = 500  # More would only thicken the line.
_TITLE, _TEXT, _TABLE = 9.5, 8.5, 8.0  # points
_SMALL_WIDTH, _SMALL_HEIGHT = 4.2, 1.6  # inches: a panel, and its curves
_AXIS_DEPTH = 0.5  # inches beneath the axes, for ticks and label


@dataclass(frozen=True)
class _Frame:
    """What all panels share. ``start`` and ``end`` are in the unit that is shown."""

    axis: TimeAxis
    start: float
    end: float
    estimate: str
    bands: bool
    at_risk: bool | Literal["full"]


def plot(
    study: Study,
    groups: Any = None,
    *,
    horizon: float | None = None,
    bands: bool = True,
    at_risk: bool | Literal["full"] = True,
    time_unit: str | None = None,
    holdout: bool = False,
    cohort: Any = None,
    ax: Any = None,
    adjusted: bool | None = None,
) -> Figure:
    """See ``Sysurv.plot``."""
    _check_look(horizon, at_risk)
    check_adjusted(adjusted)
    axis, places = time_axis(study, time_unit), None if ax is None else canvas.given_axes(ax)
    chosen = comparison.chosen_groups(study, groups)
    subjects = comparison.drawn_subjects(
        study, chosen, holdout=holdout, cohort=cohort, adjusted=adjusted
    )
    panels = comparison.panels_of(study, subjects)
    span = axis.span(subjects.outcome, horizon)
    frame = _Frame(axis, *span, estimate_name(study.info), bands, at_risk)
    if places is None:
        places = _draw_anew(panels, frame, list(_footnotes(study, subjects, bands)))
    else:
        if standardised := comparison.standardisation(study, subjects.shown):
            panels[0] = _with_note(panels[0], " ".join(standardised))  # There is no footnote.
        if len(places) == 1 and len(panels) == 2 and len(subjects.shown) == 1:
            panels = [comparison.merged(panels)]
        _draw_in_place(places, panels, frame)
    _level(places, rising=subjects.outcome.competing is not None)
    return canvas.figure_of(places[0])


def plot_panel(
    study: Study,
    panel: CurvePanel,
    outcome: Outcome,
    notes: list[str],
    *,
    horizon: float | None = None,
    bands: bool = True,
    at_risk: bool | Literal["full"] = True,
    time_unit: str | None = None,
    ax: Any = None,
) -> Figure:
    """Any curves of the subjects in ``outcome``, drawn as ``plot`` draws a subgroup's."""
    _check_look(horizon, at_risk)
    axis = time_axis(study, time_unit)
    frame = _Frame(axis, *axis.span(outcome, horizon), estimate_name(study.info), bands, at_risk)
    if ax is None:
        places = _draw_anew([panel], frame, [*notes, *[_SHADING] * bool(bands)])
    else:
        _draw_in_place(places := canvas.given_axes(ax), [panel], frame)
    _level(places, rising=outcome.competing is not None)
    return canvas.figure_of(places[0])


def _check_look(horizon: float | None, at_risk: object) -> None:
    check_horizon(horizon)
    if isinstance(at_risk, str) and at_risk != "full":
        raise SysurvError(f"at_risk must be True, False or 'full', not {at_risk!r}.")


def small_plot(study: Study, group: Subgroup, *, holdout: bool) -> Figure:
    """One subgroup's curves with few words, at half a page's width a panel, for the report."""
    axis = time_axis(study, "auto")
    subjects = comparison.drawn_subjects(study, [group], holdout=holdout)
    panels = [replace(panel, notes=[]) for panel in comparison.panels_of(study, subjects)]
    notes = [f"{subjects.unseen}."] * holdout + comparison.standardisation(study, subjects.shown)
    frame = _Frame(axis, *axis.span(subjects.outcome), estimate_name(study.info), True, True)
    places = _draw_anew(panels, frame, notes, _SMALL_WIDTH * len(panels), _SMALL_HEIGHT)
    _level(places, rising=subjects.outcome.competing is not None)
    return canvas.figure_of(places[0])


def _with_note(panel: CurvePanel, note: str) -> CurvePanel:
    if panel.title:
        return replace(panel, notes=[*panel.notes, note])
    return replace(panel, lines=[*panel.lines[:-1], panel.lines[-1]._replace(note=note)])


def _footnotes(study: Study, subjects: DrawnSubjects, bands: bool) -> Iterator[str]:
    optimistic = ": the gaps between curves are optimistic" if subjects.shown else ""
    yield f"{subjects.unseen or f'Searched subjects{optimistic}'}."
    yield from basis_notes([each.evidence for each in subjects.shown if each.evidence])
    if bands:
        yield _SHADING
    yield from comparison.standardisation(study, subjects.shown)
    if subjects.outcome.weight is not None:
        size = effective_size(subjects.outcome)
        yield f"Curves are weighted (effective sample size {size:,.0f}); numbers at risk are not."
    if subjects.outcome.cluster is not None:
        yield "Intervals allow for clusters."
    if subjects.outcome.entry is not None:
        yield "Subjects are at risk from their entry."
    if study.info.cause_specific:
        yield wording.CAUSE_SPECIFIC_NOTE


def _draw_anew(
    panels: list[CurvePanel],
    frame: _Frame,
    notes: list[str],
    total_width: float = canvas.WIDTH,
    height: float | None = None,
) -> list[Axes]:
    """The panels in a figure that grows with their words and tables. Curves get ``height``."""
    n_columns = min(len(panels), 2)
    n_rows = math.ceil(len(panels) / n_columns)
    width = total_width / n_columns - 0.15 - max(_label_width(panel, frame) for panel in panels)
    around = max(sum(_room(panel, frame, width)) for panel in panels)
    height = height or max(3.0 if n_columns == 1 else 2.3, around / 2)
    figure = canvas.new_figure(total_width, n_rows * (height + around + 0.15), notes)
    places = [figure.add_subplot(n_rows, n_columns, k + 1) for k in range(len(panels))]
    for axes, panel in zip(places, panels, strict=True):
        _draw(axes, panel, frame, width)
    return places


def _draw_in_place(places: list[Axes], panels: list[CurvePanel], frame: _Frame) -> None:
    if len(places) != len(panels):
        raise SysurvError(
            f"This plot has {len(panels)} panels, and ax= gives {len(places)} axes. "
            f"Give {len(panels)}, or plot one subgroup at a time."
        )
    for axes, panel in zip(places, panels, strict=True):
        if canvas.figure_of(axes).get_layout_engine() is None:
            _make_room(axes, panel, frame)
        _draw(axes, panel, frame, canvas.size_of(axes)[0])


def _make_room(axes: Axes, panel: CurvePanel, frame: _Frame) -> None:
    """Where no layout engine will, take what the usual margins cannot hold from the axes."""
    (width, height), box = canvas.size_of(axes), axes.get_position()
    above, below = _room(panel, frame, width)
    beyond = np.array([below - _AXIS_DEPTH + 0.1, above - 0.3]).clip(0) / height
    low, high = box.height * beyond * 0.6 / max(beyond.sum(), 0.6)
    left = box.width * min(max(_label_width(panel, frame) - 0.6, 0) / width, 0.3)
    axes.set_position(Bbox([[box.x0 + left, box.y0 + low], [box.x1, box.y1 - high]]))
    axes.set_in_layout(True)


def _label_width(panel: CurvePanel, frame: _Frame) -> float:
    """The inches that the table's labels take beside the axes."""
    labels = [
        label for label, _, counts in _table_rows(panel, frame, np.zeros(1)) if counts is not None
    ]
    return 0.1 + max([0.5, *(canvas.text_width(label, _TABLE) for label in labels)])


def _room(panel: CurvePanel, frame: _Frame, width: float) -> tuple[float, float]:
    """The inches that a panel needs above its axes, and beneath them."""
    title, notes, legend = _words(panel, width)
    above = inches(n_lines(title), _TITLE) + inches(n_lines(notes) + 0.6, _TEXT)
    if not panel.title:
        above += inches(sum(n_lines(entry) + 0.4 for entry in legend), _TEXT)
    rows = _table_rows(panel, frame, np.zeros(1))
    return above, _AXIS_DEPTH + inches(1.1 * len(rows), _TABLE)


def _words(panel: CurvePanel, width: float) -> tuple[str, str, list[str]]:
    """Its title, the notes beneath that, and the legend's entries, each broken into lines."""

    def fit(title: str, notes: list[str], size: float, room: float = width) -> str:
        """A long rule is cut short, but never a note, since it ends in the verdict."""
        parts = [(title, 4), *((note, len(note)) for note in notes)]
        return "\n".join(wrapped(t, room, size, most, panel.whole) for t, most in parts if t)

    legend = [fit(line.title, [line.note], _TEXT, width - 0.5) for line in panel.lines]
    title = fit(panel.title, [], 1.15 * _TITLE)  # Bold is wider.
    return title, fit("", panel.notes, _TEXT), legend


def _draw(axes: Axes, panel: CurvePanel, frame: _Frame, width: float) -> None:
    handles = [_draw_curve(axes, line, frame) for line in panel.lines]
    ticks = frame.axis.ticks(frame.end, min(max(round(1.6 * width), 3), 8), frame.start)
    length = frame.end - frame.start
    axes.set(xlim=(frame.start - min(0.22 / width, 0.1) * length, frame.end + 0.03 * length))
    axes.set_xticks(ticks, [f"{tick:,.10g}" for tick in ticks])
    axes.set_xlabel(frame.axis.label, fontsize=9, **PLAIN_TEXT)
    axes.set_ylabel(frame.estimate, fontsize=9, **PLAIN_TEXT)
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
    axes.yaxis.set_major_formatter(lambda share, _: f"{100 * share:.10g}%")
    axes.tick_params(labelsize=_TEXT)
    axes.grid(axis="y", color="0.92", lw=0.7)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    _draw_words(axes, panel, handles, width)
    _draw_table(axes, _table_rows(panel, frame, ticks), ticks)


def _draw_curve(axes: Axes, line: Line, frame: _Frame) -> Line2D:
    curve, factor, entry = line.curve, frame.axis.factor, line.outcome.entry
    start = 0.0 if entry is None else entry.min(initial=curve.end)
    end = max(min(frame.end / factor, curve.end), start)
    times = np.append(curve.times[(start <= curve.times) & (curve.times < end)], end)
    if len(times) > _MOST_STEPS:
        times = np.linspace(start, end, _MOST_STEPS)
    first = float(curve.kind == "survival")  # Events at the very start are a step from here.
    estimate, lower, upper = (np.append(first, values) for values in curve.at(times))
    times = factor * np.append(start, times)
    if frame.bands:
        axes.fill_between(times, lower, upper, step="post", color=line.colour, alpha=0.13, lw=0)
    if len(marks := curve.censor_times[curve.censor_times <= end]) <= _MOST_CENSOR_MARKS:
        axes.plot(factor * marks, curve.at(marks)[0], "|", color=line.colour, ms=4, mew=0.4)
    k = line.pattern
    dashes = _DASHES[k] if k < len(_DASHES) else (0, (5, 1.5, *(1.2, 1.5) * (k - 2)))
    weight = 1.2 if line.colour == REST_COLOUR else 1.5
    return axes.step(times, estimate, where="post", color=line.colour, ls=dashes, lw=weight)[0]


def _draw_words(axes: Axes, panel: CurvePanel, handles: list[Line2D], width: float) -> None:
    title, notes, entries = _words(panel, width)
    above: dict[str, Any] = {"loc": "lower left", "bbox_to_anchor": (0, 1), "borderpad": 0}
    legend = axes.legend(
        handles,
        ["curve"] * len(handles),  # Before 3.10, matplotlib drops a label that starts with "_".
        frameon=False,
        fontsize=_TEXT,
        handlelength=2.6,
        **({"loc": _free_corner(axes, handles, width)} if panel.title else above),
    )
    for text, entry in zip(legend.get_texts(), entries, strict=True):
        text.set(text=entry, **PLAIN_TEXT)
    if panel.title:
        pad = 7 + 72 * inches(n_lines(notes) + 0.1, _TEXT)
        axes.set_title(title, loc="left", pad=pad, fontsize=_TITLE, weight="bold", **PLAIN_TEXT)
        place: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points"}
        axes.annotate(notes, (0, 1), (0, 5), va="bottom", fontsize=_TEXT, **place, **PLAIN_TEXT)


def _free_corner(axes: Axes, curves: list[Line2D], width: float) -> str:
    """Where a legend of two lines meets no curve. matplotlib's "best" takes seconds a report."""
    steps = [np.asarray(curve.get_xydata()) for curve in curves]
    points = np.concatenate(steps)
    if points[0, 1] == 0:  # Incidence rises, and has room above it.
        return "upper left"
    start, end = axes.get_xlim()
    across, reach = (points[:, 0] - start) / (end - start), 2.0 / width
    if points[across < reach, 1].min(initial=1) > 0.3:
        return "lower left"
    ends = [np.interp(end - reach * (end - start), xy[:, 0], xy[:, 1]) for xy in steps]
    return "upper right" if max(ends) < 0.75 else "best"


_Row = tuple[str, str, Any]  # A label, its colour, and the counts unless it is a heading.


def _table_rows(panel: CurvePanel, frame: _Frame, ticks: Floats) -> list[_Row]:
    if not frame.at_risk:
        return []
    # Rounding must not move a tick past the subjects whose time is that very tick.
    times = np.array([float(f"{tick / frame.axis.factor:.12g}") for tick in ticks])
    rows: list[_Row] = [] if frame.at_risk == "full" else [("Number at risk", "black", None)]
    for line in panel.lines:
        counts, hue = risk_rows(line.outcome, times), line.colour
        hue = GREY if hue == REST_COLOUR else hue
        if frame.at_risk == "full":
            rows.append((line.name, hue, None))
            rows += [(name.capitalize(), "black", each) for name, each in counts.items()]
        else:
            rows.append((line.name, hue, counts["at risk"]))
    return rows


def _draw_table(axes: Axes, rows: list[_Row], ticks: Floats) -> None:
    """Its cells hang from the axis, so they follow any layout and any later change of limits."""
    cell: dict[str, Any] = {"textcoords": "offset points", "fontsize": _TABLE, **PLAIN_TEXT}
    beneath = axes.get_xaxis_transform()
    for k, (label, hue, counts) in enumerate(rows):
        drop = -72 * (_AXIS_DEPTH + inches(1.1 * (k + 0.5), _TABLE))
        if counts is None:
            axes.annotate(
                label, (0, 0), (0, drop), axes.transAxes, color=hue, weight="bold", **cell
            )
            continue
        axes.annotate(label, (0, 0), (-5, drop), axes.transAxes, color=hue, ha="right", **cell)
        for tick, count in zip(ticks, counts, strict=True):
            at = (tick, 0), (0, drop), beneath
            text = axes.annotate(f"{count:,}", *at, ha="center", annotation_clip=True, **cell)
            text.set_in_layout(k == len(rows) - 1 or tick == ticks[-1])  # The others lie within.


def _level(places: list[Axes], *, rising: bool) -> None:
    """One scale for all panels. Incidence seldom nears 100%, so its axis ends above the curves."""
    top = 1.0
    if rising:
        heights = [np.max(line.get_ydata(), initial=0) for axes in places for line in axes.lines]
        top = min(max(1.3 * max(heights), *(axes.dataLim.y1 for axes in places)), 1.0) or 1.0
    for axes in places:
        axes.set_ylim(-0.02 * top, 1.02 * top)

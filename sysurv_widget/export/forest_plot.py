"""Every subgroup's hazard ratio on one scale, in a table of sizes and effects."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.export import canvas
from sysurv_widget.export.canvas import GREY, PLAIN_TEXT, n_lines, wrapped
from sysurv_widget.export.comparison import chosen_groups
from sysurv_widget.inference import wording
from sysurv_widget.inference.study import Study
from sysurv_widget.present.finding import (
    Finding,
    basis_notes,
    finding_of,
    qualifier,
    short_cautions,
)
from sysurv_widget.present.names import arm_name, ratio_name, sides_of_one
from sysurv_widget.present.palette import colour
from sysurv_widget.rules.readable import condition_texts, printable, rule_text
from sysurv_widget.survival.effects import Arms, Estimate, TreatmentEffects

_SIZE, _LINE = 8.0, 0.145  # points, and inches a line
_WIDTH = 7.4
# Shares of the width: where the labels end, the counts' centres, the plot's ends, the effects.
_LABELS, _COUNTS, _PLOT, _EFFECTS = 0.33, (0.385, 0.495), (0.56, 0.78), 0.8
_HEAD, _FOOT, _GAP = 2.6, 3.0, 0.7  # lines
_WIDEST = 100.0


class _Row(NamedTuple):
    """A row with a ``name`` begins a block. Its ``marker`` tells an interaction from a ratio."""

    name: str
    label: str
    remark: str
    counts: tuple[str, str]
    ratio: Estimate
    basis: str
    colour: str = GREY
    marker: str = "s"

    @property
    def height(self) -> float:
        left = n_lines(self.name) + n_lines(self.label) + n_lines(self.remark)
        return max(left, 1 + n_lines(self.basis))


def plot_forest(study: Study, groups: Any = None, *, ax: Any = None) -> Figure:
    """See ``Sysurv.plot_forest``."""
    findings = [finding_of(study, group) for group in chosen_groups(study, groups)]
    if not findings:
        raise SysurvError("There is no subgroup to draw. Call discover() or add() first.")
    axes = None if ax is None else canvas.given_axes(ax)[0]
    width = _WIDTH
    if axes is not None:  # A layout engine will hand the usual margins to axes with no ticks.
        width = canvas.size_of(axes)[0] * (1.2 if canvas.figure_of(axes).get_layout_engine() else 1)
    rows = list(_rows(study, findings, width))
    height = _HEAD + sum(row.height + _GAP * bool(row.name) for row in rows) + _GAP / 4
    if axes is None:
        figure = canvas.new_figure(_WIDTH, _LINE * (height + _FOOT), _footnotes(study, findings))
        axes = figure.add_subplot()
    axes.set(xlim=(0, 1), ylim=(height + _FOOT, 0))
    axes.set_axis_off()
    whole = height + _FOOT
    forest = axes.inset_axes(
        (_PLOT[0], _FOOT / whole, _PLOT[1] - _PLOT[0], (height - _HEAD) / whole)
    )
    forest.set_in_layout(False)
    limits = _scale(forest, rows, sides_of_one(study.info))
    forest.set_ylim(height, _HEAD)
    if trial := _whole_trial(findings):
        forest.axvline(trial.overall.value, color=GREY, lw=0.8, ls=(0, (3, 2)))
    _draw_head(axes, study)
    top = _HEAD - _GAP / 2
    for row in rows:
        top += _GAP * bool(row.name)
        if row.name and top > _HEAD + _GAP:
            axes.axhline(top - _GAP / 2, color="0.88", lw=0.6)
        _draw_cells(axes, row, top + 0.5)
        _draw_ratio(forest, row, top + 0.5, limits)
        top += row.height
    return canvas.figure_of(axes)


def _rows(study: Study, findings: list[Finding], width: float) -> Iterator[_Row]:
    def label(text: str, whole: list[str] | None = None, size: float = _SIZE) -> str:
        return wrapped(text, _LABELS * width, size, 6, whole or [])

    def aside(*texts: str) -> str:
        return "\n".join(wrapped(text, (1 - _EFFECTS) * width, _SIZE - 1) for text in texts if text)

    if whole := _whole_trial(findings):
        yield _Row("Everyone", "", "", _arm_counts(whole.inside, whole.outside), whole.overall, "")
    trial = bool(study.info.arms)
    for finding in findings:
        group, evidence, effects = finding.group, finding.evidence, finding.behind
        verdicts = ", ".join(verdict.short for verdict in finding.verdicts)
        if trial and not math.isnan(evidence.p):
            verdicts = f"interaction {wording.p_phrase(evidence.p)}, {verdicts}"
        remarks = [verdicts, *short_cautions(study, group, effects)]
        is_usual = evidence.contrast in ratio_name(study.info).lower()
        contrast = "interaction" if trial else "" if is_usual else evidence.contrast
        counts = (
            _count(effects.events, effects.size),
            _count(effects.rest_events, effects.rest_size),
        )
        yield _Row(
            label(printable(group.name), size=1.12 * _SIZE),
            label(rule_text(study.info, group.rule), condition_texts(study.info, group.rule)),
            "\n".join(label(remark, size=_SIZE - 1) for remark in remarks),
            ("", "") if trial else counts,
            evidence.ratio,
            aside(", ".join(filter(None, [contrast, evidence.basis])), qualifier(evidence)),
            colour(group.number),
            "D" if trial else "s",
        )
        if arms := effects.treatment:
            for side, sizes, ratio in (
                ("Members", arms.inside, evidence.inside),
                ("The rest", arms.outside, evidence.outside),
            ):
                observed = wording.number_text(sizes.hazard_ratio.value, 2)
                shrunk = aside(f"shrunk; observed {observed}" * (evidence.basis == "corrected"))
                yield _Row("", f"   {side}", "", _arm_counts(sizes), ratio or Estimate(), shrunk)


def _whole_trial(findings: list[Finding]) -> TreatmentEffects | None:
    """The treatment's effects among all searched subjects, if a subgroup is compared with all."""
    whole = (each.searched.treatment for each in findings if not each.group.comparison.is_narrowed)
    return next(whole, None)


def _count(events: int, size: int) -> str:
    # Two lines, where one would run into the next column.
    return f"{events:,}/{size:,}" if size < 10_000 else f"{events:,}/\n{size:,}"


def _arm_counts(*sides: Arms) -> tuple[str, str]:
    return (
        _count(sum(s.treated_events for s in sides), sum(s.treated_size for s in sides)),
        _count(sum(s.control_events for s in sides), sum(s.control_size for s in sides)),
    )


def _footnotes(study: Study, findings: list[Finding]) -> Iterator[str]:
    info = study.info
    if info.arms:
        control = arm_name(info, False).replace("C", "c", 1)
        yield f"{ratio_name(info)}s: {arm_name(info, True).replace('T', 't', 1)} against {control}."
        dashed = " Dashed line: the effect among all searched subjects."
        yield "Exploratory." + dashed * bool(_whole_trial(findings))
        if any(finding.evidence.basis == "corrected" for finding in findings):
            yield "Shrunk ratios move towards each other as the interaction is corrected."
        yield "Diamonds: the interaction, which is the members' ratio over the rest's."
    else:
        yield f"{ratio_name(info)}s of the members against the rest."
    yield from basis_notes([finding.evidence for finding in findings])
    if any(finding.group.crosses for finding in findings):
        yield wording.EARLY_OVER_LATE_NOTE
    if info.effective_size is not None:
        size = f"effective sample size {info.effective_size:,.0f}"
        yield f"Ratios are weighted ({size}); counts are not."
    if info.n_clusters is not None:
        yield f"Intervals allow for {info.n_clusters:,} clusters."


def _draw_head(axes: Axes, study: Study) -> None:
    style: dict[str, Any] = {"fontsize": _SIZE, "va": "center"}
    sides = ("Treated", "Control") if study.info.arms else ("Members", "The rest")
    axes.text(0, 0.8, "Subgroup", weight="bold", **style)
    for x, side in zip(_COUNTS, sides, strict=True):
        axes.text(x, 0.8, side, ha="center", weight="bold", **style)
        axes.text(x, 1.8, "events/n", ha="center", color=GREY, **style)
    axes.text(_EFFECTS, 0.8, "Hazard ratio", weight="bold", **style)
    axes.text(_EFFECTS, 1.8, "(95% CI)", color=GREY, **style)
    axes.axhline(_HEAD, color="black", lw=0.8)


def _draw_cells(axes: Axes, row: _Row, top: float) -> None:
    def write(x: float, y: float, text: str, size: float = _SIZE, **style: Any) -> float:
        for k, line in enumerate(text.splitlines()):
            axes.text(x, y + k, line, fontsize=size, va="center", **style, **PLAIN_TEXT)
        return y + n_lines(text)

    below = write(0, top, row.name, weight="bold", color=row.colour)
    write(0, write(0, below, row.label), row.remark, _SIZE - 1, color=GREY)
    for x, count in zip(_COUNTS, row.counts, strict=True):
        write(x, top, count, ha="center")
    below = write(_EFFECTS, top, wording.ratio_text(row.ratio))
    write(_EFFECTS, below, row.basis, _SIZE - 1, color=GREY)


def _scale(forest: Axes, rows: list[_Row], sides: tuple[str, str]) -> tuple[float, float]:
    """A logarithmic axis with round ticks, on which 1 is never at the edge."""
    values = [x for row in rows for x in row.ratio if 0 < x < math.inf]
    low = max(min([0.5, *values]), 1 / _WIDEST) / 1.15
    high = min(max([2.0, *values]), _WIDEST) * 1.15
    factors = (1, 2, 5) if high / low < 40 else (1, 3) if high / low < 400 else (1,)
    ticks = [f * 10.0**k for k in range(-2, 3) for f in factors if low <= f * 10.0**k <= high]
    forest.set(xscale="log", xlim=(low, high), yticks=[], facecolor="none")
    forest.set_xticks(ticks, [f"{tick:g}" for tick in ticks], fontsize=_SIZE - 0.5)
    forest.minorticks_off()
    forest.spines[["top", "left", "right"]].set_visible(False)
    forest.axvline(1, color="black", lw=0.7)
    for text, side, gap in ((f"← {sides[0]}", "right", -4), (f"{sides[1]} →", "left", 4)):
        at = (1, 0), (gap, -24), forest.get_xaxis_transform(), "offset points"
        forest.annotate(text, *at, ha=side, fontsize=_SIZE - 1, color=GREY)
    return low, high


def _draw_ratio(forest: Axes, row: _Row, y: float, limits: tuple[float, float]) -> None:
    value, lower, upper = row.ratio
    style: dict[str, Any] = {"color": row.colour, "clip_on": False}
    if all(map(math.isfinite, row.ratio)):
        forest.plot([lower, upper], [y, y], color=row.colour, lw=1.3)
        if limits[0] <= value <= limits[1]:
            forest.plot(value, y, row.marker, ms=5, **style)
        for beyond, end, arrow in ((lower < limits[0], 0, "<"), (upper > limits[1], 1, ">")):
            if beyond:
                forest.plot(limits[end], y, arrow, ms=4, **style)

"""The curves of the members and the rest under any design, and who is at risk along them."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.phrases import capitalised
from sysurv_widget.core.table import Table
from sysurv_widget.inference import wording
from sysurv_widget.present.absolute import percent_text, shares_at, state_text
from sysurv_widget.present.names import event_name
from sysurv_widget.present.palette import REST_COLOUR, colour
from sysurv_widget.present.units import DAYS_IN
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.curves import Compared, curve_of, risk_rows
from sysurv_widget.widget import help
from sysurv_widget.widget.comparison import CurvesOnShow, CurveSource
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.panels.curves import Steps, censor_marks, steps_in
from sysurv_widget.widget.panels.figure import Chart, Line, put_lines
from sysurv_widget.widget.panels.forest import brief_ratio
from sysurv_widget.widget.panels.individual import IndividualCurves
from sysurv_widget.widget.scales import Span, short_text
from sysurv_widget.widget.state import ExplorerState

_MARGIN = {"top": 30, "bottom": 61, "left": 80, "right": 20}
_TITLE_HEIGHT, _LETTER_WIDTH, _LABEL_HEIGHT = 15, 7, 0.1
# Two panels share one figure, and so one vertical axis and one message per frame.
_ONE_PANEL, _TWO_PANELS = [(0.0, 1.0)], [(0.0, 0.46), (0.54, 1.0)]
# How far from its start the axis may reach. Rare events would otherwise draw flat lines.
_REACHES = (0.02, 0.04, 0.08, 0.12, 0.2, 0.32, 0.4, 0.6, 0.8, 1.0)
_MOST_ON_A_CUT_AXIS = 0.4  # Only where two narrow panels need the height is it cut beyond this.
_CENSOR_MARK = 0.03
_BRIEFLY = {"competing events": "competing", "not yet entered": "to enter"}
_CHOICES = {
    "plain": ("Unadjusted curves", "Kaplan-Meier curves, in place of standardised ones"),
    "competing": ("The competing event", "In place of the event of interest"),
    "ticked": ("The other ticked subgroups", "Their unadjusted curves, each with its number"),
    "individual": ("Individual curves", "Some subjects' own curves. Then point at a dot."),
}


class _Drawn(NamedTuple):
    """A curve in its panel. ``steps`` are placed in the whole figure."""

    compared: Compared
    steps: Steps
    ink: str
    panel: Span


class Survival(Part):
    """Time runs from 0 to 1 in the figure; the at-risk table's first row labels it."""

    def __init__(self, curves: CurveSource) -> None:
        super().__init__(help.SURVIVAL)
        self._curves = curves
        self.chart = chart = Chart("curves", _MARGIN)
        chart.x_axis.tick_style, chart.y_axis.tick_format = {"display": "none"}, ".1~%"
        steps: Props = {"interpolation": "step-after"}
        self.ticked = chart.lines(**steps, clip=True, stroke_width=1.1)
        self.censored = chart.lines(stroke_width=0.8, opacities=[0.6] * 4)
        self.dashed = chart.lines(**steps, stroke_width=1.8, line_style="dashed")
        # The bands are its first lines, filled and unstroked, which saves a message per frame.
        self.solid = chart.lines(**steps, stroke_width=2.2, fill="inside")
        self.individual = IndividualCurves(chart)
        self._frame: Memo[Props] = Memo()
        self._drawn: Memo[Props] = Memo()
        self._others: Memo[list[Props]] = Memo()
        self._reach: Memo[list[float]] = Memo()

    def draw(self, state: ExplorerState) -> None:
        viewing, curves, others = state.viewing, self._curves.of(state), _others(state)
        axes = curves.table, state.window, viewing.unit, viewing.full_table, viewing.curves
        words = state.study.n_reveals, curves.adjustable, bool(curves.standardised_for)
        self.backdrop = self._frame.get((*axes, *words), lambda: self._axes(state, curves))
        drawn = self._drawn.get((*axes, curves), lambda: self._draw(state, curves))
        height = self.chart.scales["y"].min, self.chart.scales["y"].max
        self.props = drawn | {
            "others": self._others.get(
                (*axes, others, height), lambda: self._draw_others(state, others, height)
            ),
            "titles": _titles(state),
            "note": self.individual.draw(state) or _note(state, height[0]),
            "estimates": _estimates(state, curves),
        }

    def _axes(self, state: ExplorerState, curves: CurvesOnShow) -> Props:
        viewing, axis, outcome = state.viewing, state.time_axis, state.subjects.table.outcome
        panels, ticks = _panels(state), _ticks(state)
        places = np.concatenate([_within(panel, state.window.place(ticks)) for panel in panels])
        self.chart.x_axis.tick_values = places
        self.chart.figure.fig_margin = _MARGIN | {
            "top": _MARGIN["top"] + _TITLE_HEIGHT * (len(panels) - 1),
            "left": _MARGIN["left"] + _LETTER_WIDTH * _count_letters(state) // 2,
        }
        texts = [short_text(tick * axis.factor) for tick in ticks] * len(panels)
        offered = {
            "plain": curves.adjustable,
            "competing": outcome.competing is not None and outcome.arm is not None,
            "ticked": outcome.arm is None,
            "individual": len(panels) == 1 and not viewing.holdout,
        }
        what = state_text(state.study.info).removeprefix("were ")
        if outcome.competing is not None and (outcome.arm is None or "competing" in viewing.curves):
            what = f"had {'each' if outcome.arm is None else 'the competing'} event"
        how = "standardised" if curves.standardised_for else "unadjusted"
        return {
            "title": f"{capitalised(what)}{f', {how}' * curves.adjustable}",
            "panels": panels,
            "ticks": list(zip(places.round(4).tolist(), texts, strict=True)),
            "timeLabel": axis.label,
            "unit": axis.unit,
            "units": list(DAYS_IN),
            "margin": self.chart.figure.fig_margin,
            "rising": outcome.competing is not None,
            "zoomed": state.window != state.subjects.follow_up,
            "choices": [
                {"name": name, "label": label, "hint": hint, "on": name in viewing.curves}
                for name, (label, hint) in _CHOICES.items()
                if offered[name]
            ],
            "heldOut": viewing.holdout if state.study.n_reveals else None,
            "full": viewing.full_table,
        }

    def _draw(self, state: ExplorerState, curves: CurvesOnShow) -> Props:
        """The members' lines come last, to lie on top."""
        window, contents, drawn = state.window, _contents(state, curves), []
        for panel, compared in zip(_panels(state), contents, strict=True):
            for each in reversed(compared):
                if each.curve.size and each.curve.end >= window.start:
                    steps = steps_in(each.curve, window)
                    placed = steps._replace(x=_within(panel, steps.x))
                    drawn.append(_Drawn(each, placed, _ink(state, each), panel))
        low, high = self._fit_height(state, curves.table, [each.steps for each in drawn])
        bands: list[Line] = []
        marks: list[Line] = []
        lines: dict[bool, list[Line]] = {False: [], True: []}
        for each, steps, ink, panel in drawn:
            x, y = steps.band()
            bands.append((x, y.clip(low, high), "transparent"))
            lines[each.arm == "control"].append((steps.x, steps.estimate, ink))
            if strokes := censor_marks(each.curve, window, _CENSOR_MARK * (high - low)):
                marks.append((_within(panel, strokes[0]), strokes[1], ink))
        put_lines(
            self.solid,
            bands + lines[False],
            fill_colors=[each.ink for each in drawn] * 2,
            fill_opacities=[0.14] * len(bands) + [0.0] * len(lines[False]),
        )
        put_lines(self.dashed, lines[True])
        put_lines(self.censored, marks)
        groups = _at_risk(state, curves.table, contents)
        return {"groups": groups, "shares": _shares(state, curves, (low, high))}

    def _fit_height(self, state: ExplorerState, table: Table, curves: list[Steps]) -> Span:
        """While a round plays or a rule is edited, the axis only grows."""
        rising, viewing = table.outcome.competing is not None, state.viewing
        moved = max((abs(steps.estimate[-1] - (not rising)) for steps in curves), default=1.0)
        wanted = 1.0 if {"individual", "ticked"} & viewing.curves else min(moved, 1.0)
        if wanted > _MOST_ON_A_CUT_AXIS and len(_panels(state)) == 1:
            wanted = 1.0
        occasion = table, state.anchor, viewing.zoom, viewing.curves, state.pending
        so_far = self._reach.get(occasion, lambda: [0.0])
        so_far[0] = reach = next(step for step in _REACHES if step >= max(wanted, so_far[0]))
        low, high = (0.0, reach) if rising else (1 - reach, 1.0)
        self.chart.span("y", low, high)
        if not np.array_equal(self.chart.y_axis.tick_values, ticks := np.linspace(low, high, 5)):
            self.chart.y_axis.tick_values = ticks
        return low, high

    def _draw_others(
        self, state: ExplorerState, groups: list[Subgroup], height: Span
    ) -> list[Props]:
        """Returns their numbers, each at the end of its curve or as near as is free."""
        table, lines, ends = self._curves.of(state).table, [], []
        for group in groups:
            if (members := group.rule.covers(table)).any():
                steps = steps_in(curve_of(table.outcome.take(members)), state.window)
                x = _within(_panels(state)[0], steps.x)
                lines.append((x, steps.estimate, colour(group.number)))
                y = np.interp(steps.estimate[-1], height, (0, 1))
                ends.append((float(y), float(x[-1]), group.number))
        put_lines(self.ticked, lines, opacities=[0.7] * len(lines))
        labels, free = [], 0.0
        for y_end, x_end, number in sorted(ends):
            at = max(y_end, free)
            free = at + _LABEL_HEIGHT
            labels.append({"x": x_end, "y": at, "mark": str(number), "colour": colour(number)})
        return labels


def _panels(state: ExplorerState) -> list[Span]:
    outcome = state.subjects.table.outcome
    return _ONE_PANEL if outcome.arm is None and outcome.competing is None else _TWO_PANELS


def _within(panel: Span, places: Floats) -> Floats:
    return panel[0] + places * (panel[1] - panel[0])


def _contents(state: ExplorerState, curves: CurvesOnShow) -> list[list[Compared]]:
    """Each panel's curves: the members' and the rest's in a trial, else one event's."""
    if curves.table.outcome.arm is None:
        return [curves.compared, curves.competing][: len(_panels(state))]
    chosen = curves.competing if "competing" in state.viewing.curves else curves.compared
    return [chosen[:2], chosen[2:]]


def _titles(state: ExplorerState) -> list[str]:
    outcome, card = state.subjects.table.outcome, state.card
    if outcome.arm is None:
        event = event_name(state.study.info)
        titles = [capitalised(event), "Competing event"]
        return [] if outcome.competing is None else titles
    if not state.shown.mark:
        return ["Everyone"]
    if card is None or state.in_motion or "competing" in state.viewing.curves:
        return ["Members", "Rest"]
    evidence = state.findings.evidence(card)
    ratios = {"Members": brief_ratio(evidence.inside), "Rest": brief_ratio(evidence.outside)}
    return [f"{name}: hazard ratio {ratio}" if ratio else name for name, ratio in ratios.items()]


def _shares(state: ExplorerState, curves: CurvesOnShow, height: Span) -> list[Props]:
    """The points that the sentence quotes. In a panel, the higher one's label stands above it."""
    place, compared = state.window.place(curves.time), curves.compared
    quoted = state.shown.mark and all(each.curve.size for each in compared)
    if not (quoted and 0 <= place <= 1) or "competing" in state.viewing.curves:
        return []
    shares, panels = shares_at(compared, curves.time), _panels(state)
    marks = []
    for k, (each, share) in enumerate(zip(compared, shares, strict=True)):
        y = round((share - height[0]) / (height[1] - height[0]), 4)
        above = (share, k) > (shares[k ^ 1], k ^ 1)
        # At the plot's edge, a label would run into the ticks or the title.
        fits = y < 1 - _LABEL_HEIGHT / 2 if above else y > _LABEL_HEIGHT
        marks.append(
            {
                "x": round(float(_within(panels[k // 2], place)), 4),
                "y": y,
                "text": f"{percent_text(share)} {each.arm or ''}".rstrip(),
                "colour": _ink(state, each),
                "side": ("above" if above else "below") if fits else "beside",
            }
        )
    return marks


def _others(state: ExplorerState) -> list[Subgroup]:
    """The ticked cards on request, or those that steer the round on show. A trial has no room."""
    if state.subjects.table.outcome.arm is not None:
        return []
    if "ticked" not in state.viewing.curves:
        return list(state.steering)
    return [group for group in state.deck.selected if str(group.number) != state.shown.mark]


def _ticks(state: ExplorerState) -> Floats:
    """Fewer where the counts beneath them are long, or the panels narrow."""
    (start, end), axis = state.window, state.time_axis
    most = max(min(7, 48 // (_count_letters(state) + 1) // len(_panels(state))), 3)
    return axis.ticks(end * axis.factor, most, start * axis.factor) / axis.factor


def _count_letters(state: ExplorerState) -> int:
    return len(f"{len(state.subjects.table):,}")


def _ink(state: ExplorerState, each: Compared) -> str:
    return state.shown.colour if each.group == "members" else REST_COLOUR


def _side(state: ExplorerState, each: Compared) -> str:
    return each.group.title() if state.shown.mark else "Everyone"


def _at_risk(state: ExplorerState, table: Table, contents: list[list[Compared]]) -> list[Props]:
    """A line of the table runs under both panels of a trial, which hold different subjects."""
    ticks, groups = _ticks(state), []
    for place, first in enumerate(contents[0]):
        sides = [panel[place] for panel in contents if panel] if first.arm else [first]
        counts = [risk_rows(table.outcome.take(each.rows), ticks) for each in sides]
        labels = list(counts[0])[: None if state.viewing.full_table else 1]
        rows = [
            (_BRIEFLY.get(label, label), [f"{n:,}" for own in counts for n in own[label].tolist()])
            for label in labels
        ]
        groups.append(
            {
                "name": first.arm.title() if first.arm else _side(state, first),
                "colour": "var(--sv-ink)" if first.arm else _ink(state, first),
                "line": "dotted" if first.arm == "control" else "solid",
                "rows": rows,
            }
        )
    return groups


def _note(state: ExplorerState, lowest: float) -> str:
    """What could be overlooked. A curve at the foot of a cut axis would seem to have died out."""
    notes = []
    if state.viewing.holdout:
        sealed = state.card and state.shown.rule in state.study.record.committed
        notes.append("Held-out subjects" + ("" if sealed else f", but {wording.AFTER_REVEAL}"))
    elif state.card and not state.in_motion and state.findings.evidence(state.card).is_overstated:
        notes.append("The search overstates this gap")
    if lowest > 0:
        notes.append(f"Axis starts at {lowest:.0%}")
    return ". ".join(notes)


def _estimates(state: ExplorerState, curves: CurvesOnShow) -> Props | None:
    if (time := state.viewing.time_pointed_at) is None:
        return None
    lines = []
    for place, panel in enumerate(_contents(state, curves)):
        for each in panel:
            estimate, lower, upper = (percent_text(float(value)) for value in each.curve.at(time))
            known = each.curve.size and time <= each.curve.known_until
            which = each.arm or "competing event" * place
            name = f"{_side(state, each)}, {which}" if which else _side(state, each)
            lines.append((name, f"{estimate} ({lower} to {upper})" if known else "nobody at risk"))
    title = f"At {state.time_axis.text(time)}"
    return {"position": float(state.window.place(time)), "title": title, "lines": lines}

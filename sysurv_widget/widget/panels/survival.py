"""The curves of the members and the rest under any design, and who is at risk along them."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.table import Table
from sysurv_widget.export.names import estimate_name
from sysurv_widget.export.palette import REST_COLOUR, colour
from sysurv_widget.export.units import DAYS_IN
from sysurv_widget.results import wording
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.curves import Compared, compared_curves, curve_of, risk_rows
from sysurv_widget.widget import help
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.panels.curves import Steps, censor_marks, steps_in
from sysurv_widget.widget.panels.figure import Chart, Line, put_lines
from sysurv_widget.widget.panels.individual import IndividualCurves
from sysurv_widget.widget.panels.timeline import dropped_text
from sysurv_widget.widget.scales import short_text
from sysurv_widget.widget.state import ExplorerState

_MARGIN = {"top": 32, "bottom": 61, "left": 98, "right": 20}
_MARGIN_OF_A_TRIAL = _MARGIN | {"bottom": 87, "left": 146}
# How far from its start the axis may reach. Rare events would otherwise draw flat lines.
_REACHES = (0.04, 0.08, 0.2, 0.4, 1.0)
_CENSOR_MARK = 0.035
_BRIEFLY = {"competing events": "competing", "not yet entered": "to enter"}


class Survival(Part):
    """Time runs from 0 to 1 in the figure; the at-risk table's first row labels it."""

    def __init__(self) -> None:
        super().__init__(help.SURVIVAL)
        self.chart = chart = Chart("curves", _MARGIN)
        chart.x_axis.tick_style, chart.y_axis.tick_format = {"display": "none"}, ".0%"
        steps: Props = {"interpolation": "step-after"}
        self.ticked = chart.lines(**steps, stroke_width=1.2, labels_visibility="label")
        self.censored = chart.lines(stroke_width=0.8, opacities=[0.7] * 4)
        self.dashed = chart.lines(**steps, stroke_width=1.6, line_style="dashed")
        # The bands are its first lines, filled and unstroked, which saves a message per frame.
        self.solid = chart.lines(**steps, stroke_width=2, fill="inside")
        self.individual = IndividualCurves(chart)
        self._table: Memo[Table] = Memo()
        self._frame: Memo[Props] = Memo()
        self._compared: Memo[list[Compared]] = Memo()
        self._groups: Memo[list[Props]] = Memo()
        self._others: Memo[None] = Memo()
        self._reach: Memo[list[float]] = Memo()

    def draw(self, state: ExplorerState) -> None:
        viewing, shown, window = state.viewing, state.shown, state.window
        table = self._table.get((state.subjects, viewing.holdout), lambda: _table(state))
        compared = self._compared.get((table, shown), lambda: _compared(state, table))
        others = _others(state)
        axes = table, window, viewing.unit, viewing.full_table, viewing.individual
        self.backdrop = self._frame.get((*axes, state.study.n_reveals), lambda: self._axes(state))
        self._others.get((*axes, others), lambda: self._draw_others(state, table, others))
        groups = self._groups.get(
            (*axes, shown, others), lambda: self._draw(state, table, compared)
        )
        note = self.individual.draw(state) or _note(state)
        self.props = {"groups": groups, "note": note, "estimates": _estimates(state, compared)}

    def _axes(self, state: ExplorerState) -> Props:
        viewing, axis, outcome = state.viewing, state.time_axis, state.subjects.table.outcome
        ticks = _ticks(state)
        places = state.window.place(ticks)
        self.chart.x_axis.tick_values = places
        self.chart.figure.fig_margin = _MARGIN if outcome.arm is None else _MARGIN_OF_A_TRIAL
        texts = [short_text(tick * axis.factor) for tick in ticks]
        plain = outcome.arm is None and outcome.competing is None and not viewing.holdout
        return {
            "title": estimate_name(state.study.info),
            "ticks": list(zip(places.round(4).tolist(), texts, strict=True)),
            "timeLabel": axis.label,
            "unit": axis.unit,
            "units": list(DAYS_IN),
            "margin": self.chart.figure.fig_margin,
            "rising": outcome.competing is not None,
            "zoomed": state.window != state.subjects.follow_up,
            "individual": viewing.individual if plain else None,
            "heldOut": viewing.holdout if state.study.n_reveals else None,
            "full": viewing.full_table,
        }

    def _draw(self, state: ExplorerState, table: Table, compared: list[Compared]) -> list[Props]:
        """The members' lines come last, to lie on top."""
        window, ticks = state.window, _ticks(state)
        drawn = [
            (each, steps_in(each.curve, window), _ink(state, each))
            for each in reversed(compared)
            if each.curve.size and each.curve.end >= window.start
        ]
        low, high = self._fit_height(state, table, [steps for _, steps, _ in drawn])
        bands: list[Line] = []
        marks: list[Line] = []
        lines: dict[bool, list[Line]] = {False: [], True: []}
        for each, steps, ink in drawn:
            x, y = steps.band()
            bands.append((x, y.clip(low, high), "transparent"))
            lines[each.arm == "control"].append((steps.x, steps.estimate, ink))
            if strokes := censor_marks(each.curve, window, _CENSOR_MARK * (high - low)):
                marks.append((*strokes, ink))
        # Of four curves, the members' two must stand out.
        opacities = [0.65, 1.0] if len(drawn) == 4 else [1.0, 1.0]
        put_lines(
            self.solid,
            bands + lines[False],
            opacities=[1.0] * len(bands) + opacities,
            fill_colors=[ink for _, _, ink in drawn] * 2,
            fill_opacities=[0.32 / max(len(drawn), 2)] * len(bands) + [0.0, 0.0],
        )
        put_lines(self.dashed, lines[True], opacities=opacities)
        put_lines(self.censored, marks)
        return [_risk(state, table, each, ticks) for each in compared]

    def _fit_height(
        self, state: ExplorerState, table: Table, curves: list[Steps]
    ) -> tuple[float, float]:
        """While a round plays or a rule is edited, the axis only grows."""
        rising, viewing = table.outcome.competing is not None, state.viewing
        moved = max((abs(steps.estimate[-1] - (not rising)) for steps in curves), default=1.0)
        wanted = 1.0 if viewing.individual or _others(state) else moved
        so_far = self._reach.get((table, state.anchor, viewing.zoom, wanted == 1), lambda: [0.0])
        so_far[0] = reach = next(step for step in _REACHES if step >= max(wanted, so_far[0]))
        low, high = (0.0, reach) if rising else (1 - reach, 1.0)
        self.chart.span("y", low, high)
        if not np.array_equal(self.chart.y_axis.tick_values, ticks := np.linspace(low, high, 5)):
            self.chart.y_axis.tick_values = ticks
        return low, high

    def _draw_others(self, state: ExplorerState, table: Table, groups: list[Subgroup]) -> None:
        lines: list[Line] = []
        labels = []
        for group in groups:
            if (members := group.rule.covers(table)).any():
                steps = steps_in(curve_of(table.outcome.take(members)), state.window)
                lines.append((steps.x, steps.estimate, colour(group.number)))
                labels.append(str(group.number))
        put_lines(self.ticked, lines, labels=labels)


def _table(state: ExplorerState) -> Table:
    data = state.study.require_data()
    return data.prepared.table.take(data.sealed) if state.viewing.holdout else data.table


def _compared(state: ExplorerState, table: Table) -> list[Compared]:
    shown = state.shown
    members = shown.rule.covers(table) if state.viewing.holdout else shown.members
    compared = compared_curves(table.outcome, members)
    return compared if shown.mark else [each for each in compared if each.group == "members"]


def _others(state: ExplorerState) -> list[Subgroup]:
    """The other ticked cards join in while they are being compared, unless each has two arms."""
    if state.viewing.tab != "compare" or state.subjects.table.outcome.arm is not None:
        return []
    return [group for group in state.deck.selected if str(group.number) != state.shown.mark]


def _ticks(state: ExplorerState) -> Floats:
    (start, end), axis = state.window, state.time_axis
    return axis.ticks(end * axis.factor, 7, start * axis.factor) / axis.factor


def _ink(state: ExplorerState, each: Compared) -> str:
    return state.shown.colour if each.group == "members" else REST_COLOUR


def _name(state: ExplorerState, each: Compared) -> str:
    name = each.group.title() if state.shown.mark else "Everyone"
    return f"{name}, {each.arm}" if each.arm else name


def _risk(state: ExplorerState, table: Table, each: Compared, ticks: Floats) -> Props:
    counts = list(risk_rows(table.outcome.take(each.rows), ticks).items())
    rows = counts if state.viewing.full_table else counts[:1]
    return {
        "name": _name(state, each),
        "colour": _ink(state, each),
        "line": "dotted" if each.arm == "control" else "solid",
        "rows": [
            (_BRIEFLY.get(label, label), [f"{count:,}" for count in row.tolist()])
            for label, row in rows
        ],
    }


def _note(state: ExplorerState) -> str:
    step, card = state.shown.snapshot, state.card
    if step and step.stage == "prune":
        return f"After dropping {dropped_text(state, step)}"
    if state.viewing.holdout:
        sealed = card and state.shown.rule in state.study.record.committed
        return "Held-out subjects" + ("" if sealed else f", but {wording.AFTER_REVEAL}")
    return ""


def _estimates(state: ExplorerState, compared: list[Compared]) -> Props | None:
    if (time := state.viewing.time_pointed_at) is None:
        return None
    lines = []
    for each in compared:
        estimate, lower, upper = (float(value) for value in each.curve.at(time))
        known = each.curve.size and time <= each.curve.known_until
        text = f"{estimate:.0%} ({lower:.0%} to {upper:.0%})" if known else "nobody at risk"
        if known and each.curve.kind == "incidence":
            text = f"{estimate:.1%} ({lower:.1%} to {upper:.1%})"
        lines.append((_name(state, each), text))
    title = f"At {state.time_axis.text(time)}"
    return {"position": float(state.window.place(time)), "title": title, "lines": lines}

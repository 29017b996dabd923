"""Curves as a small SVG that holds no subject's time, and is quick enough for every change."""

from __future__ import annotations

from html import escape
from weakref import WeakKeyDictionary

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.inference.study import Study
from sysurv_widget.present.names import estimate_name
from sysurv_widget.present.palette import REST_COLOUR, colour
from sysurv_widget.present.units import time_axis
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.curves import curve_of

FEWEST_DRAWN = 10  # With fewer subjects, a curve would tell too much of each.
WIDTH, HEIGHT = 560, 260
_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 540, 12, 218
_N_STEPS = 50


class Sketch:
    """Curves are read off at round times, and kept for as long as their subgroup lives."""

    def __init__(self, study: Study) -> None:
        self._study, self._axis = study, time_axis(study, "auto")
        start, end = self._axis.span(study.table.outcome)
        self._ticks = self._axis.ticks(end, start=start)
        self._grid = np.linspace(self._ticks[0], self._ticks[-1], _N_STEPS + 1)
        self._everyone = self._heights(np.ones(len(study.table), dtype=bool))
        self._known: WeakKeyDictionary[Subgroup, list[Floats]] = WeakKeyDictionary()

    def svg(self) -> str:
        """Each subgroup's curve and everyone's. In a trial, the controls' are dashed."""
        drawn = [(REST_COLOUR, self._everyone)]
        for group in self._study.subgroups:
            if group not in self._known:
                self._known[group] = self._heights(group.rule.covers(self._study.table))
            drawn.append((colour(group.number), self._known[group]))
        highest = max(each.max(initial=0) for _, arms in drawn for each in arms)
        top = next(share for share in (0.04, 0.1, 0.2, 0.4, 0.6, 0.8, 1) if highest <= share)
        curves = [
            f'<polyline points="{self._points(heights / top)}" stroke="{hue}" fill="none" '
            f'stroke-width="2" stroke-dasharray="{"5 3" if control else "none"}"/>'
            for hue, arms in drawn
            for control, heights in enumerate(arms)
            if len(heights)
        ]
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
            f'font-family="sans-serif" font-size="12" fill="{REST_COLOUR}" text-anchor="middle">'
            f"{''.join([*self._axes(top), *curves])}</svg>"
        )

    def _heights(self, rows: Mask) -> list[Floats]:
        outcome, times = self._study.table.outcome, self._grid / self._axis.factor
        arms = [rows] if outcome.arm is None else [rows & outcome.arm, rows & ~outcome.arm]
        curves = [curve_of(outcome.take(arm)) for arm in arms]
        return [
            curve.at(times[(times <= curve.known_until) & (curve.size >= FEWEST_DRAWN)])[0]
            for curve in curves
        ]

    def _x(self, time: float) -> int:
        return round(np.interp(time, self._grid[[0, -1]], [_LEFT, _RIGHT]))

    def _points(self, shares: Floats) -> str:
        """As steps: a Kaplan-Meier curve stays level until it drops."""
        pairs = zip(self._grid.repeat(2)[1:], shares.repeat(2)[:-1], strict=False)
        return " ".join(f"{self._x(time)},{_y(share)}" for time, share in pairs)

    def _axes(self, top: float) -> list[str]:
        parts = [
            f'<path d="M{_LEFT} {_y(share)}H{_RIGHT}" stroke="{REST_COLOUR}" opacity="0.25"/>'
            f'<text x="{_LEFT - 6}" y="{_y(share) + 4}" text-anchor="end">{share * top:.0%}</text>'
            for share in (0, 0.25, 0.5, 0.75, 1)[:: 1 if top == 1 else 2]
        ]
        texts = [(self._x(tick), _BOTTOM + 17, f"{tick:,.10g}") for tick in self._ticks]
        texts.append(((_LEFT + _RIGHT) // 2, HEIGHT - 6, self._axis.label))
        parts += [f'<text x="{x}" y="{y}">{escape(text)}</text>' for x, y, text in texts]
        name = escape(estimate_name(self._study.info))
        return [*parts, f'<text transform="translate(12 {_y(0.5)}) rotate(-90)">{name}</text>']


def _y(share: float) -> int:
    return round(_BOTTOM + share * (_TOP - _BOTTOM))

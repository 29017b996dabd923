"""The rule on screen as text."""

from __future__ import annotations

from sysurv_widget.rules.conditions import Interval, OneOf
from sysurv_widget.widget.panels.base import Panel, bundle
from sysurv_widget.widget.scales import LevelScale, Subjects
from sysurv_widget.widget.state import ExplorerState


class RuleLine(Panel):
    _esm = bundle("rule.js")

    def draw(self, state: ExplorerState) -> None:
        shown = state.shown
        card = state.card if state.draft is None else None
        request = card.request if card else None
        self.put(
            {
                "text": str(shown.rule) if shown.rule else "",
                "mark": shown.mark,
                "colour": shown.colour,
                "example": _example(state.subjects),
                "prune": request and float(request.settings.prune or 1),
                "number": card and card.number,
                "locked": state.searching is not None,
                "canTrain": state.job is None and len(shown.rule) > 0,
            }
        )


def _example(subjects: Subjects) -> str:
    name = subjects.names[0]
    scale = subjects.scale(name)
    if isinstance(scale, LevelScale):
        return str(OneOf(name, scale.feature.levels[:1]))
    return str(Interval(name, lower=scale.bound_at(0.5, "lower")))

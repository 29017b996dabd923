"""The curves of the rule on show, which the plot and the sentence above it both read."""

from __future__ import annotations

from dataclasses import dataclass

from sysurv_widget.core.table import Table
from sysurv_widget.present.absolute import telling_time
from sysurv_widget.present.finding import standardised_for
from sysurv_widget.present.names import adjusted_for
from sysurv_widget.survival.curves import Compared, compared_curves
from sysurv_widget.survival.standardised import shown_curves
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.state import ExplorerState

# With more subjects, fitting a Cox model would slow down every frame of a moving rule.
MOST_FOR_A_LIVE_MODEL = 2000


@dataclass(frozen=True, eq=False)
class CurvesOnShow:
    """``time`` is the one that the sentence quotes. ``competing`` are the competing event's."""

    table: Table
    compared: list[Compared]
    competing: list[Compared]
    time: float
    adjustable: bool
    standardised_for: str


class CurveSource:
    """Computes them once for each picture."""

    def __init__(self) -> None:
        self._table: Memo[Table] = Memo()
        self._curves: Memo[CurvesOnShow] = Memo()

    def of(self, state: ExplorerState) -> CurvesOnShow:
        viewing = state.viewing
        table = self._table.get((state.subjects, viewing.holdout), lambda: _table(state))
        plain = bool({"plain", "individual", "ticked"} & viewing.curves)
        plain |= state.in_motion and len(table) > MOST_FOR_A_LIVE_MODEL
        picture = table, state.shown, plain, viewing.unit
        return self._curves.get(picture, lambda: _compare(state, table, plain))


def _table(state: ExplorerState) -> Table:
    data = state.study.require_data()
    return data.prepared.table.take(data.sealed) if state.viewing.holdout else data.table


def _compare(state: ExplorerState, table: Table, plain: bool) -> CurvesOnShow:
    shown, outcome, group = state.shown, table.outcome, state.behind_shown
    members = shown.rule.covers(table) if state.viewing.holdout else shown.members
    given = [rule.covers(table) for rule in group.given] if group else []
    if plain or members.all() or not members.any():
        compared = compared_curves(outcome, members)
    else:
        compared = shown_curves(outcome, members, given)
    standardised = compared[0].curve.standardised
    competing = []
    if outcome.competing is not None:
        competing = shown_curves(outcome.competing_as_event(), members, given, standardised)
    if not shown.mark:
        compared, competing = (
            [each for each in curves if each.group == "members"] for curves in (compared, competing)
        )
    held_equal = standardised_for(state.study, group) if group else adjusted_for(state.study.info)
    return CurvesOnShow(
        table,
        compared,
        competing,
        telling_time(outcome, compared, state.time_axis),
        adjustable=bool(held_equal),
        standardised_for=held_equal if standardised else "",
    )

"""The table of subjects at risk, whose first row is the survival curves' time axis."""

from __future__ import annotations

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.table import Table
from sysurv_widget.export.palette import REST_COLOUR
from sysurv_widget.survival.curves import risk_table
from sysurv_widget.widget.panels.base import Panel, bundle
from sysurv_widget.widget.scales import round_ticks, short_text
from sysurv_widget.widget.state import ExplorerState

MARGIN = {"left": 88, "right": 14}


def time_span(table: Table) -> float:
    return float(table.outcome.time.max()) or 1.0


def time_ticks(table: Table) -> Floats:
    return round_ticks(0, time_span(table))


class RiskTable(Panel):
    _esm = bundle("risk.js")

    def draw(self, state: ExplorerState) -> None:
        shown, table = state.shown, state.subjects.table
        ticks, span, groups = time_ticks(table), time_span(table), []
        for name, ink, rows in (
            ("In", shown.colour, shown.members),
            ("Rest", REST_COLOUR, ~shown.members),
        ):
            counts = risk_table(table.outcome.take(rows), ticks)
            texts = [[f"{count:,}" for count in row] for row in counts]
            labelled = list(zip(("at risk", "censored", "events"), texts, strict=True))
            groups.append({"name": name, "colour": ink, "rows": labelled})
        self.put(
            {
                "ticks": [{"position": t / span, "text": short_text(t)} for t in ticks.tolist()],
                "timeLabel": state.model.data_.time_label,
                "groups": groups,
                "margin": MARGIN,
            }
        )

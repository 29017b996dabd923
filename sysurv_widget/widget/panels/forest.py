"""The rows' ratios, and the axis of their forest plot."""

from __future__ import annotations

import math
from collections.abc import Iterable

from sysurv_widget.results import wording
from sysurv_widget.survival.effects import Estimate
from sysurv_widget.survival.ratios import is_adjusted
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.state import ExplorerState

_REACHES = (2, 5, 10, 20, 50)


class Forest:
    """A logarithmic axis that holds some ratios, up to fifty-fold either way."""

    def __init__(self, ratios: Iterable[Estimate]) -> None:
        ends = [end for ratio in ratios for end in ratio if 0 < end < math.inf]
        self._low = 1 / _reach(1 / min(ends, default=0.2))
        self._high = _reach(max(ends, default=5.0))

    def axis(self, state: ExplorerState, overall: Estimate | None) -> Props:
        outcome = state.subjects.table.outcome
        title, hint = "Hazard ratio", "The members' rate of events over the rest's"
        if overall is not None:
            title = "Treatment's HR"
            hint = (
                "Treated over control, among the members. The dashed line is that of all subjects"
            )
            hint += f": {wording.estimate_text(overall)}"
        elif outcome.competing is not None:
            title, hint = "Subdistribution HR", "Above 1, the members' incidence is higher"
        if is_adjusted(outcome):
            title, hint = "Adjusted HR" if title == "Hazard ratio" else title, f"{hint}, adjusted"
        known = overall is not None and math.isfinite(overall.value)
        return {
            "title": title,
            "hint": f"{hint}. A ring is as searched, and a disc is corrected or held out.",
            "ticks": [(self._place(tick), f"{tick:g}") for tick in (self._low, 1, self._high)],
            "one": self._place(1),
            "overall": self._place(overall.value) if overall and known else None,
        }

    def ratio(self, lead: Estimate, basis: str, searched: Estimate, hint: str = "") -> Props:
        if not all(map(math.isfinite, lead)):
            blank = {"value": "", "places": None, "searched": None}
            return blank | {"interval": wording.NOT_ESTIMABLE, "basis": basis, "hint": hint}
        value = wording.number_text(lead.value)
        lower, upper = (f"{x:.2f}" if 0.01 <= x < 1 else wording.number_text(x) for x in lead[1:])
        apart = searched != lead and math.isfinite(searched.value)
        if apart:
            hint += f" As searched: {wording.estimate_text(searched)}."
        return {
            "value": value,
            "interval": f"({lower}–{upper})",  # noqa: RUF001
            "basis": basis,
            "hint": f"{wording.estimate_text(lead)}, {basis}. {hint}".strip(),
            "places": [self._place(end) for end in lead],
            "searched": self._place(searched.value) if apart else None,
        }

    def _place(self, ratio: float) -> float:
        inside = min(max(ratio, self._low), self._high)
        return round(math.log(inside / self._low) / math.log(self._high / self._low), 3)


def _reach(ratio: float) -> float:
    return next((reach for reach in _REACHES if reach >= ratio), _REACHES[-1])

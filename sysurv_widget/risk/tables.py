"""The card of points, and a row for each risk group."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sysurv_widget.inference.display import result_table
from sysurv_widget.inference.risk_record import Grouping, Performance
from sysurv_widget.inference.study import Study
from sysurv_widget.present.names import has_competing
from sysurv_widget.risk import words
from sysurv_widget.rules.readable import rule_text
from sysurv_widget.survival.ratios import Estimate


def points_table(study: Study, grouping: Grouping) -> pd.DataFrame:
    """Each subgroup's rule as a reader would say it, and its points."""
    card = grouping.card
    columns = {"rule": [rule_text(study.info, rule) for rule in card.rules], "points": card.points}
    frame = pd.DataFrame(columns, pd.Index(grouping.numbers, name="subgroup"))
    return result_table(frame, words.HOW_TO_APPLY)


def groups_table(study: Study, performance: Performance, shortfall: str = "") -> pd.DataFrame:
    """On unseen subjects it also has what was predicted, and the ratios between neighbours."""
    card, rows, unseen = performance.card, performance.groups, performance.basis != "searched"
    frame = pd.DataFrame(index=pd.RangeIndex(len(rows), name="risk_group"))
    if performance.basis != "cross-validated":  # Each fold had points of its own.
        frame["points"] = [words.points_range(card, group) for group in frame.index]
        frame["min_points"] = [sum(min(each, 0) for each in card.points), *card.cuts]
        highest = sum(max(each, 0) for each in card.points)
        frame["max_points"] = [*(cut - 1 for cut in card.cuts), highest]
    frame["size"] = [row.size for row in rows]
    frame["share"] = frame["size"] / frame["size"].sum()
    frame["events"] = [row.events for row in rows]
    if unseen:
        frame["predicted"] = [row.predicted for row in rows]
    estimate = "incidence" if has_competing(study.info) else "survival"
    _add_estimates(frame, estimate, [row.observed for row in rows])
    if unseen:
        _add_estimates(frame, "hazard_ratio", [row.hazard_ratio for row in rows])
    caption = [
        f"{words.at_horizon(study, performance.horizon)}, with 95% intervals.",
        "Each hazard ratio is against the group before, so the first has none." * unseen,
        shortfall,
        words.discrimination(performance),
        *words.remarks(study, performance),
    ]
    return result_table(frame, " ".join(filter(None, caption)), ("min_points", "max_points"))


def _add_estimates(frame: pd.DataFrame, name: str, estimates: list[Estimate]) -> None:
    frame[[name, f"{name}_lower", f"{name}_upper"]] = np.array(estimates)

"""The ticked subgroups together: points, risk groups, and what each adds to the C-index."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from sysurv_widget.inference import wording
from sysurv_widget.inference.risk_record import Grouping, Performance
from sysurv_widget.present.names import estimate_name, has_competing
from sysurv_widget.present.palette import colour, risk_colours
from sysurv_widget.risk import words
from sysurv_widget.risk.grouping import refusal, searched_subjects
from sysurv_widget.risk.validation import validations_of
from sysurv_widget.rules.readable import rule_text
from sysurv_widget.widget.notices import action
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.prose import prose

HELP = (
    "Each ticked subgroup gets whole points, and a subject's total decides their risk group. The "
    "C-index is the share of pairs in which the subject with more points has the event first: 0.5 "
    "is chance. Each row's C-index is that of the rules down to it, so its rise is what that round "
    "gained. The forest uses every feature and no readable rule, and shows about how high one can "
    "get. The rules were chosen on these very subjects, so validate before you quote a figure. "
    "Export carries the groups that were last shown here."
)
_CLEARLY_ABOVE_CHANCE = 0.52
_VALIDATED = {
    "held out": "Held out",
    "cross-validated": "Cross-validated",
    "outside cohort": "Outside",
}


def depends_on(state: ExplorerState) -> tuple[object, ...]:
    """All that the sheet shows besides the rows."""
    asked = state.deck.selected, state.viewing.n_risk_groups, state.study.n_reveals
    return *asked, state.curves, state.study.record.risk.validations, state.job, _progress(state)


def content(state: ExplorerState) -> Props:
    study = state.study
    if reason := refusal(study):
        return prose(reason)
    if not state.deck.selected:
        return prose("Tick one or more subgroups to see them together.")
    together = state.findings.together
    grouping = together.grouping(state.deck.selected, state.viewing.n_risk_groups)
    forest = together.forest_c_index()
    rules, searched = grouping.card.rules, grouping.searched
    c_indices = [together.c_index(rules[: k + 1]) for k in range(len(rules))]
    top = max(0.55, *(each for each in (*c_indices, forest) if not math.isnan(each)))
    validations = validations_of(study, grouping)
    rows = zip(grouping.numbers, rules, grouping.card.points, c_indices, strict=True)
    return {
        "view": "risk",
        "points": [
            {"mark": str(number), "colour": colour(number), "rule": rule_text(study.info, rule)}
            | {"points": f"{points:+d}" if points else "0", **_bar(c_index, top)}
            for number, rule, points, c_index in rows
        ],
        "forest": None if math.isnan(forest) else _bar(forest, top),
        "forestName": "The forest" + ", out of bag" * study.engine.out_of_bag,
        "headline": _forest_share(c_indices[-1], forest),
        "nGroups": grouping.n_asked,
        "horizon": words.at_horizon(study, grouping.horizon),
        "groups": _groups(searched),
        "plot": _plot(state, grouping),
        "validations": list(map(_validation, validations)),
        "actions": _actions(state, validations),
        "progress": _progress(state),
        "notes": list(filter(None, [grouping.shortfall, *words.doubts(study, searched)])),
    }


def _forest_share(c_index: float, forest: float) -> str:
    """Both count from 0.5, which is chance."""
    if math.isnan(c_index + forest):
        return ""
    if not forest > _CLEARLY_ABOVE_CHANCE:
        return "The forest predicts about as well as chance, so these rules may be noise."
    share = max(c_index - 0.5, 0) / (forest - 0.5)
    amount = wording.share_text(share) if share < 1 else "all"
    return f"These rules capture {amount} of the forest's C-index above chance."


def _bar(c_index: float, top: float) -> Props:
    known = not math.isnan(c_index)
    length = max(c_index - 0.5, 0) / (top - 0.5) if known else 0.0
    return {"cIndex": f"{c_index:.3f}" * known, "length": round(length, 4)}


def _groups(searched: Performance) -> list[Props]:
    hues = risk_colours(len(searched.groups))
    return [
        {
            "name": words.group_name(searched.card, k),
            "colour": hues[k],
            "points": words.points_range(searched.card, k),
            "size": f"{group.size:,}",
            "events": f"{group.events:,}",
            "estimate": words.share_interval(group.observed),
        }
        for k, group in enumerate(searched.groups)
    ]


def _plot(state: ExplorerState, grouping: Grouping) -> Props:
    """Places run from 0 to 1 on both axes. Each curve ends with its group's follow-up."""
    axis, times = state.time_axis, np.array(grouping.times)
    outcomes = searched_subjects(state.study, grouping.card).outcomes()
    rising, survival = has_competing(state.study.info), np.array(grouping.survival)
    heights = 1 - survival if rising else survival
    top = min(math.ceil(10 * heights.max() + 0.1) / 10, 1.0)
    start, end = axis.span(state.study.table.outcome, axis.factor * times[-1])

    def across(time: Any) -> Any:
        return np.round((time - start) / (end - start), 4)

    lines = []
    for outcome, own in zip(outcomes, heights, strict=True):
        shown = (axis.factor * times >= start) & (times <= outcome.time.max())
        line = np.column_stack([across(axis.factor * times), np.round(own / top, 4)])
        lines.append(line[shown].tolist())
    return {
        "label": f"{estimate_name(state.study.info)} of each risk group",
        "time": axis.label,
        "lines": lines,
        "horizon": float(across(axis.factor * grouping.horizon)),
        "xTicks": [(float(across(t)), f"{t:,.10g}") for t in axis.ticks(end, 5, start)],
        "yTicks": [(place, f"{place * top:.0%}") for place in (0, 0.5, 1)],
    }


def _validation(performance: Performance) -> Props:
    return {
        "text": f"{_VALIDATED[performance.basis]} C-index of the groups:",
        "figure": words.c_index_text(performance.c_index),
        "caveats": " ".join(performance.caveats),
    }


def _actions(state: ExplorerState, done: list[Performance]) -> list[Props]:
    if state.job is not None:
        return [action("Stop", "stop_cross_validating")] * (_progress(state) is not None)
    offered = {"cross-validated": action("Cross-validate", "cross_validate_risk")}
    if state.study.n_reveals:
        offered["held out"] = action("Try on the holdout", "hold_out_risk")
    return [each for basis, each in offered.items() if all(p.basis != basis for p in done)]


def _progress(state: ExplorerState) -> float | None:
    if state.job is None or state.job.kind != "cross-validation":
        return None
    return state.job.latest.fraction if state.job.latest else 0.0

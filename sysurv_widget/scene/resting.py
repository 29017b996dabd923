"""The curves of a rule at rest, among those whom it is compared with, and the sentence on them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.inference.study import Study
from sysurv_widget.present.absolute import (
    absolute_sentence,
    shares_at,
    state_text,
    telling_time,
    when_text,
)
from sysurv_widget.present.finding import names_of, standardised_for
from sysurv_widget.present.names import adjusted_for, event_name
from sysurv_widget.present.units import DAYS_IN, TimeAxis
from sysurv_widget.rules.rule import Rule
from sysurv_widget.scene.packing import exactly, packed
from sysurv_widget.scene.schema import CurveData, RestingData, WordsData
from sysurv_widget.scene.subjects import follow_up_spans
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.curves import Compared, compared_curves, risk_rows
from sysurv_widget.survival.standardised import shown_curves

# A longer curve skips steps, but none by more than this share of its fall.
_MOST_STEPS = 2000
_MOST_CENSOR_TIMES = 5000
# A long table's subjects are counted at the ticks of axes with up to so many steps.
_TICK_COUNTS = (3, 5, 8, 13, 20, 32, 50, 80, 130, 200, 320)


@dataclass(frozen=True)
class Look:
    """How the curves are asked for. ``counted`` is for a browser that has only a sample."""

    axis: TimeAxis
    plain: bool = False
    held_out: bool = False
    counted: bool = False


def resting_data(study: Study, rule: Rule, group: Subgroup | None, look: Look) -> RestingData:
    """``rule`` is ``group``'s own, or else an edit of it, which stays in its comparison."""
    data, comparison = study.require_data(), group.comparison if group else Comparison()
    table = data.prepared.table.take(data.sealed) if look.held_out else data.table
    scope = comparison.scope(table)
    outcome, members = table.outcome.take(scope), rule.covers(table)[scope]
    given = [each.covers(table)[scope] for each in comparison.given]
    if look.plain or members.all() or not members.any():
        compared = compared_curves(outcome, members)
    else:
        compared = shown_curves(outcome, members, given)
    standardised, competing = compared[0].curve.standardised, []
    if outcome.competing is not None:
        competing = shown_curves(outcome.competing_as_event(), members, given, standardised)
    held_equal = standardised_for(study, group) if group else adjusted_for(study.info)
    time = telling_time(outcome, compared, look.axis) if len(outcome) else 0.0
    sentence = absolute_sentence(
        study.info,
        compared,
        look.axis,
        time,
        standardised_for=held_equal if standardised else "",
        whose="held-out subjects" * look.held_out,
        rest=rest_text(study, comparison),
    )
    times = _round_times(study, look.axis) if look.counted else None
    return {
        "curves": [_curve_data(each, outcome, times) for each in compared],
        "competing": [_curve_data(each, outcome, times) for each in competing],
        "riskTimes": None if times is None else packed(times, "f8"),
        "time": time,
        "when": when_text(study.info, look.axis, time),
        "shares": shares_at(compared, time) if sentence else [],
        "sentence": sentence,
        "adjustable": bool(held_equal),
        "standardised": standardised,
    }


def rest_text(study: Study, comparison: Comparison) -> str:
    """Those whom the members are compared with, as in "the rest of Subgroup 1"."""
    words = ["the rest"]
    if comparison.within:
        words.append(f"of {names_of(study, (comparison.within,))}")
    if comparison.apart:
        words.append(f"outside {names_of(study, comparison.apart)}")
    return " ".join(words)


def words_data(study: Study, axis: TimeAxis) -> WordsData:
    return {
        "state": state_text(study.info),
        "event": event_name(study.info),
        "weighted": "weights" in study.info.options,
        "unit": axis.unit,
        "units": list(DAYS_IN),
        "factor": axis.factor,
        "timeLabel": axis.label,
    }


def _round_times(study: Study, axis: TimeAxis) -> Floats:
    (start, end), _ = follow_up_spans(study)
    ticks = [axis.ticks(end * axis.factor, most, start * axis.factor) for most in _TICK_COUNTS]
    return np.unique(np.concatenate(ticks)) / axis.factor


def _curve_data(compared: Compared, outcome: Outcome, times: Floats | None) -> CurveData:
    curve = compared.curve
    kept = np.arange(len(curve.times))
    if len(kept) > _MOST_STEPS:
        moved = np.abs(curve.estimate - curve.estimate[0])
        levels = np.linspace(0, moved[-1], _MOST_STEPS - 1)
        kept = np.union1d(np.searchsorted(moved, levels), kept[-1:])
    risk = None if times is None else risk_rows(outcome.take(compared.rows), times)
    few_censored = len(curve.censor_times) <= _MOST_CENSOR_TIMES
    return {
        "group": compared.group,
        "arm": compared.arm,
        "size": curve.size,
        "complete": curve.complete,
        "times": exactly(curve.times[kept]),
        "estimate": packed(curve.estimate[kept], "f4"),
        "lower": packed(curve.lower[kept], "f4"),
        "upper": packed(curve.upper[kept], "f4"),
        "censored": exactly(curve.censor_times if few_censored else ()),
        "risk": {label: exactly(counts) for label, counts in risk.items()} if risk else None,
    }

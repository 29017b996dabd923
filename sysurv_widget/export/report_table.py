"""The report's one table of all other figures, with a column for each subgroup."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import pandas as pd

from sysurv_widget.core.phrases import capitalised
from sysurv_widget.export.markup import table
from sysurv_widget.inference import wording
from sysurv_widget.inference.study import Study
from sysurv_widget.present.finding import Finding
from sysurv_widget.present.units import TimeAxis, time_axis
from sysurv_widget.survival.curves import MEDIAN_METHOD
from sysurv_widget.survival.effects import Arms, Effects, Estimate, TreatmentEffects

_SUBGROUPS_ACROSS = 4
_CAPTION = (
    "The first row is the figure to quote. All rows below the p-value are of the searched subjects "
    "and not corrected for the search, so they are optimistic. Intervals are 95%."
)
_TRIAL_CAPTION = "The reported ratio may allow for prognostic features, which later rows do not."


def figure_tables(study: Study, findings: list[Finding]) -> Iterator[str]:
    """As many tables as it takes for each to fit across a page."""
    axis = time_axis(study, "auto")
    caption = " ".join([_CAPTION, *[_TRIAL_CAPTION] * bool(study.info.arms), MEDIAN_METHOD])
    for first in range(0, len(findings), _SUBGROUPS_ACROSS):
        some = findings[first : first + _SUBGROUPS_ACROSS]
        columns = {each.group.name: dict(_column(each, axis)) for each in some}
        yield side_by_side(study, columns, caption * (some[-1] is findings[-1]))


def side_by_side(study: Study, columns: dict[str, dict[str, str]], caption: str = "") -> str:
    """Columns of labelled figures as a table. A row that a column lacks is empty there."""
    rows = _in_order([list(column) for column in columns.values()])
    compared = "treated vs control" if study.info.arms else "members vs the rest"
    frame = pd.DataFrame(columns, rows).fillna("").rename_axis(compared)
    frame.attrs["caption"] = caption
    return table(frame, named_columns=True)


def _in_order(lists: Sequence[list[str]]) -> list[str]:
    """All labels, each new one after the label that it follows in its own list."""
    merged: list[str] = []
    for labels in lists:
        place = 0
        for label in labels:
            if label not in merged:
                merged.insert(place, label)
            place = merged.index(label) + 1
    return merged


def _column(finding: Finding, axis: TimeAxis) -> Iterator[tuple[str, str]]:
    evidence = finding.evidence
    yield "Reported ratio", wording.ratio_text(evidence.ratio)
    yield "What it is", f"{capitalised(evidence.contrast)}, {evidence.basis}"
    if evidence.qualifier:
        yield "Its comparison", capitalised(evidence.qualifier)
    if evidence.corrected and finding.is_held_out:
        yield (
            "The same on the searched subjects, corrected",
            wording.ratio_text(evidence.corrected),
        )
    yield "p, allowing for all that was tried", wording.p_text(evidence.p)
    if evidence.basis in ("corrected", "held out"):
        yield "Reported ratio, as searched", wording.ratio_text(evidence.searched)
    yield from effect_rows(finding.searched, axis)


def _ratios(effects: Effects) -> list[tuple[str, Estimate | None]]:
    if trial := effects.treatment:
        return [
            ("Members: hazard ratio", trial.inside.hazard_ratio),
            ("Members: unadjusted hazard ratio", trial.inside.unadjusted_hazard_ratio),
            ("The rest: hazard ratio", trial.outside.hazard_ratio),
            ("The rest: unadjusted hazard ratio", trial.outside.unadjusted_hazard_ratio),
            ("Everyone: hazard ratio", trial.overall),
            ("Interaction (ratio of hazard ratios)", trial.interaction),
            ("Interaction, adjusted as in its comparison", trial.given_interaction),
        ]
    kind = "Hazard ratio" if effects.competing_events is None else "Subdistribution hazard ratio"
    return [
        (f"{kind}, unadjusted", effects.hazard_ratio),
        (f"{kind}, adjusted", effects.adjusted_hazard_ratio),
        (f"{kind}, adjusted as in its comparison", effects.given_hazard_ratio),
        ("Cause-specific hazard ratio", effects.cause_specific_hazard_ratio),
        ("Hazard ratio of the competing event", effects.competing_hazard_ratio),
    ]


def effect_rows(effects: Effects, axis: TimeAxis) -> Iterator[tuple[str, str]]:
    """Each count, median, ratio and restricted mean that the design has, with its label."""
    unit = f" ({axis.unit})" if axis.unit else ""

    def times(*values: float) -> str:
        return " vs ".join(wording.median_text(axis.factor * value) for value in values)

    if trial := effects.treatment:
        for side, arms in _sides(trial):
            yield f"{side}: subjects", f"{arms.treated_size:,} vs {arms.control_size:,}"
            yield f"{side}: events", f"{arms.treated_events:,} vs {arms.control_events:,}"
            yield f"{side}: median{unit}", times(arms.treated_median, arms.control_median)
        gains = {f"{side}: restricted": arms.rmst_difference for side, arms in _sides(trial)}
    else:
        yield "Subjects", f"{effects.size:,} vs {effects.rest_size:,}"
        yield "Events", f"{effects.events:,} vs {effects.rest_events:,}"
        if effects.competing_events is not None:
            yield (
                "Competing events",
                f"{effects.competing_events:,} vs {effects.rest_competing_events:,}",
            )
        yield f"Median time to the event{unit}", times(effects.median, effects.rest_median)
        gains = {"Restricted": effects.rmst_difference}
    if effects.effective_size is not None and effects.rest_effective_size is not None:
        sizes = f"{effects.effective_size:,.0f} and {effects.rest_effective_size:,.0f}"
        yield "Effective sample size of members and rest", sizes
    yield from ((label, wording.ratio_text(ratio)) for label, ratio in _ratios(effects) if ratio)
    for label, gain in gains.items():
        scaled = Estimate(*(axis.factor * value for value in gain))
        yield f"{label}-mean difference{unit}", wording.estimate_text(scaled)
    span = [effects.start] * (effects.start > 0) + [effects.horizon]
    yield f"Restricted to time{unit}", times(*span).replace(" vs ", " to ")


def _sides(trial: TreatmentEffects) -> list[tuple[str, Arms]]:
    return [("Members", trial.inside), ("The rest", trial.outside)]

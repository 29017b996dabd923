"""Risk groups in words, the same on the card, the screen, in figures and in the methods section."""

from __future__ import annotations

import math
from collections.abc import Iterator

from sysurv_widget.core.phrases import capitalised, counted, numbered
from sysurv_widget.inference import wording
from sysurv_widget.inference.risk_record import Grouping, Performance
from sysurv_widget.inference.study import Study
from sysurv_widget.present.absolute import percent_text
from sysurv_widget.present.names import estimate_name, has_competing
from sysurv_widget.present.units import time_axis
from sysurv_widget.risk.cuts import SMALLEST_SHARE
from sysurv_widget.risk.grouping import standing
from sysurv_widget.risk.validation import validations_of
from sysurv_widget.rules.scorecard import Scorecard
from sysurv_widget.survival.ratios import Estimate

HOW_TO_APPLY = (
    "Add the points of every rule that a subject meets, and look up the total. A missing value "
    "meets a condition only where that says so."
)
OPTIMISTIC = (
    "These figures are from the searched subjects, so they are optimistic: the rules, points and "
    "cuts were all chosen on them."
)


def points_range(card: Scorecard, group: int) -> str:
    """As in "2 or fewer", "3 to 7" and "8 or more"."""
    if not card.cuts:
        return "any"
    if group == 0:
        return f"{card.cuts[0] - 1} or fewer"
    if group == len(card.cuts):
        return f"{card.cuts[-1]} or more"
    low, high = card.cuts[group - 1], card.cuts[group] - 1
    return f"{low} to {high}" if low < high else str(low)


def group_name(card: Scorecard, group: int) -> str:
    """As in "Risk group 0 (lowest)"."""
    ends = {0: " (lowest)", len(card.cuts): " (highest)"} if card.cuts else {}
    return f"Risk group {group}{ends.get(group, '')}"


def at_horizon(study: Study, horizon: float) -> str:
    """As in "Survival at 5 years"."""
    axis = time_axis(study, "auto")
    time = f"{horizon * axis.factor:,.4g}" if horizon * axis.factor < 1e4 else f"{horizon:,.0f}"
    unit = axis.unit and (axis.unit.removesuffix("s") if time == "1" else axis.unit)
    return f"{estimate_name(study.info)} at {f'{time} {unit}' if unit else f'time {time}'}"


def share_interval(share: Estimate) -> str:
    """As in "81% (75% to 86%)"."""
    if math.isnan(share.value):
        return wording.NOT_ESTIMABLE
    return "{} ({} to {})".format(*map(percent_text, share))


def c_index_text(c_index: Estimate) -> str:
    """As in "0.681 (95% CI 0.650 to 0.710)"."""
    if math.isnan(c_index.value):
        return wording.NOT_ESTIMABLE
    interval = f" (95% CI {c_index.lower:.3f} to {c_index.upper:.3f})"
    return f"{c_index.value:.3f}{interval * math.isfinite(c_index.lower)}"


def whose(performance: Performance) -> str:
    """As in "on 200 held-out subjects"."""
    size = sum(group.size for group in performance.groups)
    return {
        "searched": f"on the {size:,} searched subjects",
        "held out": f"on {counted(size, 'held-out subject')}",
        "outside cohort": f"on an outside cohort of {counted(size, 'subject')}",
        "cross-validated": f"by {performance.number}-fold cross-validation of the whole search",
    }[performance.basis]


def discrimination(performance: Performance) -> str:
    return f"C-index of the groups {whose(performance)}: {c_index_text(performance.c_index)}."


def remarks(study: Study, performance: Performance) -> list[str]:
    """All that a reader must know beside these figures."""
    return [OPTIMISTIC] * (performance.basis == "searched") + doubts(study, performance)


def doubts(study: Study, performance: Performance) -> list[str]:
    """The same, but for the optimism of the searched subjects."""
    sentences = [*performance.caveats, *performance.notes]
    if "weights" in study.info.options:
        sentences.append("Estimates are weighted; sizes and events are not.")
    if study.info.cause_specific:
        sentences.append(wording.CAUSE_SPECIFIC_NOTE)
    doubted = [g for g in study.subgroups if g.rule in performance.card.rules and g.cautions]
    if doubted:
        sentences.append(
            f"{capitalised(numbered('subgroup', [group.number for group in doubted]))} may use a "
            "feature that was recorded after follow-up began, which no validation would show."
        )
    return sentences


def methods_sentences(study: Study) -> Iterator[str]:
    """On the latest risk groups, if they still stand."""
    if (grouping := standing(study)) is None:
        return
    yield from _construction(study, grouping)
    yield (
        "Discrimination was measured by the C-index (Harrell et al. 1982)"
        f"{', adapted to competing events (Wolbers et al. 2009)' * has_competing(study.info)}."
    )
    validations = validations_of(study, grouping)
    for each in validations:
        repeated = (
            ", in which the points and cuts were also chosen anew (Simon et al. 2011)"
            if each.basis == "cross-validated"
            else ""
        )
        yield (
            f"The groups' discrimination and calibration were assessed {whose(each)}{repeated}; "
            f"the C-index was {c_index_text(each.c_index)}."
        )
        yield from each.caveats
    if not validations:
        yield "The risk groups were not validated, so their figures are optimistic."


def _construction(study: Study, grouping: Grouping) -> Iterator[str]:
    model = "Fine-Gray" if has_competing(study.info) else "Cox"
    yield (
        f"{capitalised(numbered('subgroup', grouping.numbers))} got whole points in proportion to "
        f"the coefficients of a ridge-penalised {model} model "
        "(Sullivan, Massaro and D'Agostino 2004)."
    )
    yield (
        f"The total was cut into {counted(grouping.card.n_groups, 'risk group')} of at least "
        f"{SMALLEST_SHARE:.0%} of the subjects and of rising observed risk, so as to maximise the "
        "concordance probability (Gönen and Heller 2005)."
    )

"""Whom a moving rule is compared with, and the other rules beside it."""

from __future__ import annotations

from sysurv_widget.inference.luck import Luck
from sysurv_widget.inference.study import Study
from sysurv_widget.present.palette import colour
from sysurv_widget.scene.luck import luck_data
from sysurv_widget.scene.packing import rule_data
from sysurv_widget.scene.resting import rest_text
from sysurv_widget.scene.schema import ComparisonData, LadderData, OtherData
from sysurv_widget.scene.subjects import SentSubjects
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.standardised import has_adjusted_figure


def comparison_data(
    study: Study, sent: SentSubjects, comparison: Comparison, luck: Luck | None
) -> ComparisonData:
    return {
        "scope": sent.mask(comparison.scope) if comparison.is_narrowed else None,
        "rest": rest_text(study, comparison),
        "adjusted": has_adjusted_figure(study.table.outcome, comparison.given),
        "luck": luck and luck_data(study, sent, comparison, luck),
    }


def ladder_data(study: Study, groups: list[Subgroup], at: int) -> LadderData | None:
    """None unless there are sizes to choose from."""
    if len(groups) < 2:
        return None
    rules = [rule_data(group.rule, study.table) for group in groups]
    return {"rules": rules, "sizes": [f"{group.size:,}" for group in groups], "at": at}


def other_data(study: Study, sent: SentSubjects, group: Subgroup) -> OtherData:
    return {
        "mark": str(group.number),
        "colour": colour(group.number),
        "rule": rule_data(group.rule, study.table),
        "members": sent.mask(group.rule.covers),
    }

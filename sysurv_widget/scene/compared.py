"""Whom a moving rule is compared with, and what its score needs to be set against luck."""

from __future__ import annotations

from sysurv_widget.inference.study import Study
from sysurv_widget.present.palette import colour
from sysurv_widget.scene.packing import rule_data
from sysurv_widget.scene.resting import rest_text
from sysurv_widget.scene.schema import ComparisonData, OtherData
from sysurv_widget.scene.subjects import SentSubjects
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.standardised import has_adjusted_figure


def comparison_data(study: Study, sent: SentSubjects, comparison: Comparison) -> ComparisonData:
    return {
        "scope": sent.mask(comparison.scope) if comparison.is_narrowed else None,
        "rest": rest_text(study, comparison),
        "adjusted": has_adjusted_figure(study.table.outcome, comparison.given),
        "luck": None,
    }


def other_data(study: Study, sent: SentSubjects, group: Subgroup) -> OtherData:
    return {
        "mark": str(group.number),
        "colour": colour(group.number),
        "rule": rule_data(group.rule, study.table),
        "members": sent.mask(group.rule.covers),
    }

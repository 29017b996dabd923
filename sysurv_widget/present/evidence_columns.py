"""The evidence as columns of other tables."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.study import Study
from sysurv_widget.present.effect_columns import estimate_columns
from sysurv_widget.survival.effects import Effects


def check_columns(
    study: Study, effects: Sequence[Effects]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """The corrected ratios, and the tests against chance. Each is empty until there is one."""
    rows = [evidence_for(study, *each) for each in zip(study.subgroups, effects, strict=True)]
    corrected = corrected_columns(study, rows) if any(each.corrected for each in rows) else {}
    if all(math.isnan(each.chance_p) and math.isnan(each.unadjusted_p) for each in rows):
        return corrected, {}
    return corrected, {
        "permutation_p": np.array([each.unadjusted_p for each in rows]),
        "adjusted_p": np.array([each.chance_p for each in rows]),
        "verdict": [each.chance.long for each in rows],
    }


def corrected_columns(study: Study, rows: Sequence[Evidence]) -> dict[str, Any]:
    """In a trial, the hazard ratio is the treatment's among the members."""
    ratios = [each.corrected_inside if study.info.arms else each.corrected for each in rows]
    columns = estimate_columns("corrected_hazard_ratio", ratios, stem="corrected")
    if study.info.arms:
        columns |= estimate_columns("corrected_interaction", [each.corrected for each in rows])
    return columns

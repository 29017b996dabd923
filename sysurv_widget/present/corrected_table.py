"""Each subgroup's ratio as searched and as corrected, side by side."""

from __future__ import annotations

import pandas as pd

from sysurv_widget.inference import wording
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.display import result_table
from sysurv_widget.inference.permutation import complete_tests, testable
from sysurv_widget.inference.replication import checked_options, require_subgroups
from sysurv_widget.inference.searched import searched_effects
from sysurv_widget.inference.study import Study
from sysurv_widget.present.effect_columns import estimate_columns
from sysurv_widget.present.evidence_columns import corrected_columns
from sysurv_widget.present.summary import ratio_in_summary, subgroup_frame


def corrected_effects(
    study: Study, n_resamples: int = 200, n_jobs: int | None = None, random_state: int | None = None
) -> pd.DataFrame:
    """See ``Sysurv.corrected_effects``."""
    checked_options(study, "n_resamples", n_resamples, n_jobs, random_state)
    require_subgroups(study, "A corrected effect")
    groups = study.subgroups
    due = [
        group
        for group in testable(study, groups)
        if not ((saved := study.saved_evidence(group)) and saved.evidence.corrected)
    ]
    complete_tests(study, due, n_jobs, random_state)
    effects = [searched_effects(study, group) for group in groups]
    rows = [evidence_for(study, *each) for each in zip(groups, effects, strict=True)]
    searched, corrected = [each.searched for each in rows], corrected_columns(study, rows)
    columns = estimate_columns("hazard_ratio", searched)
    kinds = [", ".join(filter(None, [each.contrast, each.comparison])) for each in rows]
    caption = "Here hazard_ratio is the ratio of evidence() as searched, with all its adjustments."
    if study.info.arms:
        columns = estimate_columns("hazard_ratio", [each.headline for each in effects])
        columns |= {name: each for name, each in corrected.items() if "interaction" not in name}
        columns |= estimate_columns("interaction", searched)
        kinds = [ratio_in_summary(study, group) for group in groups]
        caption = (
            "The hazard ratio is the treated against controls among the members, and the "
            "interaction is that ratio over the rest's. Exploratory."
        )
    caption += " The corrected ratios and their 95% intervals are those of evidence()."
    notes = [each.correction_note for each in rows]
    if any(group.crosses for group in groups):
        caption += f" {wording.EARLY_OVER_LATE_NOTE}"
    frame = subgroup_frame(groups).assign(**(columns | corrected))
    return result_table(frame.assign(comparison=kinds, note=notes), caption)

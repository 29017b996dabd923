"""Each subgroup's ratio as searched and as corrected, side by side."""

from __future__ import annotations

import pandas as pd

from sysurv_widget.inference import wording
from sysurv_widget.inference.assess import evidence_for, has_saved_evidence
from sysurv_widget.inference.completion import complete_corrections, complete_tests
from sysurv_widget.inference.display import result_table
from sysurv_widget.inference.replication import checked_options, require_searched
from sysurv_widget.inference.searched import searched_effects
from sysurv_widget.inference.stability import refits_so_far
from sysurv_widget.inference.study import Study
from sysurv_widget.present.effect_columns import estimate_columns
from sysurv_widget.present.evidence_columns import corrected_columns
from sysurv_widget.present.summary import subgroup_frame
from sysurv_widget.search.subgroup import Subgroup


def corrected_effects(
    study: Study, n_resamples: int = 200, n_jobs: int | None = None, random_state: int | None = None
) -> pd.DataFrame:
    """See ``Sysurv.corrected_effects``."""
    seed = checked_options(study, "n_resamples", n_resamples, n_jobs, random_state)[1]
    groups = study.subgroups
    # A rule that a person chose gets its row, and the reason why it has no figure.
    if not groups or any(group.repeatable for group in groups):
        require_searched(study, "A corrected effect")
        due = [
            g for g in groups if g.repeatable and not _stays_as_saved(study, g, n_resamples, seed)
        ]
        complete_tests(study, due, n_jobs, None)
        complete_corrections(study, due, n_resamples, n_jobs, seed)
    effects = [searched_effects(study, group) for group in groups]
    rows = [evidence_for(study, *each) for each in zip(groups, effects, strict=True)]
    searched, corrected = [each.searched for each in rows], corrected_columns(study, rows)
    columns = estimate_columns("hazard_ratio", searched)
    caption = "The hazard ratio is the members' against the rest, adjusted as in its round."
    if study.info.arms:
        columns = estimate_columns("hazard_ratio", [each.headline for each in effects])
        columns |= {name: each for name, each in corrected.items() if "interaction" not in name}
        columns |= estimate_columns("interaction", searched)
        caption = (
            "The hazard ratio is the treated against controls among the members, and the "
            "interaction is that ratio over the rest's. Exploratory."
        )
    caption += " The corrected ratios and their 95% intervals are those of evidence()."
    notes = [each.correction_note for each in rows]
    if any(group.crosses for group in groups):
        caption += f" {wording.EARLY_OVER_LATE_NOTE}"
    return result_table(subgroup_frame(groups).assign(**(columns | corrected), note=notes), caption)


def _stays_as_saved(study: Study, group: Subgroup, n_resamples: int, seed: int) -> bool:
    """Whether an earlier release has made these very resamples."""
    refits = refits_so_far(study, group, seed, n_resamples)
    return has_saved_evidence(study, group) and refits.corrected is not None

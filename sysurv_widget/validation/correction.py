"""Each subgroup's ratio as searched and as corrected, side by side."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.phrases import counted
from sysurv_widget.results import wording
from sysurv_widget.results.display import result_table
from sysurv_widget.results.stability import Refits
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.effects import Estimate
from sysurv_widget.validation.replication import checked_options
from sysurv_widget.validation.stability import stability
from sysurv_widget.validation.summary import searched_effects, subgroup_frame


def corrected_effects(
    study: Study, n_resamples: int = 200, n_jobs: int | None = None, random_state: int | None = None
) -> pd.DataFrame:
    """See ``Sysurv.corrected_effects``."""
    checked_options(study, "n_resamples", n_resamples, n_jobs, random_state)
    groups, result = study.subgroups, None
    # A rule that a person chose gets its row, and the reason why it has no figure.
    if not groups or any(group.repeatable for group in groups):
        result = stability(study, n_resamples, n_jobs, random_state, "A corrected effect")
    refits = [result.of(group) if result else None for group in groups]
    effects = [searched_effects(study, group) for group in groups]
    corrected = [each.corrected if each else None for each in refits]
    columns = _columns("hazard_ratio", [each.headline for each in effects])
    columns |= _columns("corrected_hazard_ratio", corrected, stem="corrected")
    caption = "The hazard ratio is the members' against the rest, given what the round knew."
    if any(each.treatment for each in effects):
        columns |= _columns("interaction", [each.contrast for each in effects])
        columns |= _columns(
            "corrected_interaction",
            [r.correct(e.contrast) if r else None for r, e in zip(refits, effects, strict=True)],
        )
        caption = (
            "The hazard ratio is the treated against controls among the members, and the "
            "interaction is that ratio over the rest's. Exploratory."
        )
    notes = [correction_note(g, each) for g, each in zip(groups, refits, strict=True)]
    runs = counted(n_resamples, "resample")
    caption += f" Corrected from {runs} that each repeat the search, with 95% intervals."
    return result_table(subgroup_frame(groups).assign(**columns, note=notes), caption)


def correction_note(group: Subgroup, refits: Refits | None) -> str:
    """What a subgroup's corrected ratio means, or why it has none."""
    if group.repeatable is None:
        return wording.NO_CORRECTION
    if refits is None or not refits.is_measured:
        return wording.AS_SEARCHED_NOTE
    if refits.corrected is None:
        return wording.NOT_CORRECTABLE
    return wording.corrected_note(len(refits.rules), nested=group.is_nested)


def _columns(name: str, ratios: Sequence[Estimate | None], stem: str = "") -> dict[str, Any]:
    names = name, f"{stem or name}_lower", f"{stem or name}_upper"
    figures = np.array([ratio or Estimate() for ratio in ratios], dtype=float)
    return dict(zip(names, figures.T, strict=True))

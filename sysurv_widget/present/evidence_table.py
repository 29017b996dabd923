"""Each subgroup's figure, interval and verdict, as a table."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.display import result_table
from sysurv_widget.inference.permutation import (
    complete_tests,
    permutation_test,
    testable,
)
from sysurv_widget.inference.replication import checked_options
from sysurv_widget.inference.stability import stability
from sysurv_widget.inference.study import Study
from sysurv_widget.present.summary import subgroup_frame

_CAPTION = (
    "The interval is a 95% one. Where there is a p, the interval excludes 1 exactly if p is at "
    "most 0.05. Both allow for every rule that could have been tried, unless the rule is taken as "
    "planned."
)


def evidence_table(
    study: Study,
    n_permutations: int | None = None,
    n_resamples: int | None = None,
    n_jobs: int | None = None,
    random_state: int | None = None,
) -> pd.DataFrame:
    """See ``Sysurv.evidence``."""
    for name, count in {"n_permutations": n_permutations, "n_resamples": n_resamples}.items():
        checked_options(study, name, 1 if count is None else count, n_jobs, random_state)
    asked = (n_permutations, n_resamples, random_state) != (None, None, None)
    groups = [
        g for g in testable(study, study.subgroups) if asked or not study.has_saved_verdict(g)
    ]
    if groups and (asked or study.data):
        study.require_data()
        if n_permutations is not None:
            permutation_test(study, n_permutations, n_jobs, random_state)
        else:
            complete_tests(study, groups, n_jobs, random_state)
        if n_resamples is not None and any(group.repeatable for group in groups):
            stability(study, n_resamples, n_jobs, random_state)
    rows = [evidence_for(study, group) for group in study.subgroups]
    frame = subgroup_frame(study.subgroups).assign(
        contrast=[", ".join(filter(None, [each.contrast, each.comparison])) for each in rows],
        basis=[each.basis for each in rows],
        **{
            name: np.array([getattr(each, name) for each in rows], dtype=float)
            for name in ("estimate", "lower", "upper", "p")
        },
        verdict=[each.verdict.short for each in rows],
        sentence=[each.sentence for each in rows],
        method=[each.method for each in rows],
    )
    return result_table(frame, _CAPTION, unprinted=("sentence", "method"))

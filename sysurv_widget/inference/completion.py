"""Running to their end the checks that some subgroups still need."""

from __future__ import annotations

from collections.abc import Sequence

from sysurv_widget.inference.background import N_RESAMPLES
from sysurv_widget.inference.correction import slight_optimism
from sysurv_widget.inference.permutation import (
    begin_test,
    finish_test,
    places_to_test,
)
from sysurv_widget.inference.replication import checked_options
from sysurv_widget.inference.searches import place_of
from sysurv_widget.inference.stability import refits_so_far, resample
from sysurv_widget.inference.study import Study
from sysurv_widget.search.subgroup import Subgroup


def complete_tests(
    study: Study, groups: Sequence[Subgroup], n_jobs: int | None, seed: int | None
) -> None:
    """Each stops as soon as it can. With no seed given, a test that has begun goes on."""
    places = places_to_test(study, groups)
    for place in places:
        begin_test(study, place, seed)
    for place in places:
        finish_test(study, place, n_jobs or study.parameters["n_jobs"])


def complete_corrections(
    study: Study,
    groups: Sequence[Subgroup],
    n_resamples: int | None,
    n_jobs: int | None,
    seed: int | None,
) -> None:
    """Resample those whose correction needs it. With no number given, what is there will do."""
    earlier = study.record.stability
    if seed is None and n_resamples is None and earlier:
        seed = earlier.seed
    n_jobs, seed = checked_options(study, "n_resamples", n_resamples or 1, n_jobs, seed)
    due = []
    for group in groups:
        place = place_of(study.record.searches, group)
        assert place is not None
        test, refits = (
            study.record.searches[place].test,
            refits_so_far(study, group, seed, N_RESAMPLES),
        )
        if test and slight_optimism(test) is None and (n_resamples or not refits.is_measured):
            due.append(group)
    if due:
        resample(study, due, n_resamples or N_RESAMPLES, n_jobs, seed)

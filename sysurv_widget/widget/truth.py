"""What is true in the playground, beside what a sample shows: for one rule, and over repeats."""

from __future__ import annotations

import math
from collections.abc import Generator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.table import Table
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.posed import PosedComparison
from sysurv_widget.reading.prepare import prepare
from sysurv_widget.scene.schema import TrueCurveData
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget.scenario import Scenario

N_REPEATS = 20
_N_NEW_SUBJECTS, _N_PERMUTATIONS, _N_TIMES = 30_000, 199, 200


class Repeat(NamedTuple):
    """The first subgroup of one new sample. Its ratios are inverted if the searched is below 1."""

    searched: float
    corrected: float
    true: float
    passed: bool


def true_ratio(scenario: Scenario, group: Subgroup) -> float:
    """The ratio of a subgroup's rule, in its comparison, among very many new subjects."""
    if scenario.is_noise:
        return 1.0
    table = _new_subjects(replace(scenario, seed=0, n_subjects=_N_NEW_SUBJECTS))
    compared = PosedComparison(table, group.comparison).subjects
    return math.exp(compared.contrast(group.rule.covers(table), crossing=group.crosses).log_ratio)


def true_curves(scenario: Scenario, seen: Floats) -> list[TrueCurveData]:
    """Of those in a box and of the rest, in a trial by arm. Shuffled outcomes have no box."""
    times = np.append(0, np.quantile(seen, np.linspace(0, 1, _N_TIMES)))  # Close where curves fall.
    trial = scenario.kind == "treatment"
    return [
        {
            "panel": int(trial and not inside),
            "times": times.round(4).tolist(),
            "survival": scenario.population.survival(times, inside=inside, treated=treated)
            .round(4)
            .tolist(),
        }
        for inside in (() if scenario.shuffled else (True, False))
        for treated in (False, True)[: 1 + trial]
    ]


def repeats(scenario: Scenario) -> Generator[list[Repeat | None], None, None]:
    """The results so far, on the samples with the next seeds. None if a search found nothing."""
    results: list[Repeat | None] = []
    for step in range(1, N_REPEATS + 1):
        model = replace(scenario, seed=scenario.seed + step).model()
        results.append(None)
        if group := model.discover():
            model.evidence(_N_PERMUTATIONS)
            found = evidence_for(study_of(model), group)
            ratios = found.searched.value, found.estimate, true_ratio(scenario, group)
            searched, corrected, true = (r ** math.copysign(1, ratios[0] - 1) for r in ratios)
            results[-1] = Repeat(searched, corrected, true, found.verdict.tone == "good")
        yield list(results)


@lru_cache(maxsize=1)
def _new_subjects(scenario: Scenario) -> Table:
    frame = scenario.population.sample(_N_NEW_SUBJECTS, random_state=2**32)  # No sample's seed.
    return prepare(frame, None, warn=False, **scenario.reading).table

"""Simulated cohorts, and rates over many of them, for the benchmarks of the statistics."""

import warnings
from collections.abc import Callable, Iterable
from itertools import pairwise, starmap
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import binomtest

from benchmarks.common import print_table
from sysurv_widget import DataWarning, Sysurv
from sysurv_widget.estimator import study_of
from sysurv_widget.results.permutation import count_as_high
from sysurv_widget.search.replicates import null_scores

Row = dict[str, float]
TRIAL = {"treatment": "arm", "control": 0}


def subjects(n: int, rng: np.random.Generator) -> pd.DataFrame:
    """Six unlike features. Pressure is a noisy copy of age."""
    age = rng.normal(60, 10, n)
    return pd.DataFrame(
        {
            "stage": rng.integers(1, 5, n),
            "marker": rng.random(n) < 0.5,
            "age": age,
            "pressure": age + rng.normal(70, 10, n),
            "count": rng.lognormal(0, 0.7, n),
            "site": rng.choice(list("abcd"), n),
        }
    )


def planted(frame: pd.DataFrame) -> np.ndarray:
    """A quarter of the subjects."""
    return ((frame["stage"] >= 3) & (frame["age"] > 60)).to_numpy()


def followed(
    frame: pd.DataFrame, rng: np.random.Generator, hazard: Any = 1.0, loss_rate: Any = 0.5
) -> pd.DataFrame:
    """The subjects with exponential times of death and of loss to follow-up."""
    death, loss = rng.exponential(size=(2, len(frame)))
    death, loss = death / hazard, loss / loss_rate
    return frame.assign(time=np.minimum(death, loss), event=death <= loss)


def cohort(n: int, ratio: float, seed: Any) -> pd.DataFrame:
    """The planted quarter has this hazard ratio."""
    rng = np.random.default_rng(seed)
    frame = subjects(n, rng)
    return followed(frame, rng, np.where(planted(frame), ratio, 1))


def fit(frame: pd.DataFrame, seed: int, holdout: float | None = None, **design: Any) -> Sysurv:
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        model = Sysurv(1, holdout=holdout, random_state=seed)
        return model.fit(frame, time="time", event="event", **design)


def beats_chance(model: Sysurv) -> bool:
    """Whether the last of k subgroups gets an adjusted p of 0.05 from 20k - 1 permutations.

    The first that scores as high settles it.
    """
    if not model.subgroups_:
        return False
    study, group = study_of(model), model.subgroups_[-1]
    ends = (0, 1, 3, 7, 12, *range(19, 20 * len(model.subgroups_), 10))
    for runs in starmap(range, pairwise(ends)):
        streams = [np.random.default_rng([study.engine.seed, 19, run]) for run in runs]
        seeds = [int(stream.integers(2**31)) for stream in streams]
        scores = null_scores(study.table, streams, seeds, study.engine, group.request.null)
        if count_as_high(scores, group.score):
            return False
    return True


def repeated(trial: Callable[..., Row], seeds: Iterable[int], *arguments: Any) -> pd.DataFrame:
    return pd.DataFrame([trial(seed, *arguments) for seed in seeds], dtype=float)


def rate(outcomes: pd.Series) -> str:
    """A rate with its count and exact 95% interval."""
    hits, n = int(outcomes.sum()), int(outcomes.count())
    low, high = binomtest(hits, n).proportion_ci()
    return f"{hits / n:.1%} ({hits}/{n}; {100 * low:.1f} to {100 * high:.1f})"


def print_rates(results: pd.DataFrame, title: str) -> None:
    print_table(results.apply(rate).to_frame().T, title)

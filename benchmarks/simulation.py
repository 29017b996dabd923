"""Simulated cohorts, and rates over many of them, for the benchmarks of the statistics."""

import warnings
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats import binomtest

from benchmarks.common import print_table
from sysurv_widget import DataWarning, Sysurv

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


def fit(
    frame: pd.DataFrame,
    seed: int,
    holdout: float | None = None,
    n_subgroups: int = 1,
    **design: Any,
) -> Sysurv:
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        model = Sysurv(n_subgroups, holdout=holdout, random_state=seed)
        return model.fit(frame, time="time", event="event", **design)


def beats_chance(model: Sysurv) -> bool:
    """Whether the last subgroup passes, with 99 permutations."""
    return bool(model.subgroups_) and model.evidence(99)["p"].iloc[-1] <= 0.05


def repeated(trial: Callable[..., Row], seeds: Iterable[int], *arguments: Any) -> pd.DataFrame:
    return pd.DataFrame([trial(seed, *arguments) for seed in seeds], dtype=float)


def rate(outcomes: pd.Series) -> str:
    """A rate with its count and exact 95% interval."""
    hits, n = int(outcomes.sum()), int(outcomes.count())
    low, high = binomtest(hits, n).proportion_ci()
    return f"{hits / n:.1%} ({hits}/{n}; {100 * low:.1f} to {100 * high:.1f})"


def print_rates(results: pd.DataFrame, title: str) -> None:
    print_table(results.apply(rate).to_frame().T, title)

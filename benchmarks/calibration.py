"""How often is a subgroup called significant when there is none? Default settings.

Name cases to run only those, as in ``python -m benchmarks.calibration plain entry``.
"""

import argparse
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.simulation import (
    Row,
    beats_chance,
    cohort,
    fit,
    followed,
    planted,
    print_rates,
    repeated,
    subjects,
)
from sysurv_widget.estimator import study_of
from sysurv_widget.survival.logrank import unseen_p_value

N_SUBJECTS = 300
Design = tuple[pd.DataFrame, dict[str, Any]]


def _loss_rate(frame: pd.DataFrame, uneven: bool) -> Any:
    """If uneven, those with the marker are lost four times as fast."""
    return np.where(frame["marker"], 1.0, 0.25) if uneven else 0.5


def plain(frame: pd.DataFrame, rng: np.random.Generator, uneven: bool) -> Design:
    return followed(frame, rng, 1, _loss_rate(frame, uneven)), {}


def adjusted(frame: pd.DataFrame, rng: np.random.Generator, uneven: bool) -> Design:
    """A strong, curved effect of age, and one of site."""
    age = (frame["age"] - 60) / 10
    hazard = np.exp(0.7 * age + 0.2 * age**2 + 0.7 * (frame["site"] == "a"))
    return followed(frame, rng, hazard, _loss_rate(frame, uneven)), {"adjust_for": ["age", "site"]}


def entry(frame: pd.DataFrame, rng: np.random.Generator, uneven: bool) -> Design:
    """A rising hazard. If uneven, late stages also enter three times as late."""
    start = rng.random(len(frame)) * (np.where(frame["stage"] >= 3, 1.2, 0.4) if uneven else 0.8)
    death = np.sqrt(start**2 + rng.exponential(size=len(frame)))
    loss = start + rng.exponential(size=len(frame)) / _loss_rate(frame, uneven)
    frame = frame.assign(start=start, time=np.minimum(death, loss), event=death <= loss)
    return frame, {"entry": "start"}


def competing(frame: pd.DataFrame, rng: np.random.Generator, uneven: bool) -> Design:
    frame = followed(frame, rng, 1, _loss_rate(frame, uneven))
    cause = frame["event"] * rng.choice([1, 2], len(frame), p=[0.6, 0.4])
    return frame.assign(event=cause), {"event_value": 1, "competing": [2]}


def first_round(seed: int, design: Callable[..., Design], uneven: bool) -> Row:
    rng = np.random.default_rng([0, seed])
    frame, options = design(subjects(N_SUBJECTS, rng), rng, uneven)
    model = fit(frame, seed, **options)
    row = {"permutation test": beats_chance(model)}
    if design is plain:
        outcome = study_of(model).table.outcome
        p_values = [unseen_p_value(outcome, group.members) for group in model.subgroups_]
        row["ordinary log-rank"] = any(p <= 0.05 for p in p_values)
    return row


def second_search(seed: int, nested: bool) -> Row:
    """One true subgroup and nothing else: a second search, beyond the first or inside it."""
    frame = cohort(N_SUBJECTS, 4, [1, seed])
    model = fit(frame, seed)
    exact = np.mean(model.subgroups_[0].members != planted(frame)) <= 0.02
    passes = model.discover(within=1 if nested else None) is not None and beats_chance(model)
    return {
        "passes": passes,
        "where the first is within 2% of the truth": passes if exact else np.nan,
    }


CASES = {
    design.__name__ + "-uneven" * uneven: partial(first_round, design=design, uneven=uneven)
    for design in (plain, adjusted, entry, competing)
    for uneven in (False, True)
} | {"second": partial(second_search, nested=False), "nested": partial(second_search, nested=True)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    parser.add_argument("--sets", type=int, default=200, help="data sets per case")
    arguments = parser.parse_args()
    for case in arguments.cases:
        print_rates(repeated(CASES[case], range(arguments.sets)), case)


if __name__ == "__main__":
    main()

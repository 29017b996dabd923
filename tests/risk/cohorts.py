"""Subjects whose hazard goes by three known rules."""

import warnings

import numpy as np
import pandas as pd

from sysurv_widget import DataWarning, Sysurv

RULES = {"age >= 65": 1.0, "grade == III": 0.6, "marker <= 0.3 or missing": -0.4}
OUTCOME = {"time": "time", "event": "event"}
QUICK = {"n_trees": 10, "epochs": 30, "random_state": 0}


def cohort(n=1200, seed=0, strength=1.0):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(
        {
            "age": rng.integers(30, 90, n),
            "grade": rng.choice(["I", "II", "III"], n),
            "marker": np.where(rng.random(n) < 0.1, np.nan, rng.random(n)),
        }
    )
    time = rng.exponential(1500 / np.exp(strength * log_hazard(frame)))
    censored = rng.uniform(200, 4000, n)
    frame["time"], frame["event"] = np.minimum(time, censored), time <= censored
    frame.attrs["time_unit"] = "days"
    return frame


def log_hazard(frame):
    met = [frame["age"] >= 65, frame["grade"] == "III", ~(frame["marker"] > 0.3)]
    return np.column_stack(met) @ list(RULES.values())


def fitted(frame, n_subgroups=0, holdout=None, **reading):
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        return Sysurv(n_subgroups, holdout=holdout, **QUICK).fit(frame, **OUTCOME | reading)


def typed_model(frame=None, **options):
    model = fitted(cohort() if frame is None else frame, **options)
    for rule in RULES:
        model.add(rule)
    return model

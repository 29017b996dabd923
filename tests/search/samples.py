"""Small data and quick fits shared by the learner's tests."""

import numpy as np
import pandas as pd

from sysurv_widget import Sysurv
from sysurv_widget.reading.prepare import prepare
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.request import DEFAULTS, Request, round_settings

OUTCOME = {"time": "time", "event": "event"}


def quick_fit(frame, n_subgroups=1, **params):
    settings = {"n_trees": 30, "random_state": 0}
    return Sysurv(n_subgroups, **{**settings, **params}).fit(frame, **OUTCOME)


def table_of(frame):
    return prepare(frame, **OUTCOME, warn=False).table


def with_outcome(features, hazard, seed=0):
    rng = np.random.default_rng(seed)
    time, leaving = rng.exponential(1 / np.asarray(hazard, float)), rng.exponential(4, len(hazard))
    return features.assign(time=np.minimum(time, leaving), event=time <= leaving)


def mixed_features(n=900, seed=1):
    rng = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "age": np.where(rng.random(n) < 0.15, np.nan, rng.integers(30, 90, n)),
            "marker": rng.lognormal(0, 1, n),
            "smoker": rng.random(n) < 0.4,
            "site": rng.choice(list("abcde"), n),
            "grade": pd.Categorical(rng.choice(["I", "II", "III"], n), ordered=True),
        }
    )


def z_score(table, members):
    """The default search's z-score that these members do worse than the rest."""
    problem = Problem(table, Request(round_settings(DEFAULTS, {}))).posed(None)
    return float(problem.objective.z(problem.measure(np.array(members)))[0, 0])

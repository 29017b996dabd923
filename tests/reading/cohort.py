"""A small made-up cohort, and short ways to read it."""

import warnings

import numpy as np
import pandas as pd

from sysurv_widget import DataWarning, Sysurv
from sysurv_widget.reading.outside_cohort import read_cohort
from sysurv_widget.reading.prepare import prepare

OUTCOME = {"time": "time", "event": "event"}


def make_cohort(n=120, seed=0):
    """Old subjects of grade III have their events five times as early."""
    rng = np.random.default_rng(seed)
    age, grade = rng.integers(30, 90, n), rng.choice(["I", "II", "III"], n)
    survival = rng.weibull(2, n) * np.where((age >= 50) & (grade == "III"), 200, 1000)
    censoring = rng.uniform(100, 2000, n)
    return pd.DataFrame(
        {
            "age": age,
            "marker": rng.normal(5, 2, n).round(2),
            "grade": grade,
            "smoker": rng.random(n) < 0.4,
            "time": np.ceil(np.minimum(survival, censoring)).astype(int),
            "event": (survival <= censoring).astype(int),
        }
    )


def read(data, **options):
    """``prepare`` with the usual outcome columns and no warning."""
    usual = {"event": "event"} if "start" in options else OUTCOME
    return prepare(data, warn=False, **usual | options)


def read_outcome(*arguments, **options):
    """The outcome of an outside cohort."""
    return read_cohort(*arguments, **options)[1]


def feature_of(prepared, name):
    """A feature and its values."""
    j = prepared.table.positions[name]
    return prepared.table.features[j], prepared.table.values[:, j]


def notes_of(prepared):
    return "\n".join(prepared.info.notes)


def assert_same_table(actual, expected):
    assert actual.features == expected.features
    np.testing.assert_array_equal(actual.values, expected.values)
    np.testing.assert_equal(actual.outcome.parts(), expected.outcome.parts())


def quick_fit(data, *, n_subgroups=1, direction="auto", **options):
    """A small seeded fit that does not warn about its data."""
    model = Sysurv(n_subgroups, direction=direction, n_trees=10, random_state=0)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)
        return model.fit(data, **OUTCOME | options)

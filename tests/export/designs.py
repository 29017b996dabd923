"""Models of every study design."""

import warnings

import numpy as np

from sysurv_widget import DataWarning, Sysurv
from tests.inference.models import OUTCOME, cohorts

DESIGNS = {
    "plain": {},
    "adjusted": {"adjust_for": ["x3", "site"]},
    "entry": {"entry": "entered"},
    "competing": {"event": "cause", "event_value": "relapse", "competing": "death"},
    "trial": {"treatment": "arm", "control": "placebo"},
    "all": {"adjust_for": "site", "entry": "entered", "treatment": "arm", "control": "placebo"},
    "competing trial": {
        **{"event": "cause", "event_value": "relapse", "competing": "death"},
        **{"treatment": "arm", "control": "placebo"},
    },
}
ROWS = {
    "weights": {"weights": "w"},
    "cluster": {"cluster": "pair"},
    "counts": {"counts": "k"},
    "landmark": {"landmark": 30},
}


def designed(name, n_subgroups=0, **parameters):
    """A model of one design, in days and with labels, and its data."""
    frame, rng = cohorts()[0], np.random.default_rng(1)
    design = (DESIGNS | ROWS)[name]
    frame["time"] *= 365
    frame["arm"] = rng.choice(["drug", "placebo"], 500)
    if "treatment" in design:
        effect = np.where(frame["x0"] > 0.6, 8, 1) / np.where(frame["x4"] > 0.6, 8, 1)
        frame["time"] *= np.where(frame["arm"] == "drug", effect, 1)
    frame["entered"] = np.minimum(rng.uniform(0, 20, 500), frame["time"] / 2)
    frame["cause"] = np.where(frame["event"], rng.choice(["relapse", "death"], 500), "alive")
    frame = frame.assign(w=rng.uniform(0.5, 3, 500), k=rng.integers(1, 4, 500))
    frame["pair"] = np.arange(500) // 2
    options = {**OUTCOME, "time_unit": "days", "labels": {"x1": "Marker"}, **design}
    features = ["x0", "x1", "x2", "x4"]
    model = Sysurv(n_subgroups, **{"n_trees": 20, "random_state": 0, **parameters})
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        return model.fit(frame, features=features, **options), frame

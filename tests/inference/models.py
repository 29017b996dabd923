"""Small planted data and quick fits, for the statistics and export tests."""

import numpy as np
import pandas as pd

from sysurv_widget import Sysurv

OUTCOME = {"time": "time", "event": "event"}


def cohorts():
    """Two cohorts of one population: two planted subgroups, a category, an index of names."""
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.random((1000, 5))).add_prefix("x")
    # Corners with a large effect, which even a brief search cannot miss.
    planted = frame.eval("(x1 > 0.55 and x2 > 0.55) or (x3 < 0.45 and x4 < 0.45)")
    frame["time"] = rng.weibull(1.5, 1000) * np.where(planted, 1, 5)
    frame["event"] = rng.random(1000) < 0.8
    frame["site"] = ["north", "south", "west", "east"] * 250
    frame.index = [f"id-{row}" for row in range(1000)]
    return frame.iloc[:500].copy(), frame.iloc[500:].copy()


def quick_fit(frame, n_subgroups=2, **parameters):
    parameters = {"n_trees": 20, "random_state": 0, **parameters}
    return Sysurv(n_subgroups, **parameters).fit(frame, **OUTCOME)

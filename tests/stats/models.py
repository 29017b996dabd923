"""Small planted data and quick fits, for the statistics and export tests."""

from sysurv_widget import Sysurv
from sysurv_widget.data.synthetic import make_survival_data

OUTCOME = {"time": "time", "event": "event"}


def cohorts():
    """Two cohorts of one population: two planted subgroups, a category, an index of names."""
    frame = make_survival_data(1000, 5, n_subgroups=2, censoring=0.2, random_state=0).frame
    frame["site"] = ["north", "south", "west", "east"] * 250
    frame.index = [f"id-{row}" for row in range(1000)]
    return frame.iloc[:500].copy(), frame.iloc[500:].copy()


def quick_fit(frame, n_subgroups=2, **parameters):
    parameters = {"epochs": 60, "n_trees": 20, "random_state": 0, **parameters}
    return Sysurv(n_subgroups, **parameters).fit(frame, **OUTCOME)

"""Processor seconds on one thread: against the first release, the paper's recipe, and by design.

Each figure comes from a process of its own. The release is taken from this checkout's history.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from benchmarks.common import print_table

RELEASE, ROOT = "31df87b", Path(__file__).parents[1]
PREAMBLE = """
import json, resource, warnings
from time import process_time
warnings.simplefilter("ignore")
from sysurv_widget import Sysurv, datasets
def fit(frame, make=Sysurv, **reading):
    return make(n_subgroups=1, random_state=0).fit(frame, time="time", event="event", **reading)
def best(work, repeats=3):
    def once():
        start = process_time()
        work()
        return process_time() - start
    return min(once() for _ in range(repeats))
def made(*shape):
    return datasets.make_survival_data(*shape, random_state=0).frame
model, figures = fit(gbsg2 := datasets.load("gbsg2")), {}
"""
BOTH = """
figures["a fresh install's first subgroup, s"] = process_time()
figures["a round on GBSG2, s"] = best(lambda: fit(gbsg2), 5)
seeds = iter(range(9))
for name, check in (("permutation", model.permutation_test), ("resample", model.stability)):
    figures[f"a {name} of GBSG2, ms"] = 25 * best(lambda: check(40, random_state=next(seeds)), 2)
for n in (10_000, 1_000_000):
    frame = made(n, 20)
    figures[f"a round on {n:,} x 20, s"] = best(lambda: fit(frame), 1)
figures["its peak memory, GB"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
"""
OURS = """
from benchmarks.paper_recipe import run_recipe
frame = made(2000, 10)
figures["the paper's recipe"] = best(lambda: run_recipe(frame), 1)
figures["paper()"] = best(lambda: fit(frame, Sysurv.paper))
figures["plain"] = best(lambda: fit(frame))
causes = frame.event * (1 + frame.index % 2)
designs = {
    "adjust_for": (frame, {"adjust_for": ["x0", "x1"]}),
    "entry": (frame.assign(entry=frame.time * made(2001).x0[1:].values / 2), {"entry": "entry"}),
    "competing": (frame.assign(event=causes), {"event_value": 1, "competing": 2}),
    "treatment": (frame.assign(arm=frame.index % 2), {"treatment": "arm", "control": 0}),
}
for name, (data, reading) in designs.items():
    figures[name] = best(lambda: fit(data, **reading))
"""


def measure(code: str, package: Path | str, *, compiled: bool) -> dict[str, float]:
    with TemporaryDirectory() as cache:
        environment = os.environ | {"PYTHONPATH": str(package), "OMP_NUM_THREADS": "1"}
        environment |= {} if compiled else {"NUMBA_CACHE_DIR": cache}
        command = [sys.executable, "-c", f"{PREAMBLE}{code}print(json.dumps(figures))"]
        return json.loads(subprocess.check_output(command, env=environment, cwd=package))


def main() -> None:
    with TemporaryDirectory() as release:
        archive = subprocess.check_output(["git", "archive", RELEASE, "sysurv_widget"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", release], input=archive, check=True)
        places = {"first release": release, "now": ROOT}
        table = pd.DataFrame({k: measure(BOTH, at, compiled=False) for k, at in places.items()})
    print_table(table.assign(ratio=table["first release"] / table["now"]).reset_index())
    ours = pd.Series(measure(OURS, ROOT, compiled=True), name="seconds")
    print_table(ours.reset_index(), "One round on 2,000 x 10")


if __name__ == "__main__":
    main()

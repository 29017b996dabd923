"""Sysurv beside the paper's recipe, and the first call's compile time: CPU seconds, one thread."""

import os
import subprocess
import sys
import tempfile
from time import process_time

import pandas as pd
import torch
from threadpoolctl import threadpool_limits

from benchmarks import paper_recipe
from benchmarks.common import PAPER_DATASETS, fit, in_new_process, print_table, survset, timed
from sysurv_widget.datasets import make_survival_data

FIRST_CALL = """
from time import process_time
from benchmarks.common import fit, timed
from sysurv_widget.datasets import make_survival_data
frame = make_survival_data(500, random_state=0).frame
print(timed(lambda: fit("default", frame), process_time)[1])
"""


def first_calls() -> list[float]:
    """Seconds for a new process's first fit: with an empty kernel cache, then a full one."""
    with tempfile.TemporaryDirectory() as cache:
        environment = {**os.environ, "NUMBA_CACHE_DIR": cache}
        command = [sys.executable, "-c", FIRST_CALL]
        return [float(subprocess.check_output(command, env=environment)) for _ in range(2)]


def seconds(method: str, data: str | int) -> float:
    torch.set_num_threads(1)
    if isinstance(data, str):
        frame = survset(data)
    else:
        frame = make_survival_data(data, layout="paper", random_state=0).frame
    with threadpool_limits(1):
        if method == "recipe":
            return timed(lambda: paper_recipe.run_recipe(frame), process_time)[1]
        if method == "forest":
            return timed(lambda: paper_recipe.fit_forest(frame), process_time)[1]
        fit(method, frame[:300])
        return timed(lambda: fit(method, frame), process_time)[1]


def compare(label: str, ours: str, theirs: str, data: str | int) -> dict:
    (fast, our_gb), (slow, their_gb) = (in_new_process(seconds, m, data) for m in (ours, theirs))
    figures = {"ours, s": fast, "theirs, s": slow, "ratio": slow / fast}
    return {"data": label, **figures, "ours, GB": our_gb, "theirs, GB": their_gb}


def main() -> None:
    cold, warm = first_calls()
    print(f"First fit in a process: {cold:.1f} s with compiling, {warm:.1f} s from the cache.")
    synthetic = [
        compare("10,000 x 10: paper() and the recipe", "paper", "recipe", 10_000),
        compare("4,000 x 10: a default round and the forest alone", "default", "forest", 4000),
    ]
    print_table(pd.DataFrame(synthetic))
    real = pd.DataFrame([compare(name, "paper", "recipe", name) for name in PAPER_DATASETS])
    print_table(real, f"paper() and the recipe: median ratio {real.ratio.median():.0f}")


if __name__ == "__main__":
    main()

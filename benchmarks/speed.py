"""Processor seconds on one thread, beside the last release. The two take turns."""

import resource
from time import process_time

import numpy as np
import pandas as pd

from benchmarks.common import fit, print_table, timed
from benchmarks.release import both_versions
from sysurv_widget import datasets
from sysurv_widget.search import rounds

# A round is shown live once it has taken a while by the wall clock, which other work would decide.
vars(rounds)["_LIVE_AFTER_SECONDS"] = np.inf


def round_on_gbsg2(setting: str) -> float:
    """The forest and the search, without the reading of the table."""
    return timed(fit(setting, datasets.load("gbsg2"), 0).discover, process_time)[1]


def fit_of(n_subjects: int) -> float:
    frame = datasets.make_survival_data(n_subjects, 20, random_state=0).frame
    return timed(lambda: fit("default", frame), process_time)[1]


def peak_gigabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


# The function and its arguments, and the number of turns of which the best counts.
WORK: dict[str, tuple[list, int]] = {
    "a round on GBSG2, s": (["round_on_gbsg2", "default"], 15),
    "a round of Sysurv.paper() on it, s": (["round_on_gbsg2", "paper"], 3),
    "reading 10,000 x 20 and a round, s": (["fit_of", 10_000], 5),
    "reading 1,000,000 x 20 and a round, s": (["fit_of", 1_000_000], 1),
    "peak memory, GB": (["peak_gigabytes"], 1),
}


def main() -> None:
    rows = []
    with both_versions() as versions:
        for label, (call, n_turns) in WORK.items():
            turns = [
                [worker.call("benchmarks.speed", *call) for worker in versions.values()]
                for _ in range(n_turns)
            ]
            release, now = np.min(turns, axis=0).tolist()
            rows.append({"work": label, "release": release, "now": now, "ratio": now / release})
            print(rows[-1], flush=True)
    print_table(pd.DataFrame(rows))


if __name__ == "__main__":
    main()

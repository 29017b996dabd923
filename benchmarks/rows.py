"""Counts, weights, clusters and visits: does a round find the planted group, and at what cost?

Each layout holds the same 3,000 subjects. Time is processor time, over that of the plain table.
Run it with ``python -m benchmarks.rows``.
"""

import time
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget import DataWarning, Sysurv, datasets

N_SUBJECTS, N_SEEDS, COPIES = 3000, 10, 3
OUTCOME = {"time": "time", "event": "event"}
# A name, the table, its options, and who is in the planted group.
Layout = tuple[str, pd.DataFrame, dict[str, Any], np.ndarray]


def layouts(seed: int) -> Iterator[Layout]:
    planted = datasets.make_survival_data(N_SUBJECTS, 10, random_state=seed)
    frame, truth, rng = planted.frame, planted.members[0], np.random.default_rng(seed)
    yield "plain", frame, {}, truth
    yield "weights", frame.assign(w=rng.lognormal(0, 0.5, N_SUBJECTS)), {"weights": "w"}, truth
    yield "cluster", frame.assign(g=rng.integers(0, 1000, N_SUBJECTS)), {"cluster": "g"}, truth

    n_rows = N_SUBJECTS // COPIES
    yield (
        "counts",
        frame.head(n_rows).assign(k=COPIES),
        {"counts": "k"},
        truth[:n_rows].repeat(COPIES),
    )

    # Only the middle visit, the last by the landmark, has the features that matter.
    later = frame.assign(id=range(N_SUBJECTS), time=frame["time"] + 2)
    features = frame.columns.drop(list(OUTCOME))
    others = [
        later.assign(day=day, **{name: rng.permutation(frame[name]) for name in features})
        for day in (0, 2)
    ]
    visits = pd.concat([others[0], later.assign(day=1), others[1]])
    yield "visits", visits, {"subject": "id", "measured_at": "day", "landmark": 1}, truth


def measure(seed: int) -> Iterator[dict[str, Any]]:
    for name, frame, options, truth in layouts(seed):
        began = time.process_time()
        model = Sysurv(1, random_state=seed, n_jobs=1).fit(frame, **OUTCOME, **options)
        seconds, found = time.process_time() - began, model.subgroups_[0].members
        f1 = 2 * (found & truth).sum() / (found.sum() + truth.sum())
        yield {"layout": name, "f1": f1, "seconds": seconds}


def main() -> None:
    warnings.simplefilter("ignore", DataWarning)
    list(measure(0))  # Compiles the kernels.
    runs = pd.DataFrame(row for seed in range(100, 100 + N_SEEDS) for row in measure(seed))
    means = runs.groupby("layout", sort=False).mean()
    print(means.assign(ratio=means["seconds"] / means["seconds"]["plain"]).round(2))


if __name__ == "__main__":
    main()

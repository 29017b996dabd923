"""A default round on long and wide tables: where the time goes, memory, and how soon it stops."""

import time
from collections import Counter

import pandas as pd

from benchmarks.common import fit, in_new_process, print_table, timed
from sysurv_widget.datasets import make_survival_data
from sysurv_widget.estimator import study_of
from sysurv_widget.steering import next_round

SHAPES = [(1000, 20), (10_000, 20), (100_000, 20), (1_000_000, 20), (300, 20_000)]


def profile(n_subjects: int, n_features: int) -> dict[str, float]:
    """A round can be stopped wherever it reports progress, so the longest silence is the wait."""
    fit("default", make_survival_data(300, random_state=0).frame)
    planted = make_survival_data(n_subjects, n_features, random_state=0)
    model, reading = timed(lambda: fit("default", planted.frame, n_subgroups=0))
    spent, silence = Counter(reading=reading), 0.0
    work, stage, group = next_round(study_of(model)), "forest", None
    while stage:
        start = time.perf_counter()
        try:
            following = next(work).stage
        except StopIteration as done:
            following, group = None, done.value
        waited = time.perf_counter() - start
        spent[stage] += waited
        stage, silence = following, max(silence, waited)
    seconds = {f"{name}, s": value for name, value in {**spent, "total": spent.total()}.items()}
    f1 = planted.f1(group.members) if group else 0.0
    return {**seconds, "longest wait to stop, s": silence, "F1": f1}


def main() -> None:
    rows = []
    for shape in SHAPES:
        figures, gigabytes = in_new_process(profile, *shape)
        rows.append({"table": "{:,} x {:,}".format(*shape), **figures, "peak, GB": gigabytes})
    table = pd.DataFrame(rows)
    print_table(table)
    growth = (table["total, s"] / table["total, s"].shift())[1:4]
    print("\nTen times the rows costs", ", ".join(f"{g:.1f}x" for g in growth), "the time.")


if __name__ == "__main__":
    main()

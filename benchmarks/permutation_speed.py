"""What one permutation costs, against one plain search, on one core."""

import time
from collections.abc import Callable
from functools import partial
from statistics import median

import pandas as pd
from threadpoolctl import threadpool_limits

from benchmarks.common import print_table, timed
from benchmarks.paper_recipe import run_recipe
from sysurv_widget import Sysurv, datasets

OUTCOME = {"time": "time", "event": "event"}
PERMUTATIONS, REPEATS = 100, 3


def cpu_seconds(work: Callable[[], object]) -> float:
    """Processor time, which other work on the machine disturbs less than the clock's."""
    return timed(work, time.process_time)[1]


def compare(
    case: str, model: Sysurv, plain: Callable[[], object], name: str, target: float
) -> dict[str, object]:
    """Medians of alternating runs, after one of each to load and compile."""
    plain()
    model.permutation_test(2)
    test = partial(model.permutation_test, PERMUTATIONS)
    pairs = [(cpu_seconds(plain), cpu_seconds(test) / PERMUTATIONS) for _ in range(REPEATS)]
    search, permutation = map(median, zip(*pairs, strict=True))
    return {
        "case": case,
        "permutation (ms)": 1000 * permutation,
        "against": name,
        "which takes (ms)": 1000 * search,
        "ratio": f"1/{search / permutation:.3g}",
        "target": f"1/{target}: {'met' if search / permutation >= target else 'missed'}",
    }


def main() -> None:
    wide = datasets.make_survival_data(200, 160, random_state=0).frame
    gbsg2 = datasets.load("gbsg2")
    paper = Sysurv.paper(n_subgroups=1, random_state=0).fit(wide, **OUTCOME)
    default = Sysurv(1, random_state=0).fit(gbsg2, **OUTCOME)
    with threadpool_limits(1):
        rows = [
            compare(
                "paper's settings, 200 x 160",
                paper,
                lambda: run_recipe(wide, gamma=0.1),
                "the paper's recipe",
                100,
            ),
            compare(
                "defaults, GBSG2",
                default,
                lambda: Sysurv(1, random_state=0).fit(gbsg2, **OUTCOME),
                "a fit of one subgroup",
                2,
            ),
        ]
    print_table(pd.DataFrame(rows))


if __name__ == "__main__":
    main()

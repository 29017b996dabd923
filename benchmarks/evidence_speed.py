"""The processor time of a first verdict and figure, as the explorer's checks reach them.

Run with ``python -m benchmarks.evidence_speed``.
"""

import time

import pandas as pd

from benchmarks.common import print_table, timed
from benchmarks.simulation import fit
from sysurv_widget import datasets
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.background import run_checks


def seconds(frame: pd.DataFrame) -> dict[str, float]:
    model, of_round = timed(lambda: fit(frame, 0), time.process_time)
    study, start, times = study_of(model), time.process_time(), {"round": of_round}
    for _ in run_checks(study):
        evidence = evidence_for(study, study.subgroups[0])
        if evidence.chance.tone != "open":
            times.setdefault("verdict", time.process_time() - start)
            if evidence.basis == "corrected":
                return times | {"verdict and figure": time.process_time() - start}
    return times


def main() -> None:
    gbsg2 = datasets.load("gbsg2")
    seconds(gbsg2)  # Loads torch and the compiled kernels.
    frames = {
        "GBSG2": gbsg2,
        "100,000 planted": datasets.make_survival_data(100_000, random_state=0).frame,
    }
    rows = [{"data": name, **seconds(frame)} for name, frame in frames.items()]
    print_table(pd.DataFrame(rows), "Processor seconds")


if __name__ == "__main__":
    main()

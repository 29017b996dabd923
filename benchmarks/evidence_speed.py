"""The processor time of verdicts and corrected figures, beside the last release's in one run.

They are timed as the explorer's checks reach them. Run ``python -m benchmarks.evidence_speed``.
"""

import time

import numpy as np
import pandas as pd

from benchmarks.common import print_table, timed
from benchmarks.release import both_versions


def _frame(name: str) -> pd.DataFrame:
    """The wide table's one subgroup is no plain case, and so needs its permutations."""
    from sysurv_widget import datasets

    if name == "GBSG2":
        return datasets.load("gbsg2")
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.normal(size=(300, 5000)).round(2)).add_prefix("g")
    hazard = np.where(frame["g7"] > 0.3, 2.3, 1)
    return frame.assign(time=rng.exponential(1 / hazard), event=rng.random(300) < 0.8)


def seconds(name: str, n_rounds: int, checked: bool = True) -> dict[str, float]:
    """Of the last of so many rounds. Earlier ones have been checked by then."""
    from sysurv_widget import Sysurv
    from sysurv_widget.estimator import study_of

    try:
        from sysurv_widget.inference.assess import evidence_for
        from sysurv_widget.inference.background import run_checks
    except ImportError:  # The last release.
        from sysurv_widget.validation.background import run_checks
        from sysurv_widget.validation.evidence import evidence_for

    model = Sysurv(n_rounds - 1, random_state=0).fit(_frame(name), time="time", event="event")
    study = study_of(model)
    list(run_checks(study))
    group, of_round = timed(model.discover, time.process_time)
    start, times = time.process_time(), {"round": of_round}
    for _ in run_checks(study) if checked else ():
        evidence = evidence_for(study, group)
        if evidence.chance.tone != "open":
            times.setdefault("verdict", time.process_time() - start)
            if evidence.basis == "corrected" or name != "GBSG2":
                break
    if name == "GBSG2":
        times["corrected figure"] = time.process_time() - start
        rules = [f"horTh == yes and pnodes <= {k}" for k in range(3, 13)]
        start = time.process_time()
        for rule in rules:
            evidence_for(study, model.add(rule, parent=group))
        times["an edit with its verdict"] = (time.process_time() - start) / len(rules)
    return times


def main() -> None:
    with both_versions() as workers:
        for worker in workers.values():  # Loads torch and the compiled kernels.
            worker.call("benchmarks.evidence_speed", "seconds", "GBSG2", 2, False)
        for case in (("GBSG2", 2), ("5,000 features", 1)):
            call = "benchmarks.evidence_speed", "seconds", *case
            table = pd.DataFrame({name: worker.call(*call) for name, worker in workers.items()})
            table["times sooner"] = table["release"] / table["now"]
            print_table(table.reset_index(names="seconds"), case[0])


if __name__ == "__main__":
    main()

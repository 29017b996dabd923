"""How near do corrected ratios come to what the found rule gives on new subjects?

Name cases to run only those, as in ``python -m benchmarks.correction noise speed``.
"""

import argparse
import time
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.common import print_table, timed
from benchmarks.simulation import TRIAL, Row, cohort, fit, rate, repeated
from sysurv_widget import Sysurv, datasets
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.effects import contrast_ratio, headline_ratio
from sysurv_widget.synthetic import make_trial

N_RESAMPLES, N_NEW = 30, 40_000


def trial(n: int, inside: float, outside: float, seed: int) -> pd.DataFrame:
    return make_trial(n, ratio_inside=inside, ratio_outside=outside, random_state=seed).frame


# How subjects are drawn, how many, and the design.
CASES: dict[str, tuple[Any, int, dict[str, Any]]] = {
    "noise": (partial(cohort, ratio=1), 400, {}),
    "weak": (partial(cohort, ratio=1.5), 400, {}),
    "strong": (partial(cohort, ratio=2.5), 400, {}),
    "trial-noise": (partial(trial, inside=0.7, outside=0.7), 1000, TRIAL),
    "trial-benefit": (partial(trial, inside=0.35, outside=1), 1000, TRIAL),
    "trial-harm": (partial(trial, inside=2.5, outside=0.7), 1000, TRIAL),
}


def on_new_subjects(model: Sysurv, case: str, seed: int) -> tuple[float, float]:
    """The found rule's true headline ratio and contrast."""
    world = CASES[case][0](n=N_NEW, seed=10**6 + seed)
    arm = world["arm"].to_numpy() == 1 if "arm" in world else None
    outcome = Outcome(world["time"].to_numpy(), world["event"].to_numpy(bool), arm=arm)
    members = model.subgroups_[0].rule.covers(world)
    return headline_ratio(outcome, members).value, contrast_ratio(outcome, members).value


def corrected(seed: int, case: str) -> Row:
    """Log contrasts, signed so that the searched one is positive, and what the intervals hold."""
    draw, n, design = CASES[case]
    model = fit(draw(n=n, seed=seed), seed, **design)
    if not model.subgroups_:
        return {}
    row = model.corrected_effects(N_RESAMPLES).iloc[0]
    (headline, contrast), name = on_new_subjects(model, case, seed), "hazard_ratio"
    covers = {
        "searched covers": row[f"{name}_lower"] <= headline <= row[f"{name}_upper"],
        "corrected covers": row["corrected_lower"] <= headline <= row["corrected_upper"],
    }
    if design:
        name, stem = "interaction", "corrected_interaction"
        covers["interaction covers"] = row[f"{stem}_lower"] <= contrast <= row[f"{stem}_upper"]
    logs = np.log([contrast, row[name], row[f"corrected_{name}"]])
    figures = dict(zip(("true", "searched", "corrected"), logs * np.sign(logs[1]), strict=True))
    return (
        figures | covers | {"stable": model.stability(N_RESAMPLES).refits[0].verdict.tone == "good"}
    )


def speed() -> None:
    model = fit(datasets.load("gbsg2"), 0)
    _, processor = timed(lambda: model.corrected_effects(1000), time.process_time)
    _, clock = timed(lambda: model.corrected_effects(1000, n_jobs=2, random_state=1))
    row = {"one core, processor seconds": processor, "n_jobs=2, seconds": clock}
    print_table(pd.DataFrame([row]), "1,000 resamples of GBSG2")


def main() -> None:
    every = [*CASES, "speed"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=every, help=", ".join(every))
    parser.add_argument("--sets", type=int, default=30, help="data sets per case")
    arguments = parser.parse_args()
    for case in arguments.cases:
        if case == "speed":
            speed()
        else:
            results = repeated(corrected, range(arguments.sets), case).dropna()
            means = results[["true", "searched", "corrected"]].mean()
            rates = results.drop(columns=means.index).apply(rate)
            print_table(pd.DataFrame([{**means, **rates}]), case)


if __name__ == "__main__":
    main()

"""Who responds unusually? Power, recovery and false alarms in simulated randomised trials.

Name cases to run only those, as in ``python -m benchmarks.trials harm uniform``.
"""

import argparse
import time
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd
from lifelines import WeibullAFTFitter

from benchmarks.common import print_table, timed
from benchmarks.simulation import TRIAL, Row, beats_chance, fit, rate, repeated
from sysurv_widget import datasets
from sysurv_widget.synthetic import make_trial

Trial = tuple[pd.DataFrame, np.ndarray]
_GBSG_FEATURES = ["age", "estrec", "menostat", "pnodes", "progrec", "tgrade", "tsize"]


def box_trial(seed: int, inside: float, outside: float, **design: Any) -> Trial:
    drawn = make_trial(ratio_inside=inside, ratio_outside=outside, random_state=seed, **design)
    return drawn.frame, drawn.members[0]


@cache
def _gbsg() -> tuple[pd.DataFrame, np.ndarray, list[tuple[np.ndarray, float]]]:
    """Its features, the harmed, and Weibull scales and shapes of untreated times and censoring."""
    data = datasets.load("gbsg2")
    cuts = {"estrec": 0.25, "age": 0.5, "progrec": 0.5, "pnodes": 0.5}
    factors = pd.DataFrame({name: data[name] <= data[name].quantile(q) for name, q in cuts.items()})
    factors = factors.assign(young=data["menostat"] == "Pre", treated=data["horTh"] == "yes")
    factors, models = factors.astype(float), []
    for ended in (data["event"].astype(bool), ~data["event"].astype(bool)):
        model = WeibullAFTFitter().fit(factors.assign(t=data["time"], ended=ended), "t", "ended")
        shape = float(np.exp(model.params_["rho_"].iloc[0]))
        median = model.predict_median(factors.assign(treated=0.0)).to_numpy()
        models.append((median / np.log(2) ** (1 / shape), shape))
    return data[_GBSG_FEATURES], (factors["estrec"] * factors["young"]).to_numpy() > 0, models


def gbsg_trial(seed: int, inside: float, outside: float) -> Trial:
    """After forestsearch's: 700 drawn from GBSG2, harmed if premenopausal and low in oestrogen."""
    (features, harmed, models), rng = _gbsg(), np.random.default_rng([5, seed])
    rows, arm = rng.integers(len(features), size=700), rng.integers(2, size=700)
    ratios = np.where(harmed[rows], inside, outside) ** arm, 1
    death, loss = (
        scale[rows] * (rng.exponential(size=700) / ratio) ** (1 / shape)
        for (scale, shape), ratio in zip(models, ratios, strict=True)
    )
    frame = features.iloc[rows].reset_index(drop=True)
    return frame.assign(arm=arm, time=np.minimum(death, loss), event=death <= loss), harmed[rows]


def analysed(seed: int, draw: Callable[[int], Trial]) -> Row:
    frame, truth = draw(seed)
    model, seconds = timed(lambda: fit(frame, seed, **TRIAL), time.process_time)
    found = model.subgroups_[0].members if model.subgroups_ else np.zeros_like(truth)
    shared = np.sum(found & truth)
    return {
        "declared": beats_chance(model),
        "F1": 2 * shared / (found.sum() + truth.sum()),
        "sensitivity": shared / truth.sum(),
        "seconds": seconds,
    }


# How a trial is drawn, its hazard ratios inside and outside the subgroup, and how many are run.
CASES = {
    "harm": (box_trial, 2.5, 0.7, 20),
    "benefit": (box_trial, 0.35, 1.0, 20),
    "uniform": (box_trial, 0.7, 0.7, 300),
    "strong-prognosis": (partial(box_trial, prognosis=2), 0.4, 0.4, 150),
    "curved-prognosis": (partial(box_trial, prognosis=2, curved=True), 0.4, 0.4, 150),
    "two-to-one": (partial(box_trial, allocation=2), 0.7, 0.7, 150),
    "gbsg-harm": (gbsg_trial, 2.0, 0.65, 100),
    "gbsg-uniform": (gbsg_trial, 0.7, 0.7, 100),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    for case in parser.parse_args().cases:
        draw, inside, outside, n = CASES[case]
        results = repeated(analysed, range(n), partial(draw, inside=inside, outside=outside))
        row = {"declared": rate(results["declared"]), "median seconds": results["seconds"].median()}
        if inside != outside:
            row |= results[["F1", "sensitivity"]].mean().to_dict()
        print_table(pd.DataFrame([row]), case)


if __name__ == "__main__":
    main()

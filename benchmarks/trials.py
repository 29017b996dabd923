"""Who responds unusually? Power, recovery and false alarms in simulated randomised trials.

Name cases to run only those, as in ``python -m benchmarks.trials harm uniform``.
"""

import argparse
import time
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from lifelines import WeibullAFTFitter
from scipy.optimize import brentq

from benchmarks.common import print_table, timed
from benchmarks.simulation import TRIAL, Row, beats_chance, fit, rate, repeated
from sysurv_widget import datasets
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.ratios import hazard_ratio
from sysurv_widget.synthetic import make_trial

Trial = tuple[pd.DataFrame, np.ndarray]
_GBSG_FEATURES = ["age", "estrec", "menostat", "pnodes", "progrec", "tgrade", "tsize"]
_GBSG_SIZE, _GBSG_CENSORED = 700, 0.46
# Who is harmed: forestsearch's subgroup, which is cut at a quartile, and two of about its size
# whose thresholds lie far from any quartile.
_HARMED = {
    "quartile": "estrec <= 8 and menostat == 'Pre'",
    "one cut off": "estrec <= 3 and age <= 57",
    "two cuts off": "progrec > 62 and tsize > 27",
}


def box_trial(seed: int, inside: float, outside: float, **design: Any) -> Trial:
    drawn = make_trial(ratio_inside=inside, ratio_outside=outside, random_state=seed, **design)
    return drawn.frame, drawn.members[0]


class _Weibull(NamedTuple):
    """A scale for each of GBSG2's women, untreated, and their common shape."""

    scale: np.ndarray
    shape: float

    def times(self, rows: np.ndarray, ratio: Any, exposures: np.ndarray) -> np.ndarray:
        return self.scale[rows] * (exposures / ratio) ** (1 / self.shape)


@cache
def _gbsg_models() -> tuple[pd.DataFrame, _Weibull, _Weibull]:
    """GBSG2, and Weibull models of its events and of its censoring."""
    data = datasets.load("gbsg2")
    cuts = {"estrec": 0.25, "age": 0.5, "progrec": 0.5, "pnodes": 0.5}
    factors = pd.DataFrame({name: data[name] <= data[name].quantile(q) for name, q in cuts.items()})
    factors = factors.assign(young=data["menostat"] == "Pre", treated=data["horTh"] == "yes")
    factors, models = factors.astype(float), []
    for ended in (data["event"].astype(bool), ~data["event"].astype(bool)):
        model = WeibullAFTFitter().fit(factors.assign(t=data["time"], ended=ended), "t", "ended")
        shape = float(np.exp(model.params_["rho_"].iloc[0]))
        median = model.predict_median(factors.assign(treated=0.0)).to_numpy()
        models.append(_Weibull(median / np.log(2) ** (1 / shape), shape))
    return data, *models


@cache
def _gbsg_design(
    harmed: str, inside: float, outside: float
) -> tuple[np.ndarray, np.ndarray, float]:
    """The harmed, each woman's own hazard ratio, and a factor on the times of censoring.

    forestsearch states marginal ratios: those of a Cox model of the arm alone, with no censoring.
    Each woman's own is further from 1, and is solved for, as is the share that is censored.
    """
    (data, event, censoring), rng = _gbsg_models(), np.random.default_rng(0)
    members, ratios = data.eval(_HARMED[harmed]).to_numpy(), np.ones(len(data))
    sides = (
        [(members, inside), (~members, outside)] if inside != outside else [(ratios > 0, inside)]
    )
    size = 20_000
    arm, exposures = np.arange(2 * size) < size, rng.exponential(size=(2, size))

    def marginal_gap(ratio: float, rows: np.ndarray, wanted: float) -> float:
        both = [event.times(rows, each, exposures[0]) for each in (ratio, 1)]
        return hazard_ratio(Outcome(np.concatenate(both), np.ones_like(arm)), arm).value - wanted

    for side, wanted in sides:
        rows = rng.choice(np.flatnonzero(side), size)
        ratios[side] = brentq(marginal_gap, 0.2, 6, (rows, wanted), xtol=1e-3)
    rows = rng.integers(len(data), size=size)
    life = event.times(rows, ratios[rows] ** (np.arange(size) % 2), exposures[0])
    stretch = np.quantile(life / censoring.times(rows, 1, exposures[1]), 1 - _GBSG_CENSORED)
    return members, ratios, float(stretch)


def gbsg_trial(seed: int, inside: float, outside: float, harmed: str = "quartile") -> Trial:
    """The simulation of forestsearch (Leon et al. 2024): 700 women drawn from GBSG2, randomised."""
    (data, event, censoring), rng = _gbsg_models(), np.random.default_rng([5, seed])
    members, ratios, stretch = _gbsg_design(harmed, inside, outside)
    rows, arm = rng.integers(len(data), size=_GBSG_SIZE), rng.integers(2, size=_GBSG_SIZE)
    life = event.times(rows, ratios[rows] ** arm, rng.exponential(size=_GBSG_SIZE))
    loss = stretch * censoring.times(rows, 1, rng.exponential(size=_GBSG_SIZE))
    frame = data[_GBSG_FEATURES].iloc[rows].reset_index(drop=True)
    return frame.assign(arm=arm, time=np.minimum(life, loss), event=life <= loss), members[rows]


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
    "harm": (box_trial, 2.5, 0.7, 100),
    "benefit": (box_trial, 0.35, 1.0, 100),
    "uniform": (box_trial, 0.7, 0.7, 300),
    "strong-prognosis": (partial(box_trial, prognosis=2), 0.4, 0.4, 150),
    "curved-prognosis": (partial(box_trial, prognosis=2, curved=True), 0.4, 0.4, 150),
    "two-to-one": (partial(box_trial, allocation=2), 0.7, 0.7, 150),
    "gbsg-harm": (gbsg_trial, 2.0, 0.65, 100),
    "gbsg-one-cut-off": (partial(gbsg_trial, harmed="one cut off"), 2.0, 0.65, 100),
    "gbsg-two-cuts-off": (partial(gbsg_trial, harmed="two cuts off"), 2.0, 0.65, 100),
    "gbsg-uniform": (gbsg_trial, 0.7, 0.7, 200),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=", ".join(CASES))
    parser.add_argument("--sets", type=int, help="trials per case, in place of its own number")
    parser.add_argument("--first-seed", type=int, default=10_000)
    options = parser.parse_args()
    for case in options.cases:
        draw, inside, outside, n = CASES[case]
        seeds = range(options.first_seed, options.first_seed + (options.sets or n))
        results = repeated(analysed, seeds, partial(draw, inside=inside, outside=outside))
        row = {"declared": rate(results["declared"]), "median seconds": results["seconds"].median()}
        if inside != outside:
            row |= results[["F1", "sensitivity"]].mean().to_dict()
        print_table(pd.DataFrame([row]), case)


if __name__ == "__main__":
    main()

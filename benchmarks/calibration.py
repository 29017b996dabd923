"""How often is a subgroup called unlikely to be chance when nothing is left to find?

Round k is tested after k - 1 true subgroups. A later round counts as passed by its own test alone,
though in use it must also wait for the earlier ones. Name designs to run only those, as in
``python -m benchmarks.calibration plain entry --rounds 1 2``.
"""

import argparse
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.designs import DESIGNS
from benchmarks.simulation import Row, beats_chance, fit, rate, repeated
from sysurv_widget.estimator import study_of

N_SUBJECTS = 300
TRUE_RULES = ("stage >= 3 and age > 60", "site == a")


def true_subgroups(frame: pd.DataFrame, n_true: int) -> dict[str, pd.Series]:
    """Each rule's members. With few clusters a site can be absent, and its rule is left out."""
    members = [(frame["stage"] >= 3) & (frame["age"] > 60), frame["site"] == "a"]
    pairs = zip(TRUE_RULES[:n_true], members, strict=False)
    return {rule: inside for rule, inside in pairs if inside.any()}


def hazard(frame: pd.DataFrame, n_true: int) -> np.ndarray:
    return 3.0 ** sum(true_subgroups(frame, n_true).values(), np.zeros(len(frame)))


def false_alarm(seed: int, design: str, number: int) -> Row:
    """The earlier rounds are given the true rules. What an inexact one leaves is no false alarm."""
    rng = np.random.default_rng([number, seed])
    frame, options = DESIGNS[design](N_SUBJECTS, partial(hazard, n_true=number - 1), rng)
    model = fit(frame, seed, n_subgroups=0, **options)
    found = model.discover(list(true_subgroups(frame, number - 1)))
    if found is None:
        return {"passes": False, "plain": False}
    passes = beats_chance(model)
    test = study_of(model).record.searches[-1].test
    return {"passes": passes, "plain": test is not None and test.is_plain(1)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", nargs="*", default=list(DESIGNS), help=", ".join(DESIGNS))
    parser.add_argument("--rounds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--sets", type=int, default=200, help="data sets per design and round")
    parser.add_argument("--first", type=int, default=1000, help="the first seed")
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.sets)
    for number in arguments.rounds:
        for design in arguments.designs:
            alarms = repeated(false_alarm, seeds, design, number)
            plain = f"{alarms['plain'].sum():.0f} as plain cases"
            print(f"{design}, round {number}: {rate(alarms['passes'])}, {plain}", flush=True)


if __name__ == "__main__":
    main()

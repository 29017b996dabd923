"""How often is a user fooled when nothing is left to find?

Round k follows k - 1 true subgroups. No rule passes its permutation test unless the scan does, so
by default the scan's rate is measured, which bounds that of any user in that comparison. With
``--user``, ten searches and fifty edits are really made. Name designs to run only those, as in
``python -m benchmarks.calibration plain entry --rounds 1 2``.
"""

import argparse
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.designs import DESIGNS
from benchmarks.simulation import Row, fit, rate, repeated
from benchmarks.steering_user import is_fooled
from sysurv_widget import Rule
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.attempts import count_as_high
from sysurv_widget.inference.permuting import Permuter
from sysurv_widget.inference.posed import PosedComparison
from sysurv_widget.search.comparison import Comparison

N_SUBJECTS = 300
TRUE_RULES = ("stage >= 3 and age > 60", "site == a")


def true_subgroups(frame: pd.DataFrame, n_true: int) -> dict[str, pd.Series]:
    """Each rule's members. With few clusters a site can be absent, and its rule is left out."""
    members = [(frame["stage"] >= 3) & (frame["age"] > 60), frame["site"] == "a"]
    pairs = zip(TRUE_RULES[:n_true], members, strict=False)
    return {rule: inside for rule, inside in pairs if inside.any()}


def hazard(frame: pd.DataFrame, n_true: int) -> np.ndarray:
    return 3.0 ** sum(true_subgroups(frame, n_true).values(), np.zeros(len(frame)))


def false_alarm(seed: int, design: str, number: int, by_user: bool) -> Row:
    """The earlier rounds are given the true rules. What an inexact one leaves is no false alarm."""
    rng = np.random.default_rng([number, seed])
    frame, options = DESIGNS[design](N_SUBJECTS, partial(hazard, n_true=number - 1), rng)
    model, known = fit(frame, seed, n_subgroups=0, **options), true_subgroups(frame, number - 1)
    if by_user:
        return {"passes": is_fooled(model.set_params(epochs=40), frame, list(known), seed)}
    comparison = Comparison(earlier=tuple(map(Rule.parse, known)))
    return {"passes": scan_passes(study_of(model).posed(comparison), rng)}


def scan_passes(posed: PosedComparison, rng: np.random.Generator) -> bool:
    """At 5% with 99 permutations. The fifth that scores as high settles it."""
    permuter = Permuter(posed.question.outcome, posed.question.permutation_strata)
    (best,), as_high = posed.scan.best_scores([None]), 0
    for _ in range(11):
        null = posed.scan.best_scores(permuter.draw(rng) for _ in range(9))
        if (as_high := as_high + count_as_high(null, best)) >= 5:
            return False
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", nargs="*", default=list(DESIGNS), help=", ".join(DESIGNS))
    parser.add_argument("--rounds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--sets", type=int, default=400, help="data sets per design and round")
    parser.add_argument("--first", type=int, default=1000, help="the first seed")
    parser.add_argument("--user", action="store_true", help="simulate a user, which is slow")
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.sets)
    for number in arguments.rounds:
        for design in arguments.designs:
            alarms = repeated(false_alarm, seeds, design, number, arguments.user)
            print(f"{design}, round {number}: {rate(alarms['passes'])}", flush=True)


if __name__ == "__main__":
    main()

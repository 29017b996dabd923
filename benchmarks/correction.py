"""How near does ``evidence`` come to what each found rule gives on new subjects?

The truth is three subgroups, unless ``--truth`` says otherwise. In log ratio, a positive
bias is optimism. Name designs to run only those, as in ``python -m benchmarks.correction plain``.
"""

import argparse
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from benchmarks.common import print_table
from benchmarks.designs import DESIGNS
from benchmarks.simulation import Row, fit, planted
from benchmarks.steering_user import edits
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.assess import evidence_for
from sysurv_widget.inference.posed import PosedComparison
from sysurv_widget.search.comparison import Comparison

N_SUBJECTS, N_NEW = 500, 15_000
N_PERMUTATIONS = 99  # Fewer than in use, which can only add noise.


def three_subgroups(frame: pd.DataFrame) -> np.ndarray:
    second = (frame["pressure"] < 130) & (frame["count"] > 1)
    return 3.0 ** planted(frame) * 2.2**second * 0.5 ** (frame["site"] == "a").to_numpy()


def no_subgroup(frame: pd.DataFrame) -> np.ndarray:
    return np.ones(len(frame))


def trends(frame: pd.DataFrame) -> np.ndarray:
    return np.exp(0.025 * (frame["age"] - 60) + 0.2 * (frame["stage"] - 2.5)).to_numpy()


TRUTHS = {"subgroups": three_subgroups, "trends": trends, "noise": no_subgroup}


def measured(design: str, truth: str, n_rounds: int, n_edits: int, seeds: range) -> Iterator[Row]:
    """Round 0 is the rule that a user picks, as the clearest of some edits of the first."""
    draw, hazard = DESIGNS[design], TRUTHS[truth]
    # Only a cluster's size matters to the truth, and a large population has many clusters.
    populate = DESIGNS["frailty"] if design == "few_clusters" else draw
    new, options = populate(N_NEW, hazard, np.random.default_rng(0))
    population = study_of(fit(new, 0, n_subgroups=0, **options)).table
    everyone = PosedComparison(population, Comparison()).subjects
    for seed in seeds:
        frame = draw(N_SUBJECTS, hazard, np.random.default_rng([4, seed]))[0]
        model = fit(frame, seed, n_subgroups=n_rounds, **options)
        if not (groups := dict(enumerate(model.subgroups_, 1))):
            continue
        model.evidence(N_PERMUTATIONS)
        if tried := list(edits(model, frame, groups[1], n_edits, np.random.default_rng(seed))):
            groups[0] = min(tried, key=lambda each: each[1]["p"])[0]
        for number, group in groups.items():
            found = evidence_for(study_of(model), group)
            compared = replace(everyone, given=[rule.covers(population) for rule in group.given])
            true = compared.contrast(group.rule.covers(population), crossing=group.crosses)
            sign = math.copysign(1, math.log(found.searched.value))
            yield {
                "round": number,
                "passes": found.p <= 0.05,
                "clashes": (found.p <= 0.05) != (found.lower > 1 or found.upper < 1),
                "covers": found.lower <= math.exp(true.log_ratio) <= found.upper,
                "true": sign * true.log_ratio,
                "bias as searched": sign * (math.log(found.searched.value) - true.log_ratio),
                "bias": sign * (math.log(found.estimate) - true.log_ratio),
                "width over naive": math.log(found.upper / found.lower)
                / math.log(found.searched.upper / found.searched.lower),
            }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", nargs="*", default=list(DESIGNS), help=", ".join(DESIGNS))
    parser.add_argument("--truth", choices=TRUTHS, default="subgroups")
    parser.add_argument("--edits", type=int, default=0, help="of which a user picks the clearest")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--sets", type=int, default=100, help="data sets per design")
    parser.add_argument("--first", type=int, default=1000, help="the first seed")
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.sets)
    for design in arguments.designs:
        rows = measured(design, arguments.truth, arguments.rounds, arguments.edits, seeds)
        rounds = pd.DataFrame(rows, dtype=float).groupby("round")
        print_table(rounds.mean().assign(sets=rounds.size()).reset_index(), design)


if __name__ == "__main__":
    main()

"""F1 of the found subgroups against planted ones, beside the last release."""

import argparse

import numpy as np
import pandas as pd

from benchmarks.common import fit, print_table
from benchmarks.release import both_versions
from sysurv_widget.datasets import make_survival_data

# The arguments of make_survival_data, and how the model differs from the default.
CASES: dict[str, tuple[dict, str]] = {
    "500 subjects": ({"n_subjects": 500}, "default"),
    "125 subjects": ({"n_subjects": 125}, "default"),
    "default": ({}, "default"),
    "2,000 subjects, a Cox population_model": ({"n_subjects": 2000}, "cox"),
    "four intervals": ({"n_conditions": 4}, "default"),
    "2% of the subjects": ({"share": 0.02}, "default"),
    "crossing curves": ({"crossing": True}, "default"),
    "90% censored": ({"censoring": 0.9}, "default"),
    "the paper's layout": ({"layout": "paper"}, "default"),
    "2,000 subjects, 500 features": ({"n_subjects": 2000, "n_features": 500}, "default"),
    "the worst of three boxes, in three rounds": ({"n_subgroups": 3}, "default"),
    "the paper's layout, Sysurv.paper()": ({"layout": "paper"}, "paper"),
}


def f1(case: str, seed: int) -> float:
    """Of the planted subgroup that was recovered worst."""
    from sksurv.linear_model import CoxPHSurvivalAnalysis

    data, setting = CASES[case]
    planted = make_survival_data(**data, random_state=seed)
    model = CoxPHSurvivalAnalysis() if setting == "cox" else None
    found = fit(setting, planted.frame, len(planted.rules), seed, population_model=model).subgroups_
    return min(
        max((2 * (g.members & truth).sum() / (g.size + truth.sum()) for g in found), default=0.0)
        for truth in planted.members
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    seeds, rows = range(parser.parse_args().seeds), []
    with both_versions() as versions:
        for case in CASES:
            means = {
                name: np.mean([worker.call("benchmarks.planted", "f1", case, s) for s in seeds])
                for name, worker in versions.items()
            }
            rows.append({"case": case, **means})
            print(rows[-1], flush=True)
    print_table(pd.DataFrame(rows), f"Mean F1 over {len(seeds)} seeds")


if __name__ == "__main__":
    main()

"""F1 of the found subgroups against planted ones."""

import numpy as np
import pandas as pd

from benchmarks.common import fit, print_table
from sysurv_widget.datasets import make_survival_data

SEEDS = range(10)
LAYOUTS = ("paper", "box")
CASES = {
    "default point": {},
    "crossing curves": {"crossing": True},
    "90% censored": {"censoring": 0.9},
    "2% of the subjects": {"share": 0.02},
    "500 subjects": {"n_subjects": 500},
    "125 subjects": {"n_subjects": 125},
    "2,000 subjects, 500 features": {"n_subjects": 2000, "n_features": 500},
    "worst of three planted, three rounds": {"n_subgroups": 3},
}


def f1(setting: str, layout: str, case: dict, seed: int) -> float:
    """Of the planted subgroup that was recovered worst."""
    planted = make_survival_data(**case, layout=layout, random_state=seed)
    found = fit(setting, planted.frame, len(planted.rules), seed).subgroups_
    return min(
        max((2 * (g.members & truth).sum() / (g.size + truth.sum()) for g in found), default=0.0)
        for truth in planted.members
    )


def main() -> None:
    def row(label: str, setting: str, case: dict) -> dict:
        means = {lay: np.mean([f1(setting, lay, case, s) for s in SEEDS]) for lay in LAYOUTS}
        return {"case": label, **means}

    rows = [row(label, "default", case) for label, case in CASES.items()]
    print_table(pd.DataFrame([*rows, row("default point, paper()", "paper", {})]), "Mean F1")


if __name__ == "__main__":
    main()

"""What the first subgroup is worth on subjects that the search did not see, against the peers.

peers.csv holds the peers' figures for split seed 0; docs/benchmarks.md has the method.
"""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from lifelines import KaplanMeierFitter
from lifelines.statistics import logrank_test
from sksurv.tree import SurvivalTree
from sksurv.util import Surv

from benchmarks.common import PAPER_DATASETS, fit, print_table, survset
from benchmarks.paper_recipe import standardised
from sysurv_widget import DataWarning
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.logrank import logrank

# The defaults were chosen on other split seeds and data sets than these.
FRESH_SEEDS = (20, 21, 22, 23, 24)
FRESH_DATASETS = [
    *("e1684", "phpl04K8a", "cancer", "Melanoma", "zinc", "retinopathy", "Pbc3", "ova"),
    *("Unemployment", "veteran", "stagec", "nki70"),
]


def worth(test: pd.DataFrame, members: np.ndarray, horizon: float) -> tuple[float, float, float]:
    """The log-rank chi-square, the gap and the share of a group in the test half."""
    if members.all() or not members.any():
        return 0.0, 0.0, members.mean()
    inside, rest = test[members], test[~members]
    chi_square = logrank_test(inside.time, rest.time, inside.event, rest.event).test_statistic
    steps = np.linspace(0, horizon, 200)
    group, whole = (KaplanMeierFitter().fit(d.time, d.event).predict(steps) for d in (inside, test))
    return np.nan_to_num(chi_square), (group - whole).abs().mean(), members.mean()


def our_members(frame: pd.DataFrame, searched: np.ndarray) -> np.ndarray:
    with warnings.catch_warnings(action="ignore", category=DataWarning):  # Of unseen labels.
        return fit("default", frame[searched]).transform(frame).any(axis=1)


def tree_members(frame: pd.DataFrame, searched: np.ndarray) -> np.ndarray:
    """The survival_tree peer, which can be rerun here: its node with the highest log-rank."""
    x = standardised(frame).astype(np.float32)
    time, event = frame.time.to_numpy(float)[searched], frame.event.to_numpy(bool)[searched]
    tree = SurvivalTree(max_depth=3, min_samples_leaf=20, random_state=0, low_memory=True)
    nodes = tree.fit(x[searched], Surv.from_arrays(event, time)).decision_path(x).toarray().T > 0
    return max(
        nodes[1:],
        key=lambda n: round(logrank(Outcome(time, event), n[searched]), 6),
        default=nodes[0],
    )


def measure(names: list[str], seeds: tuple[int, ...], find) -> pd.DataFrame:
    rows = []
    for name in names:
        frame = survset(name).dropna(subset=["time", "event"])
        for seed in seeds:
            half = np.random.default_rng(seed).permutation(len(frame)) % 2
            both = [
                worth(frame[~seen], find(frame, seen)[~seen], frame.time.quantile(0.9))
                for seen in (half == 0, half == 1)
            ]
            rows.append((name, *np.mean(both, axis=0)))
    return pd.DataFrame(rows, columns=["dataset", "logrank", "gap", "share"]).set_index("dataset")


def ratios(ours: pd.DataFrame, theirs: pd.DataFrame) -> dict[str, float]:
    log_ratio = np.log1p(ours.logrank).mean() - np.log1p(theirs.logrank).mean()
    return {"logrank": np.exp(log_ratio), "gap": ours.gap.mean() / theirs.gap.mean()}


def main() -> None:
    peers = pd.read_csv(Path(__file__).with_name("peers.csv"), index_col="dataset")
    ours = measure(PAPER_DATASETS, (0,), our_members)
    best = peers.groupby("dataset")[["logrank", "gap"]].max().add_prefix("best peer's ")
    print_table(ours.join(best).reset_index(), "Split seed 0")
    rows = [{"peer": name} | ratios(ours, theirs) for name, theirs in peers.groupby("method")]
    print_table(pd.DataFrame(rows), "Ours over each peer")
    rows = [
        {"against the survival tree, rerun": label}
        | ratios(measure(names, seeds, our_members), measure(names, seeds, tree_members))
        for label, names, seeds in [
            ("the 13 data sets, five other split seeds", PAPER_DATASETS, FRESH_SEEDS),
            ("12 other data sets, those five seeds", FRESH_DATASETS, FRESH_SEEDS),
        ]
    ]
    print_table(pd.DataFrame(rows))


if __name__ == "__main__":
    main()

"""What the first subgroup is worth on subjects that the search did not see, against peers.

It runs on the 33 data sets that the constants were chosen on, beside the last release. The 14 that
they were not chosen on are in `benchmarks.peers`. docs/benchmarks.md has the method.
"""

import argparse
import warnings
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.common import fit, print_table, survset
from benchmarks.release import both_versions
from sysurv_widget import DataWarning
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.curves import curve_of
from sysurv_widget.survival.logrank import logrank

N_SPLITS = 5


@cache
def usable_table(name: str) -> pd.DataFrame:
    """flchain's chapter is the cause of death."""
    frame = survset(name).dropna(subset=["time", "event"])
    return frame.drop(columns="fac_chapter") if name == "flchain" else frame


def gaps(outcome: Outcome, members: np.ndarray, horizon: float) -> np.ndarray:
    steps = np.linspace(0, horizon, 200)
    return curve_of(outcome.take(members)).at(steps)[0] - curve_of(outcome).at(steps)[0]


def both_halves(name: str, split: int, gammas: Sequence[float | str] = ("auto",)) -> list[dict]:
    """For each half and gamma, what the half's first subgroup is worth in the other half."""
    frame, rows = usable_table(name), []
    outcome = Outcome(frame.time.to_numpy(float), frame.event.to_numpy(bool))
    side, horizon = (
        np.random.default_rng(split).permutation(len(frame)) % 2,
        frame.time.quantile(0.9),
    )
    for seen in (side == 0, side == 1):
        model = fit("default", frame[seen], 0)
        for gamma in gammas:
            row = {"logrank": 0.0, "gap": 0.0, "signed_gap": 0.0, "share": 0.0}
            if (group := model.discover(gamma=gamma)) is not None:
                with warnings.catch_warnings(action="ignore", category=DataWarning):
                    members = group.rule.covers(frame)  # One half may have labels of its own.
                model.remove(group)
                row["share"] = members[~seen].mean()
            if 0 < row["share"] < 1:
                before, after = (gaps(outcome.take(r), members[r], horizon) for r in (seen, ~seen))
                row["logrank"] = logrank(outcome.take(~seen), members[~seen])
                row["gap"] = abs(after).mean()
                row["signed_gap"] = np.sign(before.mean()) * after.mean()
            rows.append({"dataset": name, "split": split, "gamma": gamma, **row})
    return rows


def recorded(name: str) -> pd.DataFrame:
    return pd.read_csv(Path(__file__).with_name(f"{name}.csv"))


def ratios(ours: pd.DataFrame, peers: pd.DataFrame, gap: str = "signed_gap") -> pd.DataFrame:
    """Ours over each peer, on the data sets and splits that both have."""
    keys, rows = ["dataset", "split"], []
    means = ours.groupby(keys)[["logrank", gap]].mean()
    for name, theirs in peers.set_index(keys).groupby("method"):
        own, other = means.align(theirs, join="inner", axis=0)
        log_ratio = np.log1p(own.logrank).mean() - np.log1p(other.logrank).mean()
        figures = {"logrank": np.exp(log_ratio), "gap": own[gap].mean() / other[gap].mean()}
        rows.append({"peer": name, "data sets": len(own.index.unique("dataset")), **figures})
    return pd.DataFrame(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--splits", type=int, default=N_SPLITS)
    n_splits, five, one = (
        parser.parse_args().splits,
        recorded("peers_five_splits"),
        recorded("peers"),
    )
    with both_versions() as versions:
        found: dict[str, list[dict]] = {version: [] for version in versions}
        for split in range(n_splits):
            for version, worker in versions.items():
                for name in five.dataset.unique():
                    found[version] += worker.call("benchmarks.unseen", "both_halves", name, split)
                ours = pd.DataFrame(found[version])
                print_table(ratios(ours, five), f"{version} over each peer, {split + 1} splits")
    print_table(ratios(ours, one.assign(split=0), "gap"), "now over each peer, the first split")


if __name__ == "__main__":
    main()

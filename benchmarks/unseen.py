"""What subgroups are worth on subjects that the search did not see, against recorded peers.

It also measures how far training decides the rule. docs/benchmarks.md has the method.
"""

import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.common import fit, print_table, survset
from sysurv_widget import DataWarning
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.search.pruning import jaccard
from sysurv_widget.survival.curves import curve_of
from sysurv_widget.survival.logrank import logrank

SPLITS, ROUNDS, LARGE = range(5), 4, 900


def gaps(outcome: Outcome, members: np.ndarray, horizon: float) -> np.ndarray:
    steps = np.linspace(0, horizon, 200)
    return curve_of(outcome.take(members)).at(steps)[0] - curve_of(outcome).at(steps)[0]


def half(frame: pd.DataFrame, seen: np.ndarray, split: int) -> dict:
    """The first subgroup of one half, and in split 0 what else there is to know of it."""
    model, searched = fit("default", frame[seen]), frame[seen]
    row = {"logrank": 0.0, "gap": 0.0, "signed_gap": 0.0}
    if not model.subgroups_:
        return row
    (group,), members = model.subgroups_, model.transform(frame)[:, 0]
    outcome = Outcome(frame.time.to_numpy(float), frame.event.to_numpy(bool))
    if 0 < members[~seen].mean() < 1:
        horizon = frame.time.quantile(0.9)
        before, after = (gaps(outcome.take(r), members[r], horizon) for r in (seen, ~seen))
        row["logrank"] = logrank(outcome.take(~seen), members[~seen])
        row["gap"], row["signed_gap"] = abs(after).mean(), np.sign(before.mean()) * after.mean()
    training = [state for state in group.history if state.stage == "training"]
    row["conditions"], row["loss falls by"] = len(group.rule), training[0].loss - training[-1].loss
    row["trained Jaccard"] = jaccard(training[-1].rule.covers(searched), group.members)
    weighted = {name for name, weight in training[-1].weights.items() if weight}
    row["weights name the features"] = weighted == set(group.rule.features)
    if split == 0:
        untrained = fit("default", searched, epochs=1).subgroups_
        row["same with one epoch"] = any((g.members == group.members).all() for g in untrained)
    if split == 0 and len(frame) >= LARGE:
        for _ in range(ROUNDS - 1):
            model.discover()
        verdicts = model.evaluate(frame[~seen])["verdict"]
        row["confirmed of four"] = verdicts.str.startswith("Confirmed").sum()
        row["greatest overlap"] = (model.overlap().to_numpy() - np.eye(len(verdicts))).max()
    return row


def measure(names: list[str]) -> pd.DataFrame:
    rows = []
    for name in names:
        frame = survset(name).dropna(subset=["time", "event"])
        for split in SPLITS:
            side = np.random.default_rng(split).permutation(len(frame)) % 2
            rows += [
                {"dataset": name, "split": split} | half(frame, side == k, split) for k in (0, 1)
            ]
    return pd.DataFrame(rows).set_index(["dataset", "split"]).astype(float)


def ratios(ours: pd.DataFrame, peers: pd.DataFrame, gap: str) -> pd.DataFrame:
    rows = []
    for name, theirs in peers.set_index(["dataset", "split"]).groupby("method"):
        own = ours.groupby(["dataset", "split"]).mean().loc[theirs.index]
        log_ratio = np.log1p(own.logrank).mean() - np.log1p(theirs.logrank).mean()
        figures = {"logrank": np.exp(log_ratio), gap: own[gap].mean() / theirs[gap].mean()}
        rows.append({"peer": name, "data sets": len(theirs.index.unique("dataset")), **figures})
    return pd.DataFrame(rows)


def main() -> None:
    warnings.simplefilter("ignore", DataWarning)  # Of labels that only one half has.
    one, five = (
        pd.read_csv(Path(__file__).with_name(f"peers{n}.csv")) for n in ("", "_five_splits")
    )
    ours = measure(list(five.dataset.unique()))
    print_table(ratios(ours, five, "signed_gap"), "Ours over each peer, five splits")
    print_table(ratios(ours, one.assign(split=0), "gap"), "Ours over each peer, one split")
    print_table(ours.agg(["median", "mean", "max", "count"]).T.reset_index(), "Over all halves")


if __name__ == "__main__":
    main()

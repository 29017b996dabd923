"""Thousands of genes: a planted pair beside the last release, and three real cohorts."""

import argparse
import resource
import warnings
from time import process_time

import numpy as np
import pandas as pd
from scipy.stats import chi2

from benchmarks.common import fit, print_table, survset, timed
from benchmarks.release import both_versions
from sysurv_widget import DataWarning, datasets
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.cox import expected_events
from sysurv_widget.survival.logrank import logrank

N_SUBJECTS, N_GENES, BLOCK, HAZARD_RATIO = 500, 20_000, 100, 4
COHORTS, N_SPLITS = ("DBCD", "DLBCL", "chop"), 3


def planted_pair(seed: int) -> dict[str, float]:
    """Genes correlate at 0.5 in blocks. A fifth of the subjects are in a box on two of them."""
    fit("default", datasets.load("gbsg2"))  # So that loading and compiling are not timed.
    rng = np.random.default_rng(seed)
    x = np.repeat(rng.standard_normal((N_SUBJECTS, N_GENES // BLOCK), dtype="f4"), BLOCK, axis=1)
    x = ((x + rng.standard_normal(x.shape, dtype="f4")) * np.float32(0.5**0.5)).round(3)
    high, low = rng.choice(N_GENES // BLOCK, 2, replace=False) * BLOCK
    truth = (x[:, high] > 0.13) & (x[:, low] < -0.13)
    life = rng.exponential(1 / np.where(truth, HAZARD_RATIO, 1))
    watch = rng.exponential(1.2, N_SUBJECTS)
    frame = pd.DataFrame(x).add_prefix("g").assign(time=np.fmin(life, watch), event=life <= watch)
    model, seconds = timed(lambda: fit("default", frame, seed=seed), process_time)
    members = model.subgroups_[0].members
    return {
        "F1": 2 * (members & truth).sum() / (members.sum() + truth.sum()),
        "seconds": seconds,
        "peak, GB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6,
    }


def gene_score(genes: pd.DataFrame, outcome: Outcome, seen: np.ndarray) -> pd.DataFrame:
    """The sum of the standardised genes, each weighted by its covariance with the residuals."""
    standard = ((genes - genes[seen].mean()) / genes[seen].std()).fillna(0)
    residuals = outcome.event[seen] - expected_events(outcome.take(seen)).total
    return pd.DataFrame({"score": standard @ (residuals @ standard[seen])})


def unseen_z(features: pd.DataFrame, outcome: Outcome, seen: np.ndarray) -> float:
    """The first rule's log-rank z in the unseen half: positive if its direction holds there."""
    frame = features.assign(time=outcome.time, event=outcome.event)
    groups, unseen = fit("default", frame[seen]).subgroups_, outcome.take(~seen)
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        members = groups[0].rule.covers(frame[~seen]) if groups else np.zeros(len(unseen), bool)
    if not 0 < members.mean() < 1:
        return 0.0
    worse = (unseen.event - expected_events(unseen).total)[members].sum() > 0
    holds = worse == (groups[0].direction == "worse")
    return float(np.sqrt(logrank(unseen, members))) * (1 if holds else -1)


def real_cohort(name: str) -> dict[str, object]:
    frame = survset(name).dropna(subset=["time", "event"])
    genes = frame.filter(like="num_")
    outcome = Outcome(frame.time.to_numpy(float), frame.event.to_numpy(bool))
    z: dict[str, list[float]] = {"genes": [], "score": []}
    for split in range(N_SPLITS):
        side = np.random.default_rng(split).permutation(len(frame)) % 2
        for seen in (side == 0, side == 1):
            z["genes"].append(unseen_z(genes, outcome, seen))
            z["score"].append(unseen_z(gene_score(genes, outcome, seen), outcome, seen))
    row: dict[str, object] = {"cohort": name, "patients": len(frame), "genes": genes.shape[1]}
    for kind, values in z.items():
        row[f"mean z, on {kind}"] = np.mean(values)
        row[f"held, on {kind}"] = int(np.sum(np.array(values) > np.sqrt(chi2.isf(0.05, 1))))
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release-seeds", type=int, default=3)
    n_compared, rows = parser.parse_args().release_seeds, []
    with both_versions() as versions:
        for k, seed in enumerate(range(100, 110)):
            for version in versions if k < n_compared else ["now"]:
                figures = versions[version].call("benchmarks.genes", "planted_pair", seed)
                rows.append({"version": version, "seed": seed, **figures})
    runs = pd.DataFrame(rows)
    print_table(runs, "A planted pair")
    print_table(runs.drop(columns="seed").groupby("version").mean().reset_index(), "Means")
    both = runs.pivot(index="seed", columns="version", values="seconds").dropna().sum()
    print(f"\nTime over the release's, on the same seeds: {both['now'] / both['release']:.2f}")
    real = pd.DataFrame(map(real_cohort, COHORTS))
    print_table(real, f"The first rule in the unseen half, of {2 * N_SPLITS} halves")


if __name__ == "__main__":
    main()

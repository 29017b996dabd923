"""Ten bad sites among hundreds, and a bad batch among two years of installations."""

import warnings
from time import process_time

import numpy as np
import pandas as pd

from benchmarks.common import fit, print_table, timed
from sysurv_widget import DataWarning, Sysurv

N_UNITS, N_SITES, N_BAD, HAZARD_RATIO = 120_000, 400, 10, 3
SEEDS, N_QUIET_FLEETS = range(200, 210), 200


def f1(members: np.ndarray, truth: np.ndarray) -> float:
    return 2 * (members & truth).sum() / (members.sum() + truth.sum())


def bad_sites(seed: int) -> dict[str, float]:
    """About 4% of the units fail. The plain time is that of the same fit without the sites."""
    rng = np.random.default_rng(seed)
    site = rng.integers(0, N_SITES, N_UNITS)
    truth = np.isin(site, rng.choice(N_SITES, N_BAD, replace=False))
    life = rng.exponential(10_000 / np.where(truth, HAZARD_RATIO, 1))
    watch = rng.uniform(50, 700, N_UNITS)
    plain = pd.DataFrame(rng.normal(size=(N_UNITS, 5)).round(2)).add_prefix("x")
    plain = plain.assign(time=np.ceil(np.minimum(life, watch)), event=life <= watch)
    frame = plain.assign(site=[f"S{k}" for k in site])
    plain_seconds = timed(lambda: fit("default", plain), process_time)[1]
    model, seconds = timed(lambda: fit("default", frame), process_time)
    return {"F1": f1(model.subgroups_[0].members, truth), "time / plain": seconds / plain_seconds}


def batch(seed: int, n_units: int, hazard_ratio: float) -> tuple[Sysurv, np.ndarray]:
    """Units wear out, and all are followed to one day. Those of four months may be worse."""
    rng = np.random.default_rng(seed)
    day = rng.integers(0, 730, n_units)
    truth = (day >= 425) & (day < 547)
    life = np.ceil(900 * (rng.exponential(1 / np.where(truth, hazard_ratio, 1))) ** (1 / 1.5))
    frame = pd.DataFrame({"installed": pd.Timestamp("2020") + pd.to_timedelta(day, "D")})
    frame = frame.assign(load=rng.random(n_units), event=life <= 760 - day)
    frame["time"] = np.minimum(life, 760 - day)
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        model = Sysurv(1, n_trees=30, random_state=seed)
        return model.fit(frame, time="time", event="event", features=["installed", "load"]), truth


def main() -> None:
    batch(0, 500, 1)  # So that loading and compiling are not timed.
    sites = pd.DataFrame(map(bad_sites, SEEDS))
    print_table(sites.agg(["mean", "min", "max"]).reset_index(), "Ten bad sites")
    found = (batch(seed, 5000, HAZARD_RATIO) for seed in SEEDS)
    scores = [f1(model.subgroups_[0].members, truth) for model, truth in found]
    print(f"\nA bad batch among 5,000 units: mean F1 {np.mean(scores):.2f}")
    quiet = (batch(seed, 1000, 1)[0] for seed in range(N_QUIET_FLEETS))
    alarms = sum(bool((model.permutation_test(99).summary().p <= 0.05).any()) for model in quiet)
    print(f"No bad batch among 1,000 units: p <= 0.05 in {alarms} of {N_QUIET_FLEETS} fleets")


if __name__ == "__main__":
    main()

"""The global test of what is left beyond a subgroup: its false alarms and power in each design.

Name designs to run only those, as in ``python -m benchmarks.remaining plain wide --sets 200``.
"""

import argparse
from dataclasses import replace

import numpy as np
from scipy.stats import binomtest

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.inference.remaining import remaining_p

DESIGNS = (
    *("plain", "few-events", "wide", "wide-adjusted", "adjusted", "entry", "competing"),
    *("weights", "clusters", "wide-clusters", "trial", "wide-trial", "trial-competing"),
)


def drawn(design: str, ratio: float, rng: np.random.Generator) -> tuple[Table, np.ndarray]:
    """Subjects with a known subgroup at a ratio of 2.5, and another quarter at ``ratio``.

    Censoring, entry and weights depend on the features, and weights on the outcome too.
    """
    wide, trial = "wide" in design, "trial" in design
    size, width = (200, 1000) if wide else (1000 if trial else 600, 10)
    cluster = np.arange(size)
    if "clusters" in design:  # Near copies, in 60 clusters of unequal size.
        cluster = rng.choice(60, size, p=np.arange(1, 61) / 1830)
    x = rng.normal(size=(size, width))[cluster] + 0.2 * rng.normal(size=(size, width))
    known, hidden = (x[:, 0] > 0) & (x[:, 1] > 0), (x[:, 2] > 0) & (x[:, 3] > 0)
    hazard = np.where(known, 2.5, 1) * np.where(hidden, ratio, 1)
    parts: dict[str, np.ndarray] = {"cluster": cluster} if "clusters" in design else {}
    if trial:
        parts["arm"] = rng.random(size) < 0.5
        hazard = (0.7 * hazard) ** parts["arm"] * np.exp(0.7 * x[:, 4])
    if "adjusted" in design:
        age, parts["stratum"] = x[:, 4] + rng.normal(size=size), np.digitize(x[:, 5], [-0.5, 0.5])
        hazard, parts["covariates"] = hazard * np.exp(0.5 * age + parts["stratum"]), age[:, None]
    life = rng.exponential(size=size)[cluster] * rng.uniform(0.9, 1.1, size) / hazard
    loss = rng.exponential(0.04 if design == "few-events" else 2, size) * np.exp(0.4 * x[:, 6])
    rival = rng.exponential(2, size) if "competing" in design else np.full(size, np.inf)
    time = np.minimum.reduce([life, loss, rival])
    if "competing" in design:
        parts["competing"] = rival == time
    outcome, kept = Outcome(time, life == time, **parts), np.ones(size, dtype=bool)
    if design == "entry":
        outcome = replace(outcome, entry=rng.exponential(0.2, size) * np.exp(0.5 * x[:, 7]))
        kept = outcome.entry < time
    if design == "weights":
        chance = np.where(outcome.event & (x[:, 7] > 0), 1, np.where(x[:, 8] > 0, 0.5, 0.25))
        outcome, kept = replace(outcome, weight=1 / chance), rng.random(size) < chance
    x[:, 9] = x[:, 9] > 1.5
    table = Table(tuple(Feature(f"x{j}") for j in range(width)), x, outcome)
    return table.take(kept), known[kept]


def share_with_more(design: str, ratio: float, seeds: range) -> str:
    hits = 0
    for seed in seeds:
        table, known = drawn(design, ratio, rng := np.random.default_rng([20, seed]))
        hits += remaining_p(table, [known], rng) <= 0.05
    low, high = binomtest(hits, len(seeds)).proportion_ci()
    return f"{hits / len(seeds):.1%} ({100 * low:.1f} to {100 * high:.1f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("designs", nargs="*", default=DESIGNS, help=", ".join(DESIGNS))
    parser.add_argument(
        "--sets", type=int, default=400, help="null data sets; power gets a quarter"
    )
    parser.add_argument("--first-seed", type=int, default=10_000)
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.sets)
    for design in options.designs:
        level, power = share_with_more(design, 1, seeds), share_with_more(design, 2, seeds[::4])
        print(f"{design:16} false alarms {level:22} power {power}", flush=True)


if __name__ == "__main__":
    main()

"""Do p-values and intervals mean what they say? Default settings, simulated data."""

import argparse
from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.stats import binomtest

from benchmarks.common import print_table
from sysurv_widget import Sysurv
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.effects import describe
from sysurv_widget.survival.logrank import unseen_p_value

PERMUTATIONS = 39  # (b + 1) / 40 can equal 0.05, so an exact test rejects exactly 5%.
CENSORING = (0.1, 0.5, 0.85)
ALPHA = 0.05
Row = dict[str, bool]


def simulate(n: int, hazard_ratio: float, censoring: float, seed: list[int]) -> pd.DataFrame:
    """Six unlike features. A quarter of the subjects, by stage and marker, have the ratio."""
    rng = np.random.default_rng(seed)
    age = rng.normal(60, 10, n)
    frame = pd.DataFrame(
        {
            "stage": rng.integers(1, 5, n),
            "marker": rng.random(n) < 0.5,
            "age": age,
            "pressure": age + rng.normal(70, 10, n),
            "count": rng.lognormal(0, 0.7, n),
            "site": rng.choice(list("abcd"), n),
        }
    )
    death = rng.exponential(1 / np.where(planted(frame), hazard_ratio, 1))
    loss = rng.exponential((1 - censoring) / censoring, n)
    return frame.assign(time=np.minimum(death, loss), event=death <= loss)


def planted(frame: pd.DataFrame) -> np.ndarray:
    return ((frame["stage"] >= 3) & frame["marker"]).to_numpy()


def fit(frame: pd.DataFrame, seed: int, **parameters: float) -> Sysurv:
    return Sysurv(1, random_state=seed, **parameters).fit(frame, time="time", event="event")


def rejections(model: Sysurv, frame: pd.DataFrame) -> Row:
    """Which tests call the model's one subgroup significant. Finding nothing rejects nothing."""
    p_values = [1.0, 1.0, 1.0]
    if model.subgroups_:
        test = model.permutation_test(PERMUTATIONS)
        outcome = Outcome(frame["time"].to_numpy(), frame["event"].to_numpy())
        ordinary = unseen_p_value(outcome, model.subgroups_[0].members)
        p_values = [test.p_values[0], test.z_p_values[0], ordinary]
    names = ("exact p", "Z-test", "ordinary log-rank")
    return {name: p <= ALPHA for name, p in zip(names, p_values, strict=True)}


def first_round(seed: int, hazard_ratio: float, censoring: float) -> Row:
    frame = simulate(200, hazard_ratio, censoring, [0, seed])
    return rejections(fit(frame, seed), frame)


def second_search(seed: int, nested: bool) -> Row:
    """One true subgroup and nothing else: a second search, beside the first or inside it."""
    frame = simulate(300, 4, 0.3, [1, seed])
    model = fit(frame, seed)
    first = model.subgroups_[0]
    model.discover(within=first if nested else None)
    model.remove(first)
    recovered = bool((first.members == planted(frame)).all())
    row = rejections(model, frame)
    del row["ordinary log-rank"]
    return {
        "first is exactly the planted one": recovered,
        "second is found": bool(model.subgroups_),
        **row,
        "exact p, with the first exact": row["exact p"] and recovered,
    }


def coverage(seed: int, hazard_ratio: float) -> Row:
    """Whether intervals hold what the found rule gives on 50,000 more subjects."""
    model = fit(simulate(600, hazard_ratio, 0.5, [2, seed]), seed, holdout=0.3)
    if not model.subgroups_:
        return {}
    figures, world = model.reveal().iloc[0], simulate(50_000, hazard_ratio, 0.5, [3, seed])
    outcome = Outcome(world["time"].to_numpy(), world["event"].to_numpy())
    members, row = model.subgroups_[0].rule.covers(world), {}
    for side, label in (("unseen", "holdout"), ("searched", "searched")):
        truth = describe(outcome, members, figures[f"{side}_horizon"])
        for name, short in (("hazard_ratio", "HR"), ("rmst_difference", "RMST")):
            lower, upper = figures[f"{side}_{name}_lower"], figures[f"{side}_{name}_upper"]
            if not np.isnan(lower):
                row[f"{label} {short}"] = lower <= getattr(truth, name).value <= upper
    return row


def trials(trial: Callable[..., Row], seeds: range, *arguments: float) -> pd.DataFrame:
    return pd.DataFrame([trial(seed, *arguments) for seed in seeds], dtype=float)


def print_rates(groups: dict[str, pd.DataFrame], heading: str, title: str) -> None:
    """Each rate with its count and exact 95% interval."""

    def rate(outcomes: pd.Series) -> str:
        hits, n = int(outcomes.sum()), int(outcomes.count())
        low, high = binomtest(hits, n).proportion_ci()
        return f"{hits / n:.1%} ({hits}/{n}; {100 * low:.1f} to {100 * high:.1f})"

    rows = [{heading: name, **frame.apply(rate)} for name, frame in groups.items()]
    print_table(pd.DataFrame(rows), title)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sets", type=int, default=70, help="data sets per row")
    n = parser.parse_args().sets

    nulls = {
        f"{censoring:.0%}": trials(first_round, range(k * n, (k + 1) * n), 1, censoring)
        for k, censoring in enumerate(CENSORING)
    }
    nulls["all"] = pd.concat(nulls.values())
    print_rates(nulls, "censored", "No effect, 200 subjects: the rate of p <= 0.05")

    power = {f"{ratio}": trials(first_round, range(n // 2), ratio, 0.3) for ratio in (2, 3)}
    power = {name: frame.drop(columns="ordinary log-rank") for name, frame in power.items()}
    print_rates(power, "hazard ratio", "Power: a planted quarter of 200 subjects")

    searches = {"later round": False, "nested": True}
    second = {name: trials(second_search, range(n), nested) for name, nested in searches.items()}
    print_rates(second, "search", "A second search, with one true subgroup among 300 subjects")

    covered = {f"{ratio}": trials(coverage, range(2 * n), ratio) for ratio in (1, 2)}
    print_rates(covered, "hazard ratio", "Coverage of 95% intervals: 600 subjects, 30% held out")


if __name__ == "__main__":
    main()

"""Reading only: which columns are taken for leaks, and how often arms are called confounded."""

import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd
from lifelines.utils import concordance_index

from benchmarks.all_datasets import cases
from benchmarks.common import print_table
from sysurv_widget import DataWarning, Sysurv, SysurvError
from sysurv_widget.reading.info import DataInfo

OUTCOME = {"time": "time", "event": "event"}


def read(frame: pd.DataFrame, **options: object) -> DataInfo:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)
        return Sysurv(n_subgroups=0).fit(frame, **OUTCOME | options).data_


def suspects(info: DataInfo) -> dict[str, str]:
    """The columns that were set aside because of the outcome, with the reason."""
    return {k: why for k, why in info.set_aside.items() if "outcome" in why or "follow-up" in why}


def verdict(info: DataInfo, name: str) -> str:
    return "set aside" if name in suspects(info) else "doubted" if name in info.doubts else "kept"


def survset() -> Iterator[tuple[str, pd.DataFrame, DataInfo]]:
    """The data sets with one row per subject."""
    for case in cases():
        if case.source == "SurvSet":
            frame = case.load()
            frame["event"] = frame["event"] == 1
            try:
                yield case.name, frame, read(frame)
            except SysurvError:
                continue


def strength(frame: pd.DataFrame, name: str) -> float:
    """Harrell's C of one number, in its better direction."""
    rows = frame[["time", name, "event"]].dropna().head(2000)
    if rows["event"].sum() < 10 or rows[name].nunique() < 2:
        return 0.5
    return 0.5 + abs(concordance_index(*rows.to_numpy(float).T) - 0.5)


def planted_leaks(frame: pd.DataFrame, rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """Leaks on a real outcome, under names that say nothing. The column "a" is the one judged."""
    time, event, n = frame["time"].to_numpy(float), frame["event"].to_numpy(), len(frame)
    relapsed = rng.random(n) < np.where(event, 0.7, 0.25)
    day = np.where(relapsed, time * rng.uniform(0.3, 1, n), time)
    site = np.where(relapsed & (rng.random(n) < 0.7), rng.choice(["bone", "lung"], n), None)
    rate = rng.uniform(20, 120, n)
    layouts = {
        "second endpoint's status": {"a": relapsed, "b": day},
        "site of a later event": {"a": site, "b": day, "c": relapsed},
        "status at the last visit": {"a": rng.random(n) < np.where(event, 0.7, 0.15)},
        "total, beside its rate": {"a": rate * time * rng.normal(1, 0.03, n), "b": rate},
        "total, alone": {"a": rate * time},
        "days on treatment": {"a": time * rng.uniform(0.1, 1.3, n).clip(max=1)},
    }
    base = frame[["time", "event"]].assign(z=rng.normal(size=n))
    return {kind: base.assign(**columns) for kind, columns in layouts.items()}


def honest_predictors(n: int, rng: np.random.Generator) -> Iterator[tuple[str, pd.DataFrame]]:
    """Stronger than any in SurvSet. Only for the last does censoring depend on the predictor."""
    flag, level = rng.random(n) < 0.4, rng.lognormal(0, 0.7, n)
    lives = {
        "binary, hazard ratio 5": (flag, rng.exponential(1, n) / np.where(flag, 5, 1)),
        "binary, hazard ratio 20": (flag, rng.exponential(2, n) / np.where(flag, 20, 1)),
        "binary, 85% or 30% cured": (
            flag,
            np.where(rng.random(n) < np.where(flag, 0.3, 0.85), np.inf, rng.exponential(0.5, n)),
        ),
        "life in proportion to it": (level, level * rng.weibull(2, n)),
    }
    for kind, (values, life) in lives.items():
        for seen in (rng.uniform(0, 3, n), rng.uniform(2, 3, n), rng.exponential(0.5, n)):
            yield (
                kind,
                pd.DataFrame(
                    {"time": np.minimum(life, seen), "event": life <= seen, "a": values}
                ).assign(z=rng.normal(size=n)),
            )
    life, stay = rng.exponential(8, n) / 5**flag, rng.exponential(1, n) * 2**flag
    ward = {"time": np.minimum(life, stay), "event": life <= stay, "a": flag}
    yield "binary, hazard ratio 5, and later discharge", pd.DataFrame(ward).assign(z=level)


def main() -> None:
    rng = np.random.default_rng(0)
    named, strong, planted, n_sets, n_columns, confounded = [], [], [], 0, 0, []
    for name, frame, info in survset():
        n_sets, n_columns = n_sets + 1, n_columns + len(info.features) + len(suspects(info))
        found = suspects(info) | info.doubts
        named += [(name, column, verdict(info, column), why) for column, why in found.items()]
        numbers = [each for each in frame.columns[:60] if each.startswith("num_")]
        strong += [(each, verdict(info, each)) for each in numbers if strength(frame, each) >= 0.65]
        for kind, leaky in planted_leaks(frame, rng).items():
            planted.append((kind, len(frame) >= 500, verdict(read(leaky), "a")))
        for share in (1 / 2, 2 / 3) * 3 if frame.shape[1] < 100 else ():
            trial = frame.head(3000).assign(arm=lambda d, p=share: rng.random(len(d)) < p)
            try:
                confounded.append(bool(read(trial, treatment="arm").confounding))
            except SysurvError:  # An arm had no event.
                continue
    print_table(
        pd.DataFrame(named, columns=["data", "column", "verdict", "why"]),
        f"Of {n_columns:,} columns in {n_sets} data sets of SurvSet",
    )
    others = [each for each in strong if each[1] != "kept"]
    print(f"Of {len(strong)} numbers with a C of 0.65 or more, all are kept but {others}")
    print(f"Random arms called confounded: {sum(confounded)} of {len(confounded)}\n")
    table = pd.DataFrame(planted, columns=["leak", "500 rows or more", "verdict"])
    counts = pd.crosstab([table["leak"], table["500 rows or more"]], table["verdict"])
    print_table(counts.reset_index(), "Nameless leaks planted on SurvSet's outcomes")
    honest = [
        (kind, verdict(read(frame), "a"))
        for n in (100, 600, 5000) * 5
        for kind, frame in honest_predictors(n, rng)
    ]
    table = pd.DataFrame(honest, columns=["predictor", "verdict"])
    print_table(
        pd.crosstab(table["predictor"], table["verdict"]).reset_index(), "Honest predictors"
    )


if __name__ == "__main__":
    main()

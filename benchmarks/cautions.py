"""How many planted later events are caught, and how many honest first rules get a caution.

Usage: python -m benchmarks.cautions [data sets per kind and size] [seed]
"""

import sys
import time
import warnings
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from benchmarks.common import print_table, timed
from benchmarks.leaks import OUTCOME, survset
from sysurv_widget import DataWarning, Sysurv
from sysurv_widget.cautions import find_cautions, heading
from sysurv_widget.estimator import study_of

SIZES = (300, 1000, 3000)
# Outcomes in their own right: disability at two months, and chronic lung disease at 30 days.
LATER_IN_SURVSET = {"support2": "fac_sfdm2", "vlbw": "fac_cld"}
CENSORING: list[Callable[[np.random.Generator, int], np.ndarray]] = [
    lambda rng, n: rng.uniform(0, 3, n),
    lambda rng, n: rng.uniform(0.5, 2.5, n),
    lambda rng, n: rng.exponential(2, n),
    lambda rng, n: rng.uniform(0, 0.8, n),
    lambda rng, n: np.minimum(rng.exponential(8, n), 1.5),
]
# The hazard ratio that a later event really has, from the moment when it happens.
WAITED_FOR = {"no effect": 1.0, "halves the hazard": 0.5, "triples the hazard": 3.0}
KINDS = [
    *(
        f"a flag for an event that {effect}"
        for effect in ("halves the hazard", "triples the hazard")
    ),
    *("a flag for an event with no effect", "a grade of response", "a count of visits"),
    *("a flag for some early deaths", "a flag for some deaths", "a reason for leaving"),
    "a status at the last visit",
]


def planted(kind: str, n: int, rng: np.random.Generator) -> pd.DataFrame:
    """A cohort with an honest effect of "a", noise in "b" and "c", and a later event in "x"."""
    frame = pd.DataFrame(rng.normal(size=(n, 3)).round(2), columns=list("abc"))
    life = rng.weibull(rng.choice([0.8, 1, 1.5]), n) * np.exp(-0.3 * frame["a"].to_numpy())
    watch = CENSORING[rng.integers(len(CENSORING))](rng, n)
    typical = np.median(np.minimum(life, watch))
    shape = rng.choice([1, 2, 5])
    wait = rng.gamma(shape, typical * rng.uniform(0.2, 1.5) / shape, n)
    wait[rng.random(n) > rng.choice([0.5, 0.75, 1])] = np.inf
    ratio = next((ratio for effect, ratio in WAITED_FOR.items() if effect in kind), 1)
    life = np.minimum(life, wait) + np.maximum(life - wait, 0) / ratio
    seen, event = np.minimum(life, watch), life <= watch
    some = rng.random(n) < rng.uniform(0.3, 0.8)
    x = {
        "a grade of response": np.where(wait < seen, rng.choice(list("PQ"), n), "R"),
        "a count of visits": rng.poisson(rng.uniform(1, 4) * seen / typical),
        "a flag for some early deaths": event & some & (seen < typical),
        "a flag for some deaths": event & some,
        "a reason for leaving": np.where(some, np.where(event, "P", "Q"), "R"),
        "a status at the last visit": rng.random(n) < np.where(event, 0.7, 0.15),
    }.get(kind, wait < seen)
    return frame.assign(x=x, time=np.ceil(365 * seen), event=event)


def first_round(frame: pd.DataFrame, seed: int, **options: object) -> Sysurv:
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        return Sysurv(1, random_state=seed, n_jobs=1).fit(frame, **OUTCOME | options)


def fate_of_x(model: Sysurv) -> str:
    if "x" in model.data_.set_aside:
        return "set aside"
    if not any("x" in group.rule.features for group in model.subgroups_):
        return "not in the rule"
    return "caution" if "x" in model.subgroups_[0].cautions else "missed"


def honest_cautions(seed: int) -> Iterator[tuple[str, str, str]]:
    """SurvSet's first rules, each with the kinds of its cautions."""
    for name, frame, _ in survset():
        later = [LATER_IN_SURVSET[name]] if name in LATER_IN_SURVSET else None
        for group in first_round(frame, seed, exclude=later).subgroups_:
            yield name, str(group.rule), ", ".join({heading(r) for r in group.cautions.values()})


def time_on_a_million_rows(seed: int) -> None:
    frame = planted(KINDS[0], 1_000_000, np.random.default_rng(seed))
    model, fitting = timed(lambda: first_round(frame, seed), time.process_time)
    study = study_of(model)
    fresh = study.table.take(np.arange(len(study.table)))
    for when in ("first", "second"):
        _, seconds = timed(
            lambda: find_cautions(fresh, model.subgroups_[0].rule, study.info, {}),
            time.process_time,
        )
        print(f"A million rows, the {when} rule: {seconds:.2f} s, {seconds / fitting:.1%} of a fit")


def main(n_each: int = 10, seed: int = 2026) -> None:
    rng = np.random.default_rng(seed)
    rows = [
        (kind, n, fate_of_x(first_round(planted(kind, n, rng), seed)))
        for kind in KINDS
        for n in SIZES
        for _ in range(n_each)
    ]
    fates = pd.DataFrame(rows, columns=["later event", "subjects", "fate"])
    for by in ("later event", "subjects"):
        counts = pd.crosstab(fates[by], fates["fate"], margins=True)
        print_table(counts.reset_index(), f"Planted later events, by {by}")
    honest = pd.DataFrame(honest_cautions(seed), columns=["data", "first rule", "caution"])
    print_table(honest[honest["caution"] != ""], f"Cautions on {len(honest)} honest first rules")
    time_on_a_million_rows(seed)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

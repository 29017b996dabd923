"""A simulated user who keeps searching and editing until something passes."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
import pandas as pd

from sysurv_widget import Rule, Sysurv, SysurvError
from sysurv_widget.search.subgroup import Subgroup

NUMBERS = ("stage", "age", "pressure", "count")


def searches(known: list[str]) -> list[dict]:
    """Seven in the comparison beyond the ``known`` rules, and three in further comparisons."""
    retries = [
        {},
        {"direction": "worse"},
        {"direction": "better"},
        {"gamma": 0.0},
        {"gamma": 0.5},
        {"exclude": ["age", "stage"]},
        {"exclude": ["pressure", "count"]},
        {"beyond": "marker"},
        {"within": "age > 55"},
    ]
    return [*({"away_from": known} | each for each in retries), {"away_from": None}]


def edited(rule: Rule, frame: pd.DataFrame, rng: np.random.Generator) -> Rule:
    """With one feature's bound added or moved at random."""
    name = rng.choice(NUMBERS)
    bound = f"{name} {rng.choice(['<=', '>='])} {frame[name].quantile(rng.uniform(0.05, 0.95)):.3g}"
    return Rule([*(each for each in rule if each.feature != name), *Rule.parse(bound)])


def edits(
    model: Sysurv, frame: pd.DataFrame, start: Subgroup, n_edits: int, rng: np.random.Generator
) -> Iterator[tuple[Subgroup, pd.Series]]:
    """Each edit with its evidence. The user goes on from whichever has the smallest p so far."""
    best, lowest = start, 2.0
    for _ in range(n_edits):
        with suppress(SysurvError):  # It selects nobody.
            group = model.add(edited(best.rule, frame, rng), parent=best)
            model.subgroups_ = [group]
            row = model.evidence().iloc[0]
            yield group, row
            if row["p"] <= lowest:
                best, lowest = group, row["p"]


def is_fooled(model: Sysurv, frame: pd.DataFrame, known: list[str], seed: int) -> bool:
    """Whether any of ten searches and fifty edits passes."""
    found, last = [], []
    for choices in searches(known):
        model.subgroups_ = last if choices["away_from"] is None else []
        if group := model.discover(**choices):
            found.append((model.evidence().loc[group.number, "p"], group.number, group))
            last = [min(found)[2]]
    if not found or min(found)[0] <= 0.05:
        return bool(found)
    steps = edits(model, frame, min(found)[2], 50, np.random.default_rng(seed))
    return any(row["p"] <= 0.05 for _, row in steps)

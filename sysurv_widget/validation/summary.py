"""The subgroups on the searched data, one row each."""

from __future__ import annotations

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.results import wording
from sysurv_widget.results.display import result_table
from sysurv_widget.search.pruning import jaccard
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.effects import Effects


def summary(study: Study, horizon: float | None = None) -> pd.DataFrame:
    """See ``Sysurv.summary``."""
    groups = study.subgroups
    effects = [searched_effects(study, group, horizon) for group in groups]
    frame = subgroup_frame(groups).assign(
        direction=[group.direction for group in groups],
        **effect_columns(effects),
        exceptionality=np.array([group.exceptionality for group in groups], dtype=float),
    )
    if (test := study.record.permutations) is not None:
        places = [test.position(group) for group in groups]
        p_values = {"permutation_p": test.p_values, "adjusted_p": test.adjusted_p_values}
        for name, values in p_values.items():
            frame[name] = np.array([math.nan if j is None else values[j] for j in places])
        frame["verdict"] = [chance_verdict(study, group) for group in groups]
    frame["note"] = [
        "; ".join([wording.OPTIMISTIC, *gaps(each), *_after_reveal(study, group)])
        for group, each in zip(groups, effects, strict=True)
    ]
    stopped = f" The search stopped. {study.stop_reason}" if study.stop_reason else ""
    return result_table(frame, caption(study) + stopped)


def searched_effects(study: Study, group: Subgroup, horizon: float | None = None) -> Effects:
    """A subgroup against the rest of the searched subjects, from the file if data is absent."""
    check_horizon(horizon)
    if study.data is None and horizon is None:
        return study.record.stored_effects[group.rule]
    return study.question.compare(group.rule.covers(study.table), horizon)


def check_horizon(horizon: float | None) -> None:
    """Refuse a horizon that is not a time."""
    if horizon is not None and not (isinstance(horizon, Real) and 0 < horizon < math.inf):
        raise SysurvError(f"horizon must be a positive time, or None, not {horizon!r}.")


def chance_verdict(study: Study, group: Subgroup) -> str:
    """What the last permutation test says of a subgroup, or why it says nothing."""
    if group.repeatable is None:
        return wording.EDITED_VERDICT
    test = study.record.permutations
    if test is None or (place := test.position(group)) is None:
        return wording.UNTESTED_VERDICT
    return test.verdicts[place]


def chosen_after_reveal(study: Study, group: Subgroup) -> bool:
    """Whether the holdout had been seen before this rule stood."""
    return study.n_reveals > 0 and group.rule not in study.record.committed


def subgroup_frame(groups: Sequence[Subgroup]) -> pd.DataFrame:
    """The columns with which every table of subgroups begins."""
    return pd.DataFrame(
        {"name": [group.name for group in groups], "rule": [str(group.rule) for group in groups]},
        index=pd.Index([group.number for group in groups], name="number", dtype=int),
        dtype=object,
    )


def effect_columns(effects: Sequence[Effects]) -> dict[str, Any]:
    """The figures of several subgroups as numeric columns."""

    def column(name: str, dtype: type = float) -> Any:
        return np.array([getattr(each, name) for each in effects], dtype=dtype)

    columns = {name: column(name, int) for name in ("size", "events")}
    columns |= {name: column(name) for name in ("median", "rest_median")}
    for name in ("hazard_ratio", "rmst_difference"):
        names = (name, f"{name}_lower", f"{name}_upper")
        columns |= dict(zip(names, column(name).reshape(-1, 3).T, strict=True))
    return columns | {"horizon": column("horizon")}


def gaps(effects: Effects) -> list[str]:
    """Words for the figures that are infinite or NaN, which outlast any reshaping of a table."""
    missing = [f"median {wording.NOT_REACHED}"] if effects.median == math.inf else []
    estimates = {"HR": effects.hazard_ratio, "RMST": effects.rmst_difference}
    if names := [name for name, estimate in estimates.items() if math.isnan(estimate.value)]:
        missing.append(f"{' and '.join(names)} {wording.NOT_ESTIMABLE}")
    return missing


def caption(study: Study) -> str:
    """How to read a table of effects."""
    notes = ["Effects are against the rest, with 95% intervals.", wording.OPTIMISTIC_NOTE]
    if any(group.direction == "any" for group in study.subgroups):
        notes.append(wording.CROSSING_NOTE)
    if any(group.is_nested for group in study.subgroups):
        notes.append(wording.NESTED_NOTE)
    if study.info.cause_specific:
        notes.append(wording.CAUSE_SPECIFIC_NOTE)
    return " ".join(notes)


def _after_reveal(study: Study, group: Subgroup) -> list[str]:
    return [wording.AFTER_REVEAL] if chosen_after_reveal(study, group) else []


def overlap_matrix(study: Study) -> pd.DataFrame:
    """Each pair's Jaccard similarity among the searched subjects, labelled by number."""
    members = [group.members[study.require_data().searched] for group in study.subgroups]
    numbers = pd.Index([group.number for group in study.subgroups], name="number", dtype=int)
    similarities = np.array([jaccard(first, second) for first in members for second in members])
    return pd.DataFrame(similarities.reshape(len(members), len(members)), numbers, numbers)

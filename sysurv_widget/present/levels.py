"""Each label that a rule lists, with its own count and rate."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Ints, Mask
from sysurv_widget.inference.display import result_table
from sysurv_widget.inference.study import Study
from sysurv_widget.present.units import time_axis
from sysurv_widget.rules.conditions import OneOf
from sysurv_widget.rules.rule import feature_column
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.sampling import weights_of


def level_table(study: Study, group: Subgroup) -> pd.DataFrame | None:
    """The members by label, the highest rate first. None unless the rule lists several labels."""
    table, axis = study.table, time_axis(study, "auto")
    outcome, members = table.outcome, group.rule.covers(table)
    weight, entry = weights_of(outcome), 0 if outcome.entry is None else outcome.entry
    parts = (
        np.ones(len(table)),
        outcome.event,
        weight * outcome.event,
        weight * (outcome.time - entry),
    )

    def figures(codes: Ints, rows: Mask) -> pd.DataFrame:
        sums = (np.bincount(codes[rows], part[rows], minlength=1) for part in parts)
        size, events, weighted, at_risk = sums
        rate = weighted / np.where(at_risk > 0, at_risk * axis.factor, np.nan)
        return pd.DataFrame({"size": size.astype(int), "events": events.astype(int), "rate": rate})

    frames = []
    for condition in group.rule:
        feature, values = feature_column(table, condition.feature)
        if isinstance(condition, OneOf) and len(condition.labels) > 1 and feature.levels:
            labels = [*feature.levels, "(missing)"]
            frame = figures(np.nan_to_num(values, nan=len(feature.levels)).astype(np.intp), members)
            frame.insert(0, "feature", feature.name)
            frame.index = pd.Index(labels[: len(frame)], name="label")
            frames.append(frame[frame["size"] > 0].sort_values("rate", ascending=False))
    if not frames:
        return None
    others = group.comparison.scope(table) & ~members
    rest, levels = figures(np.zeros(len(table), np.intp), others)["rate"][0], pd.concat(frames)
    caption = (
        f"A rate is the members' events per {(axis.unit or 'unit of time').removesuffix('s')} at "
        "risk, unadjusted and as searched. The ratio is to the rate of the rest."
    )
    return result_table(levels.assign(ratio=levels["rate"] / (rest or np.nan)), caption)

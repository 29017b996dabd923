"""What each condition of a rule does, and how the members differ from the rest."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.inference.display import html, result_table
from sysurv_widget.inference.modifiers import modifiers
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.wording import number_text
from sysurv_widget.present.levels import level_table
from sysurv_widget.reading.values.dates import in_years
from sysurv_widget.rules.rule import Rule, without
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.search.twins import twins_note
from sysurv_widget.survival.effects import headline_ratio
from sysurv_widget.survival.ratios import is_adjusted


@dataclass(frozen=True, eq=False, repr=False)
class Explanation:
    """A subgroup taken apart, on the searched subjects of its comparison.

    Attributes
    ----------
    conditions : DataFrame
        One row per condition: how many subjects it ``keeps_out`` that the other conditions let
        in, and the size and hazard ratio of the rule ``without`` it and of it ``alone``. The
        ratio is adjusted under ``adjust_for=``, and the treatment's under ``treatment=``. A later
        subgroup also has the ratios ``given`` what it takes as known.
    features : DataFrame
        One row per feature, the most different first: the members' and the rest's mean, or
        their share of the category most typical of members, that difference in standard deviations,
        and their shares of missing values.
    modifiers : DataFrame or None
        Under ``treatment=``, up to 50 features, first those with which its effect varies most:
        where the benefit is greatest and least, and a test of the difference.
    levels : DataFrame or None
        If the rule lists several labels, each one's ``size``, ``events`` and ``rate`` among the
        members, and the ``ratio`` of that to the rest's rate.
    """

    conditions: pd.DataFrame
    features: pd.DataFrame
    modifiers: pd.DataFrame | None = None
    levels: pd.DataFrame | None = None

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self._tables))

    def _repr_html_(self) -> str:
        return "".join(map(html, self._tables))

    @property
    def _tables(self) -> list[pd.DataFrame]:
        tables = self.conditions, self.levels, self.modifiers, self.features
        return [table for table in tables if table is not None]


def explain(study: Study, group: Subgroup) -> Explanation:
    """See ``Sysurv.explain``."""
    table = study.table.take(group.comparison.scope(study.table))
    conditions = contributions(table, group.rule, group.given)
    conditions.attrs["caption"] += twins_note(study.usable, group.rule)
    ranked = None if table.outcome.arm is None else modifiers(study.usable)
    features = contrasts(table.without(set(study.barred) - set(group.rule.features)), group.rule)
    return Explanation(conditions, features, ranked, level_table(study, group))


def contributions(table: Table, rule: Rule, given: Sequence[Rule] = ()) -> pd.DataFrame:
    """The rule without each of its conditions, and each condition alone."""
    outcome = table.outcome
    beyond: dict[str, list[Mask]] = {"hazard_ratio": []}
    if given and outcome.arm is None:
        beyond["given_hazard_ratio"] = [each.covers(table) for each in given]

    def figures(part: Rule) -> tuple[float, ...]:
        members = part.covers(table)
        ratios = (headline_ratio(outcome, members, known).value for known in beyond.values())
        return int(members.sum()), *ratios

    size, ratio, *given_ratio = figures(rule)
    rows = []
    for condition in rule:
        others, alone = figures(without(rule, condition.feature)), figures(Rule([condition]))
        rows.append((str(condition), others[0] - size, *others, *alone))
    columns = [f"{name}_{part}" for part in ("without", "alone") for name in ("size", *beyond)]
    frame = pd.DataFrame(rows, columns=["condition", "keeps_out", *columns])
    kinds = {
        "adjusted ": is_adjusted(outcome),
        "subdistribution ": outcome.competing is not None,
        "treatment ": outcome.arm is not None,
    }
    kind = "".join(word for word, applies in kinds.items() if applies)
    later = "".join(
        f", or {number_text(each)} adjusted as in its comparison" for each in given_ratio
    )
    caption = (
        f"The whole rule: size {size:,}, {kind}hazard ratio {number_text(ratio)}{later}. "
        "All are optimistic, being from the searched data."
    )
    return result_table(frame.set_index("condition"), caption)


def contrasts(table: Table, rule: Rule) -> pd.DataFrame:
    """Members against the rest on every feature."""
    members = rule.covers(table)
    rows = [
        (feature.name, feature.name in rule.features, *_contrast(feature, values, members))
        for feature, values in zip(table.features, table.values.T, strict=True)
    ]
    columns = ["feature", "in_rule", "measure", "members", "rest", "difference_in_sd"]
    frame = pd.DataFrame(rows, columns=[*columns, "members_missing_share", "rest_missing_share"])
    frame = frame.sort_values("difference_in_sd", key=abs, ascending=False, kind="stable")
    caption = "Differences are in standard deviations of all the subjects compared."
    return result_table(frame.set_index("feature"), caption)


def _contrast(
    feature: Feature, values: Floats, members: Mask
) -> tuple[str, float, float, float, float, float]:
    missing = np.isnan(values)
    values, inside = values[~missing], members[~missing]
    measure = "mean"
    if feature.dates:
        measure, values = "mean year", in_years(values)
    if feature.kind != "numeric":
        level = _most_telling_level(feature, values, inside)
        measure, values = f"share {feature.levels[level]}", (values == level).astype(float)
    # Squaring very large values would overflow.
    unit = np.abs(values).max(initial=0) or 1.0
    scaled = values / unit
    ours, theirs = _mean(scaled[inside]), _mean(scaled[~inside])
    spread = scaled.std() if len(scaled) else 0.0
    difference = (ours - theirs) / (spread or 1.0)
    absent = _mean(missing[members]), _mean(missing[~members])
    return measure, ours * unit, theirs * unit, difference, *absent


def _most_telling_level(feature: Feature, codes: Floats, inside: Mask) -> int:
    """The category that is most over-represented among members; for a yes-or-no, the yes."""
    if feature.kind == "boolean":
        return len(feature.levels) - 1
    ours, theirs = (
        np.bincount(side.astype(np.intp), minlength=len(feature.levels)) / max(len(side), 1)
        for side in (codes[inside], codes[~inside])
    )
    return int(np.argmax(ours - theirs))


def _mean(values: Floats | Mask) -> float:
    return float(values.mean()) if len(values) else math.nan

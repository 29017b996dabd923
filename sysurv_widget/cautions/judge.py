"""Judge a rule and each of its conditions, and say which features are in doubt."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from sysurv_widget.cautions import wording
from sysurv_widget.cautions.signs import MOST_GRADES, Split, judge_ladder, judge_split, judge_values
from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.table import Table
from sysurv_widget.reading.feature_matrix import is_leak
from sysurv_widget.reading.info import DataInfo
from sysurv_widget.rules.conditions import Condition, OneOf
from sysurv_widget.rules.readable import condition_text, feature_name, rule_text
from sysurv_widget.rules.rule import Rule

_FEW_LABELS = 3
_FIRST_LOOK = 1000


def find_cautions(
    table: Table, rule: Rule, info: DataInfo, answers: Mapping[str, bool]
) -> dict[str, str]:
    """Why a rule may rest on something recorded after time 0, by feature.

    ``answers`` say which features were known when follow-up began. A yes ends a caution.
    """
    table = table.including(rule.features)
    seen = _signs_by_feature(table, rule, info)
    for name in rule.features:
        if is_leak(info.set_aside.get(name, "")):
            seen.setdefault(name, wording.set_aside(name, info.set_aside[name]))
        elif name in info.doubts:
            seen.setdefault(name, wording.doubted(info.doubts[name]))
    return after_answers(seen, rule, answers)


def after_answers(
    cautions: Mapping[str, str], rule: Rule, answers: Mapping[str, bool]
) -> dict[str, str]:
    """A rule's cautions, less the features confirmed, and with those that were ruled out."""
    return {
        name: wording.answered_no(name) if name in answers else cautions[name]
        for name in rule.features
        if not answers.get(name, name not in cautions)
    }


def _signs_by_feature(table: Table, rule: Rule, info: DataInfo) -> dict[str, str]:
    """A sign in the whole rule alone is laid on the conditions without which it goes away."""
    meets = {condition.feature: Rule([condition]).covers(table) for condition in rule}
    grades = {name: _grades(table, name) for name in meets}
    kinds = {name for name in meets if _has_kinds(table, name, grades[name])}

    def meet_all(but: str | None = None) -> Mask:
        return np.asarray(np.all([meets[name] for name in meets if name != but], axis=0))

    def in_disguise(name: str) -> str:
        j, label = table.positions[name], feature_name(info, name)
        ranked = table.features[j].kind in ("numeric", "ordered")
        return judge_values(table.outcome, table.values[:, j], label) if ranked else ""

    def alone(condition: Condition) -> str:
        name = condition.feature
        others = meet_all(but=name) if len(rule) > 1 else None
        few_labels = 1 < len(table.features[table.positions[name]].levels) <= _FEW_LABELS
        who = wording.sides(condition_text(info, condition), _opposite(table, condition, info))
        split = Split(
            who, meets[name], others, could_be_status=few_labels, is_of_kinds=name in kinds
        )
        return (
            in_disguise(name)
            or judge_split(table.outcome, split, info)
            or judge_ladder(table.outcome, split, *_steps(table, name, grades[name]), info)
        )

    def together(but: str | None = None) -> str:
        who = wording.sides(rule_text(info, rule))
        split = Split(who, meet_all(but), is_conjunction=True, is_of_kinds=bool(kinds - {but}))
        return judge_split(table.outcome, split, info)

    found = {each.feature: reason for each in rule if (reason := alone(each))}
    if found or len(rule) < 2 or not (reason := together()):
        return found
    sign = wording.heading(reason)
    needed = [name for name in meets if wording.heading(together(but=name)) != sign]
    return dict.fromkeys(needed or meets, reason)


def _grades(table: Table, name: str) -> Floats:
    """The values that a feature takes, if they are more than two but few."""
    values = table.values[:, table.positions[name]]
    for rows in (values[:_FIRST_LOOK], values):
        if len(found := np.unique(rows[~np.isnan(rows)])) > MOST_GRADES:
            return np.empty(0)
    return found if len(found) > 2 else np.empty(0)


def _has_kinds(table: Table, name: str, grades: Floats) -> bool:
    return len(grades) > 0 or len(table.features[table.positions[name]].levels) > 2


def _steps(table: Table, name: str, grades: Floats) -> tuple[list[Mask], Mask]:
    """With the grades in order of their mean follow-up, who is above each step, and who has one."""
    values = table.values[:, table.positions[name]]
    ladder = sorted(grades.tolist(), key=lambda grade: table.outcome.time[values == grade].mean())
    return [np.isin(values, ladder[step:]) for step in range(1, len(ladder))], ~np.isnan(values)


def _opposite(table: Table, condition: Condition, info: DataInfo) -> str:
    """The other labels, if they are few, which spares the reader a double negative."""
    j = table.positions[condition.feature]
    levels = table.features[j].levels
    if not isinstance(condition, OneOf) or not 0 < len(levels) <= _FEW_LABELS:
        return ""
    outside = table.values[~Rule([condition]).covers(table), j]
    labels = tuple(label for code, label in enumerate(levels) if code in outside)
    return condition_text(info, OneOf(condition.feature, labels, bool(np.isnan(outside).any())))

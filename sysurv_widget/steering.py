"""New subgroups for a study: from a round of search, or from a person's rule."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import listed
from sysurv_widget.core.progress import Progress, Work
from sysurv_widget.rules.conditions import OneOf
from sysurv_widget.rules.rule import Rule, feature_position
from sysurv_widget.search.request import LARGEST_SHARE, Direction, Request, round_settings
from sysurv_widget.search.subgroup import Snapshot, Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.logrank import expected_events

Group = Subgroup | Rule | str | int


def next_round(
    study: Study,
    away_from: Group | Iterable[Group] | None = None,
    *,
    within: Group | None = None,
    exclude: str | Iterable[str] | None = (),
    start: Group | None = None,
    **settings: Any,
) -> Work[Subgroup | None]:
    """A round whose subgroup is not yet kept. Drop the generator to stop it."""
    parent, scope = (None, Rule()) if within is None else _identify(study, within)
    if not scope.covers(study.table).any():
        raise SysurvError(f"'{scope}' selects none of the searched subjects. Widen it.")
    origin, first_rule = (None, None) if start is None else _identify(study, start)
    if away_from is None:
        away_from = _rivals(study, scope, origin)
    elif isinstance(away_from, Group) or not isinstance(away_from, Iterable):
        away_from = [away_from]
    rivals = [_identify(study, group) for group in away_from]
    if isinstance(exclude, str) or not isinstance(exclude, Iterable):
        exclude = () if exclude is None else (exclude,)
    banned = tuple(map(str, exclude))
    for name in banned:
        feature_position(study.table, name)
    chosen = round_settings(study.parameters, settings)
    request = Request(chosen, tuple(rule for _, rule in rivals), scope, banned, first_rule)

    if "torch" not in sys.modules:
        yield Progress("loading", 0.0)
    from sysurv_widget.search.rounds import run_round

    curves = yield from study.growing_curves()
    outcome = yield from run_round(study.table, curves, request, study.engine.device)
    study.stop_reason = outcome if isinstance(outcome, str) else None
    if isinstance(outcome, str):
        return None
    group = replace(
        _measure(study, outcome.rule, outcome.direction),
        score=outcome.score,
        history=outcome.history,
        why=outcome.why,
        away_from=tuple(number for number, _ in rivals if number is not None),
        parent=origin or parent,
        edited=start is not None,
        candidates=outcome.candidates,
        request=request,
    )
    if chosen.diversity == "distinct" and (twin := _twin(study, group)):
        study.stop_reason = (
            f"Nothing new: this search finds {twin.name} again. "
            "Steer away from it, or change the direction or size."
        )
        return None
    return group


def typed_subgroup(study: Study, rule: Rule | str, parent: Group | None = None) -> Subgroup:
    """A person's rule as a subgroup, not yet kept."""
    rule = rule if isinstance(rule, Rule) else Rule.parse(rule)
    check_labels(study, rule)
    group = _measure(study, rule, None)
    if group.size in (0, len(study.table)):
        raise SysurvError(
            f"'{rule}' selects {'all' if group.size else 'none'} of the searched subjects, so "
            "there is nothing to compare. Check its conditions."
        )
    return replace(
        group,
        history=(Snapshot("final", rule, "Written or edited by hand."),),
        parent=None if parent is None else _identify(study, parent)[0],
        edited=True,
    )


def repruned(study: Study, group: Subgroup, threshold: float | None) -> Subgroup:
    """The subgroup as its round would have left it with another pruning threshold."""
    from sysurv_widget.search.rounds import reprune

    if group.request is None:
        raise SysurvError(f"{group.name} was edited by hand: drop its conditions directly.")
    settings = round_settings(vars(group.request.settings), {"prune": threshold})
    request = replace(group.request, settings=settings)
    outcome = reprune(study.table, study.curves(), request, group)
    pruned = _measure(study, outcome.rule, outcome.direction)
    measured = ("rule", "members", "size", "direction", "exceptionality")
    changes = {name: getattr(pruned, name) for name in measured}
    return replace(group, **changes, score=outcome.score, history=outcome.history, request=request)


def check_labels(study: Study, rule: Rule) -> None:
    """A misspelt label would quietly select fewer subjects than were meant."""
    table = study.require_data().prepared.table
    for condition in rule:
        feature = table.features[feature_position(table, condition.feature)]
        if not isinstance(condition, OneOf) or feature.kind == "numeric":
            continue
        for label in condition.labels:
            # "1" is no level of a column of True and False, but selects its rows.
            alone = Rule([OneOf(feature.name, (label,))])
            if label not in feature.levels and not alone.covers(table).any():
                raise SysurvError(
                    f"{feature.name!r} has no label {label!r}. Check the spelling: "
                    f"it has {listed(feature.levels)}."
                )


def _identify(study: Study, group: Group) -> tuple[int | None, Rule]:
    """A group's number, if it is one of ours, and its rule."""
    number = None
    if isinstance(group, Subgroup):
        ours = any(g.number == group.number and g.rule == group.rule for g in study.subgroups)
        number, rule = group.number if ours else None, group.rule
    elif isinstance(group, Rule):
        rule = group
    elif isinstance(group, str) and all(group != kept.name for kept in study.subgroups):
        rule = Rule.parse(group)
        check_labels(study, rule)
    else:
        kept = study.resolve(group)
        number, rule = kept.number, kept.rule
    rule.covers(study.table.take(np.arange(1)))  # Fails now if it does not fit the data.
    return number, rule


def _rivals(study: Study, scope: Rule, origin: int | None) -> list[Subgroup]:
    """The subgroups that a round could find again."""
    inside = scope.covers(study.table)

    def findable(group: Subgroup) -> bool:
        shared = (group.members[study.require_data().searched] & inside).sum()
        return not len(scope) or group.size / 2 < shared <= LARGEST_SHARE * inside.sum()

    return [g for g in study.subgroups if g.number != origin and findable(g)]


def _measure(study: Study, rule: Rule, direction: Direction | None) -> Subgroup:
    """A subgroup with no number or story. Its direction, if not given, is the observed one."""
    members = rule.covers(study.require_data().prepared.table)
    inside, curves, table = members[study.require_data().searched], study.curves(), study.table
    if direction is None:
        excess = (table.outcome.event - expected_events(table.outcome))[inside].sum()
        direction = "worse" if excess > 0 else "better"
    area = float(curves.from_population[inside].mean()) if inside.any() else 0.0
    return Subgroup(0, "", rule, int(inside.sum()), direction, area, members)


def _twin(study: Study, group: Subgroup) -> Subgroup | None:
    inside = group.members[study.require_data().searched]
    twins = (
        g for g in study.subgroups if (g.members[study.require_data().searched] == inside).all()
    )
    return next(twins, None)

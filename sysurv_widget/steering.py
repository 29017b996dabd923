"""New subgroups for a study: from a round of search, or from a person's rule."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from sysurv_widget.cautions import find_cautions
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import listed
from sysurv_widget.core.progress import Progress, Work
from sysurv_widget.core.table import MOST_ONE_HOT, Table
from sysurv_widget.inference.attempts import Attempt
from sysurv_widget.inference.study import Study
from sysurv_widget.learner.settings import LARGEST_SHARE, Direction
from sysurv_widget.rules.conditions import OneOf
from sysurv_widget.rules.rule import Rule, feature_column, feature_position
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.rules.thresholds import interval_between
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.request import (
    Request,
    check_design,
    round_settings,
)
from sysurv_widget.search.subgroup import Snapshot, Subgroup

if TYPE_CHECKING:
    from sysurv_widget.search.rounds import RoundResult

Group = Subgroup | Rule | str | int

_EVENTS_PER_BAND, _MOST_BANDS = 40, 16
_NO_EDIT_IS_PLANNED = "An edit of another subgroup was chosen after that one was seen."
_NEAR_REPEAT = 0.9  # The Jaccard similarity from which a subgroup counts as found again.


def next_round(
    study: Study,
    away_from: Group | Iterable[Group] | None = None,
    *,
    within: Group | None = None,
    exclude: str | Iterable[str] | None = (),
    start: Group | None = None,
    beyond: str | Iterable[str] | None = (),
    **settings: Any,
) -> Work[Subgroup | None]:
    """A round whose subgroup is not yet kept. Drop the generator to stop it."""
    origin, first_rule = (None, None) if start is None else _identify(study, start)
    _feature_names(study, first_rule.features if first_rule else ())  # No leak can be trained.
    chosen = round_settings(study.parameters, settings)
    check_design(study.table.outcome, chosen.objective, study.engine.population_model)
    parent, scope = _scope(study, within)
    rivals = _identify_all(study, _rivals(study, scope, origin) if away_from is None else away_from)
    banned, (known, steps) = _feature_names(study, exclude), _beyond(study, beyond)
    away = tuple(rule for _, rule in rivals)
    request = study.with_barred(Request(chosen, away, scope, banned, first_rule, known, steps))
    if request.constraints:
        searched = study.table.take(scope.covers(study.table))
        request.constraints.check(searched, chosen, unusable=(*banned, *known))
    origins = {
        "away_from": tuple(number for number, _ in rivals if number is not None),
        "parent": origin or parent,
        "edited": start is not None,
    }
    found = yield from searched_subgroup(study, request, **origins)
    if isinstance(found, str):
        study.note(Attempt(request.comparison, request=request))
    else:
        found = _unless_found_again(study, found, request)
    study.stop_reason = found if isinstance(found, str) else None
    return None if isinstance(found, str) else found


def searched_subgroup(study: Study, request: Request, **origins: Any) -> Work[Subgroup | str]:
    """A request's subgroup, with the fields in ``origins``, or the reason why it has none."""
    if "torch" not in sys.modules:
        yield Progress("loading", 0.0)
    from sysurv_widget.search.rounds import run_round

    def stopped(best_so_far: Callable[[], RoundResult | str]) -> Subgroup | None:
        """No request repeats a round that a person cut short."""
        if isinstance(result := best_so_far(), str):
            return None
        why = f"Training was stopped early, and the best rule so far was kept. {result.why}"
        group = replace(_from_round(study, request, result), **origins)
        return replace(group, why=why, edited=True)

    curves = yield from study.growing_curves()
    with closing(run_round(study.table, curves, request, study.engine.device)) as steps:
        while True:
            try:
                step = next(steps)
            except StopIteration as done:
                result = done.value
                break
            yield replace(step, keep=step.keep and partial(stopped, step.keep))
    if isinstance(result, str):
        return result
    return replace(_from_round(study, request, result), request=request, **origins)


def typed_subgroup(
    study: Study,
    rule: Rule | str,
    parent: Group | None = None,
    *,
    planned: bool | None = None,
    away_from: Group | Iterable[Group] | None = None,
    within: Group | None = None,
    beyond: str | Iterable[str] | None = None,
    diversity: str | None = None,
    crossing: bool | None = None,
) -> Subgroup:
    """A person's rule as a subgroup, not yet kept. See ``Sysurv.add``.

    A rule that was offered as an alternative comes with the search that found it.
    """
    for name, switch in {"planned": planned, "crossing": crossing}.items():
        if not (switch is None or isinstance(switch, bool | np.bool_)):
            raise SysurvError(f"{name} must be True, False or None, not {switch!r}.")
    if crossing and study.info.arms:
        raise SysurvError("A treatment's effect is not tested for crossing. Leave out crossing=.")
    rule = rule if isinstance(rule, Rule) else Rule.parse(rule)
    is_steered = any(each is not None for each in (away_from, within, beyond, diversity))
    if rule in study.offered and not (parent is not None or is_steered or planned or crossing):
        return with_cautions(study, study.offered[rule])
    check_labels(study, rule)
    number, inherited = (None, None) if parent is None else _parent(study, parent)
    comparison = inherited.comparison if inherited else Comparison()
    if is_steered:
        comparison = _comparison(study, away_from, within, beyond, diversity)
    crosses = bool(inherited and inherited.crosses) if crossing is None else bool(crossing)
    _check_sides(study, rule, comparison)
    group = replace(
        measured(study, rule, comparison, "any" if crosses else None),
        history=(Snapshot("final", rule, "Written or edited by hand."),),
        parent=number,
        edited=True,
        crosses=crosses,
    )
    if planned and parent is not None:
        raise SysurvError(f"{_NO_EDIT_IS_PLANNED} Leave out planned= or parent=.")
    if planned is None:
        planned = parent is None and not _why_not_planned(study, group)
    return as_planned(study, group, bool(planned))


def as_planned(study: Study, group: Subgroup, planned: bool) -> Subgroup:
    """The subgroup as one that was, or was not, chosen before any outcome was seen."""
    if planned and (reason := _why_not_planned(study, group)):
        raise SysurvError(f"{reason} Its verdict must allow for that, so it cannot be planned.")
    return replace(group, planned=planned)


def _why_not_planned(study: Study, group: Subgroup) -> str:
    if group.parent is not None:
        return _NO_EDIT_IS_PLANNED
    if group.crosses:
        return "The data decide where the early events of crossing hazards end."
    table, members = study.table, group.rule.covers(study.table)
    proposed = [each.rule for each in study.record.attempts if each.proposed and each.rule]
    # Another spelling of the same group, or of the rest, is the same finding.
    agreements = (rule.covers(table) == members for rule in (*proposed, *study.offered))
    if group.from_search or any(same.all() or not same.any() for same in agreements):
        return f"A search has proposed the subjects of '{group.rule}'."
    return ""


def _check_sides(study: Study, rule: Rule, comparison: Comparison) -> None:
    members = rule.covers(study.table)[comparison.scope(study.table)]
    if members.all() or not members.any():
        who = "subjects of its comparison" if comparison.is_narrowed else "searched subjects"
        raise SysurvError(
            f"'{rule}' selects {'all' if members.any() else 'none'} of the {who}, so there is "
            "nothing to compare. Check its conditions."
        )


def _parent(study: Study, parent: Group) -> tuple[int | None, Subgroup | Attempt | None]:
    """Its number, and what holds its comparison. It may have been removed, or be just a rule."""
    number, rule = _identify(study, parent)
    if isinstance(parent, Subgroup):
        return number, parent
    if number is not None:
        return number, study.resolve(number)
    known: list[Subgroup | Attempt] = [*study.subgroups, *reversed(study.record.attempts)]
    return None, next((each for each in known if each.rule == rule), None)


def _comparison(
    study: Study,
    away_from: Group | Iterable[Group] | None,
    within: Group | None,
    beyond: str | Iterable[str] | None,
    diversity: str | None,
) -> Comparison:
    """The one that a round with these arguments would be in."""
    settings = round_settings(study.parameters, {"diversity": diversity or "adjust"})
    away = tuple(rule for _, rule in _identify_all(study, () if away_from is None else away_from))
    known, steps = _beyond(study, beyond)
    return Request(settings, away, _scope(study, within)[1], beyond=known, steps=steps).comparison


def _scope(study: Study, within: Group | None) -> tuple[int | None, Rule]:
    number, scope = (None, Rule()) if within is None else _identify(study, within)
    if not scope.covers(study.table).any():
        raise SysurvError(f"'{scope}' selects none of the searched subjects. Widen it.")
    return number, scope


def _identify_all(study: Study, groups: Group | Iterable[Group]) -> list[tuple[int | None, Rule]]:
    if isinstance(groups, Group) or not isinstance(groups, Iterable):
        return [_identify(study, groups)]
    return [_identify(study, group) for group in groups]


def _beyond(
    study: Study, names: str | Iterable[str] | None
) -> tuple[tuple[str, ...], tuple[Rule, ...]]:
    """The features, and the groups that model their effects."""
    known = _feature_names(study, names)
    return known, tuple(step for name in known for step in _steps(study.table, name))


def repruned(study: Study, group: Subgroup, threshold: float | None) -> Subgroup:
    """The subgroup as its round would have left it with another pruning threshold."""
    from sysurv_widget.search.rounds import reprune

    if group.request is None:
        raise SysurvError(f"{group.name} was edited by hand: drop its conditions directly.")
    settings = round_settings(vars(group.request.settings), {"prune": threshold})
    request = replace(group.request, settings=settings)
    outcome = reprune(study.table, study.curves(), request, group)
    kept = {
        name: getattr(group, name) for name in ("number", "name", "away_from", "parent", "edited")
    }
    return replace(_from_round(study, request, outcome), **kept, request=request)


def check_labels(study: Study, rule: Rule) -> None:
    """A misspelt label would quietly select fewer subjects than were meant."""
    table = study.require_data().prepared.table
    for condition in rule:
        feature = feature_column(table, condition.feature)[0]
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


def _feature_names(study: Study, names: str | Iterable[str] | None) -> tuple[str, ...]:
    if isinstance(names, str) or not isinstance(names, Iterable):
        names = () if names is None else (names,)
    table = study.table
    return tuple(table.features[feature_position(table, str(name))].name for name in names)


def _steps(table: Table, name: str) -> Iterator[Rule]:
    """Groups that stand in for a feature's whole effect: its levels, or bands of equal size."""
    feature, values = table.features[table.positions[name]], table.values[:, table.positions[name]]
    if len(feature.levels) > MOST_ONE_HOT:
        raise SysurvError(
            f"beyond= takes up to {MOST_ONE_HOT} levels, and {name!r} has {len(feature.levels):,}. "
            f"Fit with adjust_for={name!r} instead."
        )
    if np.isnan(values).any():
        yield Rule([OneOf(name, (), missing=True)])
    if feature.kind != "numeric":
        yield from (Rule([OneOf(name, (level,))]) for level in feature.levels[1:])
        return
    known = ~np.isnan(values)
    ascending, distinct = np.sort(values[known]), np.unique(values[known])
    n_bands = int(np.clip(table.outcome.event.sum() // _EVENTS_PER_BAND, 3, _MOST_BANDS))
    places = (
        np.unique(distinct.searchsorted(ascending[np.arange(n_bands) * len(ascending) // n_bands]))
        if known.any()
        else np.zeros(0, int)
    )
    for k in places[places > 0] if len(distinct) > n_bands else range(1, len(distinct)):
        yield Rule([interval_between(feature, (distinct[k - 1], distinct[k]), None)])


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


def measured(
    study: Study, rule: Rule, comparison: Comparison, direction: Direction | None = None
) -> Subgroup:
    """A subgroup with no number or story. Its direction, if not given, is the observed one."""
    members = rule.covers(study.require_data().prepared.table)
    inside, curves = members[study.require_data().searched], study.curves()
    if direction is None:
        direction = "worse" if study.posed(comparison).does_worse(rule) else "better"
    weights = None if curves.weight is None else curves.weight[inside]
    area = np.average(curves.from_population[inside], weights=weights) if inside.any() else 0.0
    group = Subgroup(0, "", rule, int(inside.sum()), direction, float(area), members)
    return with_cautions(study, replace(group, comparison=comparison))


def with_cautions(study: Study, group: Subgroup) -> Subgroup:
    return replace(
        group, cautions=find_cautions(study.table, group.rule, study.info, study.answers)
    )


def _from_round(study: Study, request: Request, result: RoundResult) -> Subgroup:
    story = ("score", "history", "why", "candidates", "trials")
    group = measured(study, result.rule, request.comparison, result.direction)
    crosses = result.direction == "any" and request.settings.by_evidence
    return replace(group, crosses=crosses, **{name: getattr(result, name) for name in story})


def _unless_found_again(study: Study, group: Subgroup, request: Request) -> Subgroup | str:
    """The new subgroup, or why it is not new. Only the published method may repeat itself."""
    from sysurv_widget.learner.recipes import recipe_for

    searched, by_term = study.require_data().searched, request.settings.diversity == "paper"
    for kept in study.subgroups:
        # A near repeat is a fault only of a round that was steered away from it.
        enough = _NEAR_REPEAT if by_term and kept.rule in request.away_from else 1
        if jaccard(kept.members[searched], group.members[searched]) < enough:
            continue
        if not by_term:
            advice = "Steer away from it, or change the direction or size."
        elif recipe_for(request.settings).may_repeat_itself:
            return replace(group, why=f"{group.why} It finds the members of {kept.name} again.")
        else:
            advice = (
                "With the default objective, diversity='paper' changes the score too little to "
                "steer a round. Use diversity='adjust', the default."
            )
        return f"Nothing new: this search finds {kept.name} again. {advice}"
    return group

"""Risk groups by cross-validation that repeats every round, the points and the cuts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from sysurv_widget.core.arrays import Ints, Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.phrases import capitalised, counted, numbered
from sysurv_widget.core.progress import Progress, Work, drain
from sysurv_widget.inference.record import Record
from sysurv_widget.inference.risk_record import Grouping
from sysurv_widget.inference.study import Study
from sysurv_widget.risk.grouping import group_survival, scorecard, searched_subjects
from sysurv_widget.risk.performance import Sorted, measure
from sysurv_widget.risk.validation import Validated, recorded, require_standing
from sysurv_widget.rules.rule import Rule
from sysurv_widget.rules.scorecard import members_in
from sysurv_widget.search.request import as_parameters
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.steering import next_round
from sysurv_widget.survival.sampling import cluster_strata


def cross_validate(study: Study, grouping: Grouping, n_folds: int) -> Work[Validated]:
    """Each searched subject is sorted by a card that was found without them (Simon et al. 2011).

    Only subjects of one fold are compared with each other in the C-index.
    """
    require_standing(study, grouping)
    table, n_groups = study.table, grouping.card.n_groups
    fold = folds(table.outcome, n_folds, study.engine.seed)
    totals, groups = np.zeros((2, len(table)), dtype=int)
    survival, n_unlike = np.zeros(len(table)), 0
    rounds = sorted(study.subgroups, key=lambda group: group.number)
    rounds = [group for group in rounds if group.number <= max(grouping.numbers)]
    for k in range(n_folds):
        part, unseen = _without(study, fold == k), fold == k
        found: dict[Rule, Rule] = {}
        for done, group in enumerate(rounds):
            yield Progress("training", (k + done / len(rounds)) / n_folds)
            if group.rule not in found and (again := _found_again(study, group, part, found)):
                found[group.rule] = again
        rules = tuple(dict.fromkeys(found[r] for r in grouping.card.rules if r in found))
        card = scorecard(rules, part.table, n_groups)[0]
        members = members_in(rules, table.take(unseen))
        totals[unseen], own = card.totals(members), card.groups(members)
        at_horizon = group_survival(searched_subjects(part, card), np.array([grouping.horizon]))
        survival[unseen], groups[unseen] = at_horizon[own, 0], _spread(own, card.n_groups, n_groups)
        n_unlike += card.n_groups != n_groups
    subjects = Sorted(table.outcome, totals, groups, n_groups, fold)
    predicted = survival if table.outcome.competing is None else 1 - survival
    result = measure(
        grouping.card, subjects, grouping.horizon, predicted, "cross-validated", int(n_folds)
    )
    fewer = f"In {counted(n_unlike, 'fold')} there were fewer groups, which were matched by rank."
    notes = (*result.notes, *[fewer] * bool(n_unlike))
    result = replace(result, notes=notes, caveats=tuple(_caveats(study, grouping)))
    return Validated(recorded(study, result), subjects)


def folds(outcome: Outcome, n_folds: int, seed: int) -> Ints:
    """Each subject's fold. The events are dealt out evenly, and clusters stay whole."""
    unit: Ints = np.arange(len(outcome))
    event = outcome.event
    if outcome.cluster is not None:
        unit, event, _ = cluster_strata(outcome)
    if isinstance(n_folds, bool) or not isinstance(n_folds, Integral) or n_folds < 2:
        raise SysurvError(f"cv must be a number of folds from 2, such as 5, not {n_folds!r}.")
    if n_folds > min(event.sum(), len(outcome) // 2):
        units = "subject" if outcome.cluster is None else "cluster"
        raise SysurvError(
            f"Each of {n_folds} folds needs an event and two subjects, and there are "
            f"{counted(len(event), units)}, {event.sum():,} with an event. Use fewer folds."
        )
    shuffled = np.random.default_rng([seed, 31]).permutation(len(event))
    fold = np.empty(len(event), dtype=int)
    fold[shuffled[np.argsort(~event[shuffled], kind="stable")]] = np.arange(len(event)) % n_folds
    return fold[unit]


def _without(study: Study, left_out: Mask) -> Study:
    """A study that has not begun to search, and lacks some of the searched subjects."""
    data = study.require_data()
    searched = data.searched.copy()
    searched[np.flatnonzero(searched)[left_out]] = False
    part = replace(data, searched=searched, table=data.table.take(~left_out))
    record = Record(answers=study.answers)
    return Study(study.parameters, study.engine, study.info, study.columns, record, part)


def _found_again(
    study: Study, group: Subgroup, part: Study, found: dict[Rule, Rule]
) -> Rule | None:
    """What a subgroup's round finds in the part. A person's rule stays as it is.

    The round is steered by what the part has ``found`` in place of the study's earlier rules,
    since those have seen everybody.
    """
    if (request := group.repeatable) is None:
        return group.rule
    ours = {each.rule for each in study.subgroups}

    def in_part(rule: Rule) -> Rule | None:
        return found.get(rule) if rule in ours else rule

    within = in_part(request.within)
    if within is None or not within.covers(part.table).any():
        return None
    away_from = [rule for rule in map(in_part, request.away_from) if rule is not None]
    steering: dict[str, Any] = {"exclude": request.exclude, "beyond": request.beyond}
    steering |= as_parameters(request.settings)
    again = drain(next_round(part, away_from, within=within, **steering))
    return None if again is None else part.keep(again).rule


def _spread(groups: Ints, n_found: int, n_wanted: int) -> Ints:
    """A fold's groups as the nearest in rank of a larger number."""
    if n_found == 1:
        return np.full_like(groups, (n_wanted - 1) // 2)
    return np.rint(groups * (n_wanted - 1) / (n_found - 1)).astype(int)


def _caveats(study: Study, grouping: Grouping) -> Iterator[str]:
    groups = [study.resolve(number) for number in grouping.numbers]
    if fixed := [group.number for group in groups if _rests_on_a_choice(study, group)]:
        yield (
            f"{capitalised(numbered('subgroup', fixed))} rested on a person's choice, which no "
            "fold can repeat. If it went by the outcomes, these figures are optimistic."
        )
    if max(grouping.numbers) > len(groups):
        yield (
            "The folds do not repeat the choice of which subgroups to leave out. If that went by "
            "the outcomes, these figures are optimistic."
        )


def _rests_on_a_choice(study: Study, group: Subgroup) -> bool:
    if (request := group.repeatable) is None:
        return not group.planned
    return bool(request.within) and request.within not in {each.rule for each in study.subgroups}

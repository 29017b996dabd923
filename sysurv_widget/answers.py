"""The user's answer to a caution: was this feature known when follow-up began?"""

from __future__ import annotations

from dataclasses import replace
from difflib import get_close_matches

import numpy as np

from sysurv_widget.cautions import after_answers
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.core.progress import Work
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.rule import Rule, without
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.steering import next_round


def answer(study: Study, feature: str, known: bool) -> Work[list[Subgroup]]:
    """Record the answer, and keep what is found in place of the subgroups that a no withdraws.

    Unless that gets to its end, everything stays as it was.
    """
    before, found = vars(study) | {"record": replace(study.record)}, []
    try:
        for withdrawn in record_answer(study, feature, known):
            if (group := (yield from search_again(study, withdrawn))) is not None:
                found.append(study.keep(group))
    except BaseException:
        vars(study).update(before)
        raise
    return found


def record_answer(study: Study, feature: str, known: bool) -> list[Subgroup]:
    """Remember the answer. After a no, remove and return the subgroups to search for again.

    Those are the searched ones that rest on the feature. A typed rule stays, with a caution.
    """
    _check_answer(study, feature, known)
    withdrawn = [] if known else _resting_on(feature, study.subgroups)
    if withdrawn:
        study.require_data()
        study.set_subgroups(group for group in study.subgroups if group not in withdrawn)
    study.answers = study.answers | {feature: bool(known)}
    study.subgroups = [
        replace(group, cautions=after_answers(group.cautions, group.rule, study.answers))
        if feature in group.rule.features
        else group
        for group in study.subgroups
    ]
    if not known and study.data is not None:
        relieved = [_without(feature, group) for group in study.subgroups]
        if relieved != study.subgroups:
            study.set_subgroups(relieved)
    return withdrawn


def _without(feature: str, group: Subgroup) -> Subgroup:
    """A person's rule no longer allows for a barred feature, or for a subgroup that used one."""
    old = group.comparison
    apart, earlier, steps = (
        tuple(rule for rule in rules if feature not in rule.features)
        for rules in (old.apart, old.earlier, old.steps)
    )
    within = without(old.within, feature)
    new = Comparison(within, apart, earlier, tuple(x for x in old.beyond if x != feature), steps)
    return group if new == old else replace(group, comparison=new)


def search_again(study: Study, withdrawn: Subgroup) -> Work[Subgroup | None]:
    """A withdrawn subgroup's round without the features that were ruled out. It is not yet kept."""
    request = withdrawn.request
    assert request is not None
    barred = {name for name, known in study.answers.items() if not known}
    if barred & set(request.within.features):
        study.stop_reason = (
            f"{withdrawn.name} was found within '{request.within}', which was not known when "
            "follow-up began, so there is nowhere to search again."
        )
        return None
    standing = {group.rule: group for group in study.subgroups}
    rivals = [rule for rule in request.away_from if not barred & set(rule.features)]
    if any(rule not in standing for rule in request.away_from):
        # Its rivals were withdrawn too, so it is steered away from those that took their place.
        rivals = [rule for rule in standing if not barred & set(rule.features)]
        rivals = [rule for rule in rivals if rule != request.within]
    start = Rule(each for each in request.start or () if each.feature not in barred)
    return (
        yield from next_round(
            study,
            [standing.get(rule, rule) for rule in rivals],
            within=standing.get(request.within, request.within) if len(request.within) else None,
            exclude=request.exclude,
            start=start if len(start) else None,
            beyond=[name for name in request.beyond if name not in barred],
            **vars(request.settings),
        )
    )


def _resting_on(feature: str, groups: list[Subgroup]) -> list[Subgroup]:
    """The searched subgroups that use the feature, or were steered by it or by one that does."""
    resting: list[Subgroup] = []
    for group in groups:
        if (request := group.request) is None:
            continue
        rules = (group.rule, request.within, *request.away_from, *request.steps)
        uses = any(feature in rule.features for rule in rules)
        if uses or any(earlier.rule in request.away_from for earlier in resting):
            resting.append(group)
    return resting


def _check_answer(study: Study, feature: str, known: bool) -> None:
    if not isinstance(known, bool | np.bool_):
        raise SysurvError(f"known must be True or False, not {known!r}.")
    columns = [*study.info.features, *study.info.set_aside]
    if not isinstance(feature, str) or feature not in columns:
        asked = [name for group in study.subgroups for name in group.cautions]
        likely = get_close_matches(str(feature), columns) or list(dict.fromkeys(asked)) or columns
        raise SysurvError(
            f"{quoted(feature)} is not one of the model's features. Give the name of one, such "
            f"as {listed(likely, 3)}."
        )

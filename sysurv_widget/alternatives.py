"""Other rules for a subgroup: narrower, broader and rounder ones, and rivals from resamples."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.progress import Progress, Work, drain
from sysurv_widget.inference.background import N_RESAMPLES
from sysurv_widget.inference.searched import searched_effects
from sysurv_widget.inference.stability import stability
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.rules.rounder import rounder
from sysurv_widget.rules.rule import Rule
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.rules.thresholds import tidy
from sysurv_widget.search.request import SEARCH_VERSION, Request
from sysurv_widget.search.subgroup import Snapshot, Subgroup
from sysurv_widget.steering import measured, searched_subgroup, typed_subgroup, with_cautions

GAMMAS = (0.0, 0.1, 0.2, 0.3, 0.45, 0.6)
_SAME_GROUP = 0.95  # The Jaccard similarity from which two sizes are not worth telling apart.
_NESTED = 0.5  # The share of the smaller of two sizes that must lie in the larger.
_SAME_FINDING = 0.8  # The Jaccard similarity from which a resample's rule is no rival.
_MOST_RIVALS, _FEWEST_VOTES = 3, 2

_SEARCHED: WeakKeyDictionary[Study, dict[Request, Subgroup | str]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Alternative:
    """A ``group`` that is not yet kept, and its Jaccard ``overlap`` with the original.

    A narrower or broader one has the ``gamma`` that finds it. A rival has the ``frequency`` with
    which resamples found a rule of its form.
    """

    kind: Literal["narrower", "broader", "rival", "rounder"]
    group: Subgroup
    overlap: float
    gamma: float | None = None
    frequency: float | None = None


def other_sizes(study: Study, group: Subgroup) -> Work[list[Alternative]]:
    """What the subgroup's own round finds with other gammas, from the smallest to the largest."""
    request = group.resampling_request
    if request is None or request.settings.is_custom:
        return []
    request, done = _as_of_today(study, request), _SEARCHED.setdefault(study, {})
    own = _searched_members(study, group)
    found: list[Alternative] = []
    for gamma in GAMMAS:
        asked = replace(request, settings=replace(request.settings, gamma=gamma))
        if asked not in done:
            yield Progress("training", GAMMAS.index(gamma) / len(GAMMAS))
            done[asked] = yield from searched_subgroup(study, asked)
        other = done[asked]
        if isinstance(other, str) or other.direction != group.direction or other.size == group.size:
            continue
        members = _searched_members(study, other)
        known = [own, *(_searched_members(study, each.group) for each in found)]
        nested = (members & own).sum() >= _NESTED * min(other.size, group.size)
        if nested and all(jaccard(members, each) < _SAME_GROUP for each in known):
            other = replace(other, away_from=group.away_from, parent=group.parent)
            study.offered[other.rule] = other = with_cautions(study, other)
            kind: Literal["narrower", "broader"] = (
                "narrower" if other.size < group.size else "broader"
            )
            found.append(Alternative(kind, other, jaccard(members, own), gamma=gamma))
    return sorted(found, key=lambda each: each.group.size)


def rivals(
    study: Study, group: Subgroup, rules: Sequence[Rule | None] | None = None
) -> list[Alternative]:
    """The other forms of rule that resamples find most often. ``rules`` are what they found."""
    if group.repeatable is None:
        return []
    rules = _resampled_rules(study, group) if rules is None else rules
    table, own = study.table, _searched_members(study, group)
    constraints = group.repeatable.constraints
    by_form: dict[Hashable, list[Rule]] = defaultdict(list)
    for rule in rules:
        if rule is not None and _form(rule) != _form(group.rule):
            by_form[_form(rule)].append(rule)
    found: list[Alternative] = []
    for alike in sorted(by_form.values(), key=len, reverse=True):
        if len(alike) < _FEWEST_VOTES or len(found) == _MOST_RIVALS:
            break
        rule = tidy(_most_typical(study, alike), table, constraints.steps, constraints.required)
        members = rule.covers(table)
        known = [own, *(_searched_members(study, each.group) for each in found)]
        compared = members[group.comparison.scope(table)]
        if compared.all() or any(jaccard(members, each) >= _SAME_FINDING for each in known):
            continue
        why = f"{len(alike)} of {len(rules)} resamples found a rule like it for {group.name}."
        rival = replace(
            measured(study, rule, group.comparison, "any" if group.crosses else None),
            crosses=group.crosses,
            history=(Snapshot("final", rule, why),),
            why=why,
            parent=group.number or None,
            edited=True,
        )
        study.offered.setdefault(rule, rival)
        frequency = len(alike) / len(rules)
        found.append(Alternative("rival", rival, jaccard(members, own), frequency=frequency))
    return found


def with_rounder_thresholds(study: Study, group: Subgroup) -> Alternative | None:
    """An edit of the subgroup that is easier to remember, if one has nearly the same members."""
    steps = group.request.constraints.steps if group.request else {}
    rule = rounder(group.rule, study.table, fixed={*steps, *group.comparison.within.features})
    members = rule.covers(study.table)
    if rule == group.rule or members[group.comparison.scope(study.table)].all():
        return None
    edit = typed_subgroup(study, rule, group)
    return Alternative("rounder", edit, jaccard(members, _searched_members(study, group)))


def alternatives_table(study: Study, group: Subgroup) -> pd.DataFrame:
    """See ``Sysurv.alternatives``."""
    study.require_data()
    if group.repeatable is None:
        raise SysurvError(
            f"A person had a hand in the rule of {group.name}, so there is no search to repeat "
            "with another size or on resamples. Ask for a subgroup that fit or discover found."
        )
    found = drain(other_sizes(study, group), study.parameters["verbose"]) + rivals(study, group)
    if rounded := with_rounder_thresholds(study, group):
        study.offered.setdefault(rounded.group.rule, rounded.group)
        found.append(rounded)
    columns = {
        "kind": pd.Series([each.kind for each in found], dtype=str),
        "rule": pd.Series([str(each.group.rule) for each in found], dtype=str),
        "size": np.array([each.group.size for each in found], dtype=int),
        "hazard_ratio": np.array([_ratio(study, each.group) for each in found], dtype=float),
    }
    for name in ("overlap", "gamma", "frequency"):
        columns[name] = np.array([getattr(each, name) for each in found], dtype=float)
    which = "unadjusted, against the rest of its comparison"
    which = "treated against control, among the members" if study.info.arms else which
    return pd.DataFrame(columns).assign(comparison=which)


def _as_of_today(study: Study, request: Request) -> Request:
    """A saved request as today's search runs it, without the features that were barred since."""
    return replace(study.with_barred(request), search_version=SEARCH_VERSION)


def _resampled_rules(study: Study, group: Subgroup) -> Sequence[Rule | None]:
    """Those on record, if there are enough."""
    recorded = study.record.stability
    refits = recorded.of(group) if recorded else None
    if refits is None or len(refits.rules) < N_RESAMPLES:
        refits = stability(study, N_RESAMPLES, None, recorded.seed if recorded else None).of(group)
    assert refits is not None
    return refits.rules


def _form(rule: Rule) -> Hashable:
    """A rule's features, with the sides on which numbers are bounded and the labels let in."""
    return frozenset(
        (c.feature, np.isfinite(c.lower), np.isfinite(c.upper)) if isinstance(c, Interval) else c
        for c in rule
    )


def _most_typical(study: Study, rules: Sequence[Rule]) -> Rule:
    """The rule whose members are nearest to those that most of the rules select."""
    votes = sum((rule.covers(study.table) for rule in rules), np.zeros(len(study.table), int))
    majority = 2 * votes >= len(rules)
    return max(rules, key=lambda rule: jaccard(rule.covers(study.table), majority))


def _ratio(study: Study, group: Subgroup) -> float:
    """As in ``summary``: unadjusted against the rest, or in a trial the treatment's among them."""
    effects = searched_effects(study, group)
    return (effects.headline if effects.treatment else effects.hazard_ratio).value


def _searched_members(study: Study, group: Subgroup) -> Mask:
    return group.members[study.require_data().searched]

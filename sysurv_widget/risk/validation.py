"""Risk groups on subjects who had no part in making them: a holdout, or an outside cohort."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import counted
from sysurv_widget.inference import wording
from sysurv_widget.inference.outside_cohort import look_at_cohort
from sysurv_widget.inference.risk_record import Basis, Grouping, Performance
from sysurv_widget.inference.study import Study
from sysurv_widget.present.curves import subjects_of
from sysurv_widget.risk.grouping import stands
from sysurv_widget.risk.performance import Sorted, measure
from sysurv_widget.rules.rule import select


class Validated(NamedTuple):
    """The figures, and the subjects behind them."""

    performance: Performance
    subjects: Sorted


def on_holdout(study: Study, grouping: Grouping) -> Validated:
    require_standing(study, grouping)
    held_out, record = subjects_of(study, holdout=True), study.record
    members = np.column_stack([held_out.covers(rule) for rule in grouping.card.rules])
    # All the rules that stood at the reveal leave nothing to pick by their held-out figures.
    planned = grouping.card == record.risk.committed
    planned = planned or set(grouping.card.rules) == set(record.committed)
    doubt = record.holdout_caveat or ("" if planned else f"the groups were {wording.AFTER_REVEAL}")
    subjects = Sorted.by(grouping.card, members, held_out.outcome)
    return _validated(study, grouping, subjects, "held out", 0, _not_unseen([doubt]))


def on_cohort(
    study: Study, grouping: Grouping, data: Any, y: Any, options: dict[str, Any]
) -> Validated:
    """It counts as a look at the cohort, for the subgroups too."""
    require_standing(study, grouping)
    outcome, frame = look_at_cohort(study, data, y, None, options)
    cohort, rules = study.record.cohorts[-1], grouping.card.rules
    results = [cohort.results[rule] for rule in rules]
    doubts = [_AS_CLAUSE.get(each.caveat, each.caveat) for each in results]
    tried = [each.card for each in _on_the_same(study, "outside cohort", cohort.number)]
    if cohort.n_looks > 1 and set(rules) != set(cohort.committed) and tried[:1] != [grouping.card]:
        doubts.append(_AS_CLAUSE[wording.AFTER_LOOK])
    caveats = [*_not_unseen(doubts), *filter(None, [cohort.doubt])]
    caveats += [wording.UNCHECKED_NOTE] * (not all(each.checked for each in results))
    dayfirst = study.info.options.get("dayfirst")
    members = np.column_stack([select(rule, frame, dayfirst) for rule in rules])
    subjects = Sorted.by(grouping.card, members, outcome)
    return _validated(study, grouping, subjects, "outside cohort", cohort.number, caveats)


_AS_CLAUSE = {
    wording.AFTER_LOOK: f"the groups were {wording.AFTER_LOOK}",
    wording.NOT_UNSEEN: f"this cohort {wording.NOT_UNSEEN}",
    wording.IN_HOLDOUT: f"this cohort {wording.IN_HOLDOUT}",
}


def require_standing(study: Study, grouping: Grouping) -> None:
    if not stands(study, grouping):
        raise SysurvError(
            "A subgroup of these risk groups has since been changed or removed. "
            "Call risk_groups() again."
        )


def recorded(study: Study, performance: Performance) -> Performance:
    """Remember a validation, with a caveat if other cards were tried on its subjects before."""
    record, card = study.record.risk, performance.card
    earlier = _on_the_same(study, performance.basis, performance.number)
    cards = list(dict.fromkeys([*(each.card for each in earlier), card]))
    if n_before := cards.index(card):
        tried = (
            f"These subjects had already been used to try {counted(n_before, 'other grouping')}, "
            "and the best of several is optimistic."
        )
        performance = replace(performance, caveats=(*performance.caveats, tried))
    again = [e for e in earlier if (e.card, e.horizon) == (card, performance.horizon)]
    kept = [performance if again and each is again[0] else each for each in record.validations]
    study.record.risk = replace(record, validations=(*kept, *[performance] * (not again)))
    return performance


def validations_of(study: Study, grouping: Grouping) -> list[Performance]:
    """Those of these very groups at their horizon, in the order in which they were made."""
    wanted = grouping.card, grouping.horizon
    return [each for each in study.record.risk.validations if (each.card, each.horizon) == wanted]


def _on_the_same(study: Study, basis: Basis, number: int) -> list[Performance]:
    """Cross-validations with any number of folds use the same subjects."""
    same_basis = (each for each in study.record.risk.validations if each.basis == basis)
    return [each for each in same_basis if basis != "outside cohort" or each.number == number]


def _not_unseen(doubts: Iterable[str]) -> Iterator[str]:
    for doubt in dict.fromkeys(filter(None, doubts)):
        yield f"These figures are no independent test, as {doubt}."


def _validated(
    study: Study,
    grouping: Grouping,
    subjects: Sorted,
    basis: Basis,
    number: int,
    caveats: Iterable[str],
) -> Validated:
    predicted = np.array([each.observed.value for each in grouping.searched.groups])
    found = measure(
        grouping.card, subjects, grouping.horizon, predicted[subjects.groups], basis, number
    )
    groups = zip(found.groups, predicted.tolist(), strict=True)
    exact = tuple(replace(each, predicted=share) for each, share in groups)  # Also if it is empty.
    return Validated(recorded(study, replace(found, groups=exact, caveats=(*caveats,))), subjects)

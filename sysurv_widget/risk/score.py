"""A risk score from all of a study's subgroups, and its C-index beside the forest's."""

from __future__ import annotations

import math
from typing import Any

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.errors import SysurvError, one_warning
from sysurv_widget.inference.outside_cohort import new_members, read_outside
from sysurv_widget.inference.study import Study
from sysurv_widget.learner.exceptionality import area_under
from sysurv_widget.risk.grouping import refusal
from sysurv_widget.risk.points import points_for
from sysurv_widget.rules.rule import Rule, membership
from sysurv_widget.rules.scorecard import Scorecard, members_in
from sysurv_widget.survival.concordance import concordance


def card_of_all(study: Study) -> Scorecard | None:
    """The points of all subgroups. None if they predict nothing, or the file has other ones."""
    rules = tuple(dict.fromkeys(group.rule for group in study.subgroups))
    if refusal(study):
        return None
    if study.data is not None:
        return points_for(rules, study.table)
    stored = study.record.risk.stored_card
    return stored if stored and set(stored.rules) == set(rules) else None


def predict(study: Study, data: Any) -> Floats:
    """See ``Sysurv.predict``."""
    card = _required_card(study)
    return card.per_point * card.totals(new_members(study, card.rules, data))


@one_warning()
def score(study: Study, data: Any, y: Any) -> float:
    """See ``Sysurv.score``."""
    card = _required_card(study)
    frame, outcome = read_outside(study, data, y)
    totals = card.totals(membership(card.rules, frame, study.info))[outcome.usable]
    c_index = concordance(outcome.take(outcome.usable), totals).value
    if math.isnan(c_index):
        raise SysurvError(
            "No subject here has an event while another is at risk, so there is no C-index. "
            "Score more subjects, or check how the events are coded."
        )
    return c_index


def searched_c_index(study: Study, rules: tuple[Rule, ...]) -> float:
    """Of these rules' points, on the subjects that chose them."""
    table = study.table
    return concordance(
        table.outcome, points_for(rules, table).totals(members_in(rules, table))
    ).value


def forest_c_index(study: Study) -> float:
    """Of the area above each searched subject's individual curve."""
    curves = study.curves()
    survival, times = curves.survival, curves.times
    area = area_under(survival, times) if len(times) > 1 else survival[:, 0]
    return concordance(study.table.outcome, -area).value


def _required_card(study: Study) -> Scorecard:
    if reason := refusal(study):
        raise SysurvError(reason)
    if (card := card_of_all(study)) is None:
        study.require_data()
    assert card is not None
    return card

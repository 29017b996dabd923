"""Narrower, broader and rival rules."""

import numpy as np
import pytest

from sysurv_widget import Rule, SysurvError, datasets
from sysurv_widget.alternatives import alternatives_table, other_sizes, rivals
from sysurv_widget.core.progress import drain
from sysurv_widget.estimator import study_of
from sysurv_widget.rules.similarity import jaccard
from tests.search.samples import quick_fit

GBSG2 = datasets.load("gbsg2")


def test_the_table_describes_its_rules_and_taking_one_is_one_more_search():
    model = quick_fit(GBSG2)
    study, (first,) = study_of(model), model.subgroups_
    table = alternatives_table(study, first)
    assert {"narrower", "broader"} <= set(table.kind)
    for row in table.itertuples():
        members = Rule.parse(row.rule).covers(GBSG2)
        assert (row.size, row.overlap) == (members.sum(), jaccard(members, first.members))
        assert row.kind in ("rival", "rounder", "narrower" if row.size < first.size else "broader")
    assert len(study.record.attempts) == 1

    row = table[table.kind == "broader"].iloc[0]
    taken = model.add(row.rule)
    assert taken.repeatable.settings.gamma == row.gamma
    assert model.summary().hazard_ratio[taken.number] == row.hazard_ratio
    assert len(study.record.attempts) == 2
    again = quick_fit(GBSG2, gamma=row.gamma, direction=first.direction).subgroups_[0]
    assert again.rule == taken.rule


def test_other_sizes_of_a_later_round_are_steered_as_it_was():
    model = quick_fit(GBSG2, 2)
    first, second = model.subgroups_
    found = drain(other_sizes(study_of(model), second))
    assert found
    for each in found:
        assert (each.group.given, each.group.away_from) == ((first.rule,), (1,))
        assert each.group.direction == second.direction


def test_rivals_are_the_other_forms_that_resamples_find_most_often():
    model = quick_fit(GBSG2)
    (group,), texts = model.subgroups_, ["age <= 40"] * 2 + ["horTh == yes"]
    texts += [f"tsize >= {size}" for size in (30, 40, 50)]
    rules = [*map(Rule.parse, texts), group.rule, group.rule, None, None]
    found = rivals(study_of(model), group, rules)
    described = [(str(each.group.rule), each.frequency) for each in found]
    assert described == [("tsize >= 40", 0.3), ("age <= 40", 0.2)]
    taken = model.add("tsize >= 40")
    assert (taken.repeatable, taken.from_search) == (None, True)
    np.testing.assert_array_equal(taken.members, GBSG2.tsize >= 40)


def test_a_typed_rule_has_no_search_to_repeat():
    model = quick_fit(GBSG2, 0)
    with pytest.raises(SysurvError, match="no search to repeat"):
        alternatives_table(study_of(model), model.add("age >= 60"))

import numpy as np
import pytest

from sysurv_widget import Rule, SysurvError, datasets
from sysurv_widget.estimator import study_of
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.steering import next_round, repruned
from tests.search.samples import quick_fit

GBSG2 = datasets.load("gbsg2")


@pytest.fixture
def model():
    return quick_fit(GBSG2)


def test_discover_continues_a_fit(model):
    second = model.discover(away_from=[model.subgroups_[0]])
    assert second.rule == quick_fit(GBSG2, 2).subgroups_[1].rule
    assert (second.number, second.away_from) == (2, (1,))


def test_a_group_is_a_subgroup_a_number_a_name_or_a_rule(model):
    first = model.subgroups_[0]
    found = set()
    for group in (first, 1, np.int64(1), "Subgroup 1", first.rule, str(first.rule)):
        found.add(model.discover(away_from=group).rule)
        model.remove(model.subgroups_[-1])
    assert len(found) == 1


@pytest.mark.parametrize("within", [1, "menostat == Post", "pnodes <= 9"])
def test_search_within(model, within):
    parent = model.subgroups_[0].rule if within == 1 else Rule.parse(within)
    group = model.discover([], within=within)
    assert not (group.members & ~parent.covers(GBSG2)).any()
    assert 0 < group.size < parent.covers(GBSG2).sum()
    assert group.parent == (1 if within == 1 else None)
    np.testing.assert_array_equal(Rule.parse(str(group.rule)).covers(GBSG2), group.members)


def test_a_nested_search_does_not_repeat_an_earlier_subgroup(model):
    group = model.discover(within="age >= 32")
    assert group.away_from == (1,)
    assert jaccard(group.members, model.subgroups_[0].members) <= 0.5


def test_excluded_features_stay_out(model):
    banned = model.subgroups_[0].rule.features
    group = model.discover([], exclude=banned)
    assert not set(banned) & {name for state in group.history for name in state.rule.features}


def test_training_on_starts_from_the_given_bounds(model):
    edited = model.add("age <= 60 and tgrade in {II, III} and horTh == no", name="mine")
    group = model.discover([], start=edited, direction="better")
    np.testing.assert_array_equal(group.history[0].rule.covers(GBSG2), edited.members)
    assert (group.edited, group.parent, edited.score) == (True, edited.number, None)


@pytest.mark.parametrize("within", [None, "age >= 40"])
def test_repruning_equals_a_fresh_round(within):
    model = quick_fit(GBSG2, 0)
    group = model.discover(within=within, direction="worse", gamma=0.1)
    fresh = model.discover([], within=within, direction="worse", gamma=0.1, prune=0.2)
    pruned = repruned(study_of(model), group, 0.2)
    assert len(pruned.rule) < len(group.rule)
    assert (pruned.rule, pruned.score) == (fresh.rule, fresh.score)
    assert repruned(study_of(model), pruned, 0.95).rule == group.rule


def test_numbers_are_never_reused(model):
    model.remove(1)
    assert model.add("age >= 60").number == 2
    assert model.rename(2, "old").name == model.get_feature_names_out()[0] == "old"


def test_a_dropped_round_changes_nothing(model):
    work = next_round(study_of(model))
    while next(work).stage != "refine":
        pass
    work.close()
    assert len(model.subgroups_) == 1
    assert model.discover().number == 2


@pytest.mark.parametrize(
    ("act", "message"),
    [
        (lambda m: m.discover(gama=0.1), "gamma"),
        (lambda m: m.discover(exclude=["pnode"]), "pnodes"),
        (lambda m: m.discover(away_from=[7]), "no subgroup 7"),
        (lambda m: m.discover(away_from=0.5), "in place of this float"),
        (lambda m: m.discover(within="age >= 500"), "selects none"),
        (lambda m: m.add("age >= 500"), "selects none"),
        (lambda m: m.add("tgrade in {I, iii}"), "no label 'iii'.*'III'"),
        (lambda m: m.discover(within="tgrade in {I, iii}"), "no label 'iii'"),
        (lambda m: m.discover(within=m.subgroups_[0].members), "number or name"),
        (lambda m: m.discover(exclude=5), "'5'"),
        (lambda m: m.add("age >= 0"), "selects all"),
        (lambda m: m.add("age >= 50", name="Subgroup 1"), "another name"),
        (lambda m: m.rename(1, " "), "some text"),
    ],
)
def test_bad_steering_loses_nothing(model, act, message):
    before = list(model.subgroups_)
    with pytest.raises(SysurvError, match=message):
        act(model)
    assert model.subgroups_ == before


def test_a_subgroup_of_an_earlier_fit_is_not_taken_for_the_one_with_its_number(model):
    old = model.subgroups_[0]
    model.fit(GBSG2, time="time", event="event", exclude=["pnodes"])
    for method in (model.members, model.explain, model.remove):
        with pytest.raises(SysurvError, match="no subgroup 1 with the rule"):
            method(old)


def test_a_label_may_be_typed_as_the_number_that_it_stands_for():
    model = quick_fit(GBSG2.assign(treated=GBSG2.horTh == "yes"), 0)
    assert model.add("treated == 1").size == model.add("treated == true").size == 246


def test_the_reason_for_stopping_goes_when_the_subgroups_change(model):
    assert model.discover(away_from=[]) is None
    model.remove(1)
    assert model.stop_reason_ is None

from copy import deepcopy

import pytest
from sksurv.linear_model import CoxPHSurvivalAnalysis

from sysurv_widget import Sysurv, SysurvError, answers
from sysurv_widget.answers import search_again
from sysurv_widget.estimator import study_of
from tests.cautions.cohorts import cohort
from tests.reading.cohort import quick_fit

FRAME = cohort(ratio=2)


@pytest.fixture(scope="module")
def fitted():
    model = quick_fit(FRAME, n_subgroups=2)
    assert list(model.subgroups_[0].cautions) == ["x"]
    return model


@pytest.fixture
def model(fitted):
    return deepcopy(fitted)


def reloaded(model, tmp_path, data=FRAME):
    model.save(tmp_path / "model.json")
    return Sysurv.load(tmp_path / "model.json", data=data)


def test_a_yes_is_remembered_and_saved(model, tmp_path):
    rules = [group.rule for group in model.subgroups_]
    assert reloaded(model, tmp_path).subgroups_[0].cautions == model.subgroups_[0].cautions
    assert model.answer("x", known=True) == []
    for each in (model, reloaded(model, tmp_path)):
        assert [group.rule for group in each.subgroups_] == rules
        assert each.subgroups_[0].cautions == each.add("x == True and age >= 70").cautions == {}


def test_a_no_finds_what_is_found_had_the_feature_held_anything_else(model, tmp_path):
    found = model.answer("x", known=False)
    without = quick_fit(FRAME.assign(x=FRAME.noise > 0), n_subgroups=0)
    without.answer("x", known=False)
    wanted = [without.discover().rule for _ in range(2)]
    assert [group.rule for group in found] == [g.rule for g in model.subgroups_] == wanted
    assert found[1].away_from == (found[0].number,)
    loaded = reloaded(model, tmp_path)
    loaded.subgroups_ = []
    assert loaded.discover().rule == wanted[0]


def test_a_no_keeps_typed_rules_and_the_rounds_that_did_not_rest_on_it():
    model = quick_fit(FRAME, n_subgroups=0)
    honest, typed = model.discover(exclude="x"), model.add("x == True")
    assert model.answer("x", known=False) == []
    assert [group.rule for group in model.subgroups_] == [honest.rule, typed.rule]
    assert "you said" in model.subgroups_[1].cautions["x"]
    model.answer("x", known=True)
    assert model.subgroups_[1].cautions == {}


def test_a_round_within_a_leak_is_not_searched_again():
    model = quick_fit(FRAME, n_subgroups=0)
    model.discover(within="x == True")
    assert model.answer("x", known=False) == list(model.subgroups_) == []


def test_without_the_data_a_yes_works_and_a_no_loses_nothing(model, tmp_path):
    loaded = reloaded(model, tmp_path, data=None)
    with pytest.raises(SysurvError, match="without its data"):
        loaded.answer("x", known=False)
    assert "Immortal time" in loaded.subgroups_[0].cautions["x"]
    loaded.answer("x", known=True)
    assert loaded.subgroups_[0].cautions == {}


@pytest.mark.parametrize(
    ("feature", "known", "message"), [("graft", False, "such as 'x'"), ("x", "no", "True or False")]
)
def test_bad_answers(model, feature, known, message):
    with pytest.raises(SysurvError, match=message):
        model.answer(feature, known=known)


@pytest.mark.parametrize("population_model", [None, CoxPHSurvivalAnalysis()])
def test_after_a_no_the_individual_curves_do_not_know_the_feature(population_model):
    before, after = set(), set()
    for frame in (FRAME, FRAME.assign(x=FRAME.noise > 0)):
        model = Sysurv(0, n_trees=10, population_model=population_model, random_state=0)
        before.add(model.fit(frame, time="time", event="event").add("age >= 70").exceptionality)
        model.answer("x", known=False)
        after.add(model.add("age >= 70").exceptionality)
    assert (len(before), len(after)) == (2, 1)


def test_after_a_no_neither_permutations_nor_resamples_know_the_feature():
    nulls, refits = [], []
    for frame in (FRAME, FRAME.assign(x=FRAME.noise > 0)):
        model = Sysurv.paper(n_subgroups=0, n_trees=10, random_state=0)
        model.fit(frame.head(200), time="time", event="event").answer("x", known=False)
        model.discover()
        nulls.append(model.permutation_test(2).null_scores.tolist())
        refits.append(model.stability(2).refits[0].rules)
    assert nulls[0] == nulls[1]
    assert refits[0] == refits[1]


def test_an_interrupted_answer_changes_nothing_and_can_be_given_again(fitted, monkeypatch):
    whole, cut = deepcopy(fitted), deepcopy(fitted)
    feature, before = "x", list(cut.subgroups_)
    whole.answer(feature, known=False)

    def interrupted(study, withdrawn):
        if withdrawn.number == 2:
            raise KeyboardInterrupt
        return search_again(study, withdrawn)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):  # noqa: PT012
        patch.setattr(answers, "search_again", interrupted)
        cut.answer(feature, known=False)
    assert (cut.subgroups_, study_of(cut).answers) == (before, {})
    cut.answer(feature, known=False)
    assert cut.summary().equals(whole.summary())

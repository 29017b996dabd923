import pickle

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.pipeline import make_pipeline
from sksurv.ensemble import RandomSurvivalForest
from sksurv.linear_model import CoxPHSurvivalAnalysis
from sksurv.svm import FastSurvivalSVM
from sksurv.util import Surv

from sysurv_widget import Rule, Sysurv, SysurvError, datasets
from sysurv_widget.estimator import study_of
from tests.search.samples import OUTCOME, mixed_features, quick_fit, with_outcome

GBSG2 = datasets.load("gbsg2")
X, Y = GBSG2.drop(columns=["time", "event"]), Surv.from_dataframe("event", "time", GBSG2)


def story(model):
    return [(g.rule, g.score, g.exceptionality, g.history) for g in model.subgroups_]


def test_the_same_seed_gives_the_same_result_at_any_n_jobs():
    assert story(quick_fit(GBSG2, 2)) == story(quick_fit(GBSG2, 2, n_jobs=-1))
    assert story(quick_fit(GBSG2)) != story(quick_fit(GBSG2, random_state=1))


def test_members_are_what_the_text_selects():
    model = quick_fit(GBSG2, 2)
    expected = np.column_stack([Rule.parse(str(g.rule)).covers(GBSG2) for g in model.subgroups_])
    np.testing.assert_array_equal(model.transform(GBSG2), expected)
    np.testing.assert_array_equal(np.column_stack([g.members for g in model.subgroups_]), expected)


def test_clone_pickle_and_params():
    model = quick_fit(GBSG2, gamma=0.1)
    assert clone(model).get_params() == model.get_params()
    assert story(clone(model).fit(X, Y)) == story(model)
    copy = pickle.loads(pickle.dumps(model))
    assert copy.discover().rule == model.discover().rule
    assert clone(Sysurv.paper(gamma=0.3)).get_params()["direction"] == "any"


def test_pipeline_and_set_output():
    finder = Sysurv(2, epochs=100, n_trees=20, random_state=0).set_output(transform="pandas")
    assert make_pipeline(finder, CoxPHSurvivalAnalysis()).fit(X, Y).score(X, Y) > 0.6
    out = finder.transform(X[5:10])
    assert (list(out.columns), list(out.index)) == (["Subgroup 1", "Subgroup 2"], [5, 6, 7, 8, 9])


@pytest.mark.parametrize("out_of_bag", [True, False])
@pytest.mark.parametrize(
    "other", [CoxPHSurvivalAnalysis(0.1), RandomSurvivalForest(5, max_depth=3)]
)
def test_another_population_model(other, out_of_bag):
    features = mixed_features(400).drop(columns="marker")
    frame = with_outcome(features, 1 + 7 * features.smoker)
    models = [quick_fit(frame, population_model=other, out_of_bag=out_of_bag) for _ in range(2)]
    assert models[0].subgroups_[0].rule.features == ("smoker",)
    assert story(models[0]) == story(models[1])
    if isinstance(other, CoxPHSurvivalAnalysis) and not out_of_bag:
        curves = study_of(models[0]).curves()
        assert curves.survival[features.smoker, 40].max() < curves.mean()[40]


def test_holdout_is_stratified_and_unseen():
    model = quick_fit(GBSG2, holdout=0.3)
    sealed = study_of(model).data.sealed
    assert (sealed.sum(), GBSG2.event[sealed].sum()) == (206, 90)
    scrambled = GBSG2.copy()
    scrambled.loc[sealed, ["time", "pnodes"]] = GBSG2.loc[sealed, ["time", "pnodes"]].values[::-1]
    assert story(quick_fit(scrambled, holdout=0.3)) == story(model)


def test_verbose_shows_progress(capsys):
    quick_fit(GBSG2)
    assert capsys.readouterr().err == ""
    quick_fit(GBSG2, verbose=True)
    bars = capsys.readouterr().err
    assert all(stage in bars for stage in ("forest", "training", "refine", "100%"))


@pytest.mark.parametrize(
    "params",
    [
        {"gamma": 2},
        {"direction": "up"},
        {"epochs": 1.5},
        {"temperature": float("nan")},
        {"min_size": 2.5},
        {"holdout": 30},
        {"holdout": 0.999},
        {"n_jobs": 0},
        {"device": "abacus"},
        {"device": "meta"},
        {"random_state": "x"},
        {"population_model": FastSurvivalSVM()},
    ],
    ids=str,
)
def test_a_bad_parameter_is_named_and_the_earlier_fit_stays(params):
    model = quick_fit(GBSG2[:200])
    before = model.subgroups_
    with pytest.raises(SysurvError, match=next(iter(params))):
        model.set_params(**params).fit(GBSG2, **OUTCOME)
    assert (model.subgroups_, model.data_.n_rows) == (before, 200)


def test_unfitted():
    with pytest.raises(NotFittedError, match="fit"):
        Sysurv().transform(GBSG2)


def test_an_array_of_another_width_is_refused():
    numbers = X[["age", "pnodes", "progrec"]].to_numpy()
    model = Sysurv(1, epochs=50, n_trees=10, random_state=0).fit(numbers, Y)
    with pytest.raises(SysurvError, match="X has 4 features"):
        model.transform(np.column_stack([np.arange(len(numbers)), numbers]))


@pytest.mark.parametrize("rounds_done", [0, 1])
def test_an_interrupted_fit_keeps_its_finished_rounds_or_else_the_earlier_fit(
    monkeypatch, rounds_done
):
    model, discover = quick_fit(GBSG2, 2), Sysurv.discover

    def interrupted(self):
        if len(self.subgroups_) == rounds_done:
            raise KeyboardInterrupt
        return discover(self)

    monkeypatch.setattr(Sysurv, "discover", interrupted)
    with pytest.raises(KeyboardInterrupt):
        model.fit(GBSG2[:400], **OUTCOME)
    assert (len(model.subgroups_), model.data_.n_rows) == [(2, 686), (1, 400)][rounds_done]


def test_a_rerun_with_no_seed_seals_the_same_rows():
    first, second = (study_of(Sysurv(0, holdout=0.3).fit(X, Y)).data.sealed for _ in range(2))
    assert first.any()
    np.testing.assert_array_equal(first, second)

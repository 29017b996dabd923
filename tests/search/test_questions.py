"""What each question finds, what it must not be fooled by, and its null."""

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter
from sksurv.linear_model import CoxPHSurvivalAnalysis

from sysurv_widget import Sysurv, SysurvError, datasets
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.permuting import permuted_rows
from sysurv_widget.reading.prepare import prepare
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.search.questions import ask
from sysurv_widget.synthetic import make_trial
from tests.search.samples import OUTCOME, quick_fit, with_outcome, z_score

pytestmark = pytest.mark.filterwarnings("ignore::sysurv_widget.DataWarning")
TRIAL = {**OUTCOME, "treatment": "arm", "control": 0}


def first(frame, **reading):
    return Sysurv(1, n_trees=30, random_state=0).fit(frame, **OUTCOME | reading).subgroups_[0]


def aged(seed=0, n=3000):
    """A curved age effect, a noisy copy of age, and a box that doubles the hazard."""
    rng = np.random.default_rng(seed)
    x = pd.DataFrame(rng.random((n, 5))).add_prefix("x").assign(age=rng.uniform(30, 90, n))
    box = ((x.x0 > 0.5) & (x.x1 < 0.5)).to_numpy()
    hazard = np.exp(0.06 * (x.age - 60) + 0.001 * (x.age - 60) ** 2) * (1 + box)
    return with_outcome(x.assign(copy=x.age + rng.normal(0, 5, n)), hazard, seed + 1), box


def test_a_later_round_may_lie_inside_an_earlier_one():
    x = pd.DataFrame(np.random.default_rng(0).random((3000, 4))).add_prefix("x")
    broad, inner = x.x0 > 0.5, (x.x0 > 0.5) & (x.x1 > 0.7)
    model = quick_fit(with_outcome(x, (1 + 4 * broad) * (1 + inner), 1), 0)
    model.add("x0 >= 0.5")
    second = model.discover()
    assert jaccard(second.members, inner.to_numpy()) > 0.85
    assert any(state.diversity_term for state in second.history)
    assert model.summary()["given_hazard_ratio"][2] == pytest.approx(2, rel=0.15)


def test_rounds_go_on_and_overlap_by_at_most_a_half():
    model = quick_fit(datasets.load("gbsg2"), 6)
    assert len(model.subgroups_) == 6
    assert (model.overlap().to_numpy() - np.eye(6)).max() <= 0.5


def test_adjusting_for_age_finds_the_box_and_not_the_copy():
    frame, box = aged()
    assert jaccard(first(frame).members, box) < 0.4
    assert jaccard(first(frame, adjust_for=["age"]).members, box) > 0.9


def test_a_round_beyond_a_feature_does_the_same(tmp_path):
    frame, box = aged()
    model = quick_fit(frame, 0)
    group = model.discover(beyond="age")
    assert jaccard(group.members, box) > 0.9
    assert Sysurv.load(model.save(tmp_path / "model.json")).subgroups_[0].request == group.request


def test_late_entry_is_not_taken_for_long_survival():
    rng = np.random.default_rng(0)
    x = pd.DataFrame(rng.random((6000, 3))).add_prefix("x")
    frame = with_outcome(x, 1 + 0.8 * (x.x1 > 0.7), 1).assign(entry=1.0 * (x.x0 > 0.5))
    frame = frame.query("entry < time")
    assert "x0" in first(frame.drop(columns="entry")).rule.features
    assert first(frame, entry="entry").rule.features == ("x1",)


def test_under_competing_risks_the_search_follows_the_incidence():
    rng = np.random.default_rng(0)
    x = pd.DataFrame(rng.random((3000, 3))).add_prefix("x")
    ours, other = rng.exponential(1 / np.array([1 + 0.6 * (x.x1 > 0.6), 0.5 + 9 * (x.x0 > 0.7)]))
    frame = x.assign(time=np.minimum(ours, other), event=np.where(ours < other, 1, 2))
    assert jaccard(first(frame, event_value=1).members, (x.x1 > 0.6).to_numpy()) > 0.7
    spared = first(frame, event_value=1, competing=[2])
    assert jaccard(spared.members, (x.x0 > 0.7).to_numpy()) > 0.5


@pytest.mark.parametrize(("ratios", "direction"), [((2.5, 0.7), "worse"), ((0.25, 1), "better")])
def test_the_responders_are_found_beside_a_stronger_prognosis(ratios, direction):
    trial = make_trial(
        2000, ratio_inside=ratios[0], ratio_outside=ratios[1], prognosis=2, random_state=0
    )
    group = first(trial.frame, **TRIAL)
    assert (trial.f1(group.members) > 0.9, group.direction) == (True, direction)


def test_a_prognostic_feature_does_not_seem_to_change_a_uniform_effect():
    trial = make_trial(20_000, 4, ratio_inside=0.4, ratio_outside=0.4, prognosis=2, random_state=0)
    table = prepare(trial.frame, **TRIAL).table
    for text in ("x2 > 0.5", "x3 > 0.7"):
        assert abs(z_score(table, trial.frame.eval(text).to_numpy())) < 3


def test_the_interaction_score_agrees_with_a_cox_model():
    trial = make_trial(3000, 4, ratio_inside=1.1, prognosis=0, random_state=0)
    inside = trial.members[0]
    frame = trial.frame.assign(inside=inside, both=inside * trial.frame.arm)
    wald = CoxPHFitter().fit(frame, "time", "event").summary.z["both"]
    assert z_score(prepare(trial.frame, **TRIAL).table, inside) == pytest.approx(wald, rel=0.15)


def test_each_arm_has_enough_inside_and_outside():
    frame = make_trial(400, ratio_inside=0.7, random_state=0).frame
    model = Sysurv(2, min_events=40, random_state=0).fit(frame, **TRIAL)
    assert model.subgroups_
    for group in model.subgroups_:
        cells = frame.groupby([group.members, "arm"]).event.agg(["size", "sum"])
        assert (len(cells), *(cells.min() >= [80, 20])) == (4, True, True)


def test_subjects_are_permuted_only_within_what_is_given():
    table = study_of(quick_fit(datasets.load("gbsg2"), 0)).table
    known = np.arange(len(table)) % 3 == 0
    strata = ask(table, [known]).permutation_strata
    np.testing.assert_array_equal(strata, known)
    rows = permuted_rows(table.outcome, strata, np.random.default_rng(0))
    assert sorted(rows) == list(range(len(table)))
    np.testing.assert_array_equal(known[rows], known)
    assert np.mean(rows == np.arange(len(table))) < 0.05


@pytest.mark.parametrize(
    ("model", "reading", "named"),
    [
        (Sysurv.paper(), {"adjust_for": ["x0"]}, "adjust_for="),
        (Sysurv.paper(), {"treatment": "arm", "control": 0}, "treatment="),
        (Sysurv.paper(), {"event": "cause", "event_value": 1, "competing": 2}, "competing="),
        (Sysurv.paper(), {"weights": "x0"}, "weights="),
        (Sysurv(objective=lambda m, e: (m * e).sum(-1)), {"adjust_for": ["x0"]}, "adjust_for="),
        (Sysurv(population_model=CoxPHSurvivalAnalysis()), {"entry": "entry"}, "entry="),
    ],
)
def test_what_would_ignore_the_design_is_refused_by_name(model, reading, named):
    frame = make_trial(200, random_state=0).frame
    frame = frame.assign(cause=frame.event * (1 + frame.arm), entry=frame.time * frame.x4 / 2)
    with pytest.raises(SysurvError, match=f"cannot take {named}"):
        model.fit(frame, **OUTCOME | reading)

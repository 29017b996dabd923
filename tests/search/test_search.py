"""What the default search finds, and the limits that it keeps."""

import re
from itertools import combinations, count, pairwise

import numpy as np
import pandas as pd
import pytest
from lifelines import NelsonAalenFitter
from sksurv.linear_model import CoxPHSurvivalAnalysis

from sysurv_widget import Rule, Sysurv, datasets
from sysurv_widget.estimator import study_of
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.search import rounds
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.replicates import null_searches, resample_searches
from sysurv_widget.steering import next_round
from tests.search.samples import OUTCOME, mixed_features, quick_fit, with_outcome

GBSG2 = datasets.load("gbsg2")


@pytest.mark.parametrize(
    ("options", "direction"),
    [
        ({}, "worse"),
        ({"layout": "paper"}, "worse"),
        ({"scale_ratio": 3.0}, "better"),
        ({"crossing": True}, "any"),
        ({"censoring": 0.8}, "worse"),
        ({"n_features": 60}, "worse"),
    ],
)
def test_finds_the_planted_subgroup(options, direction):
    planted = datasets.make_survival_data(6000, **options, random_state=3)
    (group,) = quick_fit(planted.frame).subgroups_
    assert planted.f1(group.members) > 0.9
    assert group.direction == direction


@pytest.mark.parametrize("layout", ["paper", "box"])
def test_three_rounds_find_three_planted_subgroups(layout):
    planted = datasets.make_survival_data(4000, n_subgroups=3, layout=layout, random_state=4)
    found = quick_fit(planted.frame, 3).subgroups_
    for truth in planted.members:
        assert max(jaccard(truth, group.members) for group in found) > 0.85


@pytest.mark.parametrize(
    "text",
    [
        "age >= 70 or missing",
        "age is missing",
        "age <= 50 and smoker == True",
        "site in {b, d} and grade in {II, III}",
    ],
)
def test_recovers_rules_on_mixed_columns_word_for_word(text):
    features, rule = mixed_features(3000), Rule.parse(text)
    frame = with_outcome(features, 1 + 19 * rule.covers(features))
    assert quick_fit(frame, direction="worse").subgroups_[0].rule == rule


def test_says_when_nothing_new_is_left():
    features = mixed_features()
    model = quick_fit(with_outcome(features, 1 + 5 * features.smoker), 4, diversity="distinct")
    assert [group.rule.features for group in model.subgroups_] == [("smoker",)]
    assert model.stop_reason_.startswith("Nothing new is left")


@pytest.mark.parametrize("diversity", ["adjust", "distinct"])
def test_never_a_repeat_or_everyone(diversity):
    model = quick_fit(
        datasets.load("whas500").drop(columns="los", errors="ignore"), 4, diversity=diversity
    )
    assert len(model.subgroups_) > 1
    for first, second in combinations(model.subgroups_, 2):
        assert jaccard(first.members, second.members) <= 0.5
    assert not any(group.members.all() for group in model.subgroups_)
    assert model.discover(away_from=[]) is None
    assert "Subgroup 1 again" in model.stop_reason_


@pytest.mark.parametrize("direction", ["auto", "better", "any"])
def test_the_complement_of_a_tiny_group_is_no_subgroup(direction):
    features = mixed_features()
    frame = with_outcome(features, 1 + 30 * (features.marker > 9))
    groups = quick_fit(frame, 3, direction=direction).subgroups_
    assert groups
    assert all(group.members.mean() <= 0.85 for group in groups)


@pytest.mark.parametrize("refine", [True, False])
@pytest.mark.parametrize("objective", ["evidence", "exceptionality"])
def test_size_and_length_limits(refine, objective):
    limits = {"min_size": 0.25, "max_conditions": 1, "refine": refine, "objective": objective}
    (group,) = quick_fit(GBSG2, **limits).subgroups_
    assert len(group.rule) == 1
    assert 0.25 <= group.members.mean() <= 0.75


def test_min_events_counts_observed_events_for_shorter_survival():
    free, held = (
        quick_fit(GBSG2, direction="worse", gamma=0, min_events=least).subgroups_[0].members
        for least in (0, 120)
    )
    assert GBSG2.event[free].sum() < 120 <= GBSG2.event[held].sum()


def test_min_events_counts_expected_events_for_longer_survival():
    features = mixed_features(400)
    frame = with_outcome(features, np.where(features.site == "a", 1e-9, 1))
    members = quick_fit(frame, direction="better", min_events=30).subgroups_[0].members
    hazard = NelsonAalenFitter(nelson_aalen_smoothing=False).fit(frame.time, frame.event)
    assert frame.event[members].sum() == 0
    assert hazard.predict(frame.time[members]).sum() >= 30


def test_limits_that_nothing_meets_are_named():
    model = quick_fit(GBSG2, min_size=400)
    assert model.subgroups_ == []
    assert "min_size" in model.stop_reason_


def test_gamma_steers_the_size():
    small, large = (quick_fit(GBSG2, gamma=g, direction="worse").subgroups_[0] for g in (0, 0.4))
    assert 2 * small.size < large.size


def test_wide_noise_gets_a_short_rule_that_selects_new_subjects():
    lengths, rates = [], []
    for seed in range(5):
        noise = pd.DataFrame(np.random.default_rng(seed).normal(size=(2200, 150))).add_prefix("g")
        (group,) = quick_fit(with_outcome(noise[:200], np.full(200, 0.045), seed + 9)).subgroups_
        lengths.append(len(group.rule))
        rates.append(group.rule.covers(noise[200:]).mean() * 200 / group.size)
    assert np.median(lengths) <= 2
    assert np.median(rates) == pytest.approx(1, rel=0.25)


@pytest.mark.parametrize("seed", range(3))
def test_history_is_the_path_to_the_rule(seed):
    for group in quick_fit(GBSG2, 3, random_state=seed).subgroups_:
        stages = "".join(state.stage[0] for state in group.history)
        assert re.fullmatch("t+(pt+)*p*r?f", stages)
        training = [state for state in group.history if state.stage == "training"]
        assert [state.epoch for state in training] == sorted(state.epoch for state in training)
        assert -30 < training[-1].loss < training[0].loss - 0.5
        for before, after in pairwise(group.history):
            if after.stage == "prune":
                assert not (before.rule.covers(GBSG2) & ~after.rule.covers(GBSG2)).any()
                assert set(Rule.parse(after.dropped).features) <= set(before.rule.features)
            elif after.stage == "refine":
                assert sides(before.rule) == sides(after.rule)
        np.testing.assert_array_equal(group.history[-2].rule.covers(GBSG2), group.members)
        (won,) = (candidate for candidate in group.candidates if candidate.won)
        assert won.score == pytest.approx(max(c.score or 0 for c in group.candidates))


def sides(rule):
    return {(c.feature, *np.isfinite([getattr(c, s, 0) for s in ("lower", "upper")])) for c in rule}


def last_trained(group):
    return [state for state in group.history if state.stage == "training"][-1]


def test_the_trained_rule_is_the_card_and_its_weights_name_the_features():
    frames = [datasets.load(name) for name in ("gbsg2", "veterans", "rossi")]
    similar, named = [], []
    for frame in frames:
        for group in quick_fit(frame, 3).subgroups_:
            state = last_trained(group)
            similar.append(jaccard(state.rule.covers(frame), group.members))
            named.append({f for f, w in state.weights.items() if w} == set(group.rule.features))
    assert np.median(similar) >= 0.9
    assert np.mean(named) >= 0.75


def mean_f1(seeds, data, **settings):
    scores = []
    for seed in seeds:
        planted = datasets.make_survival_data(**data, random_state=seed)
        (group,) = Sysurv(1, random_state=seed, **settings).fit(planted.frame, **OUTCOME).subgroups_
        scores.append(planted.f1(group.members))
    return np.mean(scores)


def test_a_cox_population_model_finds_the_planted_box():
    assert mean_f1(range(5), {"n_subjects": 2000}, population_model=CoxPHSurvivalAnalysis()) > 0.9


def test_without_training_the_planted_subgroup_is_not_found():
    planted = datasets.make_survival_data(2000, share=0.4, random_state=0)
    model = quick_fit(planted.frame, 0)
    trained, untrained = (
        model.discover(start=Rule(), away_from=[], epochs=each) for each in (120, 1)
    )
    assert planted.f1(trained.members) > 0.95
    assert untrained is None or planted.f1(untrained.members) < 0.4


def test_four_conditions_may_all_be_intervals():
    assert mean_f1(range(2), {"n_subjects": 5000, "n_features": 6, "n_conditions": 4}) > 0.9


def test_the_snap_finds_a_sharp_edge_and_can_be_switched_off():
    planted = datasets.make_survival_data(4000, random_state=1)
    on, off = (quick_fit(planted.frame, refine=each).subgroups_[0] for each in (True, False))
    np.testing.assert_array_equal(last_trained(off).rule.covers(planted.frame), off.members)
    assert planted.f1(off.members) < 0.98 < planted.f1(on.members)


def test_without_pruning_the_rule_stays_long():
    short, long = (
        [len(g.rule) for g in quick_fit(GBSG2, 4, prune=p).subgroups_] for p in (True, None)
    )
    assert sum(short) < sum(long)
    assert max(long) <= 4


@pytest.fixture
def always_live(monkeypatch):
    monkeypatch.setattr(rounds, "monotonic", count().__next__)
    monkeypatch.setattr(rounds, "_TRAINING_PER_TELLING", 0)


def test_a_quick_round_is_not_shown_live(monkeypatch):
    monkeypatch.setattr(rounds, "monotonic", lambda: 0.0)
    assert not any(step.states for step in next_round(study_of(quick_fit(GBSG2, 0))))


@pytest.mark.usefixtures("always_live")
def test_a_slow_round_holds_the_best_rule_while_shorter_ones_are_tried():
    steps = [step for step in next_round(study_of(quick_fit(GBSG2, 0))) if step.states]
    assert steps[0].states[-1].epoch == 0
    best = [next(t for t in step.trials if t.best) for step in steps if step.trials]
    assert [t.rule for t in best] == [step.states[-1].rule for step in steps if step.trials]
    assert [t.score for t in best] == sorted(t.score for t in best)
    assert (len(steps[-1].trials[-1].rule), len(best[-1].rule)) == (1, 2)
    assert steps[-1].trials == quick_fit(GBSG2).subgroups_[0].trials


def test_the_history_is_the_same_whether_or_not_it_was_shown_live(monkeypatch):
    monkeypatch.setattr(rounds, "monotonic", lambda: 0.0)
    unseen = quick_fit(GBSG2).subgroups_[0].history
    monkeypatch.setattr(rounds, "monotonic", count().__next__)
    assert quick_fit(GBSG2).subgroups_[0].history == unseen


def test_every_trial_is_shown_however_slow_the_telling_is(monkeypatch):
    monkeypatch.setattr(rounds, "monotonic", count().__next__)
    monkeypatch.setattr(rounds, "_TRAINING_PER_TELLING", 1000)
    steps = list(next_round(study_of(quick_fit(GBSG2, 0))))
    assert {len(step.trials) for step in steps} == set(range(7))


@pytest.mark.parametrize("share", [0.4, 0.8])
def test_a_stopped_round_can_keep_its_best_so_far(share):
    planted = datasets.make_survival_data(1000, 4, random_state=0)
    work = next_round(study_of(quick_fit(planted.frame, 0)))
    step = next(each for each in work if each.keep and each.fraction >= share)
    work.close()
    group = step.keep()
    assert planted.f1(group.members) > 0.85
    assert last_trained(group).epoch <= 120 * step.fraction
    assert (group.repeatable, group.from_search) == (None, True)


@pytest.mark.parametrize("seed", range(3))
def test_no_sliver_among_the_breast_cancer_genes(seed):
    frame = datasets.load("breast_cancer_genes")
    for group in quick_fit(frame, 2, random_state=seed, n_trees=100).subgroups_:
        assert all(Rule([condition]).covers(frame).mean() > 0.1 for condition in group.rule)


def test_a_thin_slice_costs_far_more_than_a_threshold_but_can_be_paid_for():
    features = mixed_features(3000)
    thin = Rule.parse("1 <= marker <= 1.15")
    model = quick_fit(with_outcome(features, 1 + 9 * thin.covers(features)))
    study, group = study_of(model), model.subgroups_[0]
    problem = Problem(study.table, group.request).posed(study.curves())
    costs = [
        problem.costs.of_rule(Rule.parse(t))
        for t in ("marker >= 1", "0.5 <= marker <= 2", str(thin))
    ]
    assert costs[2] > 1.4 * costs[1] > 1.4 * 2 * costs[0]
    assert jaccard(group.members, thin.covers(features)) > 0.9


def test_a_long_table_with_rare_events_trains_on_all_of_them():
    planted = datasets.make_survival_data(40_000, 4, censoring=0.99, random_state=0)
    assert planted.f1(quick_fit(planted.frame).subgroups_[0].members) > 0.8


def test_a_replicate_on_the_real_outcomes_is_the_real_search():
    model = quick_fit(GBSG2)
    study, group, rows = study_of(model), model.subgroups_[0], np.arange(len(GBSG2))
    orders, same = iter([rows[::-1], rows]), (study.engine, group.request)
    null, real = null_searches(study.table, [None] * 2, [1, 0], *same, lambda *_: next(orders))
    (drawn,) = resample_searches(study.table, [rows], [0], *same)
    for replicate in (real, drawn):
        assert (replicate.rule, replicate.score) == (group.rule, pytest.approx(group.score))
        np.testing.assert_array_equal(replicate.members, group.members)
    np.testing.assert_array_equal(null.rows, rows[::-1])
    assert null.score < real.score / 2


def test_a_small_box_in_the_middle_of_a_trend_is_found():
    assert mean_f1(range(5), {"share": 0.02}) > 0.8


def test_any_direction_is_resampled_as_automatic_is():
    frame = datasets.load("whas500").drop(columns="los", errors="ignore")
    auto, either = (quick_fit(frame, direction=each).subgroups_[0] for each in ("auto", "any"))
    assert auto.resampling_request == either.resampling_request
    assert either.resampling_request.settings.direction == either.direction != "any"


def test_the_papers_diversity_term_alone_says_that_it_repeats_itself():
    model = quick_fit(GBSG2, 3, diversity="paper")
    assert len(model.subgroups_) == 1
    assert "diversity='adjust'" in model.stop_reason_


def test_the_diversity_term_is_credited_only_where_it_acts():
    plain = quick_fit(GBSG2, 2).subgroups_
    adjusted = Sysurv(2, random_state=0).fit(GBSG2, **OUTCOME, adjust_for=["age"]).subgroups_
    assert [group.uses_diversity_term for group in plain + adjusted] == [False, True, False, False]

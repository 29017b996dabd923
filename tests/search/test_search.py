"""What the default search finds, and the limits that it keeps."""

from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest
from lifelines import NelsonAalenFitter

from sysurv_widget import Rule, Sysurv, datasets
from sysurv_widget.estimator import study_of
from sysurv_widget.search.pruning import jaccard
from sysurv_widget.search.replicates import search_each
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
    model = quick_fit(with_outcome(features, 1 + 5 * features.smoker), 4)
    assert [group.rule.features for group in model.subgroups_] == [("smoker",)]
    assert model.stop_reason_.startswith("Nothing new is left")


def test_never_a_repeat_or_everyone():
    model = quick_fit(datasets.load("whas500").drop(columns="los", errors="ignore"), 4)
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
    noise = pd.DataFrame(np.random.default_rng(5).normal(size=(2200, 150))).add_prefix("g")
    (group,) = quick_fit(with_outcome(noise[:200], np.full(200, 0.045))).subgroups_
    assert len(group.rule) <= 2
    assert group.rule.covers(noise[200:]).mean() == pytest.approx(group.size / 200, rel=0.4)


@pytest.mark.parametrize("seed", range(3))
def test_history_is_the_path_to_the_rule(seed):
    model = quick_fit(GBSG2, 2, random_state=seed)
    for group in model.subgroups_:
        stages = [state.stage for state in group.history]
        assert stages == sorted(stages, key=["training", "refine", "prune", "final"].index)
        training = [state for state in group.history if state.stage == "training"]
        assert (training[0].epoch, len(training[0].rule), training[-1].epoch) == (0, 0, 200)
        assert training[-1].loss < training[0].loss
        refining = [state for state in group.history if state.stage == "refine"]
        for before, after in pairwise(refining):
            assert len({c.feature for c in set(before.rule) ^ set(after.rule)}) == 1
        np.testing.assert_array_equal(group.history[-2].rule.covers(GBSG2), group.members)
        (won,) = (candidate for candidate in group.candidates if candidate.won)
        assert won.score == pytest.approx(max(c.score or 0 for c in group.candidates))


def test_a_replicate_on_the_real_outcomes_is_the_real_search():
    model = quick_fit(GBSG2)
    table, group = study_of(model).table, model.subgroups_[0]
    shuffled = replace(table, outcome=table.outcome.take(np.arange(len(table))[::-1]))
    null, real = search_each([shuffled, table], [1, 0], study_of(model).engine, group.request)
    assert (real.rule, real.score) == (group.rule, pytest.approx(group.score))
    assert null.score < real.score


@pytest.mark.parametrize("seed", [0, 2, 4])
def test_a_small_box_in_the_middle_of_a_trend_is_found(seed):
    planted = datasets.make_survival_data(share=0.05, random_state=seed)
    (group,) = Sysurv(1, random_state=seed).fit(planted.frame, **OUTCOME).subgroups_
    assert planted.f1(group.members) > 0.9

"""The published method: its generator, its pruning and its Table 1."""

import numpy as np
import pandas as pd
import pytest

from benchmarks.common import survset
from sysurv_widget import Rule, Sysurv, SysurvError
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.datasets import make_survival_data
from sysurv_widget.learner.prune import pruning_steps
from sysurv_widget.present.paper_metrics import logrank_against_population, mean_shift
from sysurv_widget.rules.rule import without
from sysurv_widget.rules.similarity import jaccard
from tests.search.samples import OUTCOME, table_of


@pytest.mark.parametrize(
    ("name", "gamma", "published"),
    [("rott2", 0.1, (320, 267.0, 31.5)), ("nwtco", 0.2, (168, 374.2, 1162.0))],
)
def test_the_published_size_logrank_and_mean_shift(name, gamma, published):
    frame = survset(name)
    model = Sysurv.paper(gamma=gamma, n_subgroups=1, random_state=0).fit(frame, **OUTCOME)
    (group,), time, event = model.subgroups_, frame.time.values, frame.event.values > 0
    logrank = logrank_against_population(Outcome(time, event), group.members)
    assert (group.size, round(logrank, 1), round(mean_shift(time, group.members), 1)) == published
    np.testing.assert_array_equal(Rule.parse(str(group.rule)).covers(frame), group.members)


def test_a_rule_that_shrinks_to_nobody_is_not_returned():
    wide = make_survival_data(200, 40, random_state=1).frame
    model = Sysurv.paper(gamma=0, random_state=0).fit(wide, **OUTCOME)
    assert model.subgroups_ == []
    assert "Raise gamma" in model.stop_reason_


@pytest.mark.parametrize("threshold", [0.95, 0.7, 0.3])
def test_pruning_follows_algorithm_3(threshold):
    table = table_of(make_survival_data(2000, 6, random_state=0).frame)
    rule = Rule.parse("x0 >= 0.5 and x1 >= 0.01 and x2 <= 0.8 and x3 >= 0.03 and x4 <= 0.9")
    original, current, expected = rule.covers(table), rule, []
    while len(current):
        scores = {f: jaccard(original, without(current, f).covers(table)) for f in current.features}
        best = max(scores, key=scores.get)
        if scores[best] < threshold:
            break
        current = without(current, best)
        expected.append((current, best, scores[best]))
    assert expected
    assert [(r, c.feature, j) for r, c, j in pruning_steps(rule, table, threshold)] == expected


def test_every_pruning_step_is_recorded():
    frame = make_survival_data(200, 40, random_state=1).frame
    full, pruned = (
        Sysurv.paper(n_subgroups=1, gamma=0.2, prune=prune, random_state=0)
        .fit(frame, **OUTCOME)
        .subgroups_[0]
        for prune in (None, 0.5)
    )
    trained = [state for state in pruned.history if state.stage == "training"][-1].rule
    steps = [state for state in pruned.history if state.stage == "prune"]
    assert steps
    assert [len(s.rule) for s in steps] == list(range(len(trained) - 1, 0, -1))[: len(steps)]
    for step in steps:
        assert step.jaccard == jaccard(full.members, step.rule.covers(frame)) >= 0.5
        assert Rule.parse(step.dropped).features[0] not in step.rule.features


@pytest.mark.parametrize("layout", ["paper", "box"])
def test_generator(layout):
    planted = make_survival_data(20_000, censoring=0.3, layout=layout, random_state=0)
    frame, members = planted.frame, planted.members[0]
    assert members.mean() == pytest.approx(0.2, abs=0.01)
    assert frame.event.mean() == pytest.approx(0.7, abs=0.01)
    seen = frame[frame.event].groupby(members[frame.event]).time.mean()
    drift = (frame[list(planted.rules[0].features)] - 0.5).sum(axis=1).groupby(members).mean()
    assert seen[True] / seen[False] == pytest.approx((1 + drift[True]) / (5 + drift[False]), 0.05)
    one_side = Rule([next(iter(planted.rules[0]))]).covers(frame)
    assert (one_side == members).all() == (layout == "paper")


def test_crossing_curves_cross():
    planted = make_survival_data(20_000, crossing=True, censoring=0, random_state=0)
    inside, outside = (planted.frame.time[m] for m in (planted.members[0], ~planted.members[0]))
    assert (inside > 1).mean() < (outside > 1).mean() - 0.1
    assert (inside > 10).mean() > (outside > 10).mean() + 0.1


def test_generator_refuses_the_impossible():
    with pytest.raises(SysurvError, match="n_features must be at least"):
        make_survival_data(100, 3, n_subgroups=2)


def test_exceptionality_runs_to_the_last_follow_up_and_is_the_score():
    """All events come by time 1, after which the curves stay apart until time 10."""
    rng = np.random.default_rng(0)
    frail = np.arange(1000) < 200
    event = rng.random(1000) < np.where(frail, 0.9, 0.1)
    frame = pd.DataFrame(
        {"frail": frail, "time": np.where(event, rng.random(1000), 10), "event": event}
    )
    by_hand = (event[frail].mean() - event.mean()) * 9.5
    for unit in (1, 30):
        model = Sysurv.paper(n_subgroups=1, epochs=300, n_trees=20, random_state=0)
        (group,) = model.fit(frame.assign(time=frame.time * unit), **OUTCOME).subgroups_
        assert group.exceptionality == pytest.approx(by_hand * unit, rel=0.03)
        assert group.score == pytest.approx(group.exceptionality, rel=1e-4)
    assert 0.01 * unit < model.permutation_test(3).null_scores.max() < group.score / 5

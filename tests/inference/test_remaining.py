"""The global test of what is left. benchmarks/remaining.py measures its level at full size."""

import math

import numpy as np
import pandas as pd
import pytest

from benchmarks.remaining import drawn
from sysurv_widget import Sysurv
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.remaining import remaining, remaining_p
from sysurv_widget.survival import global_test


def p_values(design, ratio, n_sets):
    found = []
    for seed in range(n_sets):
        table, known = drawn(design, ratio, rng := np.random.default_rng(seed))
        found.append(remaining_p(table, [known], rng))
    return np.array(found)


def model_of(frame, **design):
    return Sysurv(0, random_state=0).fit(frame, time="time", event="event", **design)


@pytest.fixture
def two_subgroups():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame({"a": rng.random(600), "site": rng.choice(list("wxyz"), 600)})
    frame["b"] = np.where(rng.random(600) < 0.2, np.nan, rng.random(600))
    hazard = np.where(frame.a > 0.6, 3, 1) * np.where(frame.site == "z", 2.5, 1)
    return frame.assign(time=rng.exponential(1 / hazard), event=rng.random(600) < 0.8)


def test_more_is_left_until_every_true_subgroup_is_known(two_subgroups):
    model = model_of(two_subgroups)
    first, second = model.add("a > 0.6"), model.add("site == z")
    study = study_of(model)
    assert [remaining(study, groups).more for groups in ([], [first], [second])] == [True] * 3
    assert remaining(study) == remaining(study, [first, second])
    assert remaining(study).headline == "No sign of more to find."
    assert remaining(study, [first]).sentence.startswith("Beyond Subgroup 1, the features are")


def test_a_missing_value_or_a_rare_no_can_be_what_is_left(two_subgroups):
    frame, rare = two_subgroups.drop(columns=["a", "site"]), np.arange(600) % 20 == 0
    assert not remaining(study_of(model_of(frame))).more
    for marked, changed in ((frame.b.isna(), frame), (rare, frame.assign(b=~rare))):
        sooner = changed.assign(time=frame.time / np.where(marked, 4, 1))
        assert remaining(study_of(model_of(sooner))).more


def test_too_few_events_give_no_answer(two_subgroups):
    result = remaining(study_of(model_of(two_subgroups.assign(event=np.arange(600) % 70 == 0))))
    assert (result.more, math.isnan(result.p)) == (None, True)
    assert "Too few events" in result.headline


@pytest.mark.parametrize("design", ["adjusted", "competing", "weights", "clusters", "trial"])
def test_each_design_is_quiet_beyond_the_truth_and_not_otherwise(design, monkeypatch):
    monkeypatch.setattr(global_test, "N_DRAWS", 99)
    assert 0.3 < p_values(design, 1, 20).mean() < 0.7
    assert np.mean(p_values(design, 8, 8) <= 0.05) >= 0.25


def test_more_features_than_events(monkeypatch):
    monkeypatch.setattr(global_test, "N_DRAWS", 99)
    assert np.median(p_values("wide-adjusted", 1, 9)) > 0.2
    table, known = drawn("wide", 1, rng := np.random.default_rng(0))
    table.outcome.time[table.values[:, 500] > 0] /= 4  # One feature in a thousand matters.
    assert remaining_p(table, [known], rng) <= 0.05

"""A treatment together with competing events, weights and clusters, through the model."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import f1_score

from sysurv_widget import Sysurv, SysurvError
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.modifiers import modifiers
from sysurv_widget.synthetic import make_trial

TRIAL = {"time": "time", "event": "event", "treatment": "arm", "control": 0}


def trial(size, event_ratio=1.0, competing_ratio=1.0):
    """The ratios are the treatment's where a > 0.6. It does nothing elsewhere."""
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(rng.random((size, 3)), columns=list("abc"))
    frame["arm"] = rng.integers(0, 2, size)
    changed = (frame.a > 0.6) & (frame.arm == 1)
    rates = np.where(changed, np.c_[[0.3, event_ratio, 0.6 * competing_ratio]], [[0.3], [1], [0.6]])
    ends = rng.exponential(1 / rates)
    return frame.assign(time=ends.min(axis=0), event=ends.argmin(axis=0))


def test_who_benefits_in_incidence_is_found():
    frame = trial(1500, event_ratio=0.25)
    model = Sysurv(1, random_state=0).fit(frame, **TRIAL, event_value=1, competing=2)
    group, row = model.subgroups_[0], model.summary().iloc[0]
    assert np.mean(group.members == (frame.a > 0.6)) > 0.93
    assert group.direction == "better"
    assert row["interaction_upper"] < 0.6
    assert row["cause_specific_hazard_ratio"] == pytest.approx(0.25, abs=0.08)
    assert "competing event" not in row["note"]
    assert model.explain(1).modifiers.index[0] == "a"


def test_a_treatment_that_kills_otherwise_is_not_called_a_help():
    model = Sysurv(0).fit(trial(1500, competing_ratio=5), **TRIAL, event_value=1, competing=2)
    model.add("a > 0.6")
    row = model.summary().iloc[0]
    assert row["hazard_ratio_upper"] < 1 < row["cause_specific_hazard_ratio_upper"]
    assert "Treated members have more of the competing event" in row["note"]


def test_copies_in_a_cluster_make_no_feature_a_modifier():
    frame = trial(300).eval("event = event > 0").assign(family=range(300))
    once, copies = (
        modifiers(study_of(Sysurv(0).fit(each, **TRIAL, cluster="family")).table)["chi_square"]
        for each in (
            pd.concat([frame, frame[:1].assign(time=9.0)]),
            pd.concat([frame.assign(time=frame.time + k * 1e-6) for k in range(5)]),
        )
    )
    assert copies.sum() == pytest.approx(once.sum(), rel=0.25)


def test_balance_is_given_with_the_weights_and_without():
    frame = trial(2000).eval("event = event > 0")
    chance = 0.2 + 0.6 * frame.b
    frame["arm"] = 1 * (np.random.default_rng(1).random(2000) < chance)
    frame["w"] = 1 / np.where(frame.arm, chance, 1 - chance)
    row = Sysurv(0).fit(frame, **TRIAL, weights="w").balance().set_index("feature").loc["b"]
    assert abs(row["difference"]) < 0.1 < 0.6 < row["unweighted_difference"]
    with pytest.raises(SysurvError, match="treatment="):
        Sysurv(0).fit(frame.drop(columns="w"), time="time", event="event").balance()


def test_boxes_are_found_that_training_from_everyone_misses():
    """Without the start from a pair of cuts, each of these trials has an F1 near 0."""
    scores = []
    for seed in (23, 36, 47, 72, 74):
        drawn = make_trial(ratio_inside=0.35, ratio_outside=1, random_state=seed)
        found = Sysurv(1, random_state=seed).fit(drawn.frame, **TRIAL).subgroups_[0].members
        scores.append(f1_score(drawn.members[0], found))
    assert np.mean(scores) > 0.8

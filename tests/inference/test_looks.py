import numpy as np
import pytest

from sysurv_widget import Sysurv
from sysurv_widget.estimator import study_of
from tests.inference.models import OUTCOME, cohorts, quick_fit


@pytest.fixture
def revealed(frame):
    model = quick_fit(frame, 0, holdout=0.3)
    model.add("x1 > 0.55")
    model.reveal()
    return model


def verdicts(model, *rules):
    for rule in rules:
        model.add(rule)
    return model.reveal()["verdict"].tolist()


@pytest.mark.parametrize("loaded", [False, True])
def test_a_refit_keeps_the_reveals_and_tests_no_new_rule(revealed, frame, loaded, tmp_path):
    model = Sysurv.load(revealed.save(tmp_path / "model.json")) if loaded else revealed
    model.fit(frame, **OUTCOME, exclude=["x0"]).fit(frame.assign(more=frame["x0"] ** 2), **OUTCOME)
    assert model.n_reveals_ == 1
    old, new = verdicts(model, "x1 > 0.55", "x2 > 0.55")
    assert "log-rank p" in old
    assert new == "No test: chosen after a reveal."
    assert model.n_reveals_ == 2


@pytest.mark.parametrize("change", ["seed", "order", "rows", "event"])
def test_another_holdout_of_the_same_subjects_tests_nothing(revealed, frame, change, tmp_path):
    data = {
        "order": frame.sort_values("x0").reset_index(drop=True),
        "rows": frame.tail(400),
        "event": frame.assign(event=frame["event"] & (frame["time"] < 3)),
    }.get(change, frame)
    revealed.set_params(random_state=int(change == "seed")).fit(data, **OUTCOME)
    model = Sysurv.load(revealed.save(tmp_path / "model.json"), data)
    assert verdicts(model, "x1 > 0.55") == ["No test: an earlier fit searched these subjects."]
    assert model.evidence()["basis"].tolist() == ["own rule"]


def test_other_subjects_start_afresh_and_the_first_are_remembered(revealed, frame):
    revealed.fit(cohorts()[1].set_axis(frame.index), **OUTCOME)
    assert revealed.n_reveals_ == 0
    assert "log-rank p" in verdicts(revealed, "x2 > 0.55")[0]
    revealed.fit(frame, **OUTCOME)
    assert verdicts(revealed, "x2 > 0.55") == ["No test: an earlier fit revealed these subjects."]


def test_a_refit_before_any_look_costs_nothing(frame):
    model = quick_fit(frame, 0, holdout=0.3).set_params(random_state=1).fit(frame, **OUTCOME)
    model.add("x3 < 0.45")
    model.fit(frame, **OUTCOME, exclude=["x0"])
    assert "log-rank p" in verdicts(model, "x1 > 0.55")[0]


def test_looks_at_a_cohort_and_answers_follow_too(frame):
    model, cohort = quick_fit(frame, 0), cohorts()[1]
    model.add("x1 > 0.55")
    model.evaluate(cohort)
    study_of(model).answers = {"x1": True}
    model.fit(frame, **OUTCOME).add("x2 > 0.55")
    assert study_of(model).answers == {"x1": True}
    assert "once" in model.methods()
    assert np.isnan(model.evaluate(cohort).loc[1, "unseen_p"])

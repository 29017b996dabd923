import numpy as np
import pytest
from lifelines.statistics import logrank_test

from sysurv_widget.core.outcome import Outcome
from sysurv_widget.estimator import study_of
from sysurv_widget.forest.individual_curves import Curves
from sysurv_widget.present.paper_metrics import logrank_against_population, mean_shift, objective
from tests.inference.models import quick_fit


def test_objective_sums_steps_over_distinct_times():
    curves = Curves(np.array([2.0, 5.0]), np.array([[0.9, 0.8], [0.5, 0.2]]))
    # The distance is 0 at time 1, 0.2 at times 2 and 3, and 0.3 at times 5 and 9.
    times = np.array([1, 2, 3, 3, 5, 9.0])
    assert objective(curves, times, np.array([True, False])) == pytest.approx(1.0)


def test_logrank_against_the_whole_population(sample):
    time, event, members = sample
    theirs = logrank_test(time[members], time, event[members], event).test_statistic
    assert logrank_against_population(Outcome(time, event), members) == pytest.approx(theirs)


def test_mean_shift():
    assert mean_shift(np.array([1.0, 2, 9]), np.array([True, True, False])) == 2.5


def test_the_model_gives_them_on_the_searched_subjects(frame):
    model = quick_fit(frame, 0, holdout=0.3)
    assert model.paper_metrics().shape == (0, 4)
    model.remove(model.add("x1 <= 0.5"))
    model.add("x0 <= 0.5")
    everyone = frame[study_of(model).data.searched]
    inside = everyone["x0"] <= 0.5
    members = everyone[inside]
    test = logrank_test(members["time"], everyone["time"], members["event"], everyone["event"])
    expected = {
        "size": len(members),
        "objective": objective(study_of(model).curves(), everyone["time"], inside.to_numpy()),
        "logrank": test.test_statistic,
        "mean_shift": abs(members["time"].mean() - everyone["time"].mean()),
    }
    assert model.paper_metrics().loc[2].to_dict() == pytest.approx(expected)

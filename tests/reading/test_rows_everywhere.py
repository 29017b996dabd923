"""Each way of giving rows, with another design, in everything that a model can do."""

import warnings

import numpy as np
import pandas as pd
import pytest
from lifelines import CoxPHFitter
from lifelines.datasets import load_stanford_heart_transplants
from numpy.testing import assert_array_equal

from sysurv_widget import DataWarning, Sysurv
from tests.reading.cohort import OUTCOME, make_cohort, quick_fit
from tests.reading.test_visits import VISITS, as_visits


@pytest.fixture(autouse=True)
def _no_data_warnings():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)
        yield


def study(seed):
    frame, rng = make_cohort(240, seed), np.random.default_rng(seed)
    return frame.assign(
        event=frame.event * rng.choice([1, 1, 1, 2], 240),
        k=rng.integers(1, 4, 240),
        w=rng.uniform(1, 3, 240),
        g=rng.integers(0, 80, 240),
        arm=rng.integers(0, 2, 240),
    )


@pytest.mark.parametrize(
    "options",
    [
        {"counts": "k", "competing": 2, "landmark": 50},
        {"weights": "w", "cluster": "g", "treatment": "arm"},
        {**VISITS, "landmark": 150, "adjust_for": "smoker"},
    ],
    ids=lambda options: "-".join(options),
)
def test_saved_files_copied_code_and_the_report(options, tmp_path):
    df, new = (as_visits(each) if "subject" in options else each for each in map(study, (0, 1)))
    model = Sysurv(1, n_trees=10, holdout=0.3, min_events=3)
    model.fit(df, **OUTCOME, event_value=1, features=["age", "marker", "grade"], **options)
    model.add("age >= 50")
    exec(model.to_code(), scope := {"df": df})
    loaded = Sysurv.load(model.save(tmp_path / "model.json"), data=df)
    for other in (scope["model"], loaded):
        pd.testing.assert_frame_equal(other.summary(), model.summary())
    pd.testing.assert_frame_equal(loaded.evaluate(new), model.evaluate(new))
    report = model.report(tmp_path / "report.html").read_text(encoding="utf-8")
    words = {
        "counts": "stood for",
        "weights": "weight",
        "cluster": "cluster",
        "landmark": "landmark",
    }
    for option in words.keys() & options.keys():
        assert words[option] in model.methods()
        assert words[option] in report


def test_a_landmark_analysis_of_the_stanford_transplants_equals_lifelines():
    rows = load_stanford_heart_transplants()
    last = rows.groupby("id").last()
    by_hand = last.assign(transplant=rows[rows.start <= 30].groupby("id").transplant.last())
    expected = CoxPHFitter().fit(
        by_hand.query("stop > 30")[["stop", "event", "transplant"]], "stop", "event"
    )
    model = quick_fit(
        rows, n_subgroups=0, time="stop", subject="id", measured_at="start", landmark=30
    )
    model.add("transplant == 1")
    found = model.summary()["hazard_ratio"].iloc[0]
    assert found == pytest.approx(expected.hazard_ratios_.iloc[0], rel=1e-3)


def test_a_typed_rule_may_use_a_leak_that_the_search_never_sees(cohort, tmp_path):
    df, new = (each.assign(billed=3 * each.time) for each in (cohort, make_cohort(seed=1)))
    model = Sysurv(1, n_trees=10, holdout=0.3).fit(df, **OUTCOME)
    group = model.add("billed >= 900")
    assert "billed" in group.cautions
    assert "billed" not in {*model.data_.features, *model.subgroups_[0].rule.features}
    assert_array_equal(model.transform(new)[:, 1], new.billed >= 900)
    assert model.evaluate(new)["unseen_size"].iloc[1] == (new.billed >= 900).sum()
    assert len(model.reveal()) == 2
    exec(model.to_code(), scope := {"df": df})
    loaded = Sysurv.load(model.save(tmp_path / "model.json"), data=df)
    for other in (scope["model"], loaded):
        assert_array_equal(other.subgroups_[1].members, df.billed >= 900)

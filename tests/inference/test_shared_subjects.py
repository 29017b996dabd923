import itertools

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import DataWarning
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.inference.shared_subjects import shares_subjects
from sysurv_widget.reading.prepare import prepare
from tests.inference.models import OUTCOME, cohorts, quick_fit


def coarse(rng, size, n_times, skew=1):
    tops = {"a": 2, "b": 3, "c": 3, "time": n_times}
    columns = {name: 1 + np.floor(top * rng.random(size) ** skew) for name, top in tops.items()}
    return pd.DataFrame(columns).assign(event=rng.random(size) < 0.7)


def assert_no_test(model, cohort):
    with pytest.warns(DataWarning, match="repeats subjects"):
        table = model.evaluate(cohort)
    assert table["unseen_p"].isna().all()
    assert table["verdict"].str.contains("overlaps the searched data").all()


def test_searched_subjects_get_no_p_value_however_they_come(model, frame, tmp_path):
    frame.to_csv(tmp_path / "again.csv")
    used = sorted({name for group in model.subgroups_ for name in group.rule.features})
    recoded = frame.assign(site=frame["site"].str.upper(), x0=100 * frame["x0"])
    for cohort in (
        frame,
        frame.sample(100, random_state=0).reset_index(drop=True),
        frame.sample(500, replace=True, random_state=0),
        pd.concat([cohorts()[1], frame.head(3)]),
        pd.read_csv(tmp_path / "again.csv"),
        frame[[*used, "time", "event"]][1:],
        recoded,
        frame.assign(time=frame["time"] * 3),
        frame.assign(time=frame["time"] + 2 * ~frame["event"]),
        recoded.assign(time=np.sqrt(frame["time"]))[:100],
    ):
        assert_no_test(model, cohort)


@pytest.mark.parametrize("n_times", [4, 12, 400])
def test_coarse_searched_subjects_are_recognised(n_times):
    rng = np.random.default_rng(0)
    frame = coarse(rng, 400, n_times)
    model = quick_fit(frame, 0)
    model.add("a >= 2 and b >= 2")
    part = frame[1:]
    for cohort in (
        part,
        frame[:250],
        part.assign(c=-part["c"]),
        part.assign(time=part["time"] / 3),
    ):
        assert_no_test(model, cohort)
    assert model.evaluate(coarse(rng, 400, n_times))["unseen_p"].notna().all()


@pytest.mark.parametrize("n_times", [4, 12, 400])
def test_coarse_strangers_of_any_number_or_population_are_not(n_times):
    rng, alarms = np.random.default_rng(0), 0
    for (n, m), skew in itertools.product([(300, 300), (600, 60), (100, 1000)], [1, 1.5]):
        known = prepare(coarse(rng, n, n_times), warn=False, **OUTCOME).table
        for cohort in (coarse(rng, m, n_times, skew) for _ in range(8)):
            alarms += shares_subjects(
                known, cohort, Outcome(cohort["time"], cohort["event"]), ["a"]
            )
    assert alarms == 0


def test_a_replicated_design_keeps_its_p():
    rng = np.random.default_rng(0)
    design = pd.DataFrame(itertools.product(range(6), repeat=3), columns=list("abc"))
    ours, theirs = (design.assign(time=rng.exponential(1 + design["a"]), event=True) for _ in "12")
    model = quick_fit(ours, 0)
    model.add("a <= 1")
    assert model.evaluate(theirs).loc[1, "verdict"].startswith("Confirmed")

"""Subjects who appear more than once, with no id of a known name."""

import numpy as np
import pandas as pd
import pytest

from sysurv_widget.core.errors import DataError
from tests.reading.cohort import make_cohort, notes_of, read

REPEATS = "One row per subject is needed"


@pytest.mark.parametrize("ids", [[f"R{i}" for i in range(120)], 7 * np.arange(120) + 1000])
@pytest.mark.parametrize("options", [{}, {"exclude": "tag"}])
def test_an_id_of_any_name_is_found_by_its_repeats(cohort, ids, options):
    frame = pd.concat([cohort.assign(tag=ids, drug=drug) for drug in "ABC"])
    prepared = read(frame, **options)
    assert "'tag' looks like a subject id that repeats: in 240 rows" in prepared.alerts[-1]
    assert prepared.info.n_rows == 360


def test_a_repeating_id_is_not_called_a_leak(cohort):
    frame = pd.concat([cohort.assign(tag=[f"R{i}" for i in range(120)])] * 3)
    assert read(frame).info.set_aside == {"tag": "an identifier that repeats"}


@pytest.mark.parametrize(("copied", "times"), [(120, 2), (15, 1)])
def test_copied_rows_are_counted(cohort, copied, times):
    prepared = read(pd.concat([cohort, *[cohort.head(copied)] * times]))
    assert prepared.alerts[0].startswith(f"{copied * times} rows repeat an earlier row")


def test_a_copy_of_the_time_or_a_shared_centre_is_no_id():
    frame = make_cohort(1000)
    frame = frame.assign(event=1, hours=24 * frame.time, centre=frame.index // 3)
    assert REPEATS not in notes_of(read(frame))


@pytest.mark.parametrize("n", [30, 300, 30_000])
@pytest.mark.parametrize("seed", range(5))
def test_coarse_data_with_a_strong_effect_is_no_alarm(n, seed):
    rng = np.random.default_rng(seed)
    frame = pd.DataFrame(rng.integers(0, 2, (n, 4)))
    frame["time"] = rng.geometric(np.where(frame[0], 0.6, 0.1)).clip(max=12)
    frame["event"] = frame.time < 12
    assert frame.duplicated().any()
    assert REPEATS not in notes_of(read(frame))


@pytest.fixture
def cycles():
    lives = np.random.default_rng(0).integers(10, 30, 20)
    rows = [(u, c, c == last) for u, last in enumerate(lives) for c in range(1, last + 1)]
    frame = pd.DataFrame(rows, columns=["unit", "time", "event"])
    return frame.assign(sensor=np.random.default_rng(1).normal(size=len(frame)))


def test_a_row_per_cycle_or_visit_is_refused(cycles):
    uneven = cycles.assign(time=cycles.time + cycles.sensor / 10).sample(frac=1, random_state=0)
    for frame, sign in ((uneven, "latest time"), (cycles.assign(event=1), "count up")):
        with pytest.raises(DataError, match=f"like 20 subjects.*'unit'.*{sign}"):
            read(frame)
    assert read(uneven, features=["unit"]).info.n_rows == len(cycles)


def test_cycles_with_no_id_are_flagged(cycles):
    assert "start again" in notes_of(read(cycles.drop(columns="unit")))


def test_joining_cycles_offers_no_choice_of_cycle(cycles):
    with pytest.raises(DataError, match="measured_at='time', landmark=1") as refusal:
        read(cycles.assign(visit=cycles.time), subject="unit")
    assert "where=" not in str(refusal.value)


def test_two_specimens_of_one_donor_are_flagged_though_each_has_an_id(cohort):
    donors = cohort[["age", "time", "event"]].assign(donor=[f"D{i}" for i in range(120)])
    frame = pd.concat([donors.assign(tissue=kind) for kind in ("tumour", "normal")])
    frame = frame.assign(specimen_id=range(240), marker=np.random.default_rng(0).normal(size=240))
    assert "pass subject='donor'" in notes_of(read(frame, subject="specimen_id"))


@pytest.mark.parametrize("name", ["case.id", "m.id"])
def test_a_groups_id_beside_the_subjects_own_is_offered_as_a_cluster(cohort, name):
    prepared = read(cohort.assign(id=range(120), **{name: cohort.index // 3}), exclude=name)
    assert prepared.info.n_rows == 120
    assert f"pass cluster={name!r}" in notes_of(prepared)


def test_a_persons_id_that_repeats_is_refused_beside_the_rows_own(cohort):
    with pytest.raises(DataError, match=REPEATS):
        read(cohort.assign(id=range(120), patient_id=cohort.index // 3))


def test_subjects_with_ids_of_their_own_are_no_copies(cohort):
    frame = pd.concat([cohort, cohort]).assign(patient_id=range(240))
    assert REPEATS not in notes_of(read(frame))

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


@pytest.fixture
def episodes():
    rng, rows = np.random.default_rng(0), []
    for child in range(60):
        day, months = 1, rng.integers(6, 48)
        while day < 360:
            stop = min(day + int(np.ceil(rng.exponential(70))), 365)
            rows.append((child, months, day, stop, stop - day, int(stop < 365)))
            day = stop + int(rng.integers(2, 6))
    return pd.DataFrame(rows, columns=["kind", "monate", "von", "bis", "time", "event"])


@pytest.mark.parametrize("layout", ["start", "stop", "both", "dates"])
def test_episodes_are_told_by_times_that_never_overlap(episodes, layout):
    frame, options = episodes.sample(frac=1, random_state=0), {}
    if layout == "dates":
        for name in ("von", "bis"):
            frame[name] = pd.to_datetime(frame[name], unit="D", origin="2020-01-01").astype(str)
        options = {"start": "von", "end": "bis"}
    elif layout == "both":
        options = {"time": "bis", "entry": "von"}
    frame = frame.drop(columns={"start": "bis", "stop": "von"}.get(layout, "time"))
    notes = notes_of(read(frame, **options))
    assert f"{len(frame)} rows look like episodes of 60 subjects: the rows of each 'kind'" in notes
    assert read(frame, **options, cluster="kind").info.n_clusters == 60
    strangers = frame.assign(kind=np.random.default_rng(1).permutation(frame.kind))
    assert "episodes" not in notes_of(read(strangers, **options))


@pytest.mark.parametrize("n", [120, 12_000])
@pytest.mark.parametrize("code", ["TCGA-ZZ-{:05}-{}A-11R", "P{}_{}"])
def test_barcodes_that_differ_in_their_ending_and_share_an_outcome(code, n):
    frame = make_cohort(n)
    both = [frame.assign(s=[code.format(k, part) for k in frame.index]) for part in ("01", "11")]
    frame = pd.concat([both[0], both[1][::4]]).assign(marker=lambda rows: np.arange(len(rows)) / 7)
    assert "'s' seems to repeat subjects" in notes_of(read(frame))
    strangers = frame.assign(time=np.random.default_rng(0).permutation(frame.time))
    assert REPEATS not in notes_of(read(strangers))


@pytest.mark.parametrize("serial", [False, True])
def test_units_that_were_installed_together_are_no_repeats(serial):
    rng, lot = np.random.default_rng(0), np.arange(3000) // 10
    life, watch = rng.exponential(30_000, 3000), rng.integers(100, 1000, 300)[lot]
    frame = pd.DataFrame({"lot": [f"L{k}" for k in lot], "model": lot % 7})
    frame = frame.assign(time=np.ceil(np.minimum(life, watch)), event=life <= watch)
    if serial:
        frame["tag"] = frame.lot + "-" + frame.index.astype(str)
    assert REPEATS not in notes_of(read(frame))


def test_like_units_with_serial_numbers_may_fail_together(cohort):
    frame = pd.concat([cohort, cohort])
    serials = [f"Z{k}" for k in np.random.default_rng(0).permutation(240)]
    assert REPEATS not in notes_of(read(frame.assign(tag=serials)))


@pytest.mark.parametrize("n_late", [15, 250])
def test_delayed_entry_in_whole_months_is_read(n_late):
    rng = np.random.default_rng(0)
    entry = np.where(np.arange(500) < n_late, rng.integers(1, 13, 500), 0)
    time = entry + np.ceil(rng.exponential(24, 500))
    frame = pd.DataFrame({"age": rng.integers(40, 85, 500), "entry": entry})
    frame = frame.assign(time=time.clip(max=60), event=time <= 60)
    prepared = read(frame, entry="entry")
    assert (prepared.info.n_rows, prepared.alerts) == (500, [])
    assert read(frame.assign(patient_id=range(500))).info.n_rows == 500


def test_intervals_whose_start_is_named_as_the_entry_get_a_warning(cohort):
    first = cohort.assign(entry=0, time=cohort.time / 2, event=0)
    frame = pd.concat([first, cohort.assign(entry=first.time, marker=cohort.marker + 1)])
    assert "start-stop intervals" in notes_of(read(frame, entry="entry"))


@pytest.mark.parametrize("n_dead", [40, 108])
def test_advice_never_keeps_rows_by_how_they_ended(n_dead):
    rng, row = np.random.default_rng(0), np.arange(120)
    frame = make_cohort().assign(event=1 * (row < n_dead), subject_id=row % 108)
    frame["went_to"] = np.where(frame.event, "DIED", rng.choice(list("pqr"), 120))
    with pytest.raises(DataError, match=REPEATS) as refusal:
        read(frame)
    assert "where=" not in str(refusal.value)

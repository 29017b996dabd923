"""Subjects who appear more than once, with no id of a known name."""

import numpy as np
import pandas as pd
import pytest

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

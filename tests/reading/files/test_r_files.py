"""Files that R itself wrote: see the scripts in r_files."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from sysurv_widget import SysurvError, read_table
from sysurv_widget.reading import limits
from sysurv_widget.reading.files.read_table import sheet_names

FILES = Path(__file__).parent / "r_files"
COHORT = pd.DataFrame(
    {
        "age": [61, np.nan, 47, 70],
        "marker": [1.5, 2.25, np.nan, 1234.5],
        "smoker": [True, False, True, False],
        "city": ["Köln", None, "Zürich", "None"],
        "site": pd.Categorical(["lung", "bone", None, "lung"], ["lung", "liver", "bone"]),
        "risk": pd.Categorical(["low", "high", "medium", "low"], ["low", "medium", "high"], True),
        "seen": np.array(["2020-02-01", "NaT", "1960-05-06", "9999-12-31"], "datetime64[ms]"),
        "at": np.array(["2020-02-01T10:30", "NaT", "NaT", "NaT"], "datetime64[ms]"),
        "followed": pd.to_timedelta([7, 17.5, np.nan, 364], unit="D").astype("timedelta64[ms]"),
        "code": ["7", None, "9", "10"],
        "id": [1, 2, 3, 4],
    }
)


@pytest.mark.parametrize(
    "name", ["gzip.rds", "xz_version_2.rds", "ascii.rds", "data_table.rds", "bzip2.RData"]
)
def test_every_type_of_column_in_every_way_of_saving(name, tmp_path):
    (misnamed := tmp_path / "cohort.csv").write_bytes((FILES / name).read_bytes())
    frame = read_table(misnamed)
    assert_frame_equal(frame, COHORT)
    assert frame.attrs == {"labels": {"age": "Age at diagnosis"}}


def test_columns_of_other_packages():
    frame = read_table(FILES / "tibble.rds")
    expected = {
        "pain": ["most severe", "mild", "moderate", "mild"],
        "income": [10, 0, 0, 40],
        "y.time": [5, 6, 7, 8],
        "y.status": [1, 0, 1, 1],
        "scaled": [-1, -1, 1, 1],
        "long_id": [9007199254740993, 2, 0, 4],
    }
    assert frame.fillna({"income": 0, "long_id": 0}).to_dict("list") == expected
    assert frame.attrs["labels"] == {"pain": "Pain"}
    assert "Left out 'visits'" in str(frame.attrs)


def test_a_table_of_a_workspace_is_chosen_by_name_or_position():
    path = FILES / "workspace.RData"
    assert sheet_names(path) == ["trial", "splits$train", "splits$test", "genes"]
    assert read_table(path, sheet="trial").y.to_dict() == {"P1": 2, "P2": 3, "P3": 9}
    assert read_table(path, sheet=2).x.tolist() == [3]
    assert read_table(path, sheet="genes").loc["EGFR"].to_dict() == {"P1": 1, "P2": 2, "P3": 3}
    with pytest.raises(SysurvError, match=r"'trial', 'splits\$train'.*sheet='trial'"):
        read_table(path)


def test_a_model_is_no_table():
    with pytest.raises(SysurvError, match="holds no data frame"):
        read_table(FILES / "model.rds")


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("MAX_ROWS", 3, "4 rows and the limit is 3"),
        ("MAX_FILE_BYTES", 1000, "more than the limit"),
    ],
)
def test_limits_hold_once_unpacked(monkeypatch, limit, value, message):
    assert (FILES / "gzip.rds").stat().st_size < 1000
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(SysurvError, match=message):
        read_table(FILES / "gzip.rds")


@pytest.mark.parametrize(
    ("name", "unit", "limit"),
    [
        ("missing_text.rds", "cells of text", 999),
        ("ascii.rds", "cells of text", 20),
        ("gzip.rds", "numbers", 20),
        ("tibble.rds", "list items", 8),
    ],
)
def test_the_parser_stops_at_its_limits(monkeypatch, name, unit, limit):
    monkeypatch.setitem(limits.MAX_IN_R_FILE, unit, limit)
    with pytest.raises(SysurvError, match=f"{unit} or more, and the limit for an R file"):
        read_table(FILES / name)


def test_a_compact_sequence_is_refused_unexpanded_and_spoils_no_other_table():
    path = FILES / "sequences.RData"
    for sheet, rows in {"numbers": "1,000,000,000", "texts": "20,000,000"}.items():
        with pytest.raises(SysurvError, match=f"{rows} rows and the limit"):
            read_table(path, sheet=sheet)
    assert read_table(path, sheet="small").x.fillna("").tolist() == ["0.5", "", "100000"]


@pytest.mark.parametrize("kind", ["left", "interval"])
def test_censoring_that_is_not_on_the_right_is_refused(kind):
    with pytest.raises(SysurvError, match=f"'y' is a Surv object with {kind} censoring"):
        read_table(FILES / "censoring.RData", sheet=kind)
    assert read_table(FILES / "censoring.RData", sheet="counting")["y.start"].tolist() == [1, 2, 3]


def test_moments_stay_on_their_calendar_day():
    frame = read_table(FILES / "zones.rds")
    assert frame.died.astype(str).tolist() == [
        "2020-01-15 06:00:00+09:00",
        "2020-07-16 18:00:00+09:00",
    ]
    assert frame.midnights.dt.date.tolist() == frame.admitted.dt.date.tolist()
    assert "'unzoned' names no known time zone, and was read in UTC" in str(frame.attrs)


def test_a_file_that_is_cut_short_is_called_damaged(tmp_path):
    content = (FILES / "data_table.rds").read_bytes()
    for length in range(7, len(content), 37):
        (path := tmp_path / "cut.rds").write_bytes(content[:length])
        with pytest.raises(SysurvError, match="damaged"):
            read_table(path)


def test_times_that_are_stored_as_lists_are_read_on_their_own_clock():
    expected = {
        "start": ["2020-01-31", "NaT", "1955-07-01"],
        "seen": ["2020-01-15T06:30:15", "2020-07-16T23:00", "NaT"],
        "later": ["2020-03-01", "NaT", "1955-07-31"],
    }
    expected = {name: np.array(cells, "datetime64[ms]") for name, cells in expected.items()}
    frame = read_table(FILES / "listed_times.rds")
    assert_frame_equal(frame, pd.DataFrame({"id": [1, 2, 3], **expected}))

"""Files that R itself wrote: see r_files/write.R."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from sysurv_widget import SysurvError, read_table
from sysurv_widget.reading import limits, r_tables
from sysurv_widget.reading.files import sheet_names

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
    ("module", "limit", "value", "message"),
    [
        (limits, "MAX_ROWS", 3, "4 rows and the limit is 3"),
        (limits, "MAX_FILE_BYTES", 1000, "more than the limit"),
        (r_tables, "MAX_R_TEXT_CELLS", 20, "cells of text"),
    ],
)
def test_limits_hold_once_unpacked(monkeypatch, module, limit, value, message):
    assert (FILES / "gzip.rds").stat().st_size < 1000
    monkeypatch.setattr(module, limit, value)
    with pytest.raises(SysurvError, match=message):
        read_table(FILES / "gzip.rds")

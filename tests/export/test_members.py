import csv

import pandas as pd
import pytest

from sysurv_widget.export.members import csv_text
from tests.inference.models import quick_fit


def test_members_keep_the_user_s_index_and_columns(frame):
    frame.index = [row // 2 for row in range(500)]
    model = quick_fit(frame, 0)
    model.add("x0 <= 0.5", name="low")
    pd.testing.assert_frame_equal(model.members("low"), frame[frame["x0"] <= 0.5])


def test_csv_of_one_subgroup_and_of_all(frame, tmp_path):
    model = quick_fit(frame, 0)
    group = model.add("x0 <= 0.5", name="site")
    one = pd.read_csv(model.export_members(tmp_path / "one.csv", group), index_col=0)
    pd.testing.assert_frame_equal(one, frame[group.members], check_names=False)
    every = pd.read_csv(model.export_members(tmp_path / "all.csv"), index_col=0)
    assert every["site"].tolist() == frame["site"].tolist()
    assert every["site (subgroup)"].tolist() == group.members.tolist()


@pytest.mark.parametrize("dtype", [object, "string", "category"])
@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", "\r=1", "  =1"])
def test_no_cell_header_or_index_is_a_formula(text, dtype):
    frame = pd.DataFrame({text: pd.array([text], dtype=dtype)}, pd.Index([text], name=text))
    rows = list(csv.reader(csv_text(frame).splitlines(keepends=True)))
    inert = f"'{text}".replace("\t=", "\t'=").replace("\r=", "\r'=")
    assert rows == [[inert] * 2] * 2


@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("text", ["x;=1+1", "x\t@A1", "x\n=1", 'x;"=1"', "x; +A1;-A2", "x,=1"])
def test_no_formula_appears_where_a_spreadsheet_splits_on_something_else(text, separator):
    lines = csv_text(pd.DataFrame({text: [text]})).splitlines(keepends=True)
    cells = [cell for row in csv.reader(lines, delimiter=separator) for cell in row]
    assert not [cell for cell in cells if cell.lstrip(' "').startswith(tuple("=+-@"))]


def test_negative_numbers_and_gaps_stay_as_they_are():
    frame = pd.DataFrame({"a": [-1.5, None], "b": ["-2", None], "c": ["x=1", "é"]})
    assert csv_text(frame).splitlines() == ["index,a,b,c", "0,-1.5,-2,x=1", "1,,,é"]

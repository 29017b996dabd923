import csv
import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

from sysurv_widget import Sysurv, SysurvError, read_table
from sysurv_widget.export.sheets import csv_text, workbook_bytes
from tests.inference.models import quick_fit
from tests.reading.cohort import OUTCOME, make_cohort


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


def test_a_gap_does_not_give_whole_numbers_a_decimal_point():
    assert csv_text(pd.DataFrame({"id": [6, None]})).splitlines() == ["index,id", "0,6", "1,"]


# The options of each design, and the rows that it analyses.
DESIGNS = {
    "plain": ({}, "time > 0"),
    "adjusted": ({"adjust_for": "grade"}, "time > 0"),
    "trial": ({"treatment": "arm", "control": "a", "treated": "b"}, "time > 0 and arm != 'c'"),
    "entry": ({"entry": "entered"}, "time > entered"),
    "competing": ({"event": "cause", "event_value": 1, "competing": 2}, "time > 0"),
    "landmark": ({"landmark": 300}, "time > 300"),
    "weights": ({"weights": "k"}, "time > 0 and k > 0"),
    "cluster": ({"cluster": "pair"}, "time > 0"),
    "counts": ({"counts": "k"}, "time > 0 and k > 0"),
    "where": ({"where": {"arm": "a"}}, "time > 0 and arm == 'a'"),
    "joined": ({"subject": "code"}, "time > 0"),
    "visits": ({"subject": "code", "measured_at": "day", "landmark": 300}, "time > 300"),
}


@pytest.mark.filterwarnings("ignore:Check how the data was read")
@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("design", DESIGNS)
def test_an_export_holds_the_subjects_on_screen_and_marks_the_held_out(design, ending, tmp_path):
    (options, analysed), row = DESIGNS[design], np.arange(120)
    frame = make_cohort().assign(code=[f"{each:05}" for each in row], pair=row // 2, day=0)
    frame = frame.assign(arm=np.resize(list("abc"), 120), k=row % 4, entered=row % 7 * 50)
    frame = frame.assign(cause=frame.event * (1 + row % 2), time=frame.time.mask(row % 11 == 0))
    given = pd.concat([frame, frame.assign(day=500 * (design == "visits"))])
    (given if "subject" in options else frame).to_csv(tmp_path / "in.csv", index=False)
    model = Sysurv(0, holdout=0.3).fit(tmp_path / "in.csv", **OUTCOME | options, features="age")
    group, path = model.add("age >= 50"), tmp_path / f"out.{ending}"

    def subjects(rows):
        return rows.loc[rows.index.repeat(rows.k if design == "counts" else 1)]

    assert len(subjects(read_table(model.export_members(path, group)))) == group.size
    assert subjects(read_table(model.export_members(path)))[group.name].sum() == group.size
    unseen = model.reveal().loc[1, "unseen_size"]
    for chosen, query in ((None, analysed), (group, f"{analysed} and age >= 50")):
        out = subjects(read_table(model.export_members(path, chosen)))
        expected = subjects(frame.query(query))
        cells = ["code", "age", "marker", "grade", "smoker", "time", "event"]
        assert out[cells].to_numpy().tolist() == expected[cells].to_numpy().tolist()
    assert (out.held_out.sum(), (~out.held_out).sum()) == (unseen, group.size)


def test_in_a_workbook_text_stays_text_and_the_rest_keeps_its_type():
    texts = ["00006", "=1+1", "#N/A", "1e5", "SEPT2", "2021-03"]
    day = pd.Timestamp("2021-03-01")
    kept = [1.5, 7, True, day, None]
    spelt = [2**60, np.inf, day.tz_localize("UTC"), pd.Timestamp("1850-01-01"), [1]]
    frame = pd.DataFrame({"=name": [*texts, *kept, *spelt, "a\x01"]})
    sheet = openpyxl.load_workbook(io.BytesIO(workbook_bytes(frame, "Members")))["Members"]
    expected = ["=name", *texts, *kept, *map(str, spelt), "a_x0001_"]
    assert [cell.value for cell in sheet["B"]] == expected
    assert {cell.data_type for cell in sheet["B"][:7]} == {"s"}


@pytest.mark.parametrize("cells", [np.zeros((1, 20_000)), np.zeros((2**20, 1)), [["a" * 40_000]]])
def test_what_a_sheet_cannot_hold_is_refused(cells):
    with pytest.raises(SysurvError, match="Export it as CSV"):
        workbook_bytes(pd.DataFrame(cells), "Members")

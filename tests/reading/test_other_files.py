import datetime
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest
from pandas.testing import assert_frame_equal

from sysurv_widget import read_table
from sysurv_widget.core.errors import DataError
from sysurv_widget.reading import limits
from sysurv_widget.reading.files import sheet_names
from tests.reading.cohort import assert_same_table, feature_of, read

WRITERS = {
    "csv": lambda frame, path: frame.to_csv(path),
    "tsv.gz": lambda frame, path: frame.to_csv(path, sep="\t", index=False),
    "xlsx": lambda frame, path: frame.to_excel(path, startrow=2, startcol=1),
    "parquet": lambda frame, path: frame.to_parquet(path),
    "dta": lambda frame, path: frame.to_stata(path, write_index=False),
    "118.dta": lambda frame, path: frame.astype({"grade": "category"}).to_stata(
        path, write_index=False, version=118
    ),
    "xpt": lambda frame, path: pyreadstat.write_xport(frame, str(path), file_format_version=5),
    "8.xpt": lambda frame, path: pyreadstat.write_xport(frame, str(path)),
}


def write_book(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize("suffix", WRITERS)
def test_every_format_gives_the_same_table(cohort, tmp_path, suffix):
    cohort["smoker"] = cohort.smoker.astype(int)
    cohort.loc[3, "marker"] = cohort.loc[4, "grade"] = np.nan
    path = tmp_path / f"cohort.{suffix}"
    WRITERS[suffix](cohort, path)
    assert_same_table(read(path).table, read(cohort).table)


@pytest.mark.parametrize("suffix", ["xlsx", "parquet", "dta", "xpt"])
def test_a_file_past_the_row_limit_is_refused(cohort, tmp_path, monkeypatch, suffix):
    WRITERS[suffix](cohort, path := tmp_path / f"cohort.{suffix}")
    monkeypatch.setattr(limits, "MAX_ROWS", 100)
    with pytest.raises(DataError, match="limit is 100"):
        read_table(path)


def test_a_sheet_is_chosen_by_name_or_position(tmp_path):
    tables = {"first": [["a", "b"], [1, 2]], "second": [["a", "b"], [3, 4]]}
    path = write_book(tmp_path / "book.xlsx", about=[["Read me"]], **tables)
    assert sheet_names(path) == ["first", "second"]
    assert read_table(path, sheet="second").a[0] == read_table(path, sheet=2).a[0] == 3
    with pytest.raises(DataError, match=r"'first', 'second'.*sheet='first'"):
        read_table(path)
    with pytest.raises(DataError, match=r"no sheet 'third'.*'about', 'first'"):
        read_table(path, sheet="third")


def test_the_only_table_of_a_workbook_needs_no_choice(tmp_path):
    path = write_book(tmp_path / "book.csv", about=[["Read me"]], data=[["a", "b"], [1, 2]])
    assert read_table(path).to_dict("list") == {"a": [1], "b": [2]}


def test_cells_of_a_sheet_keep_their_types(tmp_path):
    day = datetime.datetime(2020, 2, 1)
    rows = [
        ["Cohort"],
        ["dose", "typed", "day", "flag"],
        [1.234, "2,5", day, True],
        [2.345, 3, "N/A", False],
    ]
    expected = pd.DataFrame(
        {"dose": [1.234, 2.345], "typed": [2.5, 3], "day": [day, None], "flag": [True, False]}
    )
    assert_frame_equal(
        read_table(write_book(tmp_path / "book.xlsx", data=rows)), expected, check_dtype=False
    )


def test_a_stata_label_on_one_code_leaves_a_number_column(cohort, tmp_path):
    cohort.loc[0, "age"] = 999
    labels = {"age": {999: "refused"}, "event": {0: "alive", 1: "dead"}}
    cohort.to_stata(path := tmp_path / "cohort.dta", write_index=False, value_labels=labels)
    prepared = read(path)
    np.testing.assert_array_equal(feature_of(prepared, "age")[1], [np.nan, *cohort.age[1:]])
    np.testing.assert_array_equal(prepared.table.outcome.event, cohort.event)


@pytest.mark.parametrize(
    ("labels", "missing"),
    [
        ({10: "10 or more"}, []),
        ({0: "none", 10: "10 or more", 9: "Don't know"}, [9]),
        ({**{n: str(n) for n in range(10)}, 10: "10 or more"}, []),
        ({9: "N/A", 10: "Not recorded"}, [9, 10]),
    ],
)
def test_a_stata_label_keeps_its_number_unless_it_means_missing(cohort, tmp_path, labels, missing):
    cohort["nodes"] = nodes = cohort.age % 11
    cohort.to_stata(path := tmp_path / "a.dta", write_index=False, value_labels={"nodes": labels})
    prepared = read(path)
    np.testing.assert_array_equal(feature_of(prepared, "nodes")[1], nodes.mask(nodes.isin(missing)))
    assert f"10 ({labels[10]!r}) as {'missing' if 10 in missing else 'that'}" in prepared.alerts[0]


def test_stata_codes_that_are_mostly_named_stay_categories(cohort, tmp_path):
    labels = {"site": {0: "lung", 1: "liver"}}
    cohort["site"] = cohort.age % 3
    cohort.to_stata(path := tmp_path / "a.dta", write_index=False, value_labels=labels)
    assert feature_of(read(path), "site")[0].levels == ("2", "liver", "lung")


@pytest.mark.parametrize("suffix", ["dta", "xpt", "sas7bdat", "parquet"])
def test_a_damaged_file_is_named(tmp_path, suffix):
    (path := tmp_path / f"cohort.{suffix}").write_bytes(b"not what it claims" * 20)
    with pytest.raises(DataError, match=f"'cohort.{suffix}' is damaged"):
        read_table(path)


def test_unsupported_containers_say_what_to_do(tmp_path):
    (old := tmp_path / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0" + bytes(100))
    with pytest.raises(DataError, match=r"Save it as \.xlsx"):
        read_table(old)
    with zipfile.ZipFile(packed := tmp_path / "cohort.zip", "w") as archive:
        archive.writestr("cohort.csv", "a,b\n1,2\n")
    with pytest.raises(DataError, match="Unpack it"):
        read_table(packed)

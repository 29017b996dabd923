import datetime
import gzip
import pickle
import re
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
from sysurv_widget.reading.files import row_alignment, stata_spss_sas
from sysurv_widget.reading.files.read_table import as_read_before, sheet_names
from tests.reading.cohort import assert_same_table, feature_of, notes_of, read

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
    "sav": lambda frame, path: pyreadstat.write_sav(frame, str(path)),
    "zsav": lambda frame, path: pyreadstat.write_sav(frame, str(path), compress=True),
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


@pytest.mark.parametrize("suffix", ["xlsx", "parquet", "dta", "xpt", "sav", "zsav"])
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
    assert feature_of(read(path), "site")[0].levels == ("lung", "liver", "2")


@pytest.mark.parametrize("suffix", ["dta", "xpt", "sas7bdat", "parquet", "sav", "rds"])
def test_a_damaged_file_is_named(tmp_path, suffix):
    (path := tmp_path / f"cohort.{suffix}").write_bytes(b"not what it claims" * 20)
    with pytest.raises(DataError, match=f"'cohort.{suffix}' is damaged"):
        read_table(path)


@pytest.mark.parametrize("suffix", ["tsv.gz", "xlsx", "parquet", "118.dta", "sav", "zsav", "xpt"])
def test_a_file_that_is_cut_short_is_named(cohort, tmp_path, suffix):
    WRITERS[suffix](cohort, path := tmp_path / f"cohort.{suffix}")
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3 | 1])
    with pytest.raises(DataError, match="is damaged"):
        read_table(path)


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "sav"])
def test_a_mistake_of_ours_is_not_blamed_on_the_file(cohort, tmp_path, monkeypatch, suffix):
    WRITERS[suffix](cohort, path := tmp_path / f"cohort.{suffix}")
    monkeypatch.setattr(row_alignment, "tidy", None)
    monkeypatch.setattr(stata_spss_sas, "readable_names", None)
    with pytest.raises(TypeError):
        read_table(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(100), r"old \.xls.*Save it as \.xlsx"),
        (b"SQLite format 3\0" + bytes(100), "SQLite database"),
        (b"ARROW1\0\0\xff\xff", "Feather"),
        (pickle.dumps([1.5]), "pickle"),
        (b'[{"time": 1, "event": 0},\n{"time": 2, "event": 1}]', "JSON"),
        (b"<html><table><tr><td>1,2", "HTML"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "picture"),
        (gzip.compress(b"$FL2" + bytes(100), mtime=0), "compressed. Unpack it"),
        (np.random.default_rng(0).bytes(5000), r"binary \.jmp file"),
        (np.arange(500.0).tobytes(), r"binary \.jmp file"),
        (np.arange(500, dtype="<i2").tobytes(), r"binary \.jmp file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_cannot_be_read_is_named(tmp_path, content, message):
    (path := tmp_path / "cohort.jmp").write_bytes(content)
    with pytest.raises(DataError, match=message):
        read_table(path)


@pytest.mark.parametrize(
    ("member", "message"), [("cohort.csv", "Unpack it"), ("content.xml", "OpenDocument")]
)
def test_a_zip_file_that_is_no_workbook_is_named(tmp_path, member, message):
    with zipfile.ZipFile(packed := tmp_path / "cohort.zip", "w") as archive:
        archive.writestr(member, "a,b\n1,2\n")
    with pytest.raises(DataError, match=message):
        read_table(packed)


@pytest.mark.parametrize(
    ("levels", "ordered"), [(["low", "medium", "high"], True), (["bone", "liver", "lung"], False)]
)
def test_stata_labels_keep_their_order(cohort, tmp_path, levels, ordered):
    cohort["risk"] = pd.Categorical.from_codes(cohort.age % 3, levels)
    labels = {"age": "Age (years)", "risk": "risk", "marker": "Visit 1", "smoker": "Visit 1"}
    cohort.to_stata(path := tmp_path / "a.dta", write_index=False, variable_labels=labels)
    frame = read_table(path)
    assert (frame.risk.tolist(), frame.risk.cat.ordered) == (cohort.risk.tolist(), ordered)
    assert feature_of(read(path), "risk")[0].levels == tuple(levels)
    assert ("Kept the order" in notes_of(read(path))) == ordered
    assert frame.attrs["labels"] == {"age": "Age (years)"}
    assert as_read_before(frame, read(path).info.notes).risk.cat.ordered == ordered
    assert not as_read_before(frame, []).risk.cat.ordered


def test_spss_labels_measures_and_user_missing_values(tmp_path):
    codes = [3, 1, 2, 9]
    names = {1: "low", 2: "medium", 3: "high", 9: "no answer"}
    pyreadstat.write_sav(
        pd.DataFrame({"risk": codes, "site": codes, "age": [50, -1, -7, 60], "sex": [*"MFXM"]}),
        str(path := tmp_path / "a.sav"),
        column_labels=["Risk group", "", "Âge", ""],
        variable_value_labels={"risk": names, "site": names, "sex": {"M": "male", "F": "female"}},
        variable_measure={"risk": "ordinal", "site": "nominal"},
        missing_ranges={"risk": [9], "age": [{"lo": -9, "hi": -1}], "sex": ["X"]},
    )
    expected = {
        "risk": pd.Categorical(["high", "low", "medium", None], ["low", "medium", "high"], True),
        "site": pd.Categorical([names[code] for code in codes], list(names.values())),
        "age": [50, np.nan, np.nan, 60],
        "sex": pd.Categorical(["male", "female", None, "male"]),
    }
    assert_frame_equal(frame := read_table(path), pd.DataFrame(expected))
    assert frame.attrs["labels"] == {"risk": "Risk group", "age": "Âge"}


def test_an_spss_file_that_does_not_state_its_length_is_limited(cohort, tmp_path, monkeypatch):
    WRITERS["sav"](cohort, path := tmp_path / "a.sav")
    content = path.read_bytes()
    path.write_bytes(content[:80] + b"\xff" * 4 + content[84:])
    assert len(read_table(path)) == 120
    monkeypatch.setattr(limits, "MAX_ROWS", 100)
    with pytest.raises(DataError, match="101 rows and the limit is 100"):
        read_table(path)


def book_of_formulas(path, saved, *, calculated):
    """Column c is a formula. ``saved`` is what follows it in each cell."""
    write_book(path, data=[["a", "b", "c"], *([n, n, "=1-1"] for n in range(5))])
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            text = text.replace('fullCalcOnLoad="1"', "") if calculated else text
            archive.writestr(name, re.sub("><f>1-1</f>.*?</c>", saved + "</c>", text))
    return path


@pytest.mark.parametrize("saved", ["><f>1-1</f>", "><f>1-1</f><v/>", "><f>1-1</f><v>0</v>"])
def test_a_column_of_formulas_that_were_never_calculated_is_refused(tmp_path, saved):
    with pytest.raises(DataError, match=r"without a saved result in 5 rows, from cell C2.*Excel"):
        read_table(book_of_formulas(tmp_path / "a.xlsx", saved, calculated=False))


@pytest.mark.parametrize(
    ("saved", "value"), [("><f>1-1</f><v>0</v>", 0), (' t="str"><f>""</f><v></v>', np.nan)]
)
def test_the_saved_result_of_a_formula_is_read(tmp_path, saved, value):
    frame = read_table(book_of_formulas(tmp_path / "a.xlsx", saved, calculated=True))
    np.testing.assert_array_equal(frame.c, [value] * 5)
    assert frame.attrs == {}


def test_a_few_formulas_without_a_result_are_missing_and_reported(tmp_path):
    rows = [["a", "b"], [1, 2], [3, "=A3*2"], [5, 6]]
    frame = read_table(write_book(tmp_path / "a.xlsx", data=rows))
    np.testing.assert_array_equal(frame.b, [2, np.nan, 6])
    assert "from cell B3" in str(frame.attrs)


@pytest.mark.parametrize(
    ("suffix", "stated", "per_second"),
    [
        *(("sav", stated, 1) for stated in ("TIME8", "DTIME11", "MTIME8")),
        *(("xpt", stated, 1) for stated in ("TIME8.", "HHMM5.")),
        ("dta", "%tcHH:MM:SS", 1000),
    ],
)
def test_a_duration_does_not_wrap_at_24_hours(tmp_path, suffix, stated, per_second):
    seconds = np.array([3600, 30 * 3600, 1000 * 3600 + 1, np.nan, -60])
    write = getattr(pyreadstat, "write_xport" if suffix == "xpt" else f"write_{suffix}")
    frame = pd.DataFrame({"x": np.arange(5.0), "stay": seconds * per_second})
    write(frame, str(path := tmp_path / f"stays.{suffix}"), variable_format={"stay": stated})
    np.testing.assert_array_equal(read_table(path).stay.dt.total_seconds(), seconds)


def test_a_coloured_cell_far_away_does_not_widen_the_table(tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    for row in [["a", "b"], *([k, k % 3] for k in range(1, 20))]:
        book.active.append(row)
    for cell in ("XFD1", "XFD7"):
        book.active[cell].fill = openpyxl.styles.PatternFill("solid", fgColor="FFFF00")
    book.save(path := tmp_path / "book.xlsx")
    monkeypatch.setattr(limits, "MAX_CELLS", 100)
    assert read_table(path).shape == (19, 2)

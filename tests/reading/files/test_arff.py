import gzip
from importlib.resources import files

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from scipy.io.arff import loadarff

from sysurv_widget import SysurvError, read_table
from sysurv_widget.reading import limits

HEADER = """% A made-up cohort
@RELATION 'my cohort'

@attribute 'dose (mg)' INTEGER % as given
@Attribute city{Köln, 'New York, NY', "O'Hare", 7}
@attribute note string
@data
"""


@pytest.fixture
def parse(tmp_path):
    def read_content(content):
        path = tmp_path / "cohort.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path)

    return read_content


@pytest.mark.parametrize("name", ["GBSG2", "flchain", "cgvhd", "breast_cancer_GSE7390-metastasis"])
def test_published_files_read_as_in_scipy(name):
    path = files("sksurv.datasets") / "data" / f"{name}.arff"
    frame, (records, declared) = read_table(str(path)), loadarff(str(path))
    assert list(frame.columns) == declared.names()
    for column, kind in zip(declared.names(), declared.types(), strict=True):
        if kind == "nominal":
            ours = frame[column].cat.add_categories("?").fillna("?")
            assert ours.tolist() == [cell.decode() for cell in records[column]]
        else:
            np.testing.assert_array_equal(frame[column], records[column])


@pytest.mark.parametrize(
    "encode",
    [
        str.encode,
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("cp1252"),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_quotes_comments_and_sparse_rows(parse, encode):
    rows = r"""1.234,Köln,12%
        ?, 'New York, NY' , 'it\'s 5 % off' % a remark
        % another
        3,"O'Hare",?
        {1 'New York, NY', 2 a}
        {0 5,2 'b}'}
        6,7,5" tall
    """
    frame = parse(encode(HEADER + rows))
    np.testing.assert_array_equal(frame["dose (mg)"], [1.234, np.nan, 3, 0, 5, 6])
    assert frame.city.cat.categories.tolist() == ["Köln", "New York, NY", "O'Hare", "7"]
    assert frame.city.cat.codes.tolist() == [0, 1, 2, 1, 0, 3]
    assert frame.note.fillna("").tolist() == ["12%", "it's 5 % off", "", "a", "b}", '5" tall']


def test_dates_follow_their_declared_format(parse):
    header = '@relation r\n@attribute a date "dd/MM/yyyy"\n@attribute b date\n@data\n'
    expected = pd.DataFrame({"a": ["2020-02-01", None], "b": ["2020-03-04 05:06:07", None]})
    frame = parse(header + "01/02/2020,2020-03-04T05:06:07\n?,?\n")
    assert_frame_equal(frame, expected.apply(pd.to_datetime))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HEADER + "1,Bonn,x\n", "'city' holds 'Bonn'"),
        (HEADER + "1,7\n", "Line 8 has 2 cells but there are 3"),
        (HEADER + "1,7,x,{5}\n", "remove any weight"),
        (HEADER + "1,7,'x\n", "quote on line 8"),
        (HEADER, "header but no rows"),
        (HEADER.replace("@data", ""), "no @data line"),
        (HEADER.replace("string", "relational"), "Line 6 .*relational"),
    ],
)
def test_a_broken_file_is_refused_with_the_cause(parse, content, message):
    with pytest.raises(SysurvError, match=message):
        parse(content)


def test_too_many_lines_are_refused_before_any_is_parsed(parse, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 100)
    with pytest.raises(SysurvError, match="102 rows and the limit is 100"):
        parse(HEADER + "broken\n" + "1,7,x\n" * 101)


@pytest.mark.parametrize(
    ("pattern", "cell", "moment"),
    [
        ("yy/MM/dd", "13/02/05", "2013-02-05"),
        ("d MMM yyyy", "'5 Feb 2013'", "2013-02-05"),
        ("M/d/yyyy h:mm a", "'2/5/2013 1:30 PM'", "2013-02-05 13:30"),
        ("yyyyMMdd'T'HHmmss.SSS", "20130205T133000.500", "2013-02-05 13:30:00.5"),
    ],
)
def test_the_letters_of_a_date_format(parse, pattern, cell, moment):
    frame = parse(f'@relation r\n@attribute a date "{pattern}"\n@data\n{cell}\n')
    assert frame.a[0] == pd.Timestamp(moment)


def test_a_declared_level_is_kept_whatever_it_is_called(parse):
    header = "@relation r\n@attribute a {NA,EU}\n@attribute b {x,y}\n@attribute c real\n@data\n"
    frame = parse(header + "NA,NA,NA\n?,x,1\n")
    assert frame.a.tolist()[0] == "NA"
    assert "'a' declares 'NA', which a rule will call missing" in str(frame.attrs)
    assert frame.isna().to_numpy().tolist() == [[False, True, True], [True, False, False]]


@pytest.mark.parametrize("gap", ["\t", "  ", ",\t"])
def test_tabs_and_spaces_part_cells_too(parse, gap):
    frame = parse(HEADER + gap.join(["1", "'New York, NY'", "x % a remark"]))
    assert frame.iloc[0].tolist() == [1, "New York, NY", "x"]


def test_a_comment_that_ran_on_is_skipped_and_noted(parse):
    frame = parse("% about\n$ a note that ran on\n" + HEADER + "1,7,x\n")
    assert (len(frame), "above @relation on line 2" in str(frame.attrs)) == (1, True)

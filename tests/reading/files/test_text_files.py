import bz2
import gzip
import lzma
import re

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from sysurv_widget import read_table
from sysurv_widget.core.errors import DataError
from sysurv_widget.reading import limits

CLEAN = pd.DataFrame(
    {
        "months": [1.5, 20.25, 1234.5, 7.125],
        "status": ["Dead", "Alive", "Dead", "Alive"],
        "cost": [900, 1200, 1234567, 15],
        "city": ["Köln", "None", np.nan, "Zürich"],
    }
)
CSV = CLEAN.to_csv(index=False, lineterminator="\n")
LINES = CSV.splitlines()


def each_line(change):
    return "\n".join(map(change, LINES))


SAME = {
    "plain": CSV,
    "tabs": CSV.replace(",", "\t"),
    "pipes": CSV.replace(",", "|"),
    "spaces": CLEAN.fillna("NA").to_string(index=False),
    "windows lines": CSV.replace("\n", "\r\n"),
    "old mac lines": CSV.replace("\n", "\r"),
    "gzip": gzip.compress(CSV.encode(), mtime=0),
    "bzip2": bz2.compress(CSV.encode()),
    "xz": lzma.compress(CSV.encode()),
    "bom": CSV.encode("utf-8-sig"),
    "utf-16": CSV.replace(",", "\t").encode("utf-16"),
    "utf-16 without a mark": CSV.encode("utf-16-be"),
    "windows-1252": CSV.encode("cp1252"),
    "decimal commas": CSV.replace(",", ";").replace(".", ","),
    "quoted decimal commas": CLEAN.to_csv(index=False, decimal=","),
    "declared separator": "sep=;\n" + CSV.replace(",", ";"),
    "thousands commas": CSV.replace("1234.5", '"1,234.5"')
    .replace("1200", '"1,200"')
    .replace("1234567", '"1,234,567"'),
    "thousands points": CSV.replace(",", ";")
    .replace(".", ",")
    .replace("1234,5", "1.234,5")
    .replace("1200", "1.200")
    .replace("1234567", "1.234.567"),
    "thousands spaces": CSV.replace("1200", "1 200").replace("1234567", "1\xa0234\xa0567"),
    "padded": each_line(lambda line: " " + line.replace(",", " ,  ") + " "),
    "all quoted": each_line(lambda line: '"' + line.replace(",", '", "') + '"'),
    "title": "Cohort export\n\n" + CSV,
    "padded title": "Cohort export,,,\nExported,2024-01-05,,\n,,,\n" + CSV,
    "title with commas": "Cohort, site A, final\n" + CSV,
    "title over semicolons": "Cohort, final\n" + CSV.replace(",", ";").replace(".", ","),
    "grouped header": "Outcome,,Baseline,\n" + CSV,
    "comments": "# made by a script, today\n" + CSV.replace("\n20", "\n# checked\n20"),
    "units": CSV.replace("city\n", "city\n(months),,(EUR),\n"),
    "units among dashes": CSV.replace("city\n", "city\nmonths,-,-,-\n"),
    "no units but dashes": CSV.replace("city\n", "city\n-,\u2013,[-],\n"),
    "a rule under the header": CSV.replace("city\n", "city\n--,------,--,----\n"),
    "empty rows": CSV.replace("\n", "\n\n,,,\n"),
    "empty columns": each_line(lambda line: "," + line.replace(",", ",,", 1)),
    "trailing separators": each_line(lambda line: line + ",,"),
    "trailing separators on rows": CSV.replace("\n", ",\n").replace(",\n", "\n", 1),
    "index": CLEAN.to_csv(),
    "index saved twice": CLEAN.to_csv(index_label="Unnamed: 0"),
    "r row names": CLEAN.to_csv(index_label=False),
    "footer": CSV + "Total,,1236682,\n\nSource: the registry\n",
    "repeated header": "\n".join(LINES[:3] + LINES[:1] + LINES[3:]),
}


@pytest.fixture
def parse(tmp_path):
    def read_content(content, **options):
        path = tmp_path / "cohort.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_table(path, **options)

    return read_content


@pytest.mark.parametrize("form", SAME)
def test_an_untidy_file_reads_as_the_clean_one(parse, form):
    assert_frame_equal(parse(SAME[form]), CLEAN)


@pytest.mark.parametrize(
    "mark",
    [
        *("", "NA", "N/A", ".", "?", "--", "'--", "[Not Available]", "[Not Applicable]"),
        *("[Unknown]", "Blank(s)", "not reported", "Not Reported", "#N/A"),
    ],
)
def test_marks_for_missing(parse, mark):
    frame = parse(f"k,n,word\n1,5,None\n2,{mark},{mark}\n")
    expected = pd.DataFrame({"k": [1, 2], "n": [5, np.nan], "word": ["None", np.nan]})
    assert_frame_equal(frame, expected)


def test_floats_are_read_exactly(parse):
    frame = pd.DataFrame(np.random.default_rng(0).lognormal(0, 20, (300, 2)), columns=["a", "b"])
    assert_frame_equal(parse(frame.to_csv(index=False)), frame, check_exact=True)


def test_booleans_in_any_case_are_booleans(parse):
    flags = parse("a,b\nTRUE,1\nfalse,2\n").a
    assert (flags.dtype, flags.tolist()) == (bool, [True, False])


def test_long_ids_are_not_rounded_together(parse):
    assert parse("id,x\n90071992547409921,1\n90071992547409922,2").id.is_unique


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("a;b\n1,234;1\n", 1234, 1.234),
        ("a;b\n1.234;1\n", 1.234, 1234),
        ("a\tb\n1,234\t1", 1234, 1.234),
    ],
)
def test_an_ambiguous_mark_asks_for_decimal(parse, text, point, comma):
    with pytest.raises(DataError, match=r"234' in 'a' is ambiguous.*decimal="):
        parse(text)
    assert [parse(text, decimal=mark).a[0] for mark in ".,"] == [point, comma]


def test_the_decimal_mark_is_learned_from_any_row_or_column(parse):
    frame = parse("a\tb\n" + "1.234\t1\n" * 500 + "2.000\t0,5\n")
    assert (frame.a[0], frame.a[500], frame.b[500]) == (1234, 2000, 0.5)


def test_lists_and_dates_do_not_set_the_decimal_mark(parse):
    frame = parse('dose,codes,day\n1.234,"1,2,3",01.02.2020\n2.345,"4,5",02.02.2020\n')
    assert frame.dose.tolist() == [1.234, 2.345]
    assert frame.codes.tolist() == ["1,2,3", "4,5"]
    with pytest.raises(DataError, match="ambiguous"):
        parse('dose,codes\n1.234,"1,2"\n2.345,"4,5"\n')


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("gbk", "年龄,性别,随访天数,死亡\n61,男,30,是"),
        ("big5", "年齡,性別,追蹤天數,死亡\n61,男,30,是"),
        ("cp932", "年齢,性別,生存期間,転帰\n61,男性,30,死亡"),
        ("cp949", "나이,성별,생존기간,사망\n61,남,30,예"),
        ("cp1251", "\n".join(["возраст,пол,время,статус", "61,муж,30,жив"])),
    ],
)
def test_the_code_page_of_another_script_is_found(parse, encoding, text):
    frame = parse(text.encode(encoding))
    assert frame.to_csv(index=False).split() == text.split()
    assert "is not UTF-8 and was read as" in str(frame.attrs)


def test_with_too_few_words_to_tell_the_code_page_needs_its_name(parse):
    content = "\n".join(["пункт,n", "Клин,1"]).encode("cp1251")
    with pytest.raises(DataError, match=r"encoding=.*1251' \('пункт'\)"):
        parse(content)
    assert parse(content, encoding="cp1251").to_dict("list") == {"пункт": ["Клин"], "n": [1]}


def test_where_windows_1252_is_possible_a_likelier_code_page_is_named(parse):
    content = "wiek,płeć\n61,mężczyzna\n50,kobieta".encode("cp1250")
    named = re.search(r"such as '(.+?)', in which it is '(.+?)'", str(parse(content).attrs))
    assert named[2] in ("płeć", "mężczyzna")
    assert parse(content, encoding=named[1]).columns[1] == "płeć"


def test_utf_8_with_one_bad_byte_is_taken_for_no_code_page(parse):
    with pytest.raises(DataError, match="mixes UTF-8"):
        parse("年龄,性别,天数\n61,男,3\n".encode() + b"50,\xe5,4\n")


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("# of nodes,age", ["# of nodes", "age"]),
        ("0,1", ["0", "1"]),
        ("id,7157", ["id", "7157"]),
        ("a,a", ["a", "a.1"]),
        ('"a\nb","c,d"', ["a\nb", "c,d"]),
    ],
)
def test_unusual_headers(parse, header, names):
    frame = parse(header + "\n3,50\n4,60\n")
    assert frame.to_dict("list") == dict(zip(names, [[3, 4], [50, 60]], strict=True))


def test_a_wide_header_may_be_mostly_gene_numbers(parse):
    frame = pd.DataFrame(np.ones((3, 300), int), columns=[*map(str, range(7001, 7300)), "time"])
    assert_frame_equal(parse(frame.to_csv(index=False)), frame)


def test_a_column_without_a_name_does_not_move_the_header(parse):
    frame = parse("a,,c\nx,y,1\nz,w,2\n")
    assert frame.to_dict("list") == {"a": ["x", "z"], "Unnamed: 1": ["y", "w"], "c": [1, 2]}


def test_the_header_row_and_separator_can_be_named(parse):
    frame = parse("a:b\n2019:2020\n1:2\n", header_row=2, sep=":")
    assert frame.to_dict("list") == {"2019": [1], "2020": [2]}


def test_quoted_cells_keep_their_line_breaks_and_quotes(parse):
    assert parse('a,b\n1,"x\n""y"", z"\n2,5" tall\n').b.tolist() == ['x\n"y", z', '5" tall']


@pytest.mark.parametrize("levels", [["Low", "High", "Average"], ["Total", "Partial", "Total"]])
def test_a_last_subject_is_not_taken_for_a_row_of_totals(parse, levels):
    assert parse("kind,n\n" + "".join(f"{level},1\n" for level in levels)).kind.tolist() == levels


def test_a_semicolon_in_every_row_need_not_be_the_separator(parse):
    assert parse("race (W; B),n\na;b,1\nc;d,2\n").n.tolist() == [1, 2]


def test_a_first_subject_with_dashes_is_no_row_of_units(parse):
    assert parse("id,a,b\nP1,-,-\nP2,1,2\nP3,3,4\nP4,5,6\n").id[0] == "P1"


def test_short_rows_are_padded_and_reported(parse):
    frame = parse("a,b,c\n1,2,3\n4,5\n6,7,8\n")
    np.testing.assert_array_equal(frame.c, [3, np.nan, 8])
    assert "1 row ended early, on line 3" in str(frame.attrs)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("a,b\n", "header but no rows"),
        ("1.5,Dead\n2.5,Alive\n", "Line 1 holds values.*header_row="),
        ("a,b\n1,2\n3,4,5\n6,7\n", "Line 3 has 3 cells but the header has 2"),
        ("a,b\nx,y,z\n1,2\n3,4\n", "Line 2 has 3 cells but the header has 2"),
        ('a,b\n1,2\n3,"x\n4,5\n', "quote that opens on line 3"),
        ('a,b,c\n1,"x,1\n2,y,2\n3,z",3\n', "quote that opens on line 2"),
        ("a,b\nKöln,1\n".encode() + b"Z\xfcrich,2\n", "mixes UTF-8 with another"),
        (b"a,b\n" + b"1,2\n" * 2000 + b"\0", "NUL character on line 2,002"),
        (gzip.compress(CSV.encode(), mtime=0)[:-20], "damaged"),
    ],
)
def test_a_broken_file_is_refused_with_the_cause(parse, content, message):
    with pytest.raises(DataError, match=message):
        parse(content)


@pytest.mark.parametrize(
    "option",
    [{"sep": ";;"}, {"decimal": ";"}, {"encoding": "x"}, {"header_row": 0}, {"sheet": "a"}],
)
def test_a_bad_option_is_named(parse, option):
    with pytest.raises(DataError, match=next(iter(option))):
        parse(CSV, **option)


def test_a_wrong_path_gets_the_nearest_names(tmp_path):
    (tmp_path / "cohort.csv").touch()
    with pytest.raises(DataError, match=r"nearest names are 'cohort\.csv'"):
        read_table(tmp_path / "cohrt.csv")
    with pytest.raises(DataError, match="is a folder"):
        read_table(tmp_path)


def test_file_size_is_limited_as_stored_and_as_unpacked(parse, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1000)
    content = b"a,b\n" + b"1,2\n" * 1000
    for form in (content, gzip.compress(content, mtime=0)):
        with pytest.raises(DataError, match="more than the limit"):
            parse(form)


def test_one_row_too_many_is_refused_before_any_is_parsed(parse, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ROWS", 300)
    title, rows = b"My cohort\n\na,b\n", b'1,"two\nlines"\n' + b"1,2\n" * 299
    assert len(parse(title + rows + b",\n\n" * 400)) == 300
    with pytest.raises(DataError, match="301 rows and the limit is 300"):
        parse(title + b"1,2,3\n" + rows.rstrip())


def test_an_endless_line_is_refused(parse, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LINE_CHARACTERS", 2**20)
    with pytest.raises(DataError, match=r"Line 2 of .* is longer than the limit"):
        parse(b"a,b\n" + b"1," * 2**21)

"""Read a table from a file of any supported format."""

from __future__ import annotations

import os
from collections.abc import Callable
from difflib import get_close_matches
from json import JSONDecodeError
from pathlib import Path
from typing import Literal

import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.reading.files.file_kinds import damage_in, kind_of
from sysurv_widget.reading.files.value_labels import order_note
from sysurv_widget.reading.limits import check_file_size, check_shape

# The key in ``DataFrame.attrs`` under which ``read_table`` says what it inferred.
FILE_NOTES = "sysurv_notes"


def read_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | int | None = None,
    header_row: int | None = None,
    sep: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read a table from a CSV, TSV, TXT, xlsx, Parquet, Stata, SAS, SPSS, R or ARFF file.

    The encoding, separator, header and spelling of numbers are found from the file. Where it
    could be read in two ways, the error names the option that settles it. Whatever was inferred
    is listed in ``data_`` of a model fitted on the result.

    Parameters
    ----------
    path : str or path
        The file. Its content decides the format, whatever its suffix.
    sheet : str or int, optional
        A workbook's sheet or an R file's table, by name or position from 0. Needed if the file
        holds several tables.
    header_row : int, optional
        The line or sheet row with the column names, counted from 1.
    sep : str, optional
        The character between the cells of a text file.
    decimal : {".", ","}, optional
        The decimal mark. Needed if all that a file shows is numbers such as ``1,234``.
    encoding : str, optional
        A code page, such as ``"cp1250"``, if the one that was found garbles the text.

    Returns
    -------
    DataFrame
        A column with cells such as ``<5`` stays text, and ``fit`` says how it reads them.
        The variable labels of Stata, SAS, SPSS and R are in ``attrs["labels"]``.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "cohort.csv")
    ...     _ = path.write_text("My cohort\\nmonths;status\\n3,5;Dead\\nN/A;Alive\\n")
    ...     read_table(path)
       months status
    0     3.5   Dead
    1     NaN  Alive
    """
    from sysurv_widget.reading.files import arff, delimited, stata_spss_sas, workbook
    from sysurv_widget.reading.files.row_alignment import frame_from_rows

    if decimal not in (None, ".", ","):
        raise DataError(f"decimal must be '.' or ',', not {decimal!r}.")
    if header_row is not None and (not isinstance(header_row, int) or header_row < 1):
        raise DataError(f"header_row counts lines from 1, so it cannot be {header_row!r}.")
    try:
        b"text".decode(encoding or "ascii", errors="replace")
    except (LookupError, TypeError):
        raise DataError(f"There is no encoding {encoding!r}. Try 'cp1252'.") from None
    file = _find(path)
    notes: list[str] = []
    kind = kind_of(file)
    if sheet is not None and kind not in ("xlsx", "r"):
        raise DataError(f"{file.name!r} is no workbook or R file, so leave out sheet=.")
    if kind == "text":
        with delimited.open_rows(file, sep, encoding, notes) as text:
            frame = frame_from_rows(
                text.rows, header_row, decimal, text.sep, notes, text.check_size
            )
    elif kind == "xlsx":
        with workbook.open_workbook(file) as book:
            title = _choose(file, sheet, book.titles, book.tables, notes)
            frame = frame_from_rows(book.rows(title, notes), header_row, decimal, None, notes)
    elif kind == "r":
        frame = _read_r(file, sheet, notes)
    elif kind == "arff":
        frame = arff.read_arff(file, encoding, notes)
    elif kind == "parquet":
        frame = _read_parquet(file)
    else:
        frame = stata_spss_sas.read_statistical(file, kind, encoding, notes)
    if notes:
        frame.attrs[FILE_NOTES] = notes
    return frame


def sheet_names(path: str | os.PathLike[str]) -> list[str]:
    """The tables that ``sheet=`` can choose from. Only workbooks and R files have any."""
    file = _find(path)
    kind = kind_of(file)
    if kind == "xlsx":
        from sysurv_widget.reading.files.workbook import open_workbook

        with open_workbook(file) as book:
            return book.tables()
    if kind == "r":
        from sysurv_widget.reading.files.r_tables import RFile

        return RFile(file).names
    return []


def as_read_before(frame: pd.DataFrame, saved_notes: list[str]) -> pd.DataFrame:
    """Without the orders that ``read_table`` infers now, but did not for a saved model."""
    new = set(frame.attrs.get(FILE_NOTES, ())) - set(saved_notes)
    names = [
        name
        for name, dtype in frame.dtypes.items()
        if isinstance(dtype, pd.CategoricalDtype) and order_note(name, dtype.categories) in new
    ]
    unordered = {str(name): frame[name].cat.as_unordered() for name in names}
    return frame.assign(**unordered) if unordered else frame


def _find(path: str | os.PathLike[str]) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise DataError(f"Expected the path of a file, but got a {type(path).__name__}.")
    file = Path(os.path.expanduser(path))
    if os.path.isdir(file):
        raise DataError(f"{str(path)!r} is a folder. Give the path of a file in it.")
    if not os.path.isfile(file):
        nearby = [each.name for each in file.parent.glob("*")] if os.path.isdir(file.parent) else []
        nearest = get_close_matches(file.name, nearby)
        hint = f"The nearest names are {listed(nearest)}." if nearest else "Check the path."
        raise DataError(f"There is no file {os.fspath(path)!r}. {hint}")
    check_file_size(file.stat().st_size, file.name)
    try:
        file.open("rb").close()
    except OSError as error:
        raise DataError(
            f"{file.name!r} cannot be opened. Check its permissions, and close it in Excel."
        ) from error
    return file


def _choose(
    file: Path,
    sheet: str | int | None,
    titles: list[str],
    find_tables: Callable[[], list[str]],
    notes: list[str],
) -> str:
    """The title that was asked for, or the only one that holds a table."""
    if isinstance(sheet, int) and 0 <= sheet < len(titles):
        return titles[sheet]
    if sheet in titles:
        return str(sheet)
    if sheet is not None:
        raise DataError(f"There is no sheet {sheet!r}. Choose from {listed(titles, 12)}.")
    first, *others = tables = find_tables() or titles[:1]
    if others:
        raise DataError(
            f"{file.name!r} has the tables {listed(tables, 12)}. Choose one, as in "
            f"read_table(path, sheet={first!r})."
        )
    if len(titles) > 1:
        notes.append(f"Read the sheet {quoted(first)}, the only one with a table.")
    return first


def _read_r(file: Path, sheet: str | int | None, notes: list[str]) -> pd.DataFrame:
    from sysurv_widget.reading.files.r_tables import RFile

    saved = RFile(file)
    return saved.table(_choose(file, sheet, saved.names, saved.names.copy, notes), notes)


def _read_parquet(file: Path) -> pd.DataFrame:
    from pyarrow import ArrowInvalid, ArrowNotImplementedError, parquet

    faults = (ArrowInvalid, ArrowNotImplementedError, OSError, UnicodeError, JSONDecodeError)
    with damage_in(file, *faults):
        metadata = parquet.read_metadata(file)
    check_shape(metadata.num_rows, metadata.num_columns)
    with damage_in(file, *faults):
        return pd.read_parquet(file)

"""Read a table from a file of any supported format."""

from __future__ import annotations

import os
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path
from typing import Literal

import pandas as pd

from sysurv_widget.core.errors import DataError, SysurvError
from sysurv_widget.core.phrases import listed
from sysurv_widget.reading.limits import check_file_size, check_shape

# The key in ``DataFrame.attrs`` under which ``read_table`` says what it inferred.
FILE_NOTES = "sysurv_notes"

_SIGNATURES = {
    b"PK\x03\x04": "xlsx",
    b"PAR1": "parquet",
    b"<stata_dta>": "dta",
    b"HEADER RECORD*******LIB": "xport",
    b"\0" * 12 + b"\xc2\xea\x81\x60": "sas7bdat",
}
_SUFFIXES = {".dta": "dta", ".xpt": "xport", ".sas7bdat": "sas7bdat", ".parquet": "parquet"}
_FORMATS = "CSV, TSV or TXT (plain or gzip), xlsx, Parquet, Stata or SAS"


def read_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | int | None = None,
    header_row: int | None = None,
    sep: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
) -> pd.DataFrame:
    """Read a table from a CSV, TSV, TXT, gzip, xlsx, Parquet, Stata or SAS file.

    The encoding, separator, header and spelling of numbers are found from the file. Where it
    could be read in two ways, the error names the option that settles it. Whatever was inferred
    is listed in ``data_`` of a model fitted on the result.

    Parameters
    ----------
    path : str or path
    sheet : str or int, optional
        A workbook's sheet, by name or position from 0. Needed if several hold a table.
    header_row : int, optional
        The line or sheet row with the column names, counted from 1.
    sep : str, optional
        The character between the cells of a text file.
    decimal : {".", ","}, optional
        The decimal mark. Needed if all that a file shows is numbers such as ``1,234``.
    encoding : str, optional
        Needed for text in a code page other than Windows-1252, such as ``"cp1251"``.

    Returns
    -------
    DataFrame
        A column with cells such as ``<5`` stays text, and ``fit`` says how it reads them.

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
    from sysurv_widget.reading import delimited, workbook
    from sysurv_widget.reading.grid import frame_from_rows

    if decimal not in (None, ".", ","):
        raise DataError(f"decimal must be '.' or ',', not {decimal!r}.")
    if header_row is not None and (not isinstance(header_row, int) or header_row < 1):
        raise DataError(f"header_row counts lines from 1, so it cannot be {header_row!r}.")
    file = _find(path)
    notes: list[str] = []
    with _reading(file):
        kind = _format(file)
        if sheet is not None and kind != "xlsx":
            raise DataError(f"{file.name!r} is not a workbook, so leave out sheet=.")
        if kind == "text":
            with delimited.open_rows(file, sep, encoding, notes) as (rows, found):
                frame = frame_from_rows(rows, header_row, decimal, found, notes)
        elif kind == "xlsx":
            with workbook.open_rows(file, sheet, notes) as rows:
                frame = frame_from_rows(rows, header_row, decimal, None, notes)
        elif kind == "parquet":
            frame = _read_parquet(file)
        else:
            frame = _read_statistical(file, kind, notes)
    if notes:
        frame.attrs[FILE_NOTES] = notes
    return frame


def sheet_names(path: str | os.PathLike[str]) -> list[str]:
    """The sheets of a workbook that hold a table. Other files have none."""
    from sysurv_widget.reading import workbook

    file = _find(path)
    with _reading(file):
        return workbook.table_sheets(file) if _format(file) == "xlsx" else []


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
    return file


@contextmanager
def _reading(file: Path) -> Iterator[None]:
    """Turn the many ways in which libraries fail on a bad file into one error."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles that it drops
            yield
    except (SysurvError, MemoryError, ImportError):
        raise
    except PermissionError as error:
        raise DataError(
            f"{file.name!r} cannot be opened. Check its permissions, and close it in Excel."
        ) from error
    except Exception as error:
        raise DataError(
            f"{file.name!r} is damaged or in another format ({error}). "
            f"Export it again as {_FORMATS}."
        ) from error


def _format(file: Path) -> str:
    """The content decides, as exports often have the wrong suffix."""
    with file.open("rb") as stream:
        start = stream.read(32)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise DataError(
            f"{file.name!r} is an old .xls workbook or has a password. "
            "Save it as .xlsx without one, or as CSV."
        )
    by_suffix = _SUFFIXES.get(file.suffix.lower(), "text")
    kind = next((kind for mark, kind in _SIGNATURES.items() if start.startswith(mark)), by_suffix)
    if kind == "xlsx":
        with zipfile.ZipFile(file) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                raise DataError(
                    f"{file.name!r} is an archive but no xlsx workbook. Unpack it, or save the "
                    f"table as {_FORMATS}."
                )
            check_file_size(sum(part.file_size for part in archive.infolist()), file.name)
    return kind


def _read_parquet(file: Path) -> pd.DataFrame:
    from pyarrow import parquet

    metadata = parquet.read_metadata(file)
    check_shape(metadata.num_rows, metadata.num_columns)
    return pd.read_parquet(file)


def _read_statistical(file: Path, kind: str, notes: list[str]) -> pd.DataFrame:
    """Stata and SAS. pandas' own reader turns the zeros of a SAS transport file into 5e-79."""
    import pyreadstat

    from sysurv_widget.reading.value_labels import apply_labels

    read = getattr(pyreadstat, f"read_{kind}")
    metadata = read(str(file), metadataonly=True)[1]
    # A transport file does not state its length, but its size implies it.
    n_rows = metadata.number_rows or file.stat().st_size // max(
        1, sum(metadata.variable_storage_width.values())
    )
    check_shape(n_rows, metadata.number_columns)
    try:
        frame, metadata = read(str(file))
    except (UnicodeDecodeError, pyreadstat.ReadstatError):
        frame, metadata = read(str(file), encoding="WINDOWS-1252")
    frame = frame.infer_objects()
    for name, labels in metadata.variable_value_labels.items():
        frame[name] = apply_labels(frame[name], labels, notes)
    return frame

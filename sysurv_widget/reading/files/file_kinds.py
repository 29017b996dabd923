"""What kind of file this is, its bytes once unpacked, and whose fault it is if reading fails."""

from __future__ import annotations

import bz2
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, Literal

from sysurv_widget.core.errors import DataError
from sysurv_widget.reading.limits import check_file_size

Kind = Literal["text", "arff", "xlsx", "parquet", "dta", "sav", "xport", "sas7bdat", "r"]

EXPORT_AGAIN = "Export the table as CSV, xlsx, Parquet, Stata, SAS, SPSS, R or ARFF."
CHUNK_BYTES = 2**20
_UNPACKING_FAULTS = (OSError, EOFError, zlib.error, lzma.LZMAError)
ZIP_FAULTS = (*_UNPACKING_FAULTS, zipfile.BadZipFile, NotImplementedError, UnicodeError)

_PACKERS: dict[bytes, Callable[[Path], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9]1AY&SY": bz2.open,
    rb"\xfd7zXZ\0": lzma.open,
}
_SIGNATURES: dict[bytes, Kind] = {
    rb"PK\x03\x04": "xlsx",
    rb"PAR1": "parquet",
    rb"<stata_dta>": "dta",
    rb"\$FL[23]": "sav",
    rb"HEADER RECORD\*{7}LIB": "xport",
    rb"\0{12}\xc2\xea\x81\x60": "sas7bdat",
    rb"RD[ABX][23]\r?\n|X\n\0\0\0[\x02\x03]|B\n[\x02\x03]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n": "r",
    rb"(?i)(?:\xef\xbb\xbf)?(?:.*\n)*?[ \t]*@relation[ \t]": "arff",
}
_SUFFIXES: dict[str, Kind] = {
    **dict.fromkeys([".rds", ".rda", ".rdata"], "r"),
    **{".dta": "dta", ".sav": "sav", ".zsav": "sav", ".xpt": "xport", ".sas7bdat": "sas7bdat"},
    **{".parquet": "parquet", ".arff": "arff"},
}
_UNPACK = "Unpack it, and give the path of the table in it."
_SAVE_AS_XLSX = "Save it as .xlsx or as CSV."
_WITH_PANDAS = "Read it with pandas.{}, and pass the DataFrame."
# Signature -> what it is, and what to do.
_UNREADABLE = {
    rb"\xd0\xcf\x11\xe0": (
        "an old .xls workbook or has a password",
        "Save it as .xlsx without one, or as CSV.",
    ),
    rb"ARROW1|FEA1": ("a Feather file", _WITH_PANDAS.format("read_feather")),
    rb"SQLite format 3\0": ("an SQLite database", _WITH_PANDAS.format("read_sql")),
    rb"\x89HDF": ("an HDF5 file", _WITH_PANDAS.format("read_hdf")),
    rb"\x80[\x02-\x05]": (
        "a Python pickle",
        "Load it yourself if you trust it, and pass the table.",
    ),
    rb"\x93NUMPY": ("a NumPy array", "Load it with numpy.load, and pass the array."),
    rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*)?\{\s*"[^"\n]*"\s*:': (
        "JSON",
        _WITH_PANDAS.format("read_json"),
    ),
    rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table)": ("HTML or XML", _SAVE_AS_XLSX),
    rb"MATLAB \d\.\d MAT": ("a MATLAB file", EXPORT_AGAIN),
    rb"\0\x01\0\0Standard (?:Jet|ACE) DB": ("an Access database", EXPORT_AGAIN),
    rb"\*\*COMPRESSED\*\*": ("a SAS CPORT file", "Export it with the XPORT engine, or as CSV."),
    rb"(?s).{40}ASCII SPSS PORT FILE": ("an SPSS portable file", "Save it as .sav."),
    rb"(?s).{8}ENCRYPTEDSAV": ("an SPSS file with a password", "Save it without one."),
    rb"%PDF-": ("a PDF document", EXPORT_AGAIN),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": ("a picture", EXPORT_AGAIN),
    rb"(?s)7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|.{257}ustar[\0 ]": ("an archive", _UNPACK),
}
# A member of a zip file -> the same.
_UNREADABLE_ZIPS = {
    "content.xml": ("an OpenDocument file", _SAVE_AS_XLSX),
    "xl/workbook.bin": ("a binary .xlsb workbook", _SAVE_AS_XLSX),
    "Index/Document.iwa": ("an Apple Numbers or Pages file", _SAVE_AS_XLSX),
    "word/document.xml": ("a Word document", EXPORT_AGAIN),
}


def kind_of(file: Path) -> Kind:
    """The content decides, as exports often have the wrong suffix."""
    start = first_bytes(file)
    kind = next((kind for mark, kind in _SIGNATURES.items() if re.match(mark, start)), None)
    if kind is None:
        for mark, (what, fix) in _UNREADABLE.items():
            if re.match(mark, start):
                raise DataError(f"{file.name!r} is {what}, which cannot be read. {fix}")
        kind = _SUFFIXES.get(file.suffix.lower(), "text")
    if kind not in ("text", "arff", "r") and _packer(file):
        raise DataError(f"{file.name!r} is compressed. {_UNPACK}")
    if kind == "xlsx":
        _check_workbook(file)
    return kind


def open_unpacked(file: Path) -> IO[bytes]:
    """The file's bytes, through gzip, bzip2 or xz where it is compressed."""
    packer = _packer(file)
    return packer(file) if packer else file.open("rb")


def first_bytes(file: Path) -> bytes:
    with open_unpacked(file) as stream, damage_in(file, *_UNPACKING_FAULTS):
        return stream.read(4096)


def unpacked_chunks(file: Path) -> Iterator[bytes]:
    """All of the file, a piece at a time, up to the limit on size."""
    n_bytes = 0
    with open_unpacked(file) as stream:
        while True:
            with damage_in(file, *_UNPACKING_FAULTS):
                chunk = stream.read(CHUNK_BYTES)
            if not chunk:
                return
            check_file_size(n_bytes := n_bytes + len(chunk), file.name)
            yield chunk


@contextmanager
def damage_in(file: Path, *faults: type[Exception], fix: str = EXPORT_AGAIN) -> Iterator[None]:
    """Blame the file for the errors by which a library reports bad content.

    Put only the library's call in the block, so that a mistake of ours is not hidden.
    """
    try:
        yield
    except DataError:
        raise
    except faults as error:
        cause = str(error)[:200] or type(error).__name__
        raise DataError(
            f"{file.name!r} is damaged or in another format ({cause}). {fix}"
        ) from error


def _packer(file: Path) -> Callable[[Path], Any] | None:
    with file.open("rb") as stream:
        start = stream.read(10)
    return next((packer for mark, packer in _PACKERS.items() if re.match(mark, start)), None)


def _check_workbook(file: Path) -> None:
    with damage_in(file, *ZIP_FAULTS), zipfile.ZipFile(file) as archive:
        sizes = {part.filename: part.file_size for part in archive.infolist()}
    if "xl/workbook.xml" not in sizes:
        known = (found for member, found in _UNREADABLE_ZIPS.items() if member in sizes)
        what, fix = next(known, ("a zip archive", _UNPACK))
        raise DataError(f"{file.name!r} is {what}, which cannot be read. {fix}")
    check_file_size(sum(sizes.values()), file.name)

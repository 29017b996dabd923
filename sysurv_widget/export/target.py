"""Writing a file safely: never under a false ending, and never over the user's data."""

from __future__ import annotations

import csv
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice
from pathlib import Path

from sysurv_widget.core.errors import DataError, SysurvError
from sysurv_widget.core.phrases import joined
from sysurv_widget.export.sheets import CREATOR
from sysurv_widget.inference.study import Study
from sysurv_widget.reading.files.delimited import open_text
from sysurv_widget.reading.files.file_kinds import kind_of
from sysurv_widget.reading.files.workbook import open_workbook

_TABLE_ENDINGS = frozenset(
    {".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet", ".pq"}
    | {".feather", ".arrow", ".dta", ".sav", ".xpt", ".sas7bdat", ".rds", ".rdata", ".h5", ".pkl"}
    | {".gz", ".bz2", ".xz", ".zip"}
)
_HEADER_LINES = 30


def check_target(study: Study, path: str | os.PathLike[str], *endings: str) -> None:
    """Raise unless a file in one of the formats of these ``endings`` may be written here."""
    if not isinstance(path, str | os.PathLike):
        return  # Writing refuses it.
    file = Path(path).expanduser()
    if file.suffix.lower() in _TABLE_ENDINGS - set(endings):
        raise SysurvError(
            f"This writes {joined([each[1:].upper() for each in endings], 'or')}, so "
            f"{str(path)!r} would not be what its name says. Give a name that ends in "
            f"{joined(endings, 'or')}."
        )
    # By content, since a frame does not say which file it was read from.
    with suppress(OSError):
        if file.is_file() and _may_hold_the_data(study, file):
            raise SysurvError(
                f"{str(path)!r} may hold the data that this model was fitted from, and writing "
                "would destroy it. Give another name, or delete the file first."
            )


def _may_hold_the_data(study: Study, file: Path) -> bool:
    """Whether it is a table that names most features, or one that cannot be looked into."""
    try:
        kind = kind_of(file)
    except DataError:  # No table, such as a saved model or a report.
        return False
    try:
        if kind == "xlsx":
            with open_workbook(file) as book:
                rows = (row.cells for row in book.rows(book.titles[0], []))
                return book.creator != CREATOR or not _is_export(study, rows)
        if kind != "text":
            return True
        with open_text(file, None, []) as (text, _):
            head, features = list(islice(text, _HEADER_LINES)), study.info.features
            named = max((sum(name in line for name in features) for line in head), default=0)
            if len(head) < 2 or 2 * named < len(features):
                return False
            if not head[0].startswith("\ufeff"):
                return True
            return not _is_export(study, csv.reader(chain([head[0][1:]], head[1:], text)))
    except (DataError, csv.Error):
        return True


def _is_export(study: Study, rows: Iterator[list[str]]) -> bool:
    """Whether ``export_members`` wrote these rows, and they have not become the data since.

    The index comes first. A column of ours comes last, or else there are too few rows for the data.
    """
    if study.data is None:
        return False
    frame, header, first = study.data.prepared.frame, next(rows, []), next(rows, [])
    if header[:1] != [str(frame.iloc[:0].reset_index(allow_duplicates=True).columns[0])]:
        return False
    if header[-1] not in frame and first[-1:] in (["True"], ["False"]):
        return True
    return 1 + sum(1 for _ in rows) < study.data.prepared.n_given_rows


def write_text(path: str | os.PathLike[str], text: str) -> Path:
    """As ``write_bytes``, in UTF-8."""
    return write_bytes(path, text.encode(errors="backslashreplace"))


def write_bytes(path: str | os.PathLike[str], content: bytes) -> Path:
    """Write beside the target, then swap it in. Permissions and symbolic links are kept."""
    if not isinstance(path, str | os.PathLike):
        raise SysurvError(f"Give the path of a file to write, not {type(path).__name__}.")
    given = Path(path).expanduser()
    target = given.resolve()
    if target.is_dir():
        raise SysurvError(f"{str(given)!r} is a folder. Give the name of a file to write in it.")
    if not target.parent.is_dir():
        raise SysurvError(f"There is no folder {str(given.parent)!r}. Create it, or pick another.")
    # The swap needs only the folder to be writable, and an administrator may write to anything.
    if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
        raise SysurvError(
            f"{str(given)!r} is read-only, and was left as it is. Give another name, or make the "
            "file writable."
        )
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except OSError as error:
        raise SysurvError(
            f"Cannot write {str(given)!r}: {error.strerror or error}. Nothing was changed. "
            "Close the file if it is open elsewhere, or pick another place."
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()
    return given

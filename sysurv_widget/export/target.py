"""Refusing a path whose ending promises another format, or whose file is the user's data."""

from __future__ import annotations

import csv
import os
import shutil
import uuid
from contextlib import suppress
from itertools import islice
from pathlib import Path

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.inference.study import Study

_TABLE_ENDINGS = frozenset(
    {".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet", ".pq"}
    | {".feather", ".arrow", ".dta", ".sav", ".xpt", ".sas7bdat", ".rds", ".rdata", ".h5", ".pkl"}
    | {".gz", ".bz2", ".xz", ".zip"}
)
_HEADER_LINES = 30


def check_target(study: Study, path: str | os.PathLike[str], ending: str) -> None:
    """Raise unless a file of the format ``ending`` may be written here."""
    if not isinstance(path, str | os.PathLike):
        return  # Writing refuses it.
    file = Path(path).expanduser()
    if file.suffix.lower() in _TABLE_ENDINGS - {ending}:
        raise SysurvError(
            f"This writes {ending[1:].upper()}, so {str(path)!r} would not be what its name says. "
            f"Give a name that ends in {ending}."
        )
    # By content, since a frame does not say which file it was read from.
    with suppress(OSError, csv.Error):
        if file.is_file() and _holds_the_data(study, file):
            raise SysurvError(
                f"{str(path)!r} looks like the data that this model was fitted from, and writing "
                "would destroy it. Give another name, or delete the file first."
            )


def _holds_the_data(study: Study, file: Path) -> bool:
    """Whether it is a text table that names most features and has a row for every subject."""
    with file.open("rb") as raw:
        encoding = "utf-16" if raw.read(2) in (b"\xff\xfe", b"\xfe\xff") else "utf-8"
    with file.open(encoding=encoding, errors="replace", newline="") as text:
        head, features = list(islice(text, _HEADER_LINES)), study.info.features
        if len(head) < 2 or head[0].startswith(("{", "<!doctype")) or _is_export(study, head):
            return False
        if not any(2 * sum(name in line for name in features) >= len(features) for line in head):
            return False
        text.seek(0)
        return any(True for _ in islice(csv.reader(text), study.info.n_rows, None))


def _is_export(study: Study, head: list[str]) -> bool:
    """Whether ``export_members`` wrote it: the index comes first, and a subgroup last."""
    if study.data is None or not head[0].startswith("\ufeff"):
        return False
    frame, rows = study.data.prepared.frame, csv.reader([head[0][1:], *head[1:]])
    header, first = next(rows), next(rows, [])
    index = str(frame.iloc[:0].reset_index(allow_duplicates=True).columns[0])
    return header[:1] == [index] and header[-1] not in frame and first[-1:] in (["True"], ["False"])


def write_text(path: str | os.PathLike[str], text: str, encoding: str = "utf-8") -> Path:
    """Write beside the target, then swap it in. Permissions and symbolic links are kept."""
    if not isinstance(path, str | os.PathLike):
        raise SysurvError(f"Give the path of a file to write, not {type(path).__name__}.")
    given = Path(path).expanduser()
    target = given.resolve()
    if target.is_dir():
        raise SysurvError(f"{str(given)!r} is a folder. Give the name of a file to write in it.")
    if not target.parent.is_dir():
        raise SysurvError(f"There is no folder {str(given.parent)!r}. Create it, or pick another.")
    draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            if target.exists():
                shutil.copymode(target, draft)
            file.write(text.encode(encoding, errors="backslashreplace"))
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

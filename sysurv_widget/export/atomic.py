"""Writing a file so that it is either whole or as it was."""

from __future__ import annotations

import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from sysurv_widget.errors import SysurvError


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

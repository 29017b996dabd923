"""Strict JSON with a format name, a version and a checksum."""

from __future__ import annotations

import hashlib
import json
import math
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from sysurv_widget.core import __version__
from sysurv_widget.core.errors import ModelFileError
from sysurv_widget.export.target import write_text

FORMAT, VERSION = "sysurv-model", 4

_SPECIAL = "$number"


def write(path: str | PathLike[str], content: dict[str, Any]) -> Path:
    """Write plain values and arrays."""
    model = _plain(content)
    header = {"format": FORMAT, "version": VERSION, "written_by": __version__}
    document = {**header, "checksum": _checksum(model), "model": model}
    return write_text(path, json.dumps(document, allow_nan=False, separators=(",", ":")) + "\n")


def read(path: str | PathLike[str]) -> tuple[dict[str, Any], int]:
    """What ``write`` was given, and its version, if the file is intact and not too new."""
    if not isinstance(path, str | PathLike):
        raise ModelFileError(f"Give the path of a saved model first, not {type(path).__name__}.")
    try:
        document = json.loads(Path(path).expanduser().read_bytes())
    except OSError as error:
        raise ModelFileError(
            f"Cannot read {str(path)!r}: {error.strerror}. Check the path."
        ) from error
    except (ValueError, RecursionError) as error:
        raise damaged(path, "it is not complete JSON") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise ModelFileError(f"{str(path)!r} is not a saved model. Give a file made by save().")
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise damaged(path, "it has no valid version")
    if version > VERSION:
        raise ModelFileError(
            f"{str(path)!r} is in the newer format {version}, and sysurv-widget {__version__} "
            f"reads up to format {VERSION}. Upgrade sysurv-widget."
        )
    if document.get("checksum") != _checksum(document.get("model")):
        raise damaged(path, "its content does not match its checksum")
    return as_read(document["model"]), version


def as_read(content: dict[str, Any]) -> dict[str, Any]:
    """What ``read`` would return for this content, with no file."""
    return json.loads(json.dumps(_plain(content)), object_hook=_special_number)


def damaged(path: str | PathLike[str], how: str) -> ModelFileError:
    """The error for a file that has changed since it was saved."""
    return ModelFileError(
        f"{str(path)!r} is damaged or was edited: {how}. Restore it from a copy, or save it again."
    )


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return {_SPECIAL: str(value)}
    return value


def _special_number(entry: dict[str, Any]) -> Any:
    special = len(entry) == 1 and entry.get(_SPECIAL) in ("nan", "inf", "-inf")
    return float(entry[_SPECIAL]) if special else entry


def _checksum(model: Any) -> str:
    return hashlib.sha256(json.dumps(model, sort_keys=True).encode()).hexdigest()

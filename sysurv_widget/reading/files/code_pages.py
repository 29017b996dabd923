"""The encoding of a text file that is not in Unicode, as spreadsheets save them."""

from __future__ import annotations

import re
from pathlib import Path

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import quoted, some
from sysurv_widget.reading.files.file_kinds import unpacked_chunks

_WESTERN = "cp1252"
_CODE_PAGES = [
    *(f"cp{page}" for page in (874, 932, 949, 1250, 1251, 1252, 1253, 1254, 1255, 1256)),
    *("gb18030", "big5"),
]
_MISREAD_UTF8 = re.compile("[\xc2\xc3][\xa0-\xbf]|\xe2\u20ac")
# Western text has a few accents to a word. Other scripts come out as nothing but, or as gaps.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f\s]{4}|\ufffd")
_FEWEST_WORDS, _MOST_WORDS = 3, 2000


def code_page(file: Path, notes: list[str]) -> str:
    """Windows-1252 wherever that looks right, and else chardet's choice. A note shows a word."""
    import chardet

    words = _foreign_words(file)
    example = max(words, key=lambda word: sum(byte > 0x7F for byte in word), default=b"")
    western = example.decode(_WESTERN, errors="replace")
    is_western = not _NOT_WESTERN.search(western) and all(_reads_as(k, _WESTERN) for k in words)
    mostly_utf8 = 2 * sum(_reads_as(word, "utf-8") for word in words) > len(words)
    if _MISREAD_UTF8.search(western) if is_western else mostly_utf8:
        raise DataError(
            f"{file.name!r} mixes UTF-8 with another encoding. Open it in an editor, correct the "
            "garbled letters and save it as UTF-8."
        )
    # Among the digits of a whole table, a detector would see too little of the language.
    ranked = chardet.detect_all(b" ".join(words), True, include_encodings=_CODE_PAGES)
    likely = [each["encoding"] for each in ranked if each["encoding"]] or [_WESTERN]
    found = likely[0]
    if not is_western and len(words) < _FEWEST_WORDS:
        choices = (
            f"{each!r} ({quoted(example.decode(each, errors='replace'))})" for each in likely
        )
        raise DataError(
            f"{file.name!r} is not UTF-8, and has too few words to tell its encoding. Name it with "
            f"read_table(path, encoding=...). The likeliest are {some(choices)}."
        )
    chosen = _WESTERN if is_western else found
    shown, other = (example.decode(each, errors="replace") for each in (chosen, found))
    notes.append(
        f"The file is not UTF-8 and was read as {'Windows-1252' if is_western else chosen}. If "
        f"{quoted(shown)} looks wrong, give read_table its encoding="
        + ("." if other == shown else f", such as {found!r}, in which it is {quoted(other)}.")
    )
    return chosen


def _foreign_words(file: Path) -> list[bytes]:
    """The first different words that are not ASCII. No code page has these breaks in a letter."""
    chunk = next((chunk for chunk in unpacked_chunks(file) if not chunk.isascii()), b"")
    words = (word for word in re.split(rb"[\t-/:-?]", chunk) if not word.isascii())
    return list(dict.fromkeys(words))[:_MOST_WORDS]


def _reads_as(word: bytes, encoding: str) -> bool:
    return "\ufffd" not in word.decode(encoding, errors="replace")

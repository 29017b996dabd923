"""The rows of a text file, whatever its encoding and separator."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple, TextIO

from sysurv_widget.core.errors import DataError
from sysurv_widget.reading import limits
from sysurv_widget.reading.files.code_pages import code_page
from sysurv_widget.reading.files.file_kinds import (
    CHUNK_BYTES,
    EXPORT_AGAIN,
    first_bytes,
    open_unpacked,
    unpacked_chunks,
)
from sysurv_widget.reading.files.header import Row
from sysurv_widget.reading.values.cells import is_number

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# In order of preference: the later ones are likelier to occur inside a cell.
_SEPARATORS = ("\t", ";", "|", ",")
_CONTROL = re.compile("[\0-\x08\x0e-\x19]")
# Added as a last line, which an unclosed quote would swallow. No text file holds it.
_END = "\0"


class TextRows(NamedTuple):
    """``check_size(n_above, width)`` refuses a table that is too long, before it is parsed."""

    rows: Iterator[Row]
    sep: str
    check_size: Callable[[int, int], None]


@contextmanager
def open_rows(
    file: Path, sep: str | None, encoding: str | None, notes: list[str]
) -> Iterator[TextRows]:
    """The file's rows, with the separator that is given, declared or found."""
    if sep is not None and (not isinstance(sep, str) or len(sep) != 1):
        raise DataError(f"sep must be one character, such as ';' or '\\t', not {sep!r}.")
    with open_text(file, encoding, notes) as (stream, n_lines):
        head = _head(stream)
        if declared := re.fullmatch(r'"?sep=(.)"?\s*', head[0] if head else "", re.I):
            sep, head[0] = sep or declared[1], "\n"
        sep = sep or _find_separator(head)
        check_size = partial(_check_size, file, stream.encoding, n_lines)
        yield TextRows(_rows(chain(head, stream), sep), sep, check_size)


def _check_size(file: Path, encoding: str, n_lines: int, n_above: int, width: int) -> None:
    """Only where the lines alone are too many is it worth counting those that are rows."""
    if n_lines - n_above <= limits.most_rows(width):
        return
    n_rows, in_quotes, rest = 0, False, ""
    with open_unpacked(file) as raw, io.TextIOWrapper(raw, encoding) as stream:
        while text := stream.read(CHUNK_BYTES):
            parts = text.split('"')
            *lines, rest = (rest + "x".join(parts[in_quotes::2])).split("\n")
            in_quotes ^= len(parts) % 2 == 0
            n_rows += sum(1 for line in lines if line.strip(" \t,;|"))
            if n_rows > 2 * limits.MAX_ROWS:  # It is far too long, and the lines are near enough.
                n_rows = n_lines
                break
    limits.check_shape(n_rows + bool(rest.strip()) - n_above, width)


@contextmanager
def open_text(file: Path, encoding: str | None, notes: list[str]) -> Iterator[tuple[TextIO, int]]:
    """The file as text, and its number of lines."""
    encoding, n_lines = _survey(file, encoding, notes)
    with open_unpacked(file) as raw, io.TextIOWrapper(raw, encoding) as stream:
        yield stream, n_lines


def _survey(file: Path, encoding: str | None, notes: list[str]) -> tuple[str, int]:
    """The encoding and the number of lines, from a pass that keeps nothing in memory."""
    start = first_bytes(file)
    likely = encoding or _unicode_form(start)
    if len(_CONTROL.findall(start.decode(likely, errors="replace"))) > 2 + len(start) / 100:
        raise DataError(
            f"{file.name!r} is a binary {file.suffix or 'data'} file, in a format that cannot be "
            f"read. {EXPORT_AGAIN}"
        )
    with suppress(UnicodeError):
        return likely, _count_lines(file, likely)
    if likely == "utf-8" and not encoding:
        with suppress(UnicodeError):
            return (page := code_page(file, notes)), _count_lines(file, page)
    raise DataError(
        f"{file.name!r} is not text in {encoding or 'an encoding that could be found'}. Save it as "
        "UTF-8, or name its encoding with read_table(path, encoding=...)."
    )


def _unicode_form(start: bytes) -> str:
    if marked := [name for mark, name in _MARKS.items() if start.startswith(mark)]:
        return marked[0]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return "utf-8"


def _count_lines(file: Path, encoding: str) -> int:
    decoder = codecs.getincrementaldecoder(encoding)()
    n_lines, line_length, text = 0, 0, ""
    for chunk in unpacked_chunks(file):
        text = decoder.decode(chunk)
        if "\0" in text:
            line = n_lines + text.partition("\0")[0].count("\n") + 1
            raise DataError(
                f"{file.name!r} has a NUL character on line {line:,}, so it is damaged or not a "
                "text table. Remove the character, or export the table again."
            )
        n_lines += (breaks := text.count("\n") or text.count("\r"))
        line_length = 0 if breaks else line_length + len(text)
        if line_length > limits.MAX_LINE_CHARACTERS:
            raise DataError(
                f"Line {n_lines + 1:,} of {file.name!r} is longer than the limit of "
                f"{limits.MAX_LINE_CHARACTERS:,} characters. A table needs a line for each subject."
            )
    decoder.decode(b"", final=True)
    return n_lines + (not text.endswith(("\n", "\r")))


def _head(stream: TextIO) -> list[str]:
    lines = list(islice(stream, 20))
    if sum(map(len, lines)) < CHUNK_BYTES:
        lines += islice(stream, 180)
    return [line.lstrip("\ufeff") for line in lines]


def _find_separator(lines: list[str]) -> str:
    lines = [line for line in lines if line.strip() and not line.startswith("#")] or lines

    def fit(sep: str) -> int:
        rows = _split(lines, sep)
        width, agreeing = _usual_width(rows)
        header = next((row for row in rows if len(row) >= width > 1), [])
        # Decimal commas split every row alike too, but not the header.
        named = sum(cell[:1].isdigit() for cell in header) < len(header) / 2
        numeric = any(is_number(cell) for row in rows[-3:] for cell in row[:50])
        return agreeing + sum(len(row) > 1 for row in rows) + named * len(rows) + numeric

    best = max(_SEPARATORS, key=fit)
    spaced = _usual_width(_split(lines, " "))[1]
    return " " if spaced > len(lines) / 2 > sum(best in line for line in lines) else best


def _split(lines: list[str], sep: str) -> list[list[str]]:
    try:
        return [row for row in _reader(lines, sep) if row]
    except csv.Error:
        return []


def _reader(lines: Iterable[str], sep: str) -> Iterator[list[str]]:
    if sep == " ":
        lines = (line.strip(" \n") + "\n" for line in lines)
    return csv.reader(lines, delimiter=sep, skipinitialspace=True)


def _usual_width(rows: list[list[str]]) -> tuple[int, int]:
    """The commonest number of cells above one, and how many rows have it."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return widths.most_common(1)[0] if widths else (1, 0)


def _rows(lines: Iterable[str], sep: str) -> Iterator[Row]:
    """Rows with their line numbers. A stray quote must not swallow the rows after it."""
    counter = 0

    def counted_lines() -> Iterator[str]:
        nonlocal counter
        for line in chain(lines, ["\n", _END]):
            counter += 1
            yield line.removesuffix("\x1a")

    line = 1
    try:
        for cells in _reader(counted_lines(), sep):
            if cells == [_END]:
                return
            if counter > line and any(_holds_rows(cell, sep, len(cells)) for cell in cells):
                break
            yield Row(line, cells)
            line = counter + 1
    except csv.Error:
        pass
    raise DataError(
        f"A quote that opens on line {line:,} runs on into the rows after it. Close or remove it."
    )


def _holds_rows(cell: str, sep: str, width: int) -> bool:
    breaks = cell.count("\n")
    whole_rows = cell.count(sep) == breaks * (width - 1) > 2
    return _END in cell or (sep != " " and whole_rows)

"""rdata's parser, held to the limits on size. No R code is run.

As it comes, it expands every compact sequence such as 1:1e9, and makes two Python objects of each
string. Here a vector's length is checked before it is read, and sequences wait until a table needs
them. rdata has no public hook for that, so its version is pinned.
"""

from __future__ import annotations

import re
import struct
import warnings
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd
from rdata.parser import DEFAULT_ALTREP_MAP, CharFlags, RData, RObject, RObjectInfo, RObjectType
from rdata.parser._ascii import ParserASCII
from rdata.parser._parser import Parser

from sysurv_widget.core.errors import DataError
from sysurv_widget.reading import limits
from sysurv_widget.reading.files.file_kinds import (
    damage_in,
    first_bytes,
    open_unpacked,
    unpacked_chunks,
)

SAVE_ONE = "In R, save the data frame alone with saveRDS or write.csv."
_FAULTS = (
    *(ValueError, IndexError, KeyError, AssertionError, OverflowError),
    *(NotImplementedError, RecursionError, struct.error),
)
_FORMAT = re.compile(rb"(?:RD[ABX][23]\r?\n)?([ABX])\r?\n")
_TYPE_BITS, _FLAGS_SHIFT = 0xFF, 12


@dataclass(frozen=True)
class Deferred:
    """The values of a vector that R stored as a recipe, such as ``1:n``."""

    length: int
    compute: Callable[[], Any]

    def __len__(self) -> int:
        return self.length


def cells_of(vector: RObject) -> Any:
    """A vector's values as an array. Text is str, or None for NA."""
    return vector.value.compute() if isinstance(vector.value, Deferred) else vector.value


def decode(string: bytes, flags: int, encoding: str | None) -> str:
    """Files from before R 3.5 do not state their encoding."""
    if flags & CharFlags.UTF8 or string.isascii():
        return string.decode(errors="replace")
    try:
        return string.decode("cp1252" if flags & CharFlags.LATIN1 else encoding or "utf-8")
    except (UnicodeError, LookupError):
        return string.decode("cp1252", errors="replace")


def check_count(file: Path, count: int, unit: str) -> None:
    """Refuse a file with too many numbers, cells of text or items of lists."""
    if count > (limit := limits.MAX_IN_R_FILE[unit]):
        raise DataError(
            f"{file.name!r} has {count:,} {unit} or more, and the limit for an R file is "
            f"{limit:,}. Save fewer rows or columns of one data frame, with text as factors."
        )


def parse_r_file(file: Path) -> RData:
    for _ in unpacked_chunks(file):  # Checks the size once unpacked, and keeps nothing.
        pass
    if not (header := _FORMAT.match(first_bytes(file))):
        raise DataError(f"{file.name!r} is damaged or in another format than R's. {SAVE_ONE}")
    with open_unpacked(file) as stream, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of objects that are no tables
        stream.read(header.end())
        options = {"expand_altrep": True, "altrep_constructor_dict": _CONSTRUCTORS}
        parser: _LimitedParser
        if header[1] == b"A":
            parser = _TextParser(stream.read(), **options)  # type: ignore[arg-type]
        else:
            parser = _BinaryParser(stream, ">" if header[1] == b"X" else "=", **options)
        parser.source, parser.counts = file, Counter()
        with damage_in(file, *_FAULTS, fix=SAVE_ONE):
            return parser.parse_all()


class _LimitedParser(Parser):
    source: Path
    counts: Counter[str]
    read_int: Callable[[], int]
    _encoding: str | None = None
    _last_int = 0

    def parse_int(self) -> int:
        self._last_int = self.read_int()
        return self._last_int

    def parse_extra_info(self, versions: Any) -> Any:
        extra = super().parse_extra_info(versions)
        self._encoding = extra.encoding
        return extra

    def _parse_array(self, dtype: Any) -> Any:
        return self._parse_array_values(dtype, self._length_of("numbers"))

    def _parse_vector_value(self, *references: Any) -> Any:  # type: ignore[override]
        # The number just read is the vector's header.
        if self._last_int & _TYPE_BITS != RObjectType.STR.value:
            return [self.parse_R_object(*references) for _ in range(self._length_of("list items"))]
        read_int, read_string = self.read_int, self.parse_string
        decoded = lru_cache(2**16)(partial(decode, encoding=self._encoding))  # Repeats are shared.
        cells = np.empty(self._length_of("cells of text"), dtype=object)
        for i in range(len(cells)):
            flags, length = read_int() >> _FLAGS_SHIFT, read_int()
            if length >= 0:
                cells[i] = decoded(read_string(length), flags)
        return cells

    def _length_of(self, unit: str) -> int:
        length = self.read_int()
        # A length of -1 announces one that takes more than 31 bits.
        self.counts[unit] += length if length >= 0 else 2**31
        check_count(self.source, self.counts[unit], unit)
        return length


class _BinaryParser(_LimitedParser):
    """It reads from the stream, so that the file and its values are never in memory together."""

    def __init__(self, stream: IO[bytes], byte_order: str, **options: Any) -> None:
        super().__init__(**options)
        self._read, self._byte_order = stream.read, byte_order
        unpack = struct.Struct(f"{byte_order}i").unpack
        self.read_int = lambda: unpack(stream.read(4))[0]

    def parse_string(self, length: int) -> bytes:
        return self._read(length)

    def _parse_array_values(self, dtype: Any, length: int) -> Any:
        stored = np.dtype(dtype).newbyteorder(self._byte_order)  # type: ignore[arg-type]
        return np.frombuffer(self._read(length * stored.itemsize), stored, length).astype(dtype)


class _TextParser(_LimitedParser, ParserASCII):
    def read_int(self) -> int:  # type: ignore[override]
        return int(self.file.readline())


def _sequence(state: RObject, kind: RObjectType) -> tuple[RObjectInfo, Deferred]:
    length, start, step = state.value
    dtype = np.int64 if kind is RObjectType.INT else float
    values = Deferred(int(length), lambda: (start + step * np.arange(length)).astype(dtype))
    return replace(state.info, type=kind), values


def _numbers_as_text(state: RObject) -> tuple[RObjectInfo, Deferred]:
    numbers = state.value[0]

    def compute() -> Any:
        codes, distinct = pd.factorize(np.ma.filled(cells_of(numbers).astype(float), np.nan))
        return np.array([*(f"{number:.15g}" for number in distinct), None], dtype=object)[codes]

    info = replace(state.info, type=RObjectType.STR, attributes=False, tag=False)
    return info, Deferred(len(numbers.value), compute)


_CONSTRUCTORS = {
    **DEFAULT_ALTREP_MAP,
    b"compact_intseq": partial(_sequence, kind=RObjectType.INT),
    b"compact_realseq": partial(_sequence, kind=RObjectType.REAL),
    b"deferred_string": _numbers_as_text,
}

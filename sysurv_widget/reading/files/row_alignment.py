"""From rows of text to a frame: drop what is no data, and refuse rows that do not line up."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

import numpy as np
import pandas as pd
import pyarrow as pa

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted, quoted, some
from sysurv_widget.reading.files.header import Row, repeated_names_note, split_header, unique_names
from sysurv_widget.reading.files.text_columns import convert_columns, tidy
from sysurv_widget.reading.limits import check_shape

_HEAD_ROWS = 100
_BATCH_CELLS = 200_000
_FOOTER_ROWS = 10
_TOTAL = re.compile(r"(?:grand |sub)?(?:totals?|sum|mean|average|median)\b:?", re.I)


def frame_from_rows(
    rows: Iterator[Row],
    header_row: int | None,
    decimal: str | None,
    sep: str | None,
    notes: list[str],
    check_size: Callable[[int, int], None] | None = None,
) -> pd.DataFrame:
    """A typed frame from the rows of a text file, or of a sheet if ``sep`` is None."""
    rows = (row for row in rows if any(map(str.strip, row.cells)))
    head = list(islice(rows, _HEAD_ROWS + (header_row or 0)))
    header, body = split_header(head, header_row, notes)
    titles = [cell.strip() for cell in header.cells]
    if sep is None:
        titles += [""] * (max((len(row.cells) for row in body), default=0) - len(titles))
    elif _has_row_names(body, len(titles)):
        notes.append("The header is one cell short, so the first column was read as row names.")
        titles.insert(0, "")
    if check_size:
        check_size(len(head) - len(body), len(titles))

    records = _records(_without_footer(chain(body, rows), len(titles), notes), titles, sep, notes)
    columns = text_columns(records, len(titles), tidy)
    kept = [j for j, cells in enumerate(columns) if titles[j] or cells.null_count < len(cells)]
    given = [titles[j] or f"Unnamed: {j}" for j in kept]
    names = unique_names(given)
    if renamed := [new for old, new in zip(given, names, strict=True) if old != new]:
        notes.append(repeated_names_note(renamed))
    texts = {name: columns[j] for name, j in zip(names, kept, strict=True)}
    frame = pd.DataFrame(convert_columns(texts, decimal, sep, notes))
    if names[0].startswith("Unnamed: ") and _numbers_rows(frame[names[0]]):
        notes.append("Dropped the first column, which has no name and only numbers the rows.")
        del frame[names[0]]
    return frame


def _has_row_names(body: list[Row], n_titles: int) -> bool:
    """R writes no header cell above its row names. A trailing separator looks much the same."""
    firsts = {row.cells[0] for row in body if len(row.cells) == n_titles + 1}
    return len(firsts) == len(body) and any(row.cells[-1].strip() for row in body)


def _numbers_rows(column: pd.Series) -> bool:
    return column.dtype.kind == "i" and column.is_unique


def _without_footer(rows: Iterable[Row], width: int, notes: list[str]) -> Iterator[Row]:
    """All rows but comments, and totals or remarks at the very end."""
    held: list[Row] = []
    levels: set[str] = set()
    skipped = []
    for row in rows:
        text = row.cells[0].strip()
        lone = width > 1 and not any(map(str.strip, islice(row.cells, 1, None)))
        if text.startswith("#") and (len(row.cells) < width or (lone and text.startswith("# "))):
            skipped.append(row)
        elif (lone and (" " in text or len(row.cells) == 1)) or _is_total(row, levels):
            held.append(row)
            if len(held) > _FOOTER_ROWS:
                yield held.pop(0)
        else:
            levels.update(each.first for each in held)
            yield from held
            held.clear()
            yield row
    if skipped := skipped + held:
        cases = some(f"line {row.line} ({quoted(row.first)})" for row in skipped)
        notes.append(f"Skipped remarks and totals on {cases}.")


def _is_total(row: Row, levels: set[str]) -> bool:
    """Whether a row sums up the others. "Average" or "Total" may also be a subject's category."""
    text = row.cells[0].strip()
    if not _TOTAL.fullmatch(text) or text in levels:
        return False
    return "total" in text.lower() or row.filled < len(row.cells)


def _records(
    rows: Iterable[Row], titles: list[str], sep: str | None, notes: list[str]
) -> Iterator[list[str]]:
    """Each row's cells, made as many as the titles."""
    width = len(titles)
    last_named = max(j for j, title in enumerate(titles) if title)
    short, repeats = [], []
    for line, cells in rows:
        if len(cells) > width:
            if any(map(str.strip, cells[width:])):
                fix = f"Put quotes around cells that contain {sep!r}" if sep else "Name its column"
                raise DataError(
                    f"Line {line:,} has {len(cells)} cells but the header has {width}. {fix}, or "
                    "name the header's line with read_table(path, header_row=...)."
                )
            cells = cells[:width]
        elif len(cells) < width:
            if sep and len(cells) <= last_named:
                short.append(line)
            cells = cells + [""] * (width - len(cells))
        if cells[last_named].strip() == titles[last_named] and [*map(str.strip, cells)] == titles:
            repeats.append(line)
        else:
            yield cells
    if short:
        notes.append(
            f"{counted(len(short), 'row')} ended early, on line {some(map(str, short))}. The last "
            "columns were read as missing there: check that no cell in between was lost."
        )
    if repeats:
        notes.append(f"Skipped a repeat of the header on line {some(map(str, repeats))}.")


def text_columns(
    records: Iterator[list[str]], width: int, clean: Callable[[pa.Array], pa.Array]
) -> list[pa.Array]:
    """Columns of text, trimmed and made null by ``clean``. Only a batch is ever Python objects."""
    chunks: list[list[pa.Array]] = [[] for _ in range(width)]
    n_rows = 0
    while batch := list(islice(records, max(200, _BATCH_CELLS // width))):
        check_shape(n_rows := n_rows + len(batch), width)
        by_column = np.array(batch, dtype=object).ravel(order="F")
        cells = clean(pa.array(by_column, pa.large_string()))
        for j, column in enumerate(chunks):
            # A copy, because up to pyarrow 23 if_else garbles a slice of an array of text.
            column.append(pa.concat_arrays([cells.slice(j * len(batch), len(batch))]))
    if not n_rows:
        raise DataError("The file has a header but no rows. It needs one row per subject.")
    return [pa.chunked_array(column) for column in chunks]

"""Find the row with the column names, among titles, comments and extra header rows."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted, listed, quoted
from sysurv_widget.reading.values.cells import cell_label, is_number, is_unknown

_DASHES = re.compile("[(\\[]?[-=_\u2013\u2014]+[)\\]]?")


class Row(NamedTuple):
    """The cells of one row, and its line in the file."""

    line: int
    cells: list[str]

    @property
    def filled(self) -> int:
        """The number of cells that are not blank."""
        return sum(bool(cell.strip()) for cell in self.cells)

    @property
    def first(self) -> str:
        """The first cell that is not blank."""
        return next((cell.strip() for cell in self.cells if cell.strip()), "")

    @property
    def numbers(self) -> set[int]:
        """The positions of the numbers among the cells at either end."""
        positions = range(len(self.cells))
        return {j for j in (*positions[:100], *positions[-100:]) if is_number(self.cells[j])}


def split_header(
    rows: list[Row], header_row: int | None, notes: list[str]
) -> tuple[Row, list[Row]]:
    """The header and the rows after it, from a file's first rows that are not blank."""
    if not rows:
        raise DataError("The file is empty. It needs a row of names, then one row per subject.")
    if header_row is None:
        at = _find(rows)
        _check_is_header(rows[at], rows[at + 1 :])
        if at:
            notes.append(
                f"Took line {rows[at].line} as the header, skipping {counted(at, 'row')} from "
                f"{quoted(rows[0].first)} on."
            )
    else:
        lines = [row.line for row in rows]
        if header_row not in lines:
            raise DataError(f"Line {header_row} is empty. Check header_row=, which counts from 1.")
        at = lines.index(header_row)
    header, body = rows[at], rows[at + 1 :]
    for extra, row in enumerate(body[:2], start=1):
        if any(cell.startswith("CDE_ID:") for cell in row.cells):
            notes.append(f"Skipped {counted(extra, 'more header row')} of a TCGA Biotab file.")
            return header, body[extra:]
    if len(body) > 2 and body[0].filled <= header.filled and _describes_columns(body[0], body[1:6]):
        notes.append(f"Skipped line {body[0].line}, which holds units or descriptions.")
        return header, body[1:]
    return header, body


def _describes_columns(row: Row, below: list[Row]) -> bool:
    """Whether a row without numbers holds units: words over numbers, and dashes for no unit."""
    counts = Counter(j for each in below for j in each.numbers)
    numeric = {j for j, count in counts.items() if 2 * count > len(below)}
    cells = {j: cell.strip() for j, cell in enumerate(row.cells) if cell.strip()}
    dashes = {j for j, cell in cells.items() if _DASHES.fullmatch(cell)}
    labels = (cell_label(cells[j]) for j in cells.keys() & numeric)
    words = [label for label in labels if label and not is_unknown(label)]
    # A subject would have a name or a category somewhere.
    only_units = bool(dashes) and cells.keys() <= dashes | numeric
    return not row.numbers and (
        only_units or len(words) > 1 or any(word[0] in "([$€£%" for word in words)
    )


def _find(rows: list[Row]) -> int:
    widths = sorted(row.filled for row in rows)
    usual = widths[(len(widths) - 1) * 3 // 4 if len(widths) > 3 else -1]
    wide = [i for i, row in enumerate(rows) if row.filled > max(1, usual / 2)] or [0]
    at = wide[0]
    for following in wide[1:]:
        row, after = rows[at], rows[following]
        # An unnamed index column leaves a true header one cell short.
        short = row.filled + (not row.cells[0].strip()) < min(after.filled, usual)
        if row.first.startswith("#"):
            skip = after.first.startswith("#") or not _looks_like_data(after, rows)
        else:
            skip = short and not after.numbers and _has_numbers_below(rows, following)
        if not skip:
            break
        at = following
    return at


def _has_numbers_below(rows: list[Row], at: int) -> bool:
    return any(row.numbers for row in rows[at + 1 : at + 4])


def _looks_like_data(row: Row, rows: list[Row]) -> bool:
    """Whether a row has numbers in most places where the last rows do."""
    below = set().union(*(each.numbers for each in rows[-5:]))
    return 2 * len(row.numbers & below) > len(below)


def _check_is_header(header: Row, body: list[Row]) -> None:
    numbers = header.numbers
    counting = [header.cells[j].strip() for j in sorted(numbers)]
    is_range = len(counting) > 1 and counting == [str(j) for j in range(len(counting))]
    if body and numbers and not is_range and numbers >= body[0].numbers:
        raise DataError(
            f"Line {header.line} holds values such as {quoted(counting[0])} where column names "
            "should be. Add a header row, or point to it with read_table(path, header_row=...)."
        )


def repeated_names_note(renamed: Iterable[str]) -> str:
    """What to tell the user after ``unique_names`` has changed some."""
    return f"Some column names repeat, so the later ones became {listed(renamed)}."


def unique_names(names: Iterable[str]) -> list[str]:
    """Number the repeats as pandas does: ``age``, ``age.1``."""
    given = list(names)
    taken = set(given)
    if len(taken) == len(given):
        return given
    repeats: dict[str, int] = {}
    for position, name in enumerate(given):
        if name not in repeats:
            repeats[name] = 0
            continue
        while given[position] in taken:
            repeats[name] += 1
            given[position] = f"{name}.{repeats[name]}"
        taken.add(given[position])
    return given

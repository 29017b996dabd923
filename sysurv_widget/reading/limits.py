"""How much data is too much or too little. Sizes are checked before anything is allocated."""

from sysurv_widget.core.errors import DataError

MAX_ROWS = 5_000_000
MAX_COLUMNS = 100_000
MAX_CELLS = 120_000_000
MAX_LEVELS = 10_000
MOST_CODES = 200  # More values than this may be ids, and are categories only on other signs.
MAX_FILE_BYTES = 2 * 1024**3
MAX_LINE_CHARACTERS = 50_000_000
# An R file is parsed whole, so these count all of its objects together.
MAX_IN_R_FILE = {"numbers": 125_000_000, "cells of text": 10_000_000, "list items": 1_000_000}
MIN_ROWS = 10


def check_shape(n_rows: int, n_columns: int) -> None:
    """Refuse a table that is past a limit."""
    for size, limit, unit, fix in (
        (n_rows, MAX_ROWS, "rows", "Take a sample of the rows"),
        (n_columns, MAX_COLUMNS, "columns", "Keep fewer columns"),
        (n_rows * n_columns, MAX_CELLS, "cells", "Keep fewer columns or sample the rows"),
    ):
        if size > limit:
            raise DataError(f"The table has {size:,} {unit} and the limit is {limit:,}. {fix}.")


def most_rows(n_columns: int) -> int:
    """The most rows that a table of this width may have."""
    return min(MAX_ROWS, MAX_CELLS // max(n_columns, 1)) if n_columns <= MAX_COLUMNS else 0


def check_file_size(n_bytes: int, name: str) -> None:
    """Refuse a file that is past the limit, as stored or once unpacked."""
    if n_bytes > MAX_FILE_BYTES:
        raise DataError(
            f"{name!r} holds more than the limit of {MAX_FILE_BYTES / 1024**3:g} GB. "
            "Export fewer rows or columns."
        )

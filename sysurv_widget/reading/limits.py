"""How much data is too much or too little. Sizes are checked before anything is allocated."""

from sysurv_widget.core.errors import DataError

MAX_ROWS = 5_000_000
MAX_COLUMNS = 100_000
MAX_CELLS = 120_000_000
MAX_LEVELS = 200
MAX_FILE_BYTES = 2 * 1024**3
MAX_R_TEXT_CELLS = 10_000_000  # The parser makes two Python objects of each.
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


def check_file_size(n_bytes: int, name: str) -> None:
    """Refuse a file that is past the limit, as stored or once unpacked."""
    if n_bytes > MAX_FILE_BYTES:
        raise DataError(
            f"{name!r} holds more than the limit of {MAX_FILE_BYTES / 1024**3:g} GB. "
            "Export fewer rows or columns."
        )

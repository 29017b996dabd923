"""A table of the numbers of events and of the censored, given as if it held subjects."""

from __future__ import annotations

from typing import Any

import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.reading.info import Notes, Offer
from sysurv_widget.reading.rows.counts import life_table_columns
from sysurv_widget.reading.values.cells import read_numbers


def check_life_table(
    frame: pd.DataFrame, event: str, options: dict[str, Any], notes: Notes
) -> None:
    """Numbers of deaths must not be taken for event codes."""
    if not (columns := life_table_columns(frame, event)):
        return
    reason = (
        f"A row may stand for several subjects, as in a life table: {quoted(event)} may count the "
        f"events, and {listed(columns[1:])} the censored."
    )
    codes = {key: None for key in ("event_value", "competing") if options.get(key) is not None}
    offer = Offer(
        {"counts": columns} | codes, " and ".join(columns), reason, "Read as a life table"
    )
    notes.suggest(offer, first=True)
    if not codes and read_numbers(frame[event]).max() > 1:
        raise DataError(f"{notes.alerts[0]} If it holds codes, name the event's with event_value=.")

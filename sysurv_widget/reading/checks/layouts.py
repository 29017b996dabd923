"""Tables whose outcome is laid out otherwise than as a time and a status for each subject."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import listed, quoted
from sysurv_widget.reading.checks.association import rank_link
from sysurv_widget.reading.files.frames import outer_columns
from sysurv_widget.reading.info import Notes, Offer
from sysurv_widget.reading.rows.counts import life_table_columns
from sysurv_widget.reading.values.cells import read_numbers

_FEWEST_ROWS = 10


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


def check_group_columns(frame: pd.DataFrame, times: list[str], event: str, notes: Notes) -> None:
    """GraphPad Prism has a column of statuses for each group, blank in the other groups' rows."""
    if not frame[event].hasnans or not _is_status(own := read_numbers(frame[event])):
        return
    groups, filled = [event], ~np.isnan(own)
    for name in _numeric_columns(frame, [*times, event]):
        status = read_numbers(frame[name])
        if _is_status(status) and not (filled & ~np.isnan(status)).any():
            groups, filled = [*groups, name], filled | ~np.isnan(status)
    if len(groups) < 2 or filled.mean() < 0.95:
        return
    others = [name for name in frame.columns if name not in groups]
    notes.advise(
        f"{listed(groups)} look like one column of statuses for each group, and only the rows of "
        f"{quoted(event)} would be used.",
        f"Stack them first, with table.melt({others!r}, var_name='group', value_name='status')"
        ".dropna(subset='status'), and name 'status' as the event.",
    )
    if others == times:
        raise DataError(notes.alerts[-1])


def flag_interval_censoring(
    frame: pd.DataFrame, roles: list[str], time: Floats, event: Mask, censored: Mask, notes: Notes
) -> None:
    """An interval's right bound comes a little after each event's time, and never for the rest."""
    if min(event.sum(), censored.sum()) < _FEWEST_ROWS:
        return
    for name in _numeric_columns(frame, roles):
        right = read_numbers(frame[name])
        if np.isnan(right[censored]).mean() < 0.95 or np.mean(right[event] >= time[event]) < 0.98:
            continue
        # The same time in a smaller unit, or an age at death, lies further off than a bound does.
        gaps = (right - time)[event]
        if (
            0 < np.nanmedian(gaps) < np.nanmax(time) / 2
            and rank_link(right[event], time[event]) > 0.7
        ):
            notes.advise(
                f"This looks like interval censoring: each event seems to lie between its time "
                f"and {quoted(name)}. That is not supported, and taking the left bound for the "
                "exact time makes every event too early.",
                "If the intervals are short, give each event the midpoint of its interval as its "
                "time, and drop both bounds.",
                first=True,
            )
            return


def _numeric_columns(frame: pd.DataFrame, barred: list[str]) -> list[str]:
    return [k for k in outer_columns(frame) if k not in barred and frame[k].dtype.kind in "iuf"]


def _is_status(numbers: Floats) -> bool:
    known = numbers[~np.isnan(numbers)]
    return len(known) > 0 and bool(np.isin(known, (0, 1)).all())

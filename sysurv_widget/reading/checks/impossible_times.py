"""Why many rows have a time that cannot be, and what leaving them out does to the results."""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.phrases import counted, quoted
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.values.dates import date_text

# Fewer are slips, which are only counted.
_FEWEST_ROWS, _LEAST_SHARE = 5, 0.02


def flag_negative_times(time: Floats, ends: Floats | None, notes: Notes) -> None:
    """``ends`` are the days on which follow-up ended, if it is given by dates."""
    if not _are_many(negative := time < 0):
        return
    values, counts = np.unique((time if ends is None else ends)[negative], return_counts=True)
    if counts.max() > negative.sum() / 2:
        shared = values[counts.argmax()]
        cause = f"{counts.max():,} have {f'{shared:g}' if ends is None else date_text(shared)}"
        cause += (
            ", which may stand for 'not yet'. Those subjects would be censored, and without them "
            "survival looks too short."
        )
        fix = (
            "If so, put the time of their last contact there."
            if ends is None
            else "If so, put the date of their last contact there, or empty it and give cutoff=."
        )
    else:
        cause = (
            "they end before they begin. Unless that befell rows at random, leaving them out "
            "biases the curves."
        )
        fix = "Check whether their dates are swapped, or their day and month."
    notes.advise(f"Of {counted(int(negative.sum()), 'row')} with a negative time, {cause}", fix)


def flag_late_entries(name: str, entry: Floats, time: Floats, notes: Notes) -> None:
    """Those who leave before they enter, or as they do, are those with the shortest follow-up."""
    bias = "They are the shortest follow-ups, so without them survival looks too long."
    if _are_many(late := (entry > time) & (time >= 0)):
        notes.advise(
            f"{quoted(name)} is after the end of follow-up in {counted(int(late.sum()), 'row')}, "
            f"as if the time counted from entry, and not from time 0. {bias}",
            f"If so, add {quoted(name)} to the time, so that both are on the same clock.",
        )
    elif _are_many(tied := entry == time):
        notes.advise(
            f"{quoted(name)} equals the end of follow-up in {counted(int(tied.sum()), 'row')}, as "
            f"if the times were rounded. {bias}",
            "If so, add half a unit to the time in those rows.",
        )


def _are_many(rows: Mask) -> bool:
    return bool(rows.sum() >= max(_FEWEST_ROWS, _LEAST_SHARE * len(rows)))

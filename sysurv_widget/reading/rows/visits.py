"""A row per visit or start-stop interval, reduced to each subject's state at a landmark.

The features are the last known by the landmark, so nothing measured later can reach a rule.

References
----------
Anderson, Cain and Gelber (1983). Analysis of survival by tumor response. J Clin Oncol 1, 710-719.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted, listed, quoted
from sysurv_widget.reading.files.frames import name_list, require_name, require_names
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.rows.merging import compared_cells, first_value
from sysurv_widget.reading.values.cells import first_present, read_numbers
from sysurv_widget.reading.values.dates import holds_dates, holds_serials, read_days
from sysurv_widget.reading.values.events import read_events


class AtLandmark(NamedTuple):
    """A row per subject, and which of them had been measured by the landmark."""

    frame: pd.DataFrame
    measured: Mask


def read_landmark(landmark: Any) -> float:
    """The option ``landmark``, checked."""
    if landmark is None:
        return 0.0
    if isinstance(landmark, bool) or not isinstance(landmark, Real) or not math.isfinite(landmark):
        raise DataError(
            f"landmark must be a number in the unit of the follow-up time, not {landmark!r}. With "
            "dates, it counts days since the start."
        )
    if float(landmark) < 0:
        raise DataError(f"landmark must be 0 or later, not {landmark!r}: follow-up begins at 0.")
    return float(landmark)


def at_landmark(
    frame: pd.DataFrame, subjects: Ints, options: dict[str, Any], notes: Notes
) -> AtLandmark:
    """Each subject's last known values by the landmark, with their final outcome."""
    landmark, name = read_landmark(options.get("landmark")), options["measured_at"]
    moments = measurement_times(frame, subjects, options)
    if undated := int(np.isnan(moments).sum()):
        notes.alerts.append(
            f"{quoted(name)} is missing in {counted(undated, 'row')}, whose measurements are not "
            "used: they may have come after the landmark."
        )
    known = moments <= landmark
    measured = np.bincount(subjects, known) > 0
    if not measured.any():
        raise _nobody_measured(name, moments, subjects, landmark)

    exits = exit_times(frame, subjects, options)
    final = _final_rows(frame, subjects, moments, exits, options)
    _flag_gaps(subjects, moments, exits, notes)
    columns = last_known(frame, subjects, moments, landmark, frame.columns)
    earliest_first = np.lexsort((moments, subjects))
    for role in ("subject", "start", "entry"):  # These say who is followed from when.
        for each in filter(columns.__contains__, name_list(frame, options.get(role))):
            cells = frame[each].iloc[earliest_first]
            columns[each] = cells.iloc[first_value(cells, subjects[earliest_first])[0]]
    for role in ("time", "end", "event"):
        for each in require_names(frame, options.get(role)):
            columns[each] = frame[each].iloc[final]
    notes.routine.append(
        f"Each subject's features are their last known by {quoted(name)} = {landmark:g}, and their "
        f"outcome is their final one. Not used: the measurements in "
        f"{counted(int((moments > landmark).sum()), 'later row')}."
    )
    reduced = pd.DataFrame({key: cells.reset_index(drop=True) for key, cells in columns.items()})
    return AtLandmark(reduced, measured)


def last_known(
    frame: pd.DataFrame, subjects: Ints, moments: Floats, landmark: float, wanted: Iterable[str]
) -> dict[str, pd.Series]:
    """By column, each subject's last value by the landmark (last observation carried forward)."""
    rows = np.flatnonzero(moments <= landmark)
    rows = rows[np.argsort(moments[rows], kind="stable")]
    columns = {}
    for name in wanted:
        cells = frame[name].iloc[rows]
        # A real value outranks "Unknown", and among equals the latest wins.
        worth = compared_cells(cells)[1]
        best = np.full(subjects.max(initial=-1) + 1, -1)
        np.maximum.at(best, subjects[rows], worth * len(rows) + np.arange(len(rows)))
        places = np.where(best < 0, -1, best % max(len(rows), 1))
        columns[name] = cells.reset_index(drop=True).reindex(places).reset_index(drop=True)
    return columns


def measurement_times(frame: pd.DataFrame, subjects: Ints, options: dict[str, Any]) -> Floats:
    """When each row was measured, on the clock of the follow-up time."""
    column = frame[require_name(frame, options["measured_at"])]
    dated = options.get("start") is not None
    if holds_dates(column) or (dated and holds_serials(column)):
        if not dated:
            raise DataError(
                f"{quoted(column.name)} in measured_at= holds dates, but time= holds durations. "
                "Give the visits on the clock of time=, or name the dates on which follow-up "
                "starts and ends with start= and end=."
            )
        return _days_since_start(frame, subjects, [str(column.name)], options)
    moments = read_numbers(column)
    if len(moments) and np.isnan(moments).all():
        raise DataError(
            f"{quoted(column.name)} in measured_at= holds no numbers. Name the column that says "
            "when each row was measured, on the clock of the follow-up time."
        )
    return moments


def exit_times(frame: pd.DataFrame, subjects: Ints, options: dict[str, Any]) -> Floats:
    """The follow-up time that each row states, NaN if it states none."""
    if times := require_names(frame, options.get("time")):
        return first_present(read_numbers(frame[name]) for name in times)
    return _days_since_start(frame, subjects, require_names(frame, options.get("end")), options)


def landmark_after_first_visits(moments: Floats, subjects: Ints) -> float:
    """The earliest landmark by which nine subjects in ten have been measured."""
    first = pd.Series(moments).groupby(subjects).min().dropna()
    return max(float(first.quantile(0.9, interpolation="higher")), 0.0) if len(first) else 0.0


def _days_since_start(
    frame: pd.DataFrame, subjects: Ints, columns: list[str], options: dict[str, Any]
) -> Floats:
    starts, ends = require_names(frame, options["start"]), name_list(frame, options.get("end"))
    # All dates are read together, as any of them may show the order of day and month.
    every = [name for name in dict.fromkeys(starts + columns + ends) if name in frame.columns]
    read = read_days([frame[name] for name in every], options.get("dayfirst"), Notes(), ends)
    days = dict(zip(every, read, strict=True))
    origin = pd.Series(first_present(days[name] for name in starts)).groupby(subjects)
    return first_present(days[name] for name in columns) - origin.transform("min").to_numpy()


def _final_rows(
    frame: pd.DataFrame, subjects: Ints, moments: Floats, exits: Floats, options: dict[str, Any]
) -> Ints:
    """The row with each subject's final outcome: the latest exit, as it was last recorded."""
    if options.get("cutoff") is not None:  # An interval with no end is still open.
        exits = np.where(np.isnan(exits), np.nextafter(moments, np.inf), exits)
    exits, moments = (np.where(np.isnan(each), -np.inf, each) for each in (exits, moments))
    stated = happened = np.zeros(len(frame), dtype=bool)
    if options.get("event") is not None:
        column = frame[require_name(frame, options["event"])]
        happened = read_events(column, options, exits > -np.inf, Notes(), strict=False).happened
        stated = compared_cells(column)[1] == 2
    order = np.lexsort((moments, happened, stated, exits, subjects))
    final = order[np.flatnonzero(np.diff(subjects[order], append=-1))]
    # A status that stands on every row describes the subject, not the row.
    varies = (np.bincount(subjects, stated & ~happened) > 0)[subjects]
    earlier = happened & varies & np.isfinite(exits) & (exits < exits[final][subjects])
    if earlier.any():
        raise DataError(
            f"{quoted(options['event'])} marks an event before the last row of "
            f"{counted(len(np.unique(subjects[earlier])), 'subject')}, and recurrent events are "
            "not supported. For the time to the first event, drop the rows that follow it."
        )
    return final


def _flag_gaps(subjects: Ints, moments: Floats, exits: Floats, notes: Notes) -> None:
    """Start-stop intervals mostly begin where the one before ended."""
    order = np.lexsort((moments, subjects))
    same = np.diff(subjects[order]) == 0
    pause = (moments[order][1:] - exits[order][:-1])[same]
    if (pause > 0).any() and np.mean(pause == 0) > 0.5:
        paused = len(np.unique(subjects[order][1:][same][pause > 0]))
        notes.alerts.append(
            f"The intervals of {counted(paused, 'subject')} have gaps, in which they count as "
            "being at risk."
        )


def _nobody_measured(name: Any, moments: Floats, subjects: Ints, landmark: float) -> DataError:
    later = landmark_after_first_visits(moments, subjects)
    return DataError(
        f"Nobody was measured by the landmark at {landmark:g}, according to {listed([name])}. "
        f"Pass landmark={later!r}, by which most had been."
    )

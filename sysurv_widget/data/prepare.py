"""The one way from a user's data to a validated table."""

from __future__ import annotations

import inspect
import warnings
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.arrays import Floats, Mask
from sysurv_widget.data.features import Review
from sysurv_widget.data.frames import (
    FILE_NOTES,
    as_frame,
    name_list,
    repeated_names_note,
    require_names,
)
from sysurv_widget.data.info import DataInfo, Notes
from sysurv_widget.data.limits import MIN_ROWS
from sysurv_widget.data.outcome import Outcome, find_outcome
from sysurv_widget.data.phrases import counted, listed, quoted, some
from sysurv_widget.data.profile import odd_value_notes, profile_columns
from sysurv_widget.data.table import Table
from sysurv_widget.errors import DataError, DataWarning

_CALLERS = ("sysurv_widget.", "sklearn.")
_OPTIONS = ("time", "event", "event_value", "start", "end", "dayfirst", "features", "exclude")


@dataclass(frozen=True, eq=False)
class Prepared:
    """The validated table, a copy of the frame that it came from, and how it was read.

    ``alerts`` are the sentences of the warning: all of ``info`` but its routine notes.
    """

    table: Table
    frame: pd.DataFrame
    info: DataInfo
    alerts: list[str] = field(default_factory=list)


def prepare(data: Any, y: Any = None, *, warn: bool = True, **options: Any) -> Prepared:
    """Read and check a user's data.

    Parameters
    ----------
    data : DataFrame, array or path
    y : structured array, optional
        The outcome in scikit-survival's form, if it is not in ``data``.
    warn : bool
        Give one ``DataWarning`` if anything was inferred, left out or set aside.
    time : str or list of str
        The column with the length of follow-up. Of several, a row uses the first that it has.
    event : str
        The column that says whether follow-up ended in the event.
    event_value : value or list of values, optional
        What marks an event. Needed unless the column leaves no doubt.
    start, end : str or list of str, optional
        Date columns, in place of ``time``. The time is then in days.
    dayfirst : bool, optional
        Whether 01/02/2024 is in February. Needed only if no date shows it.
    features : list of str, optional
        Use exactly these columns, even those that would be set aside.
    exclude : list of str, optional
        Never use these columns.
    """
    check_options(options)
    frame = as_frame(data)
    notes = Notes(alerts=list(frame.attrs.get(FILE_NOTES, ())))
    if isinstance(data, pd.DataFrame) and data.columns.has_duplicates:
        notes.alerts.append(repeated_names_note(frame.columns[data.columns.duplicated()]))
    outcome = find_outcome(frame, y, options, notes, strict=True)
    check_enough(outcome)
    usable = ~np.isnan(outcome.time)
    time_profile = profile_columns(outcome.time[:, None], usable)
    notes.alerts += odd_value_notes([outcome.time_label], time_profile, np.array([True]))

    chosen = {
        key: require_names(frame, options[key])
        for key in ("features", "exclude")
        if options.get(key) is not None
    }
    review = Review(frame, candidates(frame, outcome, **chosen), outcome)
    used, values = review.select(notes, insist="features" in chosen)
    features = [column.name for column in used]
    kept = set(features)
    set_aside = {each.name: each.reason for each in review.columns if each.name not in kept}
    if not used:
        reasons = some(f"{quoted(name)} ({reason})" for name, reason in set_aside.items())
        raise DataError(
            f"No usable feature is left after setting aside {reasons}. At least one column that "
            "varies between subjects is needed; features= brings back ids and suspected leaks."
        )

    info = DataInfo(
        n_rows=int(usable.sum()),
        n_events=int(outcome.event.sum()),
        features=features,
        set_aside=set_aside,
        left_out=outcome.left_out,
        notes=notes.routine + notes.alerts,
        options=outcome.options | chosen,
        time_label=outcome.time_label,
        cause_specific=outcome.cause_specific,
    )
    alerts = info._losses() + notes.alerts
    if warn and alerts:
        _warn("Check how the data was read (see data_):\n- " + some(alerts, 20, "\n- "))
    table = Table(tuple(column.feature for column in used), values, outcome.time, outcome.event)
    return Prepared(table, frame.copy(), info, alerts)


def read_outcome(data: Any, y: Any = None, **options: Any) -> tuple[Floats, Mask]:
    """An outside cohort's times and events, with a time of NaN where a row has no usable outcome.

    It takes the options of ``prepare``, but needs no features and no number of rows or events.
    """
    check_options(options)
    frame = as_frame(data)
    features = [name for name in name_list(frame, options.get("features")) if name in frame.columns]
    outcome = find_outcome(frame, y, options | {"features": features}, Notes(), strict=False)
    return outcome.time, outcome.event


def candidates(
    frame: pd.DataFrame,
    outcome: Outcome,
    features: list[str] | None = None,
    exclude: list[str] | None = None,
) -> list[str]:
    """The columns to consider as features."""
    if clash := [name for name in features or () if name in outcome.columns]:
        raise DataError(f"The outcome cannot be a feature. Take {listed(clash)} out of features=.")
    barred = {*outcome.columns, *(exclude or ())}
    wanted = frame.columns.tolist() if features is None else features
    if left := [name for name in wanted if name not in barred]:
        return left
    raise DataError(
        "There is no usable feature. At least one column besides the outcome is needed; "
        "check features= and exclude= too."
    )


def check_enough(outcome: Outcome) -> None:
    """Refuse an outcome from which nothing can be learned."""
    time = outcome.time[~np.isnan(outcome.time)]
    if len(time) < MIN_ROWS:
        lost = ", ".join(f"{count:,} with {why}" for why, count in outcome.left_out.items())
        raise DataError(
            f"Too few rows: at least {MIN_ROWS} with a time and an event status are needed, and "
            f"the data has {counted(len(time), 'such row')}{lost and f' (left out: {lost})'}."
        )
    if not outcome.event.any():
        raise DataError(
            "There are no events: every subject is censored, and at least one event is needed. "
            "Check event=, and say which value marks an event with event_value=."
        )
    if time.min() == time.max():
        raise DataError(
            f"Every subject has the same time, {time[0]:g}. At least two distinct times are "
            "needed: check that time= names the length of follow-up."
        )


def check_options(options: dict[str, Any]) -> None:
    """Refuse an option that ``prepare`` does not have."""
    for key in options:
        if key not in _OPTIONS:
            known = get_close_matches(key, _OPTIONS, n=1) or _OPTIONS
            raise DataError(f"There is no option {key}=. Use {'=, '.join(known)}=.")


def _warn(message: str) -> None:
    """Warn from the user's own line, however deep in the package the reading was started."""
    level, caller = 1, inspect.currentframe()
    while caller and caller.f_globals.get("__name__", "").startswith(_CALLERS):
        level, caller = level + 1, caller.f_back
    warnings.warn(message, DataWarning, stacklevel=level)

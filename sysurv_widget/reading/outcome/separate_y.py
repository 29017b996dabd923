"""An outcome that is given apart from the table, as scikit-survival has it."""

from __future__ import annotations

from typing import Any

import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.reading.files.frames import (
    as_frame,
)


def unpack_y(
    y: Any, n_rows: int, options: dict[str, Any], strict: bool
) -> tuple[pd.DataFrame, dict[str, Any]]:
    """``y`` as a frame, with the options that name its columns."""
    advice = (
        "y must hold an event and a time for each row, as from "
        "sksurv.util.Surv.from_arrays(event, time). Or name columns with time= and event=."
    )
    if not (getattr(getattr(y, "dtype", None), "names", None) or hasattr(y, "columns")):
        raise DataError(advice)
    source = as_frame(y)
    if len(source) != n_rows:
        raise DataError(f"y has {len(source):,} rows and the data {n_rows:,}. They must match.")
    named = options.get("event") is not None
    if named and str(options["event"]) in source.columns and options.get("time") is not None:
        return source, options
    if strict and (named or any(options.get(key) is not None for key in ("time", "start", "end"))):
        raise DataError("Pass either y, or time= and event=, not both.")
    events = [name for name in source.columns if source[name].dtype.kind == "b" or name == "event"]
    if source.shape[1] != 2 or len(events) != 1:
        raise DataError(advice)
    # In scikit-survival's convention True is the event, whatever the field is called.
    event_value = None if named else options.get("event_value")
    time = source.columns.drop(events[0])[0]
    if source[events[0]].dtype.kind == "b" and not hasattr(y, "columns") and time != "event":
        source, events = source.rename(columns={events[0]: "event"}), ["event"]
    found = {"time": time, "event": events[0], "event_value": event_value}
    return source, options | found | {"start": None, "end": None, "implied": event_value is None}

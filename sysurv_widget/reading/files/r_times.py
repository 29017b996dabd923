"""R's dates, moments and durations, which it stores as plain numbers."""

from __future__ import annotations

from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np
import pandas as pd

from sysurv_widget.core.phrases import quoted

CLOCK_PARTS = ("year", "mon", "mday", "hour", "min", "sec")
_HOUR, _DAY = 3600, 86_400
_SECONDS = {"secs": 1, "mins": 60, "hours": _HOUR, "days": _DAY, "weeks": 7 * _DAY}
_FARTHEST_EAST = 13 * _HOUR


def durations(values: pd.Series, unit: str) -> pd.Series:
    """A difftime."""
    return _in_milliseconds(values * _SECONDS[unit], "timedelta64")


def dates(days: pd.Series) -> pd.Series:
    """A Date."""
    return _in_milliseconds(days * float(_DAY), "datetime64")


def moments(seconds: pd.Series, zone_name: str, notes: list[str]) -> pd.Series:
    """A POSIXct in its own time zone, so that each moment stays on its calendar day."""
    in_utc = _in_milliseconds(seconds, "datetime64")
    if zone_name in ("UTC", "GMT") or in_utc.isna().all():
        return in_utc
    zone: tzinfo
    try:
        zone = ZoneInfo(zone_name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        offset = _offset_of_midnights(seconds)
        zone = timezone(timedelta(seconds=offset or 0))
        if offset is None:
            notes.append(
                f"{quoted(seconds.name)} names no known time zone, and was read in UTC. If its "
                "days look wrong, set its tzone attribute in R, or make it a Date."
            )
        elif offset:
            notes.append(
                f"{quoted(seconds.name)} names no known time zone, and was read in {zone}, where "
                "its times are midnights."
            )
        if not offset:
            return in_utc
    return in_utc.dt.tz_localize("UTC").dt.tz_convert(zone)


def wall_clock(parts: dict[str, pd.Series], n_rows: int) -> pd.Series:
    """A POSIXlt, from its parts. R repeats those that are short, and lets any of them overflow."""
    year, month, day, hour, minute, second = (
        np.resize(parts[name].to_numpy(dtype=float), n_rows) for name in CLOCK_PARTS
    )
    months = 12 * (year - 70) + month
    known = np.isfinite(months)
    first = np.where(known, months, 0).astype(np.int64).astype("datetime64[M]")
    days = np.where(known, first.astype("datetime64[D]").astype(np.int64) + day - 1, np.nan)
    seconds = days * _DAY + hour * _HOUR + minute * 60 + second
    return _in_milliseconds(pd.Series(seconds), "datetime64")


def _offset_of_midnights(seconds: pd.Series) -> float | None:
    """Dates that were made moments in the local zone share a time of day, but for summer time."""
    times = np.unique(seconds[np.isfinite(seconds)].to_numpy(dtype=float) % _DAY)
    offsets = _FARTHEST_EAST - (times + _FARTHEST_EAST) % _DAY
    return None if np.ptp(offsets) > _HOUR or (times % 900).any() else float(offsets.max())


def _in_milliseconds(seconds: pd.Series, kind: str) -> pd.Series:
    """Milliseconds reach the year 9999, which stands for "never" in many tables."""
    finite = seconds.where(np.isfinite(seconds)).to_numpy(dtype=float)
    return pd.Series(np.round(finite * 1000).astype(f"{kind}[ms]"), name=seconds.name)

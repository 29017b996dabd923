"""The steps around reading an outcome that a fit and an outside cohort share."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import quoted
from sysurv_widget.reading.checks.follow_up import is_calendar_year
from sysurv_widget.reading.features.profile import odd_value_notes, profile_columns
from sysurv_widget.reading.files.frames import NoColumnError
from sysurv_widget.reading.files.transposed import sideways_hint
from sysurv_widget.reading.info import DataInfo, Notes
from sysurv_widget.reading.options import OPTIONS
from sysurv_widget.reading.outcome.read_outcome import (
    OutcomeReading,
    find_outcome,
)
from sysurv_widget.reading.outcome.roles import UnnamedOutcomeError
from sysurv_widget.reading.proposal import propose
from sysurv_widget.reading.values.events import BLANK


def outcome_or_advice(
    frame: pd.DataFrame, y: Any, options: dict[str, Any], notes: Notes, *, strict: bool
) -> OutcomeReading:
    """As ``find_outcome``, with the likely columns in the error if none were named."""
    try:
        return find_outcome(frame, y, options, notes, strict=strict)
    except (UnnamedOutcomeError, NoColumnError) as error:
        if turn := sideways_hint(frame):
            raise DataError(f"{error} {turn}") from None
        if isinstance(error, NoColumnError):
            raise
        likely = [endpoint.options for endpoint in propose(frame).endpoints[:3]]
        calls = (", ".join(f"{key}={value!r}" for key, value in each.items()) for each in likely)
        hint = f" Likely here: {'; or '.join(calls)}." if likely else ""
        raise DataError(f"{error}{hint}") from None
    except DataError as error:
        if y is None:
            raise
        raise DataError(beside_y(str(error))) from None


def odd_time_alerts(outcome: OutcomeReading) -> list[str]:
    """On times that look like codes, outliers or calendar years."""
    usable = ~np.isnan(outcome.time)
    if not usable.any():
        return []
    profile = profile_columns(outcome.time[:, None], usable)
    alerts = odd_value_notes([outcome.time_label], profile, np.array([True]))
    if (
        profile.distinct[0] > 2
        and "entry" not in outcome.options
        and is_calendar_year(outcome.time)
    ):
        alerts.append(
            f"{quoted(outcome.time_label)} looks like a calendar year, not a length of follow-up. "
            "If so, subtract the year in which follow-up began."
        )
    return alerts


def beside_y(message: str) -> str:
    """Advice on options that need the outcome in the table must say so."""
    needing = [f"{k}=" for k, each in OPTIONS.items() if not each.with_y and f"{k}=" in message]
    if not needing or "combined with y" in message:
        return message
    return (
        f"{message} For {' or '.join(needing)}, first put the outcome in the table in place of y."
    )


def blanks_were_censored(fitted: DataInfo) -> bool:
    """Whether a fit read the blanks of its event column as censored."""
    return bool(fitted.familiar and BLANK in fitted.familiar.event_codes)

"""Whether the options name an outcome, and give each column one role."""

from __future__ import annotations

from itertools import combinations
from typing import Any

from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import quoted
from sysurv_widget.reading.options import OPTIONS

# A column has one role, but for these pairs, such as adjusting for the time of entry.
_SHARED_ROLES = [
    *({"adjust_for", role} for role in ("entry", "weights", "cluster", "measured_at")),
    *({"measured_at", role} for role in ("time", "entry")),
    {"counts", "event"},
]


class UnnamedOutcomeError(DataError):
    """The caller has not said which columns hold the outcome."""


def check_combination(options: dict[str, Any], y: Any) -> None:
    """Refuse options that do not go with ``y``, or that lack the one they depend on."""
    for option in (name for name, each in OPTIONS.items() if y is not None and not each.with_y):
        if options.get(option) is not None:
            raise DataError(f"{option}= cannot be combined with y. Put the outcome in the table.")
    if options.get("treatment") is None:
        for option in ("control", "treated"):
            if options.get(option) is not None:
                raise DataError(f"{option}= names an arm. Name the arms' column with treatment=.")


def check_roles(roles: dict[str, list[str]]) -> None:
    """Refuse a column that is named by two options."""
    for (one, ours), (other, theirs) in combinations(roles.items(), 2):
        both = [name for name in ours if name in theirs]
        if both and {one, other} not in _SHARED_ROLES:
            raise DataError(
                f"{quoted(both[0])} is named as both {one} and {other}. Name two columns, or "
                "leave one of the options out."
            )


def check_named(spans: dict[str, list[str]], options: dict[str, Any]) -> None:
    """Refuse an outcome that is named in part, or in two ways."""
    times, starts, ends = spans.values()
    has_event, has_cutoff = (options.get(key) is not None for key in ("event", "cutoff"))
    if times and (starts or ends):
        raise DataError(
            "Pass either time=, or the date columns start= and end=, not both. "
            "For delayed entry, name its column with entry=."
        )
    if times and has_cutoff:
        raise DataError("cutoff= is a date. Name date columns with start= and end=, not time=.")
    if starts and ends and not has_event and not has_cutoff:
        raise UnnamedOutcomeError(
            "Name the event column with event=. If an end date is the event and a blank means "
            "none yet, pass the date up to which the data is complete as cutoff=."
        )
    if not ((times or (starts and ends)) and (has_event or has_cutoff)):
        raise UnnamedOutcomeError(
            "Name the outcome with time= and event=, or with start=, end= and event=, or pass y. "
            "If nobody is censored, add a column of ones as the event."
        )
    if not has_event and any(options.get(key) is not None for key in ("event_value", "competing")):
        raise DataError("event_value= and competing= name codes. Name their column with event=.")

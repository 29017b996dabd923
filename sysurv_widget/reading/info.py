"""The account of how a table was read."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from sysurv_widget.core.phrases import counted, quoted, some


@dataclass(frozen=True)
class Offer:
    """Options that could be added to those chosen, with a short label and a sentence on why."""

    options: dict[str, Any]
    label: str
    reason: str


@dataclass
class Notes:
    """Sentences gathered while reading. Routine ones are listed, but are no cause for a warning."""

    routine: list[str] = field(default_factory=list)
    alerts: list[str] = field(default_factory=list)
    offers: list[Offer] = field(default_factory=list)

    def offer(self, label: str, reason: str, /, **options: Any) -> None:
        if all(each.options != options for each in self.offers):
            self.offers.append(Offer(options, label, reason))


@dataclass(frozen=True)
class Familiar:
    """The ``levels`` of categories, the ``oddities`` of number columns, and the event's codes.

    An oddity is an unusual spelling that occurred, or a code such as 999 that would be no surprise.
    """

    levels: dict[str, list[str]]
    oddities: dict[str, list[str]]
    event_codes: list[str]


@dataclass(frozen=True, repr=False)
class DataInfo:
    """What was read from the data, and all that was inferred, left out or set aside.

    Attributes
    ----------
    n_rows, n_events : int
        The rows with a usable outcome, and the events among them.
    features : list of str
        The columns that rules may use.
    set_aside : dict
        The reason for each column that they may not use.
    left_out : dict
        The number of rows without a usable outcome, by reason.
    notes : list of str
        All that was inferred or flagged.
    options : dict
        The arguments of ``fit`` that repeat this reading.
    time_label : str
        A name for the time axis.
    cause_specific : bool
        Whether other kinds of event were counted as censoring.
    time_unit : str or None
        "days", "weeks", "months" or "years", if the unit of the times is known.
    labels : dict
        Readable names, by column.
    arms : tuple of str, or None
        Under ``treatment=``, the control's label and the treated's.
    doubts : dict
        A sentence on each feature that was kept, but may give the outcome away.
    """

    n_rows: int
    n_events: int
    features: list[str]
    set_aside: dict[str, str] = field(default_factory=dict)
    left_out: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    options: dict[str, Any] = field(default_factory=dict)
    time_label: str = "time"
    cause_specific: bool = False
    familiar: Familiar | None = field(default=None, compare=False)
    time_unit: str | None = None
    labels: dict[str, str] = field(default_factory=dict)
    arms: tuple[str, str] | None = None
    doubts: dict[str, str] = field(default_factory=dict)

    def losses(self, limit: int = 20) -> list[str]:
        """Sentences on what was left out and set aside."""
        remarks = [f"Left out {counted(n, 'row')}: {why}." for why, n in self.left_out.items()]
        if self.set_aside:
            reasons = (f"{quoted(name)} ({why})" for name, why in self.set_aside.items())
            remarks.append(f"Set aside {some(reasons, limit)}. features= overrides this choice.")
        return remarks

    def __repr__(self) -> str:
        sizes = {"subject": self.n_rows, "event": self.n_events, "feature": len(self.features)}
        headline = ", ".join(counted(size, noun) for noun, size in sizes.items())
        return "\n- ".join([headline, *self.losses(), *self.notes])

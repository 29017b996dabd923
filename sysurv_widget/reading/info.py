"""The account of how a table was read."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from sysurv_widget.core.phrases import counted, quoted, some

OVERRIDE_ADVICE = "features= overrides this choice."


@dataclass(frozen=True)
class Offer:
    """Options that could be added to those chosen. One that is None would be taken away.

    ``label`` names it in a list, ``reason`` says why in words, and ``action`` is a button's text.
    """

    options: dict[str, Any]
    label: str
    reason: str
    action: str

    @property
    def code(self) -> str:
        """The options as keywords of a call."""
        return ", ".join(f"{key}={value!r}" for key, value in self.options.items())


@dataclass(frozen=True)
class Remark:
    """An alert as a screen shows it, with buttons in place of advice on arguments."""

    text: str
    offers: tuple[Offer, ...] = ()


@dataclass
class Notes:
    """Sentences gathered while reading. Routine ones are listed, but are no cause for a warning."""

    routine: list[str] = field(default_factory=list)
    alerts: list[str] = field(default_factory=list)
    offers: list[Offer] = field(default_factory=list)
    remarks: dict[str, Remark] = field(default_factory=dict)  # by alert, if it gives advice
    confounding: list[str] = field(default_factory=list)  # the alerts that the arms differ

    def add(self, offer: Offer) -> None:
        if all(each.options != offer.options for each in self.offers):
            self.offers.append(offer)

    def offer(self, label: str, reason: str, action: str, /, **options: Any) -> None:
        self.add(Offer(options, label, reason, action))

    def advise(self, finding: str, advice: str, *offers: Offer, first: bool = False) -> None:
        """Alert to a ``finding``. The ``advice`` is for code, and the offers are for a screen."""
        alert = f"{finding} {advice}"
        self.alerts.insert(0 if first else len(self.alerts), alert)
        self.remarks[alert] = Remark(finding, offers)

    def suggest(self, offer: Offer, *, first: bool = False) -> None:
        """Make an offer, and alert to it."""
        self.add(offer)
        self.advise(offer.reason, f"If so, pass {offer.code}.", offer, first=first)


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
        The subjects with a usable outcome, and the events among them. Under ``counts=``, a row
        counts as often as it says.
    features : list of str
        The columns that rules may use.
    set_aside : dict
        The reason for each column that they may not use.
    left_out : dict
        The number of subjects who are not analysed, by reason.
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
        A sentence on each feature that was kept, but may give the outcome away (target leakage).
    effective_size : float or None
        Under ``weights=``, Kish's effective sample size: the squared sum of the weights over the
        sum of their squares.
    n_clusters : int or None
        Under ``cluster=``, the number of clusters.

    Examples
    --------
    >>> from sysurv_widget import Sysurv, datasets
    >>> info = Sysurv(0).fit(datasets.load("gbsg2"), time="time", event="event").data_
    >>> info.n_rows, info.n_events, info.options
    (686, 299, {'time': 'time', 'event': 'event'})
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
    effective_size: float | None = None
    n_clusters: int | None = None
    confounding: list[str] = field(default_factory=list, compare=False)  # Some of the notes.
    read_by_earlier_release: bool = field(default=False, compare=False)

    def losses(self, limit: int = 20) -> list[str]:
        """Say what was left out and set aside.

        Parameters
        ----------
        limit : int
            The most columns to name.

        Returns
        -------
        list of str
            A sentence for each reason to leave subjects out, and one on the columns set aside.

        Examples
        --------
        >>> DataInfo(90, 30, ["age"], left_out={"missing time": 2}).losses()
        ['Left out 2 rows: missing time.']
        """
        unit = left_out_unit(self.options)
        remarks = [f"Left out {counted(n, unit)}: {why}." for why, n in self.left_out.items()]
        if self.set_aside:
            reasons = (f"{quoted(name)} ({why})" for name, why in self.set_aside.items())
            remarks.append(f"Set aside {some(reasons, limit)}. {OVERRIDE_ADVICE}")
        return remarks

    def __repr__(self) -> str:
        sizes = {"subject": self.n_rows, "event": self.n_events, "feature": len(self.features)}
        headline = ", ".join(counted(size, noun) for noun, size in sizes.items())
        if self.n_clusters is not None:
            headline += f", {counted(self.n_clusters, 'cluster')}"
        if self.effective_size is not None:
            headline += f", effective sample size {self.effective_size:,.0f}"
        return "\n- ".join([headline, *self.losses(), *self.notes])


def left_out_unit(options: dict[str, Any]) -> str:
    """What ``DataInfo.left_out`` counts under these reading options."""
    return "subject" if options.keys() & {"counts", "subject", "landmark"} else "row"

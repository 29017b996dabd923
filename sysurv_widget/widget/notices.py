"""What the explorer has to say, and the buttons that go with it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

from sysurv_widget.reading.info import Offer
from sysurv_widget.reading.prepare import Prepared
from sysurv_widget.search.subgroup import Subgroup

_REMARKS_UP_FRONT = 2

Action = dict[str, Any]


def action(label: str, intent: str, **details: Any) -> Action:
    """A button, and the intent that it sends."""
    return {"label": label, "intent": intent, "details": details}


class Notice(NamedTuple):
    text: str
    error: bool = False
    actions: tuple[Action, ...] = ()


@dataclass(frozen=True)
class StandingOffer:
    """A notice that stays until it is taken or dismissed. A stopped round's holds its ``group``."""

    notice: Notice
    group: Subgroup | None = None
    key: int = field(default_factory=count(1).__next__)


def offered_in(prepared: Prepared) -> list[Offer]:
    """Every other way to read the data that the reader has proposed."""
    return [offer for remark in prepared.notices for offer in remark.offers]


def offer_actions(prepared: Prepared, offers: Iterable[Offer]) -> tuple[Action, ...]:
    """An offer is sent by its place, as its options may hold values that JSON cannot."""
    every = offered_in(prepared)
    return tuple(action(each.action, "take_offer", place=every.index(each)) for each in offers)


def data_offers(prepared: Prepared) -> list[StandingOffer]:
    """What `Sysurv.fit` would have warned of."""
    if not (remarks := prepared.notices):
        return []
    first, others = remarks[:_REMARKS_UP_FRONT], len(remarks) - _REMARKS_UP_FRONT
    offers = [offer for remark in first for offer in remark.offers][:_REMARKS_UP_FRONT]
    more = (action(f"{others} more", "open_tab", tab="data"),) if others > 0 else ()
    text = " ".join(remark.text for remark in first)
    return [StandingOffer(Notice(text, actions=offer_actions(prepared, offers) + more))]

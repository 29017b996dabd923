"""The family of cards, and their overlap."""

from __future__ import annotations

from sysurv_widget.export.palette import colour
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget.deck import family, origin
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.prose import prose


def identity(group: Subgroup) -> Props:
    return {"mark": str(group.number), "colour": colour(group.number), "name": group.name}


def content(state: ExplorerState) -> Props:
    deck = state.deck
    if not deck.groups:
        return prose("There are no subgroups to compare yet.")
    overlaps = zip(deck.groups, state.model.overlap().to_numpy().tolist(), strict=True)
    return {
        "view": "compare",
        "family": [
            identity(group) | {"depth": depth, "origin": origin(deck, group)}
            for group, depth in family(deck)
        ],
        "matrix": [identity(group) | {"overlaps": row} for group, row in overlaps],
    }

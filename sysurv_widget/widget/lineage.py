"""Which card came from which."""

from __future__ import annotations

from collections.abc import Iterator

from sysurv_widget.data.phrases import listed
from sysurv_widget.learner.subgroup import Subgroup
from sysurv_widget.widget.deck import Deck


def origin(deck: Deck, group: Subgroup) -> str:
    """How a subgroup came about, in a sentence or two."""

    def named(number: int) -> str:
        return str(number) if deck.numbered(number) else f"{number} (deleted)"

    request, parent = group._request, None if group.parent is None else named(group.parent)
    if request is None:
        return f"Edited from {parent}." if parent else "Made by hand."
    parts = []
    if request.start is not None:
        parts.append(f"Trained on from {parent or request.start}.")
    if request.within:
        by_number = parent and request.start is None
        parts.append(f"Found inside {parent if by_number else request.within}.")
    rivals = list(map(named, group.away_from))
    if len(rivals) < len(request.away_from):
        rivals = list(map(str, request.away_from))
    if rivals:
        parts.append(f"Steered away from {', '.join(rivals)}.")
    elif not parts:
        parts.append("Not steered away from any subgroup.")
    if request.exclude:
        parts.append(f"Without {listed(request.exclude)}.")
    return " ".join(parts)


def family(deck: Deck, parent: Subgroup | None = None) -> Iterator[tuple[Subgroup, int]]:
    """Every card with its depth, each followed by those that were made from it."""
    for group in deck.groups:
        if deck.numbered(group.parent) is parent:
            yield group, 0
            yield from ((child, depth + 1) for child, depth in family(deck, group))

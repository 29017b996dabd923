"""The cards: the model's subgroups, which are ticked, and which came from which."""

from __future__ import annotations

from collections.abc import Iterator

from sysurv_widget.core.phrases import joined, some
from sysurv_widget.estimator import Sysurv, study_of
from sysurv_widget.reading.info import DataInfo
from sysurv_widget.rules.readable import feature_name, rule_text
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup


class Deck:
    """The model is the only store of subgroups."""

    def __init__(self, model: Sysurv, unticked: frozenset[int]) -> None:
        self._model, self.unticked = model, unticked

    @property
    def groups(self) -> tuple[Subgroup, ...]:
        return tuple(self._model.subgroups_)

    @property
    def selected(self) -> tuple[Subgroup, ...]:
        return tuple(group for group in self.groups if group.number not in self.unticked)

    def numbered(self, number: int | None) -> Subgroup | None:
        return next((group for group in self.groups if group.number == number), None)

    def with_rule(self, rule: Rule) -> Subgroup | None:
        return next((group for group in self.groups if group.rule == rule), None)

    def has_offspring(self, group: Subgroup) -> bool:
        """Whether a later card was made from this one or steered away from it."""
        return any(group.number in (other.parent, *other.away_from) for other in self.groups)

    def select(self, number: int, on: bool) -> None:
        self.unticked = self.unticked - {number} if on else self.unticked | {number}

    def swap(self, group: Subgroup) -> None:
        """Put a subgroup in place of the one with its number."""
        study_of(self._model).set_subgroups(
            group if g.number == group.number else g for g in self.groups
        )

    def last_changed(self, before: tuple[Subgroup, ...]) -> Subgroup | None:
        """The last subgroup that is new or different."""
        return next((group for group in reversed(self.groups) if group not in before), None)


def _named(deck: Deck, number: int) -> str:
    return str(number) if deck.numbered(number) else f"{number} (deleted)"


def _steered_from(deck: Deck, group: Subgroup, info: DataInfo) -> list[str]:
    """What a search was steered away from: cards by number, other rules, and whole features."""
    if (request := group.request) is None:
        return []
    names = [_named(deck, number) for number in group.away_from]
    if len(names) < len(request.away_from):
        numbers = {other.rule: other.number for other in deck.groups}
        names = [str(numbers.get(rule) or rule_text(info, rule)) for rule in request.away_from]
    return [*names, *(feature_name(info, name) for name in request.beyond)]


def origin(deck: Deck, group: Subgroup, info: DataInfo) -> str:
    """How a subgroup came about, in a sentence or two. A plain search needs none."""
    request, parent = group.request, None if group.parent is None else _named(deck, group.parent)
    if request is None and group.from_search:
        return f"A rival of {parent}." if parent else "The best of a stopped search."
    if request is None:
        return f"Edited from {parent}." if parent else "Made by hand."
    parts = []
    if request.start is not None:
        parts.append(f"Trained on from {parent or rule_text(info, request.start)}.")
    if request.within:
        by_number = parent and request.start is None
        parts.append(f"Found inside {parent if by_number else rule_text(info, request.within)}.")
    if names := _steered_from(deck, group, info):
        parts.append(f"{'Adjusted for' if group.given else 'Steered away from'} {joined(names)}.")
    if request.exclude:
        parts.append(f"Without {some(feature_name(info, name) for name in request.exclude)}.")
    return " ".join(parts)


def family(deck: Deck, parent: Subgroup | None = None) -> Iterator[tuple[Subgroup, int]]:
    """Every card with its depth, each followed by those that were made from it."""
    for group in deck.groups:
        if deck.numbered(group.parent) is parent:
            yield group, 0
            yield from ((child, depth + 1) for child, depth in family(deck, group))

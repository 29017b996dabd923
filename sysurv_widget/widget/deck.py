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


def _called(deck: Deck, rule: Rule, info: DataInfo) -> str:
    """The number of the row that has this rule now, or else the rule."""
    group = deck.with_rule(rule)
    return str(group.number) if group else f"[{rule_text(info, rule)}]"


def compared(deck: Deck, group: Subgroup, info: DataInfo) -> str:
    """As in "inside 1, adjusted for 2". It is empty against all the rest, with nothing known."""
    comparison, parts = group.comparison, []
    if len(comparison.within):
        parts.append(f"inside {_called(deck, comparison.within, info)}")
    if apart := [_called(deck, rule, info) for rule in comparison.apart]:
        parts.append(f"outside {joined(apart)}")
    known = [_called(deck, rule, info) for rule in comparison.earlier]
    if known := known + [feature_name(info, name) for name in comparison.beyond]:
        parts.append(f"adjusted for {joined(known)}")
    return ", ".join(parts)


def origin(deck: Deck, group: Subgroup, info: DataInfo) -> list[str]:
    """How a subgroup came about, apart from its comparison. A plain search needs no word."""
    request, parent = group.request, None if group.parent is None else _named(deck, group.parent)
    if request is None and group.from_search:
        return [f"a rival of {parent}" if parent else "the best of a stopped search"]
    if request is None:
        return [f"edited from {parent}" if parent else "made by hand"]
    parts = []
    if request.start is not None:
        parts.append(f"trained on from {parent or rule_text(info, request.start)}")
    if request.settings.diversity == "paper" and request.away_from:
        away = [_called(deck, rule, info) for rule in request.away_from]
        parts.append(f"steered away from {joined(away)}")
    if request.exclude:
        parts.append(f"without {some(feature_name(info, name) for name in request.exclude)}")
    return parts


def family(deck: Deck, parent: Subgroup | None = None) -> Iterator[tuple[Subgroup, int]]:
    """Every card with its depth, each followed by those that were made from it."""
    for group in deck.groups:
        if deck.numbered(group.parent) is parent:
            yield group, 0
            yield from ((child, depth + 1) for child, depth in family(deck, group))

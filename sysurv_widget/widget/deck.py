"""The cards: the model's subgroups, which are ticked, which came from which, and undo."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import Literal, NamedTuple

from sysurv_widget.core.phrases import joined, some
from sysurv_widget.estimator import Sysurv, study_of
from sysurv_widget.reading.info import DataInfo
from sysurv_widget.rules.readable import feature_name, rule_text
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.subgroup import Subgroup

_UNDO_DEPTH = 200


class _Version(NamedTuple):
    groups: tuple[Subgroup, ...]
    unticked: frozenset[int]
    answers: dict[str, bool]


class Deck:
    """The model is the only store of subgroups. Change it, then call `record`."""

    def __init__(self, model: Sysurv) -> None:
        self._model = model
        self._recorded, self._answers = self.groups, dict(study_of(model).answers)
        self._in_gesture = False
        self._undone: deque[_Version] = deque()
        self._done: deque[_Version] = deque(maxlen=_UNDO_DEPTH)
        # New cards start ticked, so that rounds follow each other as they do in ``fit``.
        self._unticked: frozenset[int] = frozenset()

    @property
    def groups(self) -> tuple[Subgroup, ...]:
        return tuple(self._model.subgroups_)

    @property
    def selected(self) -> tuple[Subgroup, ...]:
        return tuple(group for group in self.groups if group.number not in self._unticked)

    @property
    def has_unrecorded_changes(self) -> bool:
        return (self.groups, study_of(self._model).answers) != (self._recorded, self._answers)

    @property
    def can_undo(self) -> bool:
        return bool(self._done)

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def numbered(self, number: int | None) -> Subgroup | None:
        return next((group for group in self.groups if group.number == number), None)

    def with_rule(self, rule: Rule) -> Subgroup | None:
        return next((group for group in self.groups if group.rule == rule), None)

    def has_offspring(self, group: Subgroup) -> bool:
        """Whether a later card was made from this one or steered away from it."""
        return any(group.number in (other.parent, *other.away_from) for other in self.groups)

    def select(self, number: int, on: bool) -> None:
        self._unticked = self._unticked - {number} if on else self._unticked | {number}

    def swap(self, group: Subgroup) -> None:
        """Put a subgroup in place of the one with its number."""
        study_of(self._model).set_subgroups(
            group if g.number == group.number else g for g in self.groups
        )

    def record(self, *, gesture: Literal["ongoing", "ending"] | None = None) -> Subgroup | None:
        """Make whatever changed one undoable step. The changes of one gesture share a step.

        Like `undo` and `redo`, it returns the last subgroup that is new or different.
        """
        if not self.has_unrecorded_changes:
            return None
        if not (gesture and self._in_gesture):
            self._done.append(_Version(self._recorded, self._unticked, self._answers))
        self._undone.clear()
        self._in_gesture = gesture == "ongoing"
        return self._settle()

    def undo(self) -> Subgroup | None:
        return self._travel(self._done, self._undone)

    def redo(self) -> Subgroup | None:
        return self._travel(self._undone, self._done)

    def _travel(self, source: deque[_Version], sink: deque[_Version]) -> Subgroup | None:
        if not source:
            return None
        sink.append(_Version(self.groups, self._unticked, self._answers))
        study = study_of(self._model)
        groups, self._unticked, answers = source.pop()
        study.answers = dict(answers)
        study.set_subgroups(groups)
        self._in_gesture = False
        return self._settle()

    def _settle(self) -> Subgroup | None:
        changed = [group for group in self.groups if group not in self._recorded]
        self._recorded, self._answers = self.groups, dict(study_of(self._model).answers)
        return changed[-1] if changed else None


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

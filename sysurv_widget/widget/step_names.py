"""What a step of the history did, in a few words, for the Undo and Redo buttons."""

from __future__ import annotations

from collections.abc import Iterator

from sysurv_widget.core.phrases import some
from sysurv_widget.rules.readable import feature_name
from sysurv_widget.search.constraints import CONSTRAINT_NAMES
from sysurv_widget.widget.history import Decisions
from sysurv_widget.widget.settings import SETTINGS


def step_name(before: Decisions, after: Decisions) -> str:
    """As in "untick Subgroup 1"."""
    if before.analysis is not after.analysis:
        return "change the set-up"
    return some([*_answers(before, after), *_rows(before, after), *_next_round(before, after)], 3)


def _answers(before: Decisions, after: Decisions) -> Iterator[str]:
    for feature, known in after.answers.items() - before.answers.items():
        name = feature_name(after.analysis.study.info, feature)
        yield f"answer {'yes' if known else 'no'} about {name}"


def _rows(before: Decisions, after: Decisions) -> Iterator[str]:
    old, new = ({group.number: group for group in step.subgroups} for step in (before, after))
    for number, group in (old | new).items():
        if number not in old:
            yield f"add {group.name}"
        elif number not in new:
            yield f"delete {group.name}"
        elif group.name != old[number].name:
            yield f"rename {old[number].name}"
        elif group.planned != old[number].planned:
            yield f"mark {group.name} as {'planned' if group.planned else 'not planned'}"
        elif number in before.unticked ^ after.unticked:
            yield f"{'untick' if number in after.unticked else 'tick'} {group.name}"
        elif group is not old[number] and before.answers == after.answers:
            yield f"change {group.name}"


def _next_round(before: Decisions, after: Decisions) -> Iterator[str]:
    old, new = before.next_round, after.next_round
    for name, setting in SETTINGS.items():
        if old.settings.get(name, ...) != new.settings.get(name, ...):
            yield f"set {setting.label}"
    if any(old.settings.get(name, ...) != new.settings.get(name, ...) for name in CONSTRAINT_NAMES):
        yield "change a constraint"
    chips = {
        "inside": (old.within, new.within),
        "beyond": (old.known, new.known),
        "without": (old.banned, new.banned),
    }
    for word, (then, now) in chips.items():
        if then != now:
            yield f"change “{word}”"

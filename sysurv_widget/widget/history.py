"""All that the user has decided, as one value, and the steps that led to it.

What has been *seen* is no decision: no step takes back a try, a check or a look at the holdout.
"""

from __future__ import annotations

import copy
from collections import deque
from dataclasses import dataclass, field, replace
from typing import Any

from sysurv_widget.core.phrases import UNNAMED_DATA
from sysurv_widget.estimator import Sysurv, model_of, study_of
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.rule import Rule
from sysurv_widget.scene.schema import TrueCurveData
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget.choices import NextRound
from sysurv_widget.widget.notices import StandingOffer, data_offers

MOST_STEPS = 200


@dataclass(eq=False)
class Analysis:
    """One set-up: a table read in one way, and the model in front of it.

    ``source`` is Python for the table. ``made_from`` belongs to the panel above the explorer, if
    any, which follows it. ``planted`` are the true subgroups of made-up data. ``replaces`` is where
    "Go back" leads.
    """

    model: Sysurv
    source: str = UNNAMED_DATA
    made_from: Any = None
    planted: tuple[Rule, ...] = ()
    replaces: Decisions | None = None
    picture_note: str = ""  # What the still picture says of the truth.
    true_curves: list[TrueCurveData] = field(default_factory=list)
    study: Study = field(init=False)
    offers: list[StandingOffer] = field(init=False)

    def __post_init__(self) -> None:
        self.study = study_of(self.model)
        self.offers = data_offers(self.study.require_data().prepared)

    def own_model(self) -> Sysurv:
        """The model, or one in its place if another cell has fitted it again since."""
        refitted = study_of(self.model) is not self.study
        return model_of(self.study, type(self.model)) if refitted else self.model


@dataclass(frozen=True)
class Decisions:
    """The set-up, the subgroups, the answers to cautions, the ticks, the chips and the settings."""

    analysis: Analysis
    subgroups: tuple[Subgroup, ...]
    answers: dict[str, bool]
    unticked: frozenset[int] = frozenset()
    next_round: NextRound = field(default_factory=NextRound)

    @classmethod
    def at_start(cls, analysis: Analysis) -> Decisions:
        """Rows start ticked, so that rounds follow each other as they do in ``fit``."""
        return cls(analysis, tuple(analysis.study.subgroups), dict(analysis.study.answers))


@dataclass(eq=False)
class Command:
    """One click or gesture. It is not ``finished`` while a slider is still held."""

    intent: str
    finished: bool = True


class History:
    """The ``present`` decisions, those that Undo leads to, and those that Redo does."""

    def __init__(self, first: Decisions) -> None:
        self.present = first
        self.past: deque[Decisions] = deque(maxlen=MOST_STEPS)
        self.future: list[Decisions] = []
        self.last_command: Command | None = None

    def record(self, now: Decisions, command: Command | None = None) -> None:
        """Make a step, if anything has changed. All that one command brings about is one step."""
        if now == self.present:
            return
        if command is None or command is not self.last_command:
            self.past.append(self.present)
        self.present, self.future, self.last_command = now, [], command

    def undo(self) -> Decisions:
        if self.past:
            self.future.append(self.present)
            self.present, self.last_command = self.past.pop(), None
        return self.present

    def redo(self) -> Decisions:
        if self.future:
            self.past.append(self.present)
            self.present, self.last_command = self.future.pop(), None
        return self.present

    def go_on_with(self, other: History) -> None:
        """Put another history's steps after these."""
        self.past.extend([self.present, *other.past])
        self.present, self.future, self.last_command = other.present, list(other.future), None

    def latest(self) -> dict[Analysis, Decisions]:
        """How each analysis was left, with the one on show last."""
        left: dict[Analysis, Decisions] = {}
        for step in (*self.past, self.present):
            left.pop(step.analysis, None)
            left[step.analysis] = step
        return left

    def has_kept(self, rule: Rule) -> bool:
        """Whether the analysis on show has a row with this rule, or had one at an earlier step."""
        analysis = self.present.analysis
        steps = (step for step in (*self.past, self.present) if step.analysis is analysis)
        return any(group.rule == rule for step in steps for group in step.subgroups)

    def copied(self) -> tuple[History, dict[Analysis, Analysis]]:
        """The same steps on copies of the models, which go on apart, and each analysis's copy."""
        twins: dict[Analysis, Analysis] = {}

        def moved(step: Decisions) -> Decisions:
            if (old := step.analysis) not in twins:
                model = copy.copy(old.own_model())
                twins[old] = replace(
                    old, model=model, replaces=old.replaces and moved(old.replaces)
                )
                twins[old].offers = list(old.offers)
            return replace(step, analysis=twins[old])

        history = History(moved(self.present))
        history.past.extend(map(moved, self.past))
        history.future = [moved(step) for step in self.future]
        return history, twins

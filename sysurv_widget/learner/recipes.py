"""The two ways to train a rule. Each owns its restarts, its schedule and its constants."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sysurv_widget.learner.default_score import NEUTRAL_GAMMA, DefaultScore
from sysurv_widget.learner.objectives import CustomObjective, Objective, PaperObjective
from sysurv_widget.learner.settings import Direction, Restart, Settings
from sysurv_widget.learner.soft_rule import BOUND_MARGIN
from sysurv_widget.learner.train import Phase, Pruning

_FLOAT64_EXPONENT = 680.0
_LAST_COOLING = 0.25  # The paper's last temperature, as a share of its first.


@dataclass(frozen=True)
class Recipe(ABC):
    """All that the search does differently for the paper and by default."""

    settings: Settings

    objective: ClassVar[type[Objective]]
    paired: ClassVar[bool]  # Whether a condition is a whole interval, or one side of it.
    betas: ClassVar[tuple[float, float]]  # Adam's.
    weight_rate: ClassVar[float]  # The weights' learning rate over the bounds'.
    needs_curves: ClassVar[bool]  # Whether it cannot do without individual curves.
    prunes_while_training: ClassVar[bool]
    charges_for_conditions: ClassVar[bool]
    may_repeat_itself: ClassVar[bool]  # With diversity="paper".
    most_subjects: ClassVar[float]  # In training. Crisp rules are judged on every subject.
    most_features: ClassVar[float]
    either_direction: ClassVar[str]  # What the direction "any" means, in words.

    @abstractmethod
    def restarts(self, *, given_start: bool, may_cross: bool, head_start: str) -> list[Restart]:
        """The rules that train side by side. ``head_start`` is a further start on offer, or ""."""

    @abstractmethod
    def schedule(self, n_subjects: int, n_conditions: int, *, from_everyone: bool) -> list[Phase]:
        """The temperatures, learning rates and lengths. ``from_everyone`` holds for all starts."""

    @abstractmethod
    def start_offset(self, n_subjects: int, n_conditions: int) -> float:
        """How far inside a threshold its bound starts, for the rule to be read as cutting there."""

    @property
    def greatest_z_score(self) -> float:
        """Outliers are pulled in to this, so that exp(x / temperature) cannot overflow."""
        coldest = self.settings.temperature * _LAST_COOLING
        return _FLOAT64_EXPONENT * coldest / (2 + 2 * BOUND_MARGIN)


class PaperRecipe(Recipe):
    """The published method: one box around everybody, and two halvings of the temperature."""

    objective: ClassVar[type[Objective]] = PaperObjective
    paired = True
    betas, weight_rate = (0.9, 0.999), 1.0
    needs_curves, may_repeat_itself = True, True
    prunes_while_training = charges_for_conditions = False
    most_subjects = most_features = math.inf
    either_direction = "unusual survival"

    AUTOMATIC_GAMMAS: ClassVar = (0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5)

    def restarts(self, *, given_start: bool, may_cross: bool, head_start: str) -> list[Restart]:
        asked, start = self.settings.direction, "given" if given_start else "open"
        directions: list[Direction] = ["worse", "better"] if asked == "auto" else [asked]
        return [Restart(each, gamma, start) for each in directions for gamma in self._gammas()]

    def schedule(self, n_subjects: int, n_conditions: int, *, from_everyone: bool) -> list[Phase]:
        epochs, first = self.settings.epochs, self.settings.temperature
        rate = self.settings.learning_rate
        return [
            Phase(epochs // 2, first, rate),
            Phase(epochs * 3 // 4, first / 2, rate),
            Phase(epochs, first * _LAST_COOLING, rate, settles=True),
        ]

    def start_offset(self, n_subjects: int, n_conditions: int) -> float:
        return 0.0

    def _gammas(self) -> tuple[float | None, ...]:
        gamma = self.settings.gamma
        return self.AUTOMATIC_GAMMAS if gamma == "auto" else (float(gamma),)


class CustomRecipe(PaperRecipe):
    """The paper's recipe with a user's objective, which sets the size by itself."""

    objective = CustomObjective

    def _gammas(self) -> tuple[float | None, ...]:
        return (None,)


class DefaultRecipe(Recipe):
    """Several starts, trained on the outcomes as well as the curves, and pruned on the way."""

    objective = DefaultScore
    paired = False  # So pruning can drop half of an interval.
    # A short run, whose gradients change at every pruning, needs a shorter memory than usual.
    betas = (0.8, 0.95)
    weight_rate = 1 / 3  # A weight that reaches zero never comes back, so weights move slowly.
    needs_curves, may_repeat_itself = False, False
    prunes_while_training = charges_for_conditions = True
    most_subjects, most_features = 10_000, 40
    either_direction = "crossing hazards"

    # More subjects can show a sharper edge, so beyond this many, training starts colder.
    WARM_UP_TO, COOLING_POWER = 300, 0.25
    # A sharp bound at the edge feels only the outermost subjects, and a very soft one the whole
    # trend. So with no node to start from, bounds are this much softer for these shares of the
    # first half of the epochs.
    SCOUTING: ClassVar = ((0.25, 8.0), (0.45, 4.0))
    WARM_SHARE = 0.7
    # An interval is two conditions here, so pruning begins with a few more than max_conditions.
    SPARE_AT_FIRST, FEWEST_AT_FIRST, FEATURES_IF_UNLIMITED = 2, 6, 10

    def restarts(self, *, given_start: bool, may_cross: bool, head_start: str) -> list[Restart]:
        asked, gamma = self.settings.direction, self.settings.gamma
        directions: list[Direction] = ["worse", "better"]
        if asked in ("worse", "better"):
            directions = [each for each in directions if each == asked]
        gamma, start = (
            NEUTRAL_GAMMA if gamma == "auto" else gamma,
            "given" if given_start else "open",
        )
        restarts = [Restart(direction, float(gamma), start) for direction in directions]
        if may_cross and len(directions) > 1:
            restarts += [restart._replace(crossing=True) for restart in restarts]
        if head_start and not given_start:
            restarts += [restart._replace(start=head_start) for restart in restarts]
        return restarts

    def schedule(self, n_subjects: int, n_conditions: int, *, from_everyone: bool) -> list[Phase]:
        settings, prunings = self.settings, self._prunings(n_conditions)
        half = -(-settings.epochs // 2)

        def phase(end: float, warmth: float, pruning: Pruning | None = None) -> Phase:
            temperature = self._temperature(n_subjects) * warmth
            # A sharper edge needs shorter steps.
            rate = settings.learning_rate * math.sqrt(temperature / settings.temperature)
            return Phase(int(end), temperature, rate, pruning, settles=pruning is not None)

        ends = np.linspace(half, settings.epochs, len(prunings) + 1).round()[1:]
        return [
            *(phase(half * share, warmth) for share, warmth in self.SCOUTING if from_everyone),
            phase(half * self.WARM_SHARE, 1),
            phase(half, 0.5),
            *(phase(end, 0.5, pruning) for end, pruning in zip(ends, prunings, strict=True)),
        ]

    def start_offset(self, n_subjects: int, n_conditions: int) -> float:
        return self._temperature(n_subjects) * math.log(n_conditions)

    def _temperature(self, n_subjects: int) -> float:
        many = max(n_subjects / self.WARM_UP_TO, 1)
        return self.settings.temperature * many**-self.COOLING_POWER

    def _prunings(self, n_conditions: int) -> list[Pruning]:
        """The first leaves room for an interval on every feature. Each later one drops a bound."""
        n_features = self.settings.max_conditions or self.FEATURES_IF_UNLIMITED
        longest = min(max(n_features + self.SPARE_AT_FIRST, self.FEWEST_AT_FIRST), n_conditions)
        prunings = [Pruning(n_conditions, longest, min(max(2 * n_features, longest), n_conditions))]
        for length in range(longest - 1, 0, -1):
            prunings.append(Pruning(prunings[-1].most, length, length))
        return prunings


def recipe_for(settings: Settings) -> Recipe:
    if settings.is_custom:
        return CustomRecipe(settings)
    return DefaultRecipe(settings) if settings.by_evidence else PaperRecipe(settings)

"""What a round asks of an outcome.

A question gives each subject a few statistics. Their sums over a group, soft or crisp, say how far
the group stands out, so one trainer serves every question.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.table import Table
from sysurv_widget.learner.statistics import ContrastName
from sysurv_widget.search.treatment import interaction_scores
from sysurv_widget.survival.cox import Expected, expected_events
from sysurv_widget.survival.sampling import weights_of

_EARLY_SHARE = 1 / 3
_RISK_BANDS = 10


class Question(ABC):
    """``given`` holds the members of groups whose effects are taken as known."""

    contrast: ClassVar[ContrastName]
    # Whether the members' individual curves count in the score, and whether hazards may cross.
    reads_curves: ClassVar[bool] = False
    may_cross: ClassVar[bool] = False
    words: ClassVar = {"worse": "shorter survival", "better": "longer survival"}

    def __init__(self, table: Table, given: Sequence[Mask] = ()) -> None:
        self.table, self.outcome, self.given = table, table.outcome, given

    @property
    @abstractmethod
    def residuals(self) -> Floats:
        """How much worse than expected each subject did, before weighting."""

    @property
    @abstractmethod
    def counted(self) -> Floats:
        """What the contrast's limits count, by subjects. The first row is the event."""

    @property
    @abstractmethod
    def compared(self) -> Floats:
        """What the contrast's z-score compares, by subjects, times their weights."""

    def events_needed(self, least: float) -> str:
        return f"{least:.0f} events"

    def does_worse(self, members: Mask) -> bool:
        return bool((weights_of(self.outcome) * self.residuals)[members].sum() > 0)

    @cached_property
    def permutation_strata(self) -> Ints:
        """A code per subject, the same for those whom the null hypothesis takes to be alike."""
        return _codes(self.given, len(self.outcome))

    @cached_property
    def weighting(self) -> Floats:
        """The two rows from which a group's design effect of weighting is found, if any."""
        weight = self.outcome.weight
        if weight is None:
            return np.empty((0, len(self.outcome)))
        return np.array([weight**2, weight]) * self.residuals**2

    @cached_property
    def clustering(self) -> tuple[float, float]:
        """The intracluster correlation of the residuals, and its design effect on their sum."""
        if self.outcome.cluster is None:
            return 0.0, 1.0
        _, cluster, sizes = np.unique(self.outcome.cluster, return_inverse=True, return_counts=True)
        centred = self.residuals - self.residuals.mean()
        squares, partners = centred @ centred, sizes @ (sizes - 1) / len(cluster)
        if not squares or not partners:
            return 0.0, 1.0
        products = (np.bincount(cluster, centred) ** 2).sum() - squares
        correlation = float(np.clip(products / squares / partners, 0, 1))
        return correlation, 1 + correlation * float(partners)


class UnusualSurvival(Question):
    """Who has their events sooner or later than expected?"""

    contrast = "log-rank"
    reads_curves = may_cross = True

    @cached_property
    def expected(self) -> Expected:
        """Each combination of the given groups has a hazard of its own, of any shape."""
        outcome = self.outcome
        if self.given:
            known: list[Ints | Mask] = [*self.given]
            known += [] if outcome.stratum is None else [outcome.stratum]
            outcome = replace(outcome, stratum=_codes(known, len(outcome)))
        return expected_events(outcome, split=self._end_of_early)

    @cached_property
    def residuals(self) -> Floats:
        """The martingale residuals."""
        return self.outcome.event - self.expected.total

    @property
    def counted(self) -> Floats:
        return np.array([self.outcome.event, self.expected.total])

    @property
    def compared(self) -> Floats:
        """Observed, then expected events: all, early, late, and outside the given groups."""
        event, total, early = self.outcome.event, self.expected.total, self.expected.early
        soon = event & (self.outcome.time <= self._end_of_early)
        observed, expected = [event, soon, event & ~soon], [total, early, total - early]
        if self.given:
            outside = ~np.logical_or.reduce(self.given)
            observed, expected = [*observed, event & outside], [*expected, total * outside]
        rows = np.array([*observed, *expected], dtype=float)
        return rows if self.outcome.weight is None else rows * self.outcome.weight

    @cached_property
    def _end_of_early(self) -> float:
        return end_of_early(self.outcome)


class BeyondCovariates(UnusualSurvival):
    """The same, among those whom the covariates give the same risk.

    The forest does not know the covariates, so its curves would lead back to them.
    """

    reads_curves = False

    @cached_property
    def permutation_strata(self) -> Ints:
        columns: list[Ints | Mask] = [*self.given]
        if self.outcome.stratum is not None:
            columns.append(self.outcome.stratum)
        if self.outcome.covariates is not None:
            risk = self.expected.risk
            edges = np.quantile(risk, np.arange(1, _RISK_BANDS) / _RISK_BANDS)
            columns.append(np.searchsorted(edges, risk))
        return _codes(columns, len(self.outcome))


class UnusualResponse(Question):
    """Who gains more, or less, from the treatment than the others?"""

    contrast = "interaction"
    words: ClassVar = {"worse": "less benefit", "better": "more benefit"}

    @cached_property
    def _scores(self) -> Floats:
        return np.array(interaction_scores(self.table, self.given))

    @property
    def residuals(self) -> Floats:
        return self._scores[0]

    @property
    def counted(self) -> Floats:
        event, arm = self.outcome.event, self.outcome.arm
        assert arm is not None
        return np.array([event, event & arm, event & ~arm, arm, ~arm], dtype=float)

    @property
    def compared(self) -> Floats:
        return self._scores * weights_of(self.outcome)

    def events_needed(self, least: float) -> str:
        return f"in each arm there {2 * least:.0f} subjects with {least / 2:g} events"


def ask(table: Table, given: Sequence[Mask] = ()) -> Question:
    """The question that a table's design calls for."""
    outcome = table.outcome
    if outcome.arm is not None:
        return UnusualResponse(table, given)
    if outcome.stratum is not None or outcome.covariates is not None:
        return BeyondCovariates(table, given)
    return UnusualSurvival(table, given)


def _codes(columns: Sequence[Ints | Mask], n_subjects: int) -> Ints:
    """A number per subject, the same for those who agree in every column."""
    codes = np.zeros(n_subjects, dtype=np.intp)
    for column in columns:
        codes = np.unique(codes * (int(column.max()) + 1) + column, return_inverse=True)[1]
    return codes


def end_of_early(outcome: Outcome) -> float:
    """Where hazards cross, the time that parts the early events from the late ones."""
    times = np.sort(outcome.time[outcome.event])
    return float(times[int((len(times) - 1) * _EARLY_SHARE)]) if len(times) else 0.0

"""What a round asks of an outcome.

A question gives each subject a few numbers, its ``parts``. Their sums over a group, soft or crisp,
say how far the group stands out, so one trainer serves every question. Sums have the parts on
their first axis, and ``totals`` are the sums over everybody.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy.stats import rankdata

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.table import Table
from sysurv_widget.survival.cox import Expected, expected_events

_EARLY_SHARE = 1 / 3
_RISK_BANDS = 10
_TINY = 1e-9
_BENDS, _EVENTS_TO_BEND, _RIDGE_PER_COLUMN = (0.25, 0.5, 0.75), 20, 0.5


class Question(ABC):
    """``given`` holds the members of groups whose effects are taken as known."""

    # Whether the members' individual curves count in the score, and whether hazards may cross.
    reads_curves: ClassVar[bool] = False
    may_cross: ClassVar[bool] = False
    words: ClassVar = {"worse": "shorter survival", "better": "longer survival"}

    def __init__(self, table: Table, given: Sequence[Mask] = ()) -> None:
        self.table, self.outcome, self.given = table, table.outcome, given

    @property
    @abstractmethod
    def parts(self) -> Floats:
        """Parts by subjects. The first is whether they had the event."""

    @staticmethod
    @abstractmethod
    def evidence(sums: Floats, totals: Floats) -> Floats:
        """z-scores that are positive for "worse". The first is the overall one.

        If hazards may cross, the early and the late one follow, and any others after them compete
        with the overall one.
        """

    @staticmethod
    @abstractmethod
    def events(sums: Floats, totals: Floats, sign: Floats) -> Floats:
        """The events that ``min_events`` applies to."""

    def events_needed(self, least: Floats) -> str:
        return f"{least:.0f} events"

    @cached_property
    def cells(self) -> Ints:
        """A code per subject, the same for those whom the null hypothesis takes to be alike."""
        return _codes(self.given, len(self.outcome))

    def null(self, stream: np.random.Generator) -> Ints:
        """For each subject, whose outcome and parts they get in a data set with nothing to find."""
        rows = np.empty(len(self.cells), dtype=np.intp)
        dealt = stream.permutation(len(rows))
        rows[np.argsort(self.cells, kind="stable")] = dealt[
            self.cells[dealt].argsort(kind="stable")
        ]
        return rows

    def z(self, members: Mask) -> float:
        """The evidence that a crisp group does worse."""
        return float(self.evidence(self.parts @ members, self.parts.sum(axis=1))[0])


class UnusualSurvival(Question):
    """Who has their events sooner or later than expected?"""

    reads_curves = may_cross = True

    @cached_property
    def expected(self) -> Expected:
        """Each combination of the given groups has a hazard of its own, of any shape."""
        outcome = self.outcome
        if self.given:
            known: list[Ints | Mask] = [*self.given]
            known += [] if outcome.stratum is None else [outcome.stratum]
            outcome = replace(outcome, stratum=_codes(known, len(outcome)))
        return expected_events(outcome, split=self._turn)

    @cached_property
    def parts(self) -> Floats:
        """Observed, then expected events: all, early, late, and outside the given groups."""
        event, (total, early, _) = self.outcome.event, self.expected
        soon = event & (self.outcome.time <= self._turn)
        observed, expected = [event, soon, event & ~soon], [total, early, total - early]
        if self.given:
            outside = ~np.logical_or.reduce(self.given)
            observed, expected = [*observed, event & outside], [*expected, total * outside]
        return np.array([*observed, *expected], dtype=float)

    @staticmethod
    def evidence(sums: Floats, totals: Floats) -> Floats:
        """The log-rank comparison as a power divergence of order 1/2.

        The log-rank's own order, 1, is swayed by a few early events in a tiny group.
        """
        half = len(sums) // 2
        total = totals[:half]
        observed, expected = np.maximum(sums[:half], _TINY), np.maximum(sums[half:], _TINY)
        others, others_expected = (
            np.maximum(total - observed, _TINY),
            np.maximum(total - expected, _TINY),
        )
        inside = observed * np.sqrt(observed / expected)
        outside = others * np.sqrt(others / others_expected)
        return np.copysign(np.sqrt(np.abs(inside + outside - total) * (8 / 3)), observed - expected)

    @staticmethod
    def events(sums: Floats, totals: Floats, sign: Floats) -> Floats:
        """Long survivors have few events by definition, so theirs are those they were spared."""
        return np.where(sign > 0, sums[0], sums[len(sums) // 2])

    @cached_property
    def _turn(self) -> float:
        times = np.sort(self.outcome.time[self.outcome.event])
        return float(times[int((len(times) - 1) * _EARLY_SHARE)]) if len(times) else 0.0


class BeyondCovariates(UnusualSurvival):
    """The same, among those whom the covariates give the same risk.

    The forest does not know the covariates, so its curves would lead back to them.
    """

    reads_curves = False

    @cached_property
    def cells(self) -> Ints:
        columns: list[Ints | Mask] = [*self.given]
        if self.outcome.stratum is not None:
            columns.append(self.outcome.stratum)
        if self.outcome.covariates is not None:
            risk = self.expected.risk
            edges = np.quantile(risk, np.arange(1, _RISK_BANDS) / _RISK_BANDS)
            columns.append(np.searchsorted(edges, risk))
        return _codes(columns, len(self.outcome))


class UnusualResponse(Question):
    """Who gains more, or less, from the treatment than the others?

    A subject's part is their share in the score test of an interaction, from one Cox model with
    the arm and the features' main effects. Without those, a merely prognostic feature would seem
    to change the effect, as hazard ratios do not collapse.
    """

    words: ClassVar = {"worse": "less benefit", "better": "more benefit"}

    @cached_property
    def parts(self) -> Floats:
        event, arm = self.outcome.event, self.outcome.arm
        assert arm is not None
        known = [np.ones(len(arm)), *self.given]
        effects = [*_main_effects(self.table), *self.given, *(arm & each for each in self.given)]
        columns = np.array(effects, dtype=float).T
        ridge = _RIDGE_PER_COLUMN * columns.shape[1]
        expected = expected_events(self.outcome, columns, ridge=ridge).total
        centred: Floats = arm - expected @ arm / max(expected.sum(), _TINY)
        excess, variance = centred * (event - expected), centred**2 * expected
        # What the overall effect, and those in the given groups, explain is taken out.
        groups = np.array(known, dtype=float)
        shared = np.linalg.lstsq((groups * variance) @ groups.T, groups @ excess, rcond=1e-9)[0]
        excess -= variance * (shared @ groups)
        return np.array([event, excess, variance, event & arm, arm, ~arm])

    @staticmethod
    def evidence(sums: Floats, totals: Floats) -> Floats:
        variance = sums[2] * (1 - sums[2] / np.maximum(totals[2], _TINY))
        return sums[1:2] / np.sqrt(np.maximum(variance, _TINY))

    @staticmethod
    def events(sums: Floats, totals: Floats, sign: Floats) -> Floats:
        """Each arm needs half of them, and twice as many subjects, inside and outside."""

        def least(side: Floats) -> Floats:
            events, subjects = np.minimum(side[3], side[0] - side[3]), np.minimum(side[4], side[5])
            return np.minimum(2 * events, subjects / 2)

        return np.minimum(least(sums), least(totals - sums))

    def events_needed(self, least: Floats) -> str:
        return f"in each arm there {2 * least:.0f} subjects with {least / 2:g} events"


def ask(table: Table, given: Sequence[Mask] = ()) -> Question:
    """The question that a table's design calls for."""
    outcome = table.outcome
    if outcome.arm is not None:
        return UnusualResponse(table, given)
    if outcome.stratum is not None or outcome.covariates is not None:
        return BeyondCovariates(table, given)
    return UnusualSurvival(table, given)


def _main_effects(table: Table) -> Iterator[Floats | Mask]:
    """Each level, and each number's rank with bends at its quartiles if events allow for them."""
    bends = _BENDS if table.outcome.event.sum() >= _EVENTS_TO_BEND * len(table.features) else ()
    for feature, values in zip(table.features, table.values.T, strict=True):
        missing = np.isnan(values)
        if missing.any():
            yield missing
        if feature.kind == "categorical":
            yield from (values == level for level in range(len(feature.levels)))
            continue
        rank = np.nan_to_num(
            rankdata(values, nan_policy="omit") / max((~missing).sum(), 1), nan=0.5
        )
        yield rank
        if feature.kind != "boolean":
            yield from (np.abs(rank - bend) for bend in bends)


def _codes(columns: Sequence[Ints | Mask], n_subjects: int) -> Ints:
    """A number per subject, the same for those who agree in every column."""
    codes = np.zeros(n_subjects, dtype=np.intp)
    for column in columns:
        codes = np.unique(codes * (int(column.max()) + 1) + column, return_inverse=True)[1]
    return codes

"""Measuring a rule's ratio in a comparison, alike on the searched subjects and on unseen ones."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.table import Table
from sysurv_widget.inference.contrast import Contrast, PooledTreatment
from sysurv_widget.inference.modifiers import with_prognosis
from sysurv_widget.search.questions import end_of_early
from sysurv_widget.survival.adjustment import covariate_columns
from sysurv_widget.survival.cox import Cox, expected_events
from sysurv_widget.survival.ratios import hazard_ratio, interaction, treatment_ratio
from sysurv_widget.survival.risk_sets import RiskSets
from sysurv_widget.survival.sampling import cluster_sums, weights_of

# What a far tail of the normal distribution needs in each group that is compared.
_FEWEST_SUBJECTS, _FEWEST_EVENTS = 30, 25


@dataclass(frozen=True, eq=False)
class ComparedSubjects:
    """The subjects among whom members are set against the rest, and what is taken as known.

    ``scope`` and each mask in ``given`` have an entry per subject of ``outcome``. In a trial, its
    one covariate is a risk score from what is adjusted for and from the ``prognostic`` features.
    """

    outcome: Outcome
    scope: Mask
    given: Sequence[Mask] = ()
    prognostic: tuple[str, ...] = ()

    @classmethod
    def among(cls, table: Table, scope: Mask, given: Sequence[Mask]) -> ComparedSubjects:
        """Hazard ratios do not collapse, so without prognosis one effect for all seems to vary."""
        if table.outcome.arm is None or not table.outcome.event.any():
            return cls(table.outcome, scope, given)
        outcome, names = with_prognosis(table)
        if not (columns := covariate_columns(outcome)):
            return cls(outcome, scope, given)
        fit = Cox(RiskSets(outcome), [table.outcome.arm, *columns])
        score = fit.coefficients[1:] @ np.array(columns)
        return cls(replace(outcome, covariates=score[:, None]), scope, given, tuple(names))

    def contrast(self, members: Mask, *, crossing: bool = False) -> Contrast:
        outcome, members, given = self._in_scope(members)
        if not outcome.event.any():
            return Contrast(crossing=crossing)
        if outcome.arm is not None:
            ratio = interaction(outcome, members, given)
            return replace(Contrast.of(ratio), prognostic=self.prognostic)
        if not crossing:
            return _of_two_groups(outcome, members, given)
        early, late = (
            _of_two_groups(period, members[rows], [each[rows] for each in given])
            for period, rows in _periods(outcome)
        )
        error = math.hypot(early.error, late.error)
        contrast = Contrast(early.log_ratio - late.log_ratio, error, crossing=True)
        return replace(
            contrast, by_expected_events=early.by_expected_events or late.by_expected_events
        )

    def described(self, members: Mask, *, crossing: bool = False) -> Contrast:
        """The contrast, in a trial with the treatment's own effect."""
        contrast = self.contrast(members, crossing=crossing)
        outcome, members, _ = self._in_scope(members)
        if outcome.arm is None or not contrast.is_estimable:
            return contrast
        inside, outside = (Contrast.of(treatment_ratio(outcome, on)) for on in (members, ~members))
        share = outside.error**2 / (inside.error**2 + outside.error**2)
        pooled = share * inside.log_ratio + (1 - share) * outside.log_ratio
        treatment = PooledTreatment(pooled, inside.error * math.sqrt(share), share)
        return replace(contrast, treatment=treatment)

    def is_large(self, members: Mask, *, crossing: bool = False) -> bool:
        """Whether the contrast's chi-square can be trusted far out in its tail.

        The likelihood ratio of two groups needs no events for that. A Wald or robust test does.
        """
        outcome, members, _ = self._in_scope(members)
        parts = [np.ones_like(members)] if outcome.arm is None else [outcome.arm, ~outcome.arm]
        if crossing:
            parts = [early := outcome.time <= end_of_early(outcome), ~early]
        robust = (outcome.weight, outcome.cluster, outcome.competing)
        if len(parts) == 1 and all(each is None for each in robust):
            return bool(min(members.sum(), (~members).sum()) >= _FEWEST_SUBJECTS)
        cells = (side & part & outcome.event for side in (members, ~members) for part in parts)
        return all(_least_count(outcome, cell) >= _FEWEST_EVENTS for cell in cells)

    def _in_scope(self, members: Mask) -> tuple[Outcome, Mask, list[Mask]]:
        scope = self.scope
        given = [own for each in self.given if (own := each[scope]).any() and not own.all()]
        return self.outcome.take(scope), members[scope], given


def _of_two_groups(outcome: Outcome, members: Mask, given: Sequence[Mask]) -> Contrast:
    sides = members, ~members
    events = [float(outcome.event[side].sum()) for side in sides]
    if not (members.any() and (~members).any() and any(events)):
        return Contrast()
    contrast = Contrast.of(hazard_ratio(outcome, members, given))
    if contrast.is_estimable:
        return replace(contrast, events=tuple(events))
    # Where one side has no events while the other is at risk, the Cox estimate is infinite.
    # Observed over expected events in that time is not, once half an event is added to each side.
    shared = outcome.time <= min(outcome.time[side].max() for side in sides)
    outcome = replace(outcome, event=outcome.event & shared)
    events = [float(outcome.event[side].sum()) for side in sides]
    if not any(events):
        return Contrast()
    expected = expected_events(outcome, np.column_stack(given) if given else None).total
    inside, outside = (float(expected[side].sum()) for side in sides)
    if min(inside, outside) < 1e-3 or math.isclose(inside, events[0], abs_tol=1e-3):
        return Contrast()
    own, others = events[0] + 0.5, events[1] + 0.5
    log_ratio = math.log(own / inside * outside / others)
    clustering = max(members.sum() / _independent_units(outcome, members), 1)
    error = math.sqrt(clustering * (1 / own + 1 / others))
    return Contrast(log_ratio, error, (own, others), by_expected_events=True)


def _periods(outcome: Outcome) -> list[tuple[Outcome, Mask]]:
    """The outcome with its early events only, and that of the subjects who had none of those."""
    early = outcome.event & (outcome.time <= end_of_early(outcome))
    return [(replace(outcome, event=early), np.ones_like(early)), (outcome.take(~early), ~early)]


def _independent_units(outcome: Outcome, rows: Mask) -> float:
    """Kish's effective number of these subjects, or of their clusters."""
    weights = cluster_sums(outcome, rows * weights_of(outcome))
    return float(weights.sum() ** 2 / (weights @ weights)) if rows.any() else 0.0


def _least_count(outcome: Outcome, rows: Mask) -> float:
    """The independent units, or how many of the heaviest subject they weigh, if that is fewer.

    A group that by luck has none of the heavy subjects gets far too small a robust variance.
    """
    weights = weights_of(outcome)
    return min(_independent_units(outcome, rows), float(weights[rows].sum() / weights.max()))

"""Tests of members against the rest: the log-rank test, and its kin for each design."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.adjustment import covariate_columns
from sysurv_widget.survival.cox import score_z
from sysurv_widget.survival.gray import gray_z
from sysurv_widget.survival.ratios import compared_groups, interaction_terms
from sysurv_widget.survival.risk_sets import RiskSets
from sysurv_widget.survival.sampling import needs_sandwich

# With fewer on either side, the chi-square approximation rejects a true null too often.
FEWEST_SUBJECTS, FEWEST_EXPECTED_EVENTS = 10, 2


def logrank_z(outcome: Outcome, members: Mask) -> float:
    """The members' observed minus expected events in standard errors: 0 if none compare.

    Subjects are compared within strata. A competing event counts as censoring. With weights or
    clusters it is the robust score test of a Cox model.
    """
    sets, inside = RiskSets(replace(outcome, competing=None)), members.astype(float)
    if needs_sandwich(outcome):
        return float(np.nan_to_num(score_z(sets, members, []))) if len(sets) else 0.0
    at_risk, events = sets.at_risk(np.ones(len(outcome))), sets.events
    share = sets.at_risk(inside) / at_risk
    variance = np.sum(events * share * (1 - share) * (at_risk - events) / (at_risk - 1).clip(1))
    excess = np.sum(sets.with_event(inside) - events * share)
    return float(excess / math.sqrt(variance)) if variance > 0 else 0.0


def logrank(outcome: Outcome, members: Mask) -> float:
    """The log-rank chi-square of the members against the rest."""
    return logrank_z(outcome, members) ** 2


def name_of_test(outcome: Outcome, given: Sequence[object] = ()) -> str:
    """The test that ``contrast_z`` makes."""
    if outcome.arm is not None:
        return "interaction"
    modelled = len(given) > 0 or outcome.covariates is not None
    stratified = "" if outcome.stratum is None else "stratified "
    robust = "robust " if needs_sandwich(outcome) else ""
    if outcome.competing is None:
        return f"{robust}Cox score" if modelled else f"{robust}{stratified}log-rank"
    if modelled or robust or outcome.entry is not None:
        return f"{robust}Fine-Gray score"
    return f"{stratified}Gray's"


def contrast_z(outcome: Outcome, members: Mask, given: Sequence[Mask] = ()) -> float:
    """The test of ``contrast_ratio`` against 1: positive for more events, or less benefit.

    It is NaN if the members repeat what is already in the model.
    """
    name = name_of_test(outcome, given)
    if name.endswith("log-rank"):
        return logrank_z(outcome, members)
    if name.endswith("Gray's"):
        return gray_z(outcome, members)
    if not outcome.event.any():
        return 0.0
    tested, *others = [members, *given]
    if outcome.arm is not None:
        tested, *others = interaction_terms(outcome.arm, members, given)
    known: list[Floats | Mask] = [*others, *covariate_columns(outcome)]
    robust = outcome.competing is not None or outcome.arm is not None
    return score_z(
        RiskSets(outcome, compared_groups(outcome, members)), tested, known, robust=robust
    )


def large_enough(outcome: Outcome, members: Mask) -> bool:
    """Whether each side, in each arm, has the subjects and at the overall rate the events for a p.

    Which side the events fell on plays no part, so a strong effect is not taken for a lack of data.
    """
    arms = [True] if outcome.arm is None else [outcome.arm, ~outcome.arm]
    smallest = min(int(np.sum(side & arm)) for side in (members, ~members) for arm in arms)
    return smallest >= FEWEST_SUBJECTS and bool(
        smallest * outcome.event.mean() >= FEWEST_EXPECTED_EVENTS
    )


def two_sided_p(z: float) -> float:
    return math.erfc(abs(z) / math.sqrt(2))

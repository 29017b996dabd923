"""Is anything left to find beyond some subgroups? The signal to search on, or to stop."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.table import Table
from sysurv_widget.inference import wording
from sysurv_widget.inference.study import Study
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.search.treatment import interaction_scores
from sysurv_widget.survival.adjustment import covariate_columns
from sysurv_widget.survival.cox import expected_events
from sysurv_widget.survival.global_test import N_DRAWS, Residuals, global_p
from sysurv_widget.survival.ratios import is_adjusted
from sysurv_widget.survival.sampling import count_clusters

METHOD = (
    "Whether any feature mattered beyond the subgroups was tested by a global score test (Goeman "
    "et al. 2005) of the features' categories and of five quantile thresholds of each number. The "
    f"sum and the largest of the features' mean squared scores were referred to {N_DRAWS} draws of "
    "a wild bootstrap of the residuals (Mammen 1993; Kline and Santos 2012)."
)
_FEWEST_EVENTS, _FEWEST_CLUSTERS = 10, 8


@dataclass(frozen=True)
class Remaining:
    """Whether the features still matter beyond some subgroups. ``Sysurv.remaining`` gives it.

    Attributes
    ----------
    p : float
        The global test's p-value, at least 0.001. NaN with too few events or clusters for a test.
    more : bool or None
        Whether ``p`` is at most 0.05. None without a test.
    headline : str
        The answer in a few words.
    sentence : str
        What was tested, and what follows from it.

    Examples
    --------
    >>> from sysurv_widget import Sysurv, datasets
    >>> model = Sysurv(0).fit(datasets.load("gbsg2"), time="time", event="event")
    >>> model.remaining().headline
    'There is more to find.'
    """

    p: float
    more: bool | None
    headline: str
    sentence: str

    def __str__(self) -> str:
        return f"{self.headline} {self.sentence}"


def remaining(study: Study, groups: Iterable[Subgroup] | None = None) -> Remaining:
    """See ``Sysurv.remaining``."""
    table, known = study.usable, list(study.subgroups if groups is None else groups)
    outcome = table.outcome
    counts = {
        "events": (int(outcome.event.sum()), _FEWEST_EVENTS),
        "clusters": (count_clusters(outcome), _FEWEST_CLUSTERS),
    }
    for what, (count, fewest) in counts.items():
        if count < fewest:
            reason = f"The global test needs {fewest} {what}, and the searched data has {count}."
            return Remaining(
                math.nan, None, f"Too few {what} to tell whether more is left.", reason
            )
    given = [group.rule.covers(study.table) for group in known]
    p = remaining_p(table, given, np.random.default_rng([study.engine.seed, 5]))
    more = p <= wording.ALPHA
    headline = "There is more to find." if more else "No sign of more to find."
    return Remaining(p, more, headline, _sentence(outcome, known, p))


def remaining_p(table: Table, given: Sequence[Mask], rng: np.random.Generator) -> float:
    """The p-value that the features add nothing to the ``given`` groups and the design."""
    if table.outcome.arm is None:
        residuals = _survival_residuals(table.outcome, given)
    else:
        groups = np.array(given, dtype=float).reshape(len(given), len(table))
        one_stratum = np.zeros(len(table), dtype=np.intp)
        residuals = Residuals(*interaction_scores(table, given), one_stratum, groups)
    return global_p(table, residuals, rng) if np.abs(residuals.score).max() > 1e-9 else 1.0


def _survival_residuals(outcome: Outcome, given: Sequence[Mask]) -> Residuals:
    """Martingale residuals. Each combination of the groups has a hazard of its own shape."""
    strata = np.zeros(len(outcome), dtype=np.intp)
    if outcome.stratum is not None:
        strata = np.unique(outcome.stratum, return_inverse=True)[1]
    for members in given:
        strata = np.unique(2 * strata + members, return_inverse=True)[1]
    expected = expected_events(replace(outcome, stratum=strata)).total
    score: Floats = outcome.event - expected
    # Where events compete, a subject's expectation can be negative, and is no variance.
    variance = expected if outcome.competing is None else np.full(len(score), np.mean(score**2))
    columns = [(each - each.mean()) / (each.std() or 1) for each in covariate_columns(outcome)]
    return Residuals(score, variance, strata, np.reshape(columns, (len(columns), len(outcome))))


def _sentence(outcome: Outcome, known: Sequence[Subgroup], p: float) -> str:
    beyond = [group.name for group in known] if len(known) < 3 else [f"{len(known)} subgroups"]
    beyond += ["what is adjusted for"] if is_adjusted(outcome) else []
    opening = f"Beyond {' and '.join(beyond)}, the" if beyond else "The"
    target = "survival" if outcome.competing is None else "the incidence"
    target = target if outcome.arm is None else "the treatment's effect"
    test = f"global test, p {'≤' if p <= 1 / (N_DRAWS + 1) else '='} {wording.p_text(p)}"
    if p <= wording.ALPHA:
        return (
            f"{opening} features are related to {target} ({test}). Another round may find a "
            "subgroup, though the rest may also be spread too thinly for one rule."
        )
    return (
        f"{opening} features show no clear relation to {target} ({test}). A small or weak subgroup "
        "could still have been missed."
    )

"""What a model remembers of its validation, so that tables, reports and files carry it."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.phrases import some
from sysurv_widget.inference import wording
from sysurv_widget.inference.attempts import Attempt, Claim, Measurement, Null
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.fingerprint import Fingerprint
from sysurv_widget.inference.refits import StabilityResult
from sysurv_widget.inference.risk_record import RiskRecord
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.survival.effects import Effects


@dataclass(frozen=True)
class Outline:
    """The shape of the table given to ``fit``, whether ``y`` was too, and the searched part."""

    n_rows: int
    n_columns: int
    outcome_apart: bool
    n_searched: int
    n_events: int
    follow_up: float


def follow_up(time: Floats) -> float:
    """The time by which 90% have left follow-up, to three digits: a scale, and nobody's value."""
    return float(f"{np.quantile(time, 0.9):.3g}")


@dataclass(frozen=True)
class Unseen:
    """One rule on unseen subjects. A ``caveat`` says why they cannot test it, and ``p`` is NaN.

    Its subjects are those ``within``, less the members of those ``apart``. The ``test``
    allows for the rules ``given``, which go by ``given_names``, and the columns ``adjusted_for``.
    It is ``checked`` if the subjects could be compared with the searched ones. ``contrast`` is
    the ratio that the test is about, which files before format 3 lack.
    """

    searched: Effects
    effects: Effects
    p: float
    n_tested: int
    worse: bool
    same_direction: bool
    caveat: str
    within: Rule
    checked: bool
    test: str = "log-rank"
    given: tuple[Rule, ...] = ()
    given_names: tuple[str, ...] = ()
    adjusted_for: tuple[str, ...] = ()
    contrast: Contrast | None = None
    apart: tuple[Rule, ...] = ()

    @property
    def comparison(self) -> Comparison:
        return Comparison(self.within, self.apart, steps=self.given)

    @property
    def adjusted_p(self) -> float:
        return float(np.minimum(self.p * self.n_tested, 1))

    @property
    def verdict(self) -> str:
        if self.caveat:
            return f"No test: {self.caveat}."
        known = dict.fromkeys([*self.given_names, *self.adjusted_for])
        scope = f", against the others with {self.within}" if len(self.within) else ""
        scope += f", outside {some((f'[{rule}]' for rule in self.apart), 2)}" if self.apart else ""
        scope += f", beyond {some(known, 4)}" if known else ""
        if math.isnan(self.p):
            verdict = f"Too few unseen members, others or events to tell{scope}."
        else:
            p = wording.p_phrase(self.adjusted_p, self.n_tested)
            verdict = f"{self.finding.capitalize()} {self._where}{scope}: {self.test} {p}."
        return verdict if self.checked else f"{verdict} {wording.UNCHECKED_NOTE}"

    @property
    def finding(self) -> str:
        if self.adjusted_p > wording.ALPHA:
            return "not confirmed"
        return "confirmed" if self.same_direction else "reversed"

    @property
    def _where(self) -> str:
        if self.checked:
            return "on unseen subjects"
        return "only if these subjects are new" if self.finding == "confirmed" else "on this cohort"


@dataclass(frozen=True)
class OutsideCohort:
    """An outside cohort: the rules that stood at the first look, and the last look's results."""

    number: int
    digest: str
    size: int
    n_looks: int
    committed: tuple[Rule, ...]
    results: dict[Rule, Unseen]
    doubt: str


class SavedEvidence(NamedTuple):
    """What an earlier release said of the searched subjects of a subgroup.

    Its ratio is early over late if it ``crosses``. It is ``narrowed`` to the subjects of its
    comparison only if that release tested it there.
    """

    number: int
    claim: Claim
    evidence: Evidence
    crosses: bool = False
    narrowed: bool = False


@dataclass
class Record:
    """The results of each check.

    ``attempts`` lists all that was tried, and never shrinks. Results on unseen subjects are keyed
    by rule, so none is shown for an edited subgroup. ``stability`` lists the subgroups as they
    stood at the time, which may have been changed or deleted since: whatever shows them must check.

    ``committed`` holds the rules that stood at the first reveal: only for those is the holdout
    unseen. ``cohorts`` ends with the one evaluated last. The ``stored_`` fields, by subgroups'
    numbers, and ``fingerprint`` stand in for the data of a loaded model. ``holdout_caveat`` says
    why the holdout is not unseen, if an earlier fit has seen its subjects. ``answers`` say whether
    a feature was known when follow-up began. ``superseded`` only carries parts of an older file.
    """

    holdout_share: float | None = None
    attempts: tuple[Attempt, ...] = ()
    nulls: tuple[Null, ...] = ()
    measurements: dict[Claim, Measurement] = field(default_factory=dict)
    saved_evidence: tuple[SavedEvidence, ...] = ()
    stability: StabilityResult | None = None
    holdout: dict[Rule, Unseen] = field(default_factory=dict)
    committed: tuple[Rule, ...] = ()
    cohorts: tuple[OutsideCohort, ...] = ()
    stored_effects: dict[int, Effects] = field(default_factory=dict)
    stored_worse: dict[int, bool] = field(default_factory=dict)
    stored_outline: Outline | None = None
    fingerprint: Fingerprint | None = None
    holdout_caveat: str = ""
    answers: dict[str, bool] = field(default_factory=dict)
    risk: RiskRecord = field(default_factory=RiskRecord)
    superseded: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.answers = dict(self.answers)  # A copy of a record is answered apart.

    @property
    def version(self) -> Hashable:
        """Differs whenever an attempt, a check or a look may have changed a figure or a verdict."""
        unseen = (each for cohort in self.cohorts for each in cohort.results.values())
        checks = self.nulls, self.saved_evidence, self.stability
        return self.attempts, *checks, *self.holdout.values(), *unseen

    @property
    def cohort(self) -> dict[Rule, Unseen]:
        """The results of the last look at an outside cohort."""
        return self.cohorts[-1].results if self.cohorts else {}

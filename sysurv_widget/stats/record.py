"""What a model remembers of its validation, so that tables, reports and files carry it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sysurv_widget.learner.rule import Rule
    from sysurv_widget.stats.effects import Effects
    from sysurv_widget.stats.fingerprint import Fingerprint
    from sysurv_widget.stats.outline import Outline
    from sysurv_widget.stats.permutation_result import PermutationResult
    from sysurv_widget.stats.stability_result import StabilityResult
    from sysurv_widget.stats.unseen import Unseen


@dataclass(frozen=True)
class Cohort:
    """An outside cohort: the rules that stood at the first look, and the last look's results."""

    number: int
    digest: str
    size: int
    n_looks: int
    committed: tuple[Rule, ...]
    results: dict[Rule, Unseen]
    doubt: str


@dataclass
class Record:
    """The results of each check.

    Results on unseen subjects are keyed by rule, so none is shown for an edited subgroup.
    ``permutations`` and ``stability`` list the subgroups as they stood at the time, which may
    have been changed or deleted since: whatever shows them must check.

    ``committed`` holds the rules that stood at the first reveal: only for those is the holdout
    unseen. ``cohorts`` ends with the one evaluated last. The ``stored_`` fields and
    ``fingerprint`` stand in for the data of a loaded model.
    """

    holdout_share: float | None = None
    permutations: PermutationResult | None = None
    stability: StabilityResult | None = None
    holdout: dict[Rule, Unseen] = field(default_factory=dict)
    committed: tuple[Rule, ...] = ()
    cohorts: tuple[Cohort, ...] = ()
    stored_effects: dict[Rule, Effects] = field(default_factory=dict)
    stored_worse: dict[Rule, bool] = field(default_factory=dict)
    stored_outline: Outline | None = None
    fingerprint: Fingerprint | None = None

    @property
    def cohort(self) -> dict[Rule, Unseen]:
        """The results of the last look at an outside cohort."""
        return self.cohorts[-1].results if self.cohorts else {}

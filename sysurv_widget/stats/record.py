"""What a model remembers of its validation, so that tables, reports and files carry it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sysurv_widget.learner.rule import Rule
    from sysurv_widget.stats.effects import Effects
    from sysurv_widget.stats.fingerprint import Fingerprint
    from sysurv_widget.stats.permutation_result import PermutationResult
    from sysurv_widget.stats.stability_result import StabilityResult
    from sysurv_widget.stats.unseen import Unseen


@dataclass
class Record:
    """The latest result of each check. All are keyed by rule, so none outlives an edit.

    ``committed`` holds the rules that stood at the first reveal: only for those is the holdout
    unseen. The ``stored_`` fields and ``fingerprint`` stand in for the data of a loaded model.
    """

    holdout_share: float | None = None
    permutations: PermutationResult | None = None
    stability: StabilityResult | None = None
    holdout: dict[Rule, Unseen] = field(default_factory=dict)
    cohort: dict[Rule, Unseen] = field(default_factory=dict)
    committed: tuple[Rule, ...] = ()
    stored_effects: dict[Rule, Effects] = field(default_factory=dict)
    stored_size: tuple[int, int] = (0, 0)
    fingerprint: Fingerprint | None = None

"""What luck reaches in a comparison, for a meter that follows a rule while it is dragged."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

from sysurv_widget.core.arrays import Floats
from sysurv_widget.inference.attempts import Attempt, permutation_p
from sysurv_widget.inference.chance import Judge, critical_score, is_settled
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.wording import ALPHA
from sysurv_widget.search.comparison import Comparison

if TYPE_CHECKING:
    from sysurv_widget.inference.rule_counts import RuleCounts
    from sysurv_widget.search.scores import Tallies


class Luck(NamedTuple):
    """A rule's score is the chi-square of its members' ``tallies``, less its penalty by ``costs``.

    The tallies are of the subjects in the comparison's scope. A score passes above ``critical``,
    which is infinite if the permutations can pass no rule at all.
    """

    tallies: Tallies
    costs: RuleCounts
    null: Floats
    critical: float


def luck_of(study: Study, comparison: Comparison) -> Luck | None:
    """None until the comparison's null has been made."""
    judge, attempt = Judge(study), Attempt(comparison)
    null = judge.null_of(attempt)
    if null is None or not is_settled(null) or (level := judge.level(comparison)) is None:
        return None
    p_values = [level.adjusted(permutation_p(null.counted, null.best))]
    is_open = all(p <= ALPHA for p in [*p_values, *map(judge.p, judge.gates(attempt))])
    posed = study.posed(comparison)
    critical = critical_score(null, level.divisor) if is_open else math.inf
    return Luck(posed.tallies, posed.costs, null.counted, critical)

"""What a round asks of an outcome."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.survival.effects import Effects, describe
from sysurv_widget.survival.logrank import expected_events

# What each subject adds to a group's sums. All but SIZE and OVERALL_EXCESS are zero for the
# members of earlier subgroups.
N_SUMS = 8
SIZE, FRESH, OBSERVED, EXPECTED, EARLY_OBSERVED, EARLY_EXPECTED, AREA, OVERALL_EXCESS = range(8)
_EARLY_SHARE = 1 / 3


@dataclass(frozen=True, eq=False)
class Question:
    """Who survives unusually long or short?"""

    outcome: Outcome

    def parts(self, fresh: Mask) -> Floats:
        """Observed and expected events per subject, with the hazard taken from the fresh ones."""
        parts, own = np.zeros((len(fresh), N_SUMS)), self.outcome.take(fresh)
        time, event = own.time, own.event
        turn = np.quantile(time[event], _EARLY_SHARE, method="lower") if event.any() else 0.0
        early = event & (time <= turn)
        parts[:, SIZE], parts[:, FRESH] = 1.0, fresh
        parts[fresh, OBSERVED], parts[fresh, EARLY_OBSERVED] = event, early
        parts[fresh, EXPECTED] = expected_events(own)
        parts[fresh, EARLY_EXPECTED] = expected_events(Outcome(time, early))
        parts[:, OVERALL_EXCESS] = self.outcome.event - expected_events(self.outcome)
        return parts

    def null(self, among: Mask, stream: np.random.Generator) -> Outcome:
        """An outcome in which no group of the rows ``among`` stands out."""
        rows = np.arange(len(among))
        rows[among] = stream.permutation(rows[among])
        return self.outcome.take(rows)

    def compare(self, members: Mask, horizon: float | None = None) -> Effects:
        """The members against the rest."""
        return describe(self.outcome, members, horizon)


def ask(outcome: Outcome) -> Question:
    """The question that an outcome's design calls for."""
    return Question(outcome)

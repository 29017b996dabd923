"""What happened to each subject, and the design under which it was observed."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask


@dataclass(frozen=True, eq=False)
class Outcome:
    """One entry per subject in each array. It is subset, shuffled and resampled as a whole.

    A part of the design that the study does not have is None.
    """

    time: Floats  # NaN for a row whose outcome cannot be used.
    event: Mask
    entry: Floats | None = None  # Where given, a subject is at risk after it and up to ``time``.
    competing: Mask | None = None  # Follow-up ended in an event that rules out ``event``.
    stratum: Ints | None = None  # One code per combination of the categories adjusted for.
    covariates: Floats | None = None  # The numbers adjusted for, a column each, NaN if missing.
    arm: Mask | None = None  # True for the treated, False for controls.
    weight: Floats | None = None  # Sampling or propensity weights, scaled to a mean of 1.
    cluster: Ints | None = None  # One code per set of subjects who are not independent.

    def __len__(self) -> int:
        return len(self.time)

    @property
    def usable(self) -> Mask:
        """The rows that have an outcome."""
        return ~np.isnan(self.time)

    def take(self, rows: Ints | Mask) -> Outcome:
        return Outcome(**{name: part[rows] for name, part in self.parts().items()})

    def competing_as_event(self) -> Outcome:
        """The same follow-up, with the event and the competing event in each other's place."""
        assert self.competing is not None
        return replace(self, event=self.competing, competing=self.event)

    def parts(self) -> dict[str, np.ndarray]:
        """The arrays that it has, by name."""
        return {name: part for name, part in vars(self).items() if part is not None}

"""One subgroup's figure, interval and verdict: what every row, figure and report says of it."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.inference import wording
from sysurv_widget.inference.refits import Spread
from sysurv_widget.inference.wording import Verdict
from sysurv_widget.survival.ratios import Estimate

Basis = Literal["as searched", "corrected", "held out", "own rule"]

_CLEAR_OPTIMISM = 0.1  # In log ratio.


@dataclass(frozen=True, eq=False)
class Evidence:
    """``ratio`` is the most trustworthy figure at hand, and ``basis`` says which that is.

    ``contrast`` names the ratio, and ``qualifier`` says among whom, adjusted for what. ``p``
    allows for all that was tried. Unless it is NaN, the interval excludes 1 exactly if it is at
    most 0.05. In a trial the ratio is the interaction, and ``inside`` and ``outside`` are the
    treatment's ratios among the members and the rest, on the same basis. It ``is_saved`` if an
    earlier release made it.

    ``chance``, ``chance_p`` and ``unadjusted_p`` are of the test on the searched subjects, also
    after a reveal. That test sets the ``statistic`` against those in ``null``, and it passes above
    ``critical``. ``overlaps`` are the resamples' Jaccard similarities to the members.
    """

    basis: Basis
    basis_note: str
    ratio: Estimate
    p: float
    verdict: Verdict
    methods: tuple[str, ...]
    searched: Estimate
    chance: Verdict
    contrast: str = ""
    qualifier: str = ""
    is_interaction: bool = False
    corrected: Estimate | None = None
    held_out: Estimate | None = None
    inside: Estimate | None = None
    outside: Estimate | None = None
    corrected_inside: Estimate | None = None
    allows_for_prognosis: bool = False
    by_expected_events: bool = False
    is_saved: bool = False
    chance_p: float = math.nan
    unadjusted_p: float = math.nan
    statistic: float = math.nan
    critical: float = math.nan
    null: Floats = field(default_factory=lambda: np.empty(0))
    fragility: Verdict = wording.NOT_REPEATABLE
    spreads: tuple[Spread, ...] = ()
    overlaps: tuple[float, ...] = ()
    overlap_needed: float = math.nan

    @property
    def comparison(self) -> str:
        """As in "against the rest, adjusted for Age". An interaction has the rest in its name."""
        return ", ".join(
            filter(None, ["against the rest" * (not self.is_interaction), self.qualifier])
        )

    @property
    def method(self) -> str:
        return " ".join(self.methods)

    @property
    def estimate(self) -> float:
        return self.ratio.value

    @property
    def lower(self) -> float:
        return self.ratio.lower

    @property
    def upper(self) -> float:
        return self.ratio.upper

    @property
    def is_overstated(self) -> bool:
        """Whether the searched subjects show a clearly stronger ratio than the one to quote."""
        as_searched, quoted = (abs(math.log(each.value)) for each in (self.searched, self.ratio))
        return as_searched - quoted > _CLEAR_OPTIMISM

    @property
    def correction_note(self) -> str:
        """What ``corrected`` means, or why there is none."""
        if self.basis != "held out":
            return self.basis_note
        return wording.CORRECTED_NOTE if self.corrected else wording.HELD_OUT_NOTE

    @property
    def sentence(self) -> str:
        """The figure and the verdict, for someone to quote."""
        figure = wording.interval_text(self.ratio)
        named = ", ".join(filter(None, [self.contrast, self.comparison]))
        comma = "," if "," in named else ""
        basis = wording.BASIS_PHRASES[self.basis]
        return f"The {named}{comma} is {figure}{basis}. {self.verdict.long}"

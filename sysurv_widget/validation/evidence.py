"""How far to trust one subgroup: what the explorer's rows, the figures and the report all say."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

from sysurv_widget.results import wording
from sysurv_widget.results.stability import Spread
from sysurv_widget.results.wording import Verdict
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.effects import Effects, Estimate
from sysurv_widget.validation.correction import correction_note
from sysurv_widget.validation.summary import chance_of, searched_effects

Basis = Literal["as searched", "corrected", "held out"]


@dataclass(frozen=True)
class Evidence:
    """``ratio`` is the most trustworthy of the three at hand, and ``basis`` says which it is."""

    ratio: Estimate
    basis: Basis
    basis_note: str
    searched: Estimate
    corrected: Estimate | None
    held_out: Estimate | None
    chance: Verdict
    fragility: Verdict
    spreads: tuple[Spread, ...]


def evidence_for(study: Study, group: Subgroup, effects: Effects | None = None) -> Evidence:
    """What the checks so far say of a subgroup as it stands. It needs no data.

    ``effects`` are its searched ones, if they are at hand.
    """
    stability = study.record.stability
    refits = stability.of(group) if stability else None
    searched = (effects or searched_effects(study, group)).headline
    held_out = _held_out(study, group)
    corrected = refits.corrected if refits else None
    basis: Basis = "held out" if held_out else "corrected" if corrected else "as searched"
    unchecked = wording.UNCHECKED if group.repeatable else wording.NOT_REPEATABLE
    return Evidence(
        held_out or corrected or searched,
        basis,
        wording.HELD_OUT_NOTE if held_out else correction_note(group, refits),
        searched,
        corrected,
        held_out,
        chance_of(study, group),
        refits.verdict if refits else unchecked,
        refits.spreads() if refits else (),
    )


def _held_out(study: Study, group: Subgroup) -> Estimate | None:
    """None too for a rule that the holdout may have guided."""
    unseen = study.record.holdout.get(group.rule)
    if unseen is None or unseen.caveat or math.isnan(unseen.effects.headline.value):
        return None
    return unseen.effects.headline

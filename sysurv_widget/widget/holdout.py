"""What becomes of a holdout when the explorer goes from one analysis to another."""

from __future__ import annotations

from dataclasses import replace

from sysurv_widget.inference.looks import carry_looks
from sysurv_widget.inference.study import Study


def spoiling(before: Study, after: Study) -> str:
    """Why going on to a new study would spoil a holdout. It is empty if none would be."""
    if _told(before, after).record.holdout_caveat and not before.record.holdout_caveat:
        return (
            "This spoils the holdout: other subjects would be held out, and you have seen results "
            "from them, so Reveal could no longer test any subgroup."
        )
    if _is_intact(before) and not after.require_data().sealed.any():
        given = (study.require_data().prepared.given for study in (before, after))
        if next(given).equals(next(given)):
            return (
                "This spoils the holdout: its subjects would be searched, so Reveal could no "
                "longer test any subgroup, even if you go back."
            )
    return ""


def return_to(before: Study, after: Study) -> None:
    """Tell a study what has been seen since it was left. A test that it has made stands."""
    told = _told(before, after)
    after.exposures = tuple(dict.fromkeys([*after.exposures, *told.exposures]))
    if len(told.record.cohorts) > len(after.record.cohorts):
        after.record.cohorts = told.record.cohorts
    if not after.n_reveals:
        after.n_reveals, after.record.committed = told.n_reveals, told.record.committed
        after.record.holdout_caveat = told.record.holdout_caveat


def _told(before: Study, after: Study) -> Study:
    """A copy of ``after`` that knows what ``before`` has seen."""
    told = replace(after, record=replace(after.record))
    carry_looks(before, told)
    return told


def _is_intact(study: Study) -> bool:
    unseen = not (study.n_reveals or study.record.holdout_caveat)
    return unseen and bool(study.require_data().sealed.any())

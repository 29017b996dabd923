"""The saved form of permutations and resamples. Nothing here is per subject."""

from typing import Any

from sysurv_widget.export.saved.schema import ARRAY, PLAIN, RULE, Key, Kind, each, shape, simple
from sysurv_widget.inference.permutation_result import PermutationResult, Tested
from sysurv_widget.inference.refits import Refits, StabilityResult
from sysurv_widget.inference.saved_correction import SavedCorrection
from sysurv_widget.survival.effects import Estimate


def _new(before: Any, kind: Kind = PLAIN) -> Key:
    return Key(kind, since=2, before=lambda older: before)


_TESTED = shape(
    Tested,
    "number score exact",
    rule=RULE,
    given=_new([], each(PLAIN)),
    caveat=_new(""),
    rescored=_new(None),
    pending=_new(0),
)
ESTIMATE = simple(lambda saved: Estimate(*saved))
_CORRECTION = shape(SavedCorrection, "", headline=ESTIMATE, contrast=ESTIMATE, left_out=each(PLAIN))
_REFITS = shape(
    Refits,
    "number",
    rule=RULE,
    rules=each(RULE),
    overlaps=each(PLAIN),
    planned=_new(0),
    share=_new(0.0),
    correction=_new(None, _CORRECTION),
    out_of_bag=Key(each(PLAIN), since=3, before=lambda older: []),
)
PERMUTATIONS = shape(
    PermutationResult,
    "n_requested seed",
    null_scores=ARRAY,
    tested=each(_TESTED),
    stops_early=_new(False),
)
STABILITY = shape(
    StabilityResult, "", refits=each(_REFITS), feature_names=each(PLAIN), seed=_new(None)
)

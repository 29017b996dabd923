"""The saved form of permutations and resamples. Nothing here is per subject."""

from sysurv_widget.export.saved.schema import ARRAY, PLAIN, RULE, each, shape
from sysurv_widget.results.permutation import PermutationResult, Tested
from sysurv_widget.results.stability import Refits, StabilityResult

_TESTED = shape(Tested, "number score exact", rule=RULE)
_REFITS = shape(Refits, "number", rule=RULE, rules=each(RULE), overlaps=each(PLAIN))
PERMUTATIONS = shape(PermutationResult, "n_requested seed", null_scores=ARRAY, tested=each(_TESTED))
STABILITY = shape(StabilityResult, "", refits=each(_REFITS), feature_names=each(PLAIN))

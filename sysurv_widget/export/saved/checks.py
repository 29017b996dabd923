"""The saved form of the validation record. Nothing here is per subject."""

from sysurv_widget.export.saved.replications import PERMUTATIONS, STABILITY
from sysurv_widget.export.saved.schema import PLAIN, RULE, by_rule, each, shape, simple
from sysurv_widget.results.fingerprint import Fingerprint
from sysurv_widget.results.record import Outline, OutsideCohort, Record, Unseen
from sysurv_widget.survival.effects import Effects, Estimate

_ESTIMATE = simple(lambda saved: Estimate(*saved))
_EFFECTS = shape(
    Effects,
    "size events median rest_size rest_events rest_median horizon",
    hazard_ratio=_ESTIMATE,
    rmst_difference=_ESTIMATE,
)
_UNSEEN = shape(
    Unseen,
    "p n_tested worse same_direction caveat checked",
    searched=_EFFECTS,
    effects=_EFFECTS,
    within=RULE,
)
_COHORT = shape(
    OutsideCohort,
    "number digest size n_looks doubt",
    committed=each(RULE),
    results=by_rule(_UNSEEN),
)
RECORD = shape(
    Record,
    "holdout_share",
    permutations=PERMUTATIONS,
    stability=STABILITY,
    holdout=by_rule(_UNSEEN),
    committed=each(RULE),
    cohorts=each(_COHORT),
    stored_effects=by_rule(_EFFECTS),
    stored_worse=by_rule(PLAIN),
    stored_outline=shape(Outline, "n_rows n_columns outcome_apart n_searched n_events follow_up"),
    fingerprint=shape(Fingerprint, "table outcomes searched_outcomes sealed_outcomes"),
)

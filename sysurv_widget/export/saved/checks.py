"""The saved form of the validation record. Nothing here is per subject."""

from typing import Any

from sysurv_widget.export.saved.evidence import (
    ATTEMPT,
    CONTRAST,
    MEASUREMENTS,
    NULL,
    SAVED_EVIDENCE,
)
from sysurv_widget.export.saved.replications import ESTIMATE, STABILITY
from sysurv_widget.export.saved.risk import NO_RISK_GROUPS, RISK
from sysurv_widget.export.saved.schema import (
    PLAIN,
    RULE,
    Key,
    Kind,
    by_number,
    by_rule,
    each,
    shape,
)
from sysurv_widget.inference.fingerprint import Fingerprint
from sysurv_widget.inference.record import Outline, OutsideCohort, Record, Unseen
from sysurv_widget.survival.effects import Arms, Effects, TreatmentEffects

_ARMS = shape(
    Arms,
    "treated_size treated_events treated_median control_size control_events control_median",
    hazard_ratio=ESTIMATE,
    unadjusted_hazard_ratio=ESTIMATE,
    rmst_difference=ESTIMATE,
)
_TREATMENT = shape(
    TreatmentEffects,
    "",
    inside=_ARMS,
    outside=_ARMS,
    overall=ESTIMATE,
    interaction=ESTIMATE,
    given_interaction=ESTIMATE,
)
EFFECTS = shape(
    Effects,
    "size events median rest_size rest_events rest_median horizon",
    hazard_ratio=ESTIMATE,
    rmst_difference=ESTIMATE,
    adjusted_hazard_ratio=Key(ESTIMATE, since=2),
    given_hazard_ratio=Key(ESTIMATE, since=2),
    cause_specific_hazard_ratio=Key(ESTIMATE, since=2),
    competing_hazard_ratio=Key(ESTIMATE, since=2),
    competing_events=Key(since=2),
    rest_competing_events=Key(since=2),
    treatment=Key(_TREATMENT, since=2),
    start=Key(since=2, before=lambda older: 0.0),
    thin_until=Key(since=2),
    effective_size=Key(since=3),
    rest_effective_size=Key(since=3),
    clusters=Key(since=3),
    rest_clusters=Key(since=3),
)
_UNSEEN = shape(
    Unseen,
    "p n_tested worse same_direction caveat checked",
    searched=EFFECTS,
    effects=EFFECTS,
    within=RULE,
    test=Key(since=2, before=lambda older: "log-rank"),
    given=Key(each(RULE), since=2, before=lambda older: []),
    given_names=Key(each(PLAIN), since=2, before=lambda older: []),
    adjusted_for=Key(each(PLAIN), since=2, before=lambda older: []),
    contrast=Key(CONTRAST, since=3),
    apart=Key(each(RULE), since=4, before=lambda older: []),
)
_COHORT = shape(
    OutsideCohort,
    "number digest size n_looks doubt",
    committed=each(RULE),
    results=by_rule(_UNSEEN),
)
_RECORD = shape(
    Record,
    "holdout_share",
    stability=STABILITY,
    holdout=by_rule(_UNSEEN),
    committed=each(RULE),
    cohorts=each(_COHORT),
    effects_by_number=Key(by_number(EFFECTS), "stored_effects", 4, lambda older: {}),
    worse_by_number=Key(by_number(PLAIN), "stored_worse", 4, lambda older: {}),
    stored_outline=shape(Outline, "n_rows n_columns outcome_apart n_searched n_events follow_up"),
    fingerprint=shape(Fingerprint, "table outcomes searched_outcomes sealed_outcomes"),
    attempts=Key(each(ATTEMPT), since=4, before=lambda older: []),
    nulls=Key(each(NULL), since=4, before=lambda older: []),
    measurements=Key(MEASUREMENTS, since=4, before=lambda older: []),
    saved_evidence=Key(each(SAVED_EVIDENCE), since=4, before=lambda older: []),
    holdout_caveat=Key(since=3, before=lambda older: ""),
    answers=Key(since=3, before=lambda older: {}),
    risk=Key(RISK, since=4, before=lambda older: NO_RISK_GROUPS),
)
# The keys of formats 1 to 3 that `earlier.upgrade` reads. A file that had them keeps them.
_SUPERSEDED = ("permutations", "searches", "stored_effects", "stored_worse")


def _read_record(saved: dict[str, Any], version: int) -> Record:
    record = _RECORD.read({k: v for k, v in saved.items() if k not in _SUPERSEDED}, version)
    record.superseded = {key: saved[key] for key in _SUPERSEDED if key in saved}
    return record


RECORD = Kind(lambda record: _RECORD.write(record) | record.superseded, _read_record)

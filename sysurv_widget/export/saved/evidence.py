"""The saved form of all that was tried, and of its tests. Nothing here is per subject."""

from sysurv_widget.export.saved.findings import COMPARISON, REQUEST
from sysurv_widget.export.saved.replications import ESTIMATE
from sysurv_widget.export.saved.schema import ARRAY, PLAIN, RULE, Key, Kind, each, shape, simple
from sysurv_widget.inference.attempts import Attempt, Claim, Measurement, Null
from sysurv_widget.inference.contrast import Contrast, PooledTreatment
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.record import SavedEvidence
from sysurv_widget.inference.wording import Verdict

CONTRAST = shape(
    Contrast,
    "log_ratio error crossing",
    events=each(PLAIN),
    treatment=shape(PooledTreatment, "log_ratio error members_share"),
    prognostic=each(PLAIN),
    by_expected_events=Key(since=4, before=lambda older: False),
)
_CLAIM = shape(Claim, "crosses", rule=RULE, comparison=COMPARISON)
ATTEMPT = shape(
    Attempt, "crosses planned proposed score", comparison=COMPARISON, rule=RULE, request=REQUEST
)
NULL = shape(Null, "seed best n_counted", comparison=COMPARISON, search=REQUEST, scores=ARRAY)
_MEASUREMENTS = each(
    shape(Measurement, "chi_square cost penalty log_rule_count", claim=_CLAIM, contrast=CONTRAST),
    lambda every: {one.claim: one for one in every},
)
MEASUREMENTS = Kind(lambda by_claim: _MEASUREMENTS.write(by_claim.values()), _MEASUREMENTS.read)
_VERDICT = simple(lambda saved: Verdict(*saved))
_EVIDENCE = shape(
    Evidence,
    "basis basis_note p allows_for_prognosis is_saved chance_p unadjusted_p statistic critical",
    **dict.fromkeys(("ratio", "searched", "corrected"), ESTIMATE),
    **dict.fromkeys(("inside", "outside", "corrected_inside"), ESTIMATE),
    verdict=_VERDICT,
    chance=_VERDICT,
    methods=each(PLAIN),
    null=ARRAY,
)
SAVED_EVIDENCE = shape(SavedEvidence, "number crosses narrowed", claim=_CLAIM, evidence=_EVIDENCE)

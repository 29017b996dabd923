"""The saved form of the searches tried and their tests. Nothing here is per subject."""

from sysurv_widget.export.saved.findings import REQUEST
from sysurv_widget.export.saved.schema import ARRAY, PLAIN, RULE, each, shape
from sysurv_widget.inference.contrast import Contrast, PooledTreatment
from sysurv_widget.inference.searches import ChanceTest, TriedSearch

CONTRAST = shape(
    Contrast,
    "log_ratio error crossing",
    events=each(PLAIN),
    treatment=shape(PooledTreatment, "log_ratio error members_share"),
    prognostic=each(PLAIN),
)
_TEST = shape(
    ChanceTest,
    "cost penalty log_rule_count score n_counted seed stops_early",
    contrast=CONTRAST,
    null=ARRAY,
)
SEARCH = shape(TriedSearch, "direction score builds_on", request=REQUEST, rule=RULE, test=_TEST)

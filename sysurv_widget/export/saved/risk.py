"""The saved form of risk groups. Curves are at even steps, so they show nobody's own time."""

from sysurv_widget.export.saved.replications import ESTIMATE
from sysurv_widget.export.saved.schema import PLAIN, RULE, each, shape
from sysurv_widget.inference.risk_record import GroupFigures, Grouping, Performance, RiskRecord
from sysurv_widget.rules.scorecard import Scorecard

_CARD = shape(Scorecard, "per_point", rules=each(RULE), points=each(PLAIN), cuts=each(PLAIN))
_PERFORMANCE = shape(
    Performance,
    "horizon basis number",
    card=_CARD,
    groups=each(
        shape(GroupFigures, "size events predicted", observed=ESTIMATE, hazard_ratio=ESTIMATE)
    ),
    c_index=ESTIMATE,
    points_c_index=ESTIMATE,
    notes=each(PLAIN),
    caveats=each(PLAIN),
)
_GROUPING = shape(
    Grouping,
    "n_asked shortfall",
    numbers=each(PLAIN),
    searched=_PERFORMANCE,
    times=each(PLAIN),
    survival=each(each(PLAIN)),
)
RISK = shape(
    RiskRecord,
    "",
    latest=_GROUPING,
    validations=each(_PERFORMANCE),
    committed=_CARD,
    stored_card=_CARD,
)
NO_RISK_GROUPS = RISK.write(RiskRecord())

"""The saved form of the subgroups. Nothing here is per subject."""

from sysurv_widget.export.saved.objectives import OBJECTIVE
from sysurv_widget.export.saved.schema import PLAIN, RULE, Key, each, shape
from sysurv_widget.learner.settings import Settings
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.request import Request
from sysurv_widget.search.subgroup import Candidate, Snapshot, Subgroup, Trial

_SETTINGS = shape(
    Settings,
    "gamma direction temperature epochs learning_rate min_size min_events max_conditions refine "
    "prune diversity scaling",
    objective=OBJECTIVE,
    require=Key(each(PLAIN), since=4, before=lambda _: [], optional=True),
    monotonic=Key(each(each(PLAIN)), since=4, before=lambda _: [], optional=True),
    round_to=Key(each(each(PLAIN)), since=4, before=lambda _: [], optional=True),
)
_SNAPSHOT = shape(
    Snapshot,
    "stage note epoch temperature loss fit_term diversity_term weights score dropped jaccard",
    rule=RULE,
)
REQUEST = shape(
    Request,
    "",
    settings=_SETTINGS,
    away_from=each(RULE),
    within=RULE,
    exclude=each(PLAIN),
    start=RULE,
    beyond=Key(each(PLAIN), since=2, before=lambda _: []),
    steps=Key(each(RULE), since=2, before=lambda _: []),
    search_version=Key(since=2, before=lambda _: 1),
    barred=Key(each(PLAIN), since=3, before=lambda _: [], optional=True),
)
COMPARISON = shape(
    Comparison,
    "",
    within=RULE,
    apart=each(RULE),
    earlier=each(RULE),
    beyond=each(PLAIN),
    steps=each(RULE),
)
SUBGROUP = shape(
    Subgroup,
    "number name size direction exceptionality score why parent edited",
    rule=RULE,
    history=each(_SNAPSHOT),
    away_from=each(PLAIN),
    candidates=each(
        shape(
            Candidate, "direction gamma size score won", start=Key(since=2, before=lambda _: "open")
        )
    ),
    request=REQUEST,
    cautions=Key(since=3, before=lambda _: {}),
    trials=Key(each(shape(Trial, "epoch score best", rule=RULE)), since=3, before=lambda _: []),
    # `earlier.upgrade` completes these three.
    comparison=Key(COMPARISON, since=4, before=lambda _: COMPARISON.write(Comparison())),
    planned=Key(since=4, before=lambda _: False),
    crosses=Key(since=4, before=lambda _: False),
)

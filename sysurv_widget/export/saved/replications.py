"""The saved form of resamples. Nothing here is per subject."""

from typing import Any

from sysurv_widget.export.saved.schema import PLAIN, RULE, Key, Kind, each, shape, simple
from sysurv_widget.inference.refits import Refits, StabilityResult
from sysurv_widget.survival.effects import Estimate


def _new(before: Any, kind: Kind = PLAIN) -> Key:
    return Key(kind, since=2, before=lambda older: before)


ESTIMATE = simple(lambda saved: Estimate(*saved))
_REFITS = shape(
    Refits,
    "number",
    rule=RULE,
    rules=each(RULE),
    overlaps=each(PLAIN),
    planned=_new(0),
    share=_new(0.0),
    correction=_new(None),
    out_of_bag=Key(each(PLAIN), since=3, before=lambda older: []),
    can_grow=Key(since=4, before=lambda older: bool(older.get("out_of_bag"))),
)
STABILITY = shape(
    StabilityResult, "", refits=each(_REFITS), feature_names=each(PLAIN), seed=_new(None)
)

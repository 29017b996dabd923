"""What the browser needs to set a moving rule's score against what luck reaches."""

from __future__ import annotations

import math
from collections.abc import Iterable

from sysurv_widget.inference.luck import Luck
from sysurv_widget.inference.study import Study
from sysurv_widget.scene.packing import packed, rule_data
from sysurv_widget.scene.schema import CostsData, FeatureCostData, LuckData
from sysurv_widget.scene.subjects import SentSubjects
from sysurv_widget.search.comparison import Comparison

# A longer list of numbers, as in "stage in {1, 3}", is charged as one of this length.
_MOST_LISTED_NUMBERS = 12


def luck_data(study: Study, sent: SentSubjects, comparison: Comparison, luck: Luck) -> LuckData:
    scope, tallies = comparison.scope(study.table), luck.tallies
    cluster = sent.renumbered(tallies.cluster, scope) if len(tallies.cluster) else None
    return {
        "tallies": [
            packed(sent.spread(tally, scope), "f4") if tally.any() else None
            for tally in tallies.values.T
        ],
        "cluster": None if cluster is None else packed(cluster, "u2"),
        "correlation": tallies.correlation,
    }


def costs_data(
    study: Study, comparison: Comparison, luck: Luck, names: Iterable[str], *, crossing: bool
) -> CostsData:
    """Of the features with these ``names``, as far as they play a part in the comparison."""
    table, costs = study.table, luck.costs
    features: dict[str, FeatureCostData] = {}
    for name in names:
        if name in table.positions and name not in study.barred:
            feature = table.features[table.positions[name]]
            counts = range((len(feature.levels) or _MOST_LISTED_NUMBERS) + 1)
            features[name] = {
                "bound": costs.of_bound(name),
                "labels": packed([costs.of_labels(name, count) for count in counts], "f4"),
                "unordered": feature.kind == "categorical",
            }
    return {
        "features": features,
        "free": rule_data(comparison.within, table),
        "simplest": costs.simplest,
        "crossing": crossing,
        "critical": luck.critical if math.isfinite(luck.critical) else None,
    }

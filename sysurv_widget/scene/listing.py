"""Which features get the scatter's axes, and which a bar."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from sysurv_widget.inference.study import Study
from sysurv_widget.rules.conditions import OneOf
from sysurv_widget.rules.readable import feature_name
from sysurv_widget.rules.rule import Rule
from sysurv_widget.rules.thresholds import interval_on
from sysurv_widget.scene.scales import LevelScale
from sysurv_widget.scene.schema import ListingData
from sysurv_widget.scene.subjects import MOST_BARS, PlottedSubjects
from sysurv_widget.search.subgroup import Snapshot

_BARS_IN_SIGHT = 8
_LONGEST_MENU = 500


def choose_axes(
    plotted: PlottedSubjects,
    history: Sequence[Snapshot],
    chosen: Mapping[str, str],
    planted: Sequence[Rule] = (),
) -> tuple[str, str]:
    """The user's choice, else the planted box's features, else the rule's; numbers first."""
    ruled = set(history[-1].rule.features)
    ranked = sorted(plotted.ranked(history), key=lambda name: not plotted.is_numeric(name))
    ranked.sort(key=lambda name: name not in ruled)
    if planted:
        nearest = max(planted, key=lambda rule: len(ruled.intersection(rule.features)))
        ranked = list(dict.fromkeys([*nearest.features, *ranked]))
    automatic = dict(zip("xy", ranked, strict=False))
    spare = (name for name in ranked if name not in chosen.values())

    def on(side: str) -> str:
        stays = automatic.get(side) if automatic.get(side) not in chosen.values() else None
        return chosen.get(side) or stays or next(spare, "")

    return on("x"), on("y")


def listing_data(
    study: Study, plotted: PlottedSubjects, history: Sequence[Snapshot], wanted: str = ""
) -> ListingData:
    """``wanted`` is a part of a name, in lower case."""
    info, names = study.info, plotted.ranked(history)
    if wanted:
        names = [n for n in names if wanted in f"{n}\n{feature_name(info, n)}".casefold()]
    footnote = "" if names else "No feature has that in its name."
    if len(names) > MOST_BARS:
        footnote = f"{len(names) - MOST_BARS:,} more. Find them by name, above."
    has_menu = len(plotted.names) <= _LONGEST_MENU
    return {
        "names": names[:MOST_BARS],
        "footnote": footnote,
        "filter": wanted,
        "searchable": len(plotted.names) > _BARS_IN_SIGHT,
        "example": _example(plotted),
        "menu": [(name, feature_name(info, name)) for name in plotted.names] if has_menu else None,
    }


def _example(plotted: PlottedSubjects) -> str:
    name = plotted.names[0]
    scale = plotted.scale(name)
    if isinstance(scale, LevelScale):
        return str(OneOf(name, scale.feature.levels[:1]))
    if scale.feature.dates:
        return str(interval_on(scale.feature, lower=(scale.least + scale.most) / 2))
    _, middle = min(scale.ticks(), key=lambda tick: abs(tick[0] - 0.5), default=(0, scale.most))
    return str(interval_on(scale.feature, lower=float(middle)))

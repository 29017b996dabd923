"""What a person has chosen on screen, apart from the subgroups themselves."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from sysurv_widget.risk.grouping import N_GROUPS
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.constraints import CONSTRAINT_NAMES


@dataclass(frozen=True)
class NextRound:
    """What the next round does differently from the model's own parameters.

    What is ``known`` already is a condition, or the name of a numeric feature.
    """

    settings: dict[str, Any] = field(default_factory=dict)
    banned: tuple[str, ...] = ()
    within: int | None = None
    known: tuple[Rule | str, ...] = ()

    def for_features(self, features: list[str], *, keep_direction: bool) -> NextRound:
        """What still applies once the table has been read again, and the subgroups are gone."""
        settings = {k: v for k, v in self.settings.items() if keep_direction or k != "direction"}
        for name in (name for name in CONSTRAINT_NAMES if settings.get(name)):
            old = settings[name]
            kept = [feature for feature in old if feature in features]
            settings[name] = (kept if name == "require" else {k: old[k] for k in kept}) or None
        known = (
            each
            for each in self.known
            if set(features) >= ({each} if isinstance(each, str) else set(each.features))
        )
        banned = tuple(name for name in self.banned if name in features)
        return NextRound(settings, banned, None, tuple(known))


@dataclass
class Viewing:
    """Choices that change the picture and never the model, and that need Python's help.

    ``curves`` holds the names of the boxes that are ticked in the curves' Show menu. Where the
    scatter's features make no grid, ``dots`` of "rates" show the members.
    """

    dots: str = "rates"
    curves: frozenset[str] = frozenset()
    axes: dict[str, str] = field(default_factory=dict)
    filter: str = ""
    tab: str = "training"
    n_risk_groups: int = N_GROUPS
    unit: str = "auto"
    holdout: bool = False
    planted: tuple[Rule, ...] = ()

"""The rule as text, and a bar per feature: its histogram, what the rule lets in, its weight."""

from __future__ import annotations

import numpy as np

from sysurv_widget.rules.conditions import Condition, Interval, OneOf
from sysurv_widget.rules.readable import feature_name
from sysurv_widget.rules.rule import Rule, condition_on
from sysurv_widget.widget import help
from sysurv_widget.widget.memo import Memo
from sysurv_widget.widget.panels.base import Part, Props
from sysurv_widget.widget.panels.bounds import bounds
from sysurv_widget.widget.scales import LevelScale, NumberScale, PlottedSubjects, short_text
from sysurv_widget.widget.state import ExplorerState

MOST_BARS = 40
_BARS_IN_SIGHT = 8


class Bars(Part):
    def __init__(self) -> None:
        super().__init__(help.BARS)
        self._backdrop: Memo[Props] = Memo()
        self._props: Memo[Props] = Memo()

    def draw(self, state: ExplorerState) -> None:
        listing = state.subjects, state.anchor, state.viewing.filter
        self.backdrop = self._backdrop.get(listing, lambda: _backdrop(state))
        names = [feature["name"] for feature in self.backdrop["features"]]
        picture = *listing, state.shown, state.next_round.banned, state.job
        self.props = self._props.get(picture, lambda: _props(state, names))


def _backdrop(state: ExplorerState) -> Props:
    subjects, wanted, info = state.subjects, state.viewing.filter, state.study.info
    names = subjects.ranked(state.anchor.history)
    if wanted:
        names = [n for n in names if wanted in f"{n}\n{feature_name(info, n)}".casefold()]
    footnote = "" if names else "No feature has that in its name."
    if len(names) > MOST_BARS:
        footnote = f"{len(names) - MOST_BARS:,} more. Find them by name, above."
    features = [_feature(subjects.scale(n), feature_name(info, n)) for n in names[:MOST_BARS]]
    return {
        "features": features,
        "footnote": footnote,
        "filter": wanted,
        "searchable": len(subjects.names) > _BARS_IN_SIGHT,
    }


def _feature(scale: NumberScale | LevelScale, label: str) -> Props:
    name = scale.feature.name
    hint = label if label == name else f"{label} ({name})"
    if isinstance(scale, NumberScale):
        hint += f": {short_text(scale.least)} to {short_text(scale.most)}"
    return {
        "name": name,
        "label": label,
        "hint": hint,
        "heights": np.round(scale.counts / max(scale.counts.max(), 1), 2).tolist(),
        "levels": list(scale.feature.levels) if isinstance(scale, LevelScale) else None,
        "missing": scale.n_missing,
        "idle": _row(scale, None, bounds(scale, label, None)),
    }


def _row(scale: NumberScale | LevelScale, condition: Condition | None, ends: list[Props]) -> Props:
    return {
        "used": condition is not None,
        "dropped": False,
        "bounds": ends,
        "chosen": scale.chosen(condition).tolist() if isinstance(scale, LevelScale) else [],
        "missing": scale.admits_missing(condition),
    }


def _props(state: ExplorerState, names: list[str]) -> Props:
    shown = state.shown
    weights = shown.snapshot.weights if shown.snapshot else {}
    dropped = shown.snapshot and shown.snapshot.dropped
    before = Rule.parse(dropped).features if dropped else ()
    rows: list[Props | None] = []
    for name in names:
        scale, condition = state.subjects.scale(name), condition_on(shown.rule, name)
        if condition is None and name not in before:
            rows.append(None)
        else:
            row = _row(
                scale, condition, bounds(scale, feature_name(state.study.info, name), condition)
            )
            rows.append(row | {"dropped": condition is None})
    return {
        "rows": rows,
        "weights": [round(max(weights[name], 0), 2) if name in weights else None for name in names],
        "heaviest": round(max([1.0, *weights.values()]), 2),
        "banned": list(state.next_round.banned),
        "colour": shown.colour,
        "text": str(shown.rule) if shown.rule else "",
        "example": _example(state.subjects),
        "locked": state.searching is not None,
    }


def _example(subjects: PlottedSubjects) -> str:
    name = subjects.names[0]
    scale = subjects.scale(name)
    if isinstance(scale, LevelScale):
        return str(OneOf(name, scale.feature.levels[:1]))
    return str(Interval(name, lower=scale.bound_at(0.5, "lower")))

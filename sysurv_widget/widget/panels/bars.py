"""A bar per feature: its histogram, what the rule lets in, and its weight."""

from __future__ import annotations

import numpy as np

from sysurv_widget.rules.rule import condition_on
from sysurv_widget.widget import help
from sysurv_widget.widget.panels.base import Memo, Panel, Props, Receiver, bundle
from sysurv_widget.widget.panels.bounds import bounds
from sysurv_widget.widget.scales import LevelScale, NumberScale
from sysurv_widget.widget.state import ExplorerState

MOST_BARS = 40
_BARS_IN_SIGHT = 8


class Bars(Panel):
    _esm = bundle("bars.js")

    def __init__(self, receive: Receiver) -> None:
        super().__init__(receive, help.BARS)
        self._backdrop: Memo[Props] = Memo()
        self._props: Memo[Props] = Memo()

    def draw(self, state: ExplorerState) -> None:
        listing = state.subjects, state.anchor, state.viewing.filter
        backdrop = self._backdrop.get(listing, lambda: _backdrop(state))
        names = [feature["name"] for feature in backdrop["features"]]
        picture = *listing, state.shown, state.next_round.banned
        self.put(self._props.get(picture, lambda: _props(state, names)), backdrop)


def _backdrop(state: ExplorerState) -> Props:
    subjects, wanted = state.subjects, state.viewing.filter
    names = [name for name in subjects.ranked(state.playback.group) if wanted in name.casefold()]
    footnote = "" if names else "No feature has that in its name."
    if len(names) > MOST_BARS:
        footnote = f"{len(names) - MOST_BARS:,} more. Find them by name, above."
    return {
        "features": [_feature(subjects.scale(name)) for name in names[:MOST_BARS]],
        "footnote": footnote,
        "filter": wanted,
        "searchable": len(subjects.names) > _BARS_IN_SIGHT,
    }


def _feature(scale: NumberScale | LevelScale) -> Props:
    return {
        "name": scale.feature.name,
        "hint": scale.title,
        "heights": np.round(scale.counts / max(scale.counts.max(), 1), 2).tolist(),
        "levels": list(scale.feature.levels) if isinstance(scale, LevelScale) else None,
        "missing": scale.n_missing,
    }


def _props(state: ExplorerState, names: list[str]) -> Props:
    shown = state.shown
    # After training, the weights stay as it left them.
    past = state.playback.history[: state.playback.index + 1] if shown.snapshot else ()
    weights = next((step.weights for step in reversed(past) if step.stage == "training"), {})
    rows = []
    for name in names:
        scale, condition = state.subjects.scale(name), condition_on(shown.rule, name)
        rows.append(
            {
                "used": condition is not None,
                "banned": name in state.next_round.banned,
                "weight": max(weights[name], 0) if name in weights else None,
                "bounds": bounds(scale, condition),
                "chosen": scale.chosen(condition).tolist() if isinstance(scale, LevelScale) else [],
                "missing": scale.admits_missing(condition),
            }
        )
    return {"rows": rows, "colour": shown.colour, "heaviest": max([1.0, *weights.values()])}

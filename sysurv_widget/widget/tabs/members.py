"""Who the members are: how they differ from the rest, whom they overlap with, and their rows."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.phrases import counted
from sysurv_widget.present.palette import colour
from sysurv_widget.rules.readable import feature_name
from sysurv_widget.scene.scales import short_text
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget.deck import compared, family, origin
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.prose import frame_table, no_card, text_table

MOST_ROWS = 100
_MOST_COLUMNS = 20
_LONGEST_CELL = 40
_MOST_FEATURES = 200


def content(state: ExplorerState) -> Props:
    if (group := state.described) is None:
        return no_card(state)
    deck = state.deck
    overlaps = zip(deck.groups, state.model.overlap().to_numpy().tolist(), strict=True)
    return {
        "view": "members",
        "tables": [_profile(state, group), _rows(state, group)],
        "family": [
            _identity(each) | {"depth": depth, "origin": _story(state, each)}
            for each, depth in family(deck)
        ],
        "matrix": [_identity(each) | {"overlaps": row} for each, row in overlaps],
    }


def _story(state: ExplorerState, group: Subgroup) -> str:
    deck, info = state.deck, state.study.info
    return ", ".join(filter(None, [*origin(deck, group, info), compared(deck, group, info)]))


def _identity(group: Subgroup) -> Props:
    return {"mark": str(group.number), "colour": colour(group.number), "name": group.name}


def _profile(state: ExplorerState, group: Subgroup) -> Props:
    every = state.findings.explanation(group).features
    features = every.head(_MOST_FEATURES).drop(columns="in_rule")
    gaps = ["members_missing_share", "rest_missing_share"]
    if not features[gaps].to_numpy().any():
        features = features.drop(columns=gaps)
    caption = "Members against the rest"
    if len(features) < len(every):
        caption += f": the {len(features)} most different of {len(every):,} features"
    return frame_table(caption, features, partial(feature_name, state.study.info))


def _rows(state: ExplorerState, group: Subgroup) -> Props:
    """The rule's columns come first, then the outcome's. Held-out rows stay out."""
    data = state.study.require_data()
    frame, rows = data.prepared.frame, np.flatnonzero(group.members & data.searched)
    outcome = [name for name in state.study.info.options.values() if isinstance(name, str)]
    wanted = dict.fromkeys([*group.rule.features, *outcome, *frame.columns[:_MOST_COLUMNS]])
    names = [name for name in wanted if name in frame][:_MOST_COLUMNS]
    cells = frame[names].iloc[rows[:MOST_ROWS]].itertuples(name=None)
    caption = counted(len(rows), "member")
    if len(rows) > MOST_ROWS or len(names) < frame.shape[1]:
        caption += ", in part. Export has all."
    head = ["row", *(feature_name(state.study.info, name) for name in names)]
    return text_table(caption, head, (map(_text, row) for row in cells))


def _text(cell: Any) -> str:
    if pd.isna(cell) is True:
        return ""
    text = short_text(cell, 8) if isinstance(cell, float) else str(cell)
    return text if len(text) <= _LONGEST_CELL else f"{text[: _LONGEST_CELL - 1]}…"

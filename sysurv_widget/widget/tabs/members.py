"""The members' own rows."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from sysurv_widget.core.phrases import counted
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.scales import short_text
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.prose import no_card, prose, text_table

MOST_ROWS = 100
_MOST_COLUMNS = 20
_LONGEST_CELL = 40


def content(state: ExplorerState) -> Props:
    """The rule's columns come first, then the outcome's. Held-out rows stay out."""
    if (group := state.card) is None:
        return no_card(state)
    data = state.study.require_data()
    frame, rows = data.prepared.frame, np.flatnonzero(group.members & data.searched)
    outcome = [name for name in state.study.info.options.values() if isinstance(name, str)]
    wanted = dict.fromkeys([*group.rule.features, *outcome, *frame.columns[:_MOST_COLUMNS]])
    names = [name for name in wanted if name in frame][:_MOST_COLUMNS]
    cells = frame[names].iloc[rows[:MOST_ROWS]].itertuples(name=None)
    caption = counted(len(rows), "member")
    if len(rows) > MOST_ROWS or len(names) < frame.shape[1]:
        caption += f", in part. Export has all, and so has explorer.model.members({group.number})."
    head = ["row", *map(str, names)]
    return prose(tables=[text_table(caption, head, (map(_text, row) for row in cells))])


def _text(cell: Any) -> str:
    if pd.isna(cell) is True:
        return ""
    text = short_text(cell, 8) if isinstance(cell, float) else str(cell)
    return text if len(text) <= _LONGEST_CELL else f"{text[: _LONGEST_CELL - 1]}…"

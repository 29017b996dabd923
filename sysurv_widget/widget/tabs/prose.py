"""Tabs made of sentences and tables, such as the steps of a search and the notes on the data."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

import pandas as pd

from sysurv_widget.core.phrases import counted
from sysurv_widget.inference import wording
from sysurv_widget.inference.display import readable
from sysurv_widget.rules.readable import rule_text
from sysurv_widget.widget.notices import offer_actions
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.settings import DIRECTIONS, directions
from sysurv_widget.widget.state import ExplorerState

_STARTS = {
    "open": "everyone",
    "node": "forest",
    "pair": "best pair",
    "scan": "scan",
    "given": "your bounds",
}
_HEADINGS = {"hazard_ratio": "HR", "in_sd": "(SD)", "given": "adjusted", "_": " "}


def text_table(caption: str, head: Sequence[str], rows: Iterable[Iterable[str]]) -> Props:
    return {"caption": caption, "head": list(head), "rows": [list(row) for row in rows]}


def prose(*sentences: str, tables: Iterable[Props] = (), footnotes: Iterable[str] = ()) -> Props:
    return {
        "view": "prose",
        "remarks": [{"text": text, "actions": []} for text in sentences if text],
        "tables": list(tables),
        "footnotes": list(filter(None, footnotes)),
    }


def no_card(state: ExplorerState) -> Props:
    return prose(
        "The round is not over yet." if state.pending else "Click a subgroup, or find one."
    )


def path(state: ExplorerState) -> Props:
    if (group := state.described or state.pending) is None:
        return no_card(state)
    if group.request is None:
        return prose(f"{group.name or 'This rule'} does not come from a whole search. {group.why}")
    info = state.study.info
    words = DIRECTIONS | directions(state.subjects.table.outcome)
    starts = [
        (
            words[start.direction],
            _STARTS[start.start],
            "" if start.gamma is None else f"{start.gamma:g}",
            f"{start.size:,}",
            "outside the limits" if start.score is None else wording.number_text(start.score),
            "✓ won" if start.won else "",
        )
        for start in group.candidates
    ]
    # Of each stretch of training, its last state.
    milestones = [
        step
        for step, following in pairwise([*group.history, None])
        if step and not (following and step.stage == following.stage == "training")
    ]
    steps = [
        (
            step.stage,
            step.note or f"After {counted(step.epoch or 0, 'epoch')}: {rule_text(info, step.rule)}",
            f"{step.rule.covers(state.subjects.table).sum():,}",
        )
        for step in milestones
    ]
    tables = [
        text_table("The starts", ["direction", "from", "size", "members", "score", ""], starts),
        text_table("The winner's steps", ["stage", "what happened", "members"], steps),
    ]
    threshold = float(group.request.settings.prune or 1) if group is state.card else None
    return prose(group.why, tables=tables) | {"view": "path", "prune": threshold}


def data_notes(state: ExplorerState) -> Props:
    info = state.model.data_
    rows = f"{counted(info.n_rows, 'subject')} with {counted(info.n_events, 'event')}"
    headline = f"Read {rows} and {counted(len(info.features), 'feature')}."
    prepared = state.study.require_data().prepared
    content = prose(
        headline if state.data_notes else f"{headline} Nothing was inferred or left out."
    )
    content["remarks"] += [
        {"text": remark.text, "actions": offer_actions(prepared, remark.offers)}
        for remark in prepared.notices
    ]
    routine = [note for note in state.data_notes if note not in prepared.alerts]
    notes = prose(*routine, wording.CAUSE_SPECIFIC_NOTE * info.cause_specific)
    return content | {"remarks": content["remarks"] + notes["remarks"]}


def frame_table(caption: str, frame: pd.DataFrame, row_name: Callable[[str], str]) -> Props:
    cells = readable(frame).rename(index=row_name).reset_index()
    head = list(cells.columns)
    for code, words in _HEADINGS.items():
        head = [name.replace(code, words) for name in head]
    return text_table(caption, head, cells.astype(str).to_numpy().tolist())

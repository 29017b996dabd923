"""The tabs that are sentences and tables: explanation, path and data notes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import pairwise

import pandas as pd

from sysurv_widget.core.phrases import counted
from sysurv_widget.export.names import condition_text, feature_name
from sysurv_widget.results import wording
from sysurv_widget.results.display import readable
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.settings import DIRECTIONS, directions
from sysurv_widget.widget.state import ExplorerState

_MOST_FEATURES = 200
_STARTS = {"open": "everyone", "node": "forest", "given": "your bounds"}


def text_table(caption: str, head: Sequence[str], rows: Iterable[Iterable[str]]) -> Props:
    return {"caption": caption, "head": list(head), "rows": [list(row) for row in rows]}


def prose(*sentences: str, tables: Iterable[Props] = ()) -> Props:
    return {"view": "prose", "sentences": list(filter(None, sentences)), "tables": list(tables)}


def no_card(state: ExplorerState) -> Props:
    return prose(
        "The round is not over yet." if state.pending else "Click a subgroup, or find one."
    )


def explanation(state: ExplorerState) -> Props:
    if (group := state.card) is None:
        return no_card(state)
    parts = state.model.explain(group)
    features = parts.features.head(_MOST_FEATURES).drop(columns="in_rule")
    gaps = ["members_missing_share", "rest_missing_share"]
    if not features[gaps].to_numpy().any():
        features = features.drop(columns=gaps)
    caption = "Members against the rest"
    if len(features) < len(parts.features):
        caption += f": the {len(features)} most different of {len(parts.features):,} features"
    named = partial(feature_name, state.study.info)
    read = {str(each): condition_text(state.study.info, each) for each in group.rule}
    conditions = _table("What each condition does", parts.conditions, lambda text: read[text])
    tables = [conditions, _table(caption, features, named)]
    sentences = [f"{group.name}. {parts.conditions.attrs['caption']}"]
    if parts.modifiers is not None:
        tables.insert(0, _table("What modifies the treatment's effect", parts.modifiers, named))
        sentences.append(parts.modifiers.attrs["caption"])
    return prose(*sentences, tables=tables)


def path(state: ExplorerState) -> Props:
    if (group := state.playback.group) is None:
        return no_card(state)
    if group.request is None:
        return prose(f"{group.name} was written or edited by hand, so no search led to it.")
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
            step.note or f"After {counted(step.epoch or 0, 'epoch')}: {step.rule}",
            f"{step.rule.covers(state.subjects.table).sum():,}",
        )
        for step in milestones
    ]
    tables = [
        text_table("The starts", ["direction", "from", "size", "members", "score", ""], starts),
        text_table("The winner's steps", ["stage", "what happened", "members"], steps),
    ]
    threshold = float(group.request.settings.prune or 1) if state.card else None
    return prose(group.why, tables=tables) | {"view": "path", "prune": threshold}


def data_notes(state: ExplorerState) -> Props:
    info = state.model.data_
    rows = f"{counted(info.n_rows, 'subject')} with {counted(info.n_events, 'event')}"
    headline = f"Read {rows} and {counted(len(info.features), 'feature')}."
    remarks = state.data_notes or ["Nothing was inferred, left out or set aside."]
    return prose(headline, *remarks, wording.CAUSE_SPECIFIC_NOTE if info.cause_specific else "")


def _table(caption: str, frame: pd.DataFrame, row_name: Callable[[str], str]) -> Props:
    cells = readable(frame).rename(index=row_name).reset_index()
    head = [
        name.replace("hazard_ratio", "HR").replace("in_sd", "(SD)").replace("_", " ")
        for name in cells.columns
    ]
    return text_table(caption, head, cells.astype(str).to_numpy().tolist())

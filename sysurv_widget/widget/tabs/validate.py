"""The permutation test as it fills in, and the holdout."""

from __future__ import annotations

import math

import numpy as np

from sysurv_widget.core.phrases import counted
from sysurv_widget.results import wording
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Effects
from sysurv_widget.validation.summary import chance_verdict
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.scales import round_ticks, short_text
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.compare import identity
from sysurv_widget.widget.tabs.prose import text_table

_BINS = 40


def content(state: ExplorerState) -> Props:
    groups = state.deck.groups
    testable = any(group and group.repeatable for group in (*groups, state.pending))
    return {
        "view": "validate",
        "running": state.validating,
        "canStart": testable and state.job is None,
        "fraction": fraction_done(state),
        "status": _status(state) if testable else "It needs a subgroup that a search has found.",
        "nulls": [_null(state, group) for group in groups],
        "holdout": _holdout(state),
    }


def fraction_done(state: ExplorerState) -> float:
    result = state.job.latest if state.job and state.validating else None
    return 0.0 if result is None else result.n_permutations / result.n_requested


def _status(state: ExplorerState) -> str:
    result = state.study.record.permutations
    if state.job and state.validating:
        if (running := state.job.latest) is None:
            return "Running the first shuffles…"
        left = state.job.seconds * (1 / fraction_done(state) - 1)
        wait = f"{math.ceil(left)} s" if left < 90 else f"{round(left / 60)} min"
        status = f"{running.n_permutations:,} of {running.n_requested:,}, about {wait} left"
        if result is not None and result.n_permutations > running.n_permutations:
            status += (
                f". Showing the earlier test of {result.n_permutations:,} until this passes it."
            )
        return status
    if result is None:
        return "Repeats the whole search on shuffled outcomes, to see what chance alone finds."
    done = counted(result.n_permutations, "permutation")
    if result.n_permutations < result.n_requested:
        return f"Stopped. The {done} that finished, of {result.n_requested:,}, are kept."
    return f"Finished {done}."


def _null(state: ExplorerState, group: Subgroup) -> Props:
    test = identity(group) | {"verdict": chance_verdict(state.study, group)}
    result = state.study.record.permutations
    if result is None or (j := result.position(group)) is None or np.isnan(result.scores[j]):
        return test | {"heights": [], "observed": 0, "ticks": []}
    null, score = result.null_scores[:, j], float(result.scores[j])
    low, high = min(float(null.min()), score, 0.0), max(float(null.max()), score)
    high += 0.05 * (high - low) or 1.0
    counts = np.histogram(null, _BINS, (low, high))[0]
    ticks = round_ticks(low, high).tolist()
    return test | {
        # A single shuffle beyond the subgroup must be visible.
        "heights": np.where(counts, np.maximum(counts / counts.max(), 0.04), 0).tolist(),
        "observed": (score - low) / (high - low),
        "ticks": [((tick - low) / (high - low), short_text(tick)) for tick in ticks],
    }


def _holdout(state: ExplorerState) -> Props:
    model, sealed = state.model, int(state.study.require_data().sealed.sum())
    if not sealed:
        text = (
            "None are held out. Start with explore(..., holdout=0.3) to seal some until the end, "
            "or pass an outside cohort to explorer.model.evaluate()."
        )
        return {"text": text, "canReveal": False, "table": None}
    text = (
        f"{counted(sealed, 'subject')} sealed: neither the search nor this screen has seen them. "
        "Reveal when your subgroups are final, as rules made afterwards cannot be tested on them."
    )
    if model.n_reveals_:
        text = (
            f"{counted(sealed, 'subject')} held out, {counted(model.n_reveals_, 'reveal')} so far."
        )
    rows = []
    for group in state.deck.groups:
        if unseen := state.study.record.holdout.get(group.rule):
            rows.append(
                [group.name, f"searched ({wording.OPTIMISTIC})", *_cells(unseen.searched), ""]
            )
            rows.append(["", "unseen", *_cells(unseen.effects), unseen.verdict])
    head = ["subgroup", "subjects", "size", "events", "median", "hazard ratio", "RMST difference"]
    table = text_table("Searched and unseen, against the rest", [*head, "verdict"], rows)
    return {"text": text, "canReveal": bool(state.deck.groups), "table": table if rows else None}


def _cells(effects: Effects) -> list[str]:
    estimates = map(wording.estimate_text, (effects.hazard_ratio, effects.rmst_difference))
    median = wording.median_text(effects.median)
    return [f"{effects.size:,}", f"{effects.events:,}", median, *estimates]

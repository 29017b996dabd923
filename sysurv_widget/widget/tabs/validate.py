"""The evidence for the card on show: against chance, over resamples, and on unseen subjects."""

from __future__ import annotations

import math

import numpy as np

from sysurv_widget.core.phrases import counted
from sysurv_widget.export.names import feature_name
from sysurv_widget.export.palette import colour
from sysurv_widget.results import wording
from sysurv_widget.results.stability import Spread
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.validation.summary import chosen_after_reveal
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.panels.cards import verdict_props
from sysurv_widget.widget.scales import short_text
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.prose import no_card

_BINS = 30


def content(state: ExplorerState) -> Props:
    if (group := state.card) is None:
        return no_card(state)
    evidence = state.findings.evidence(group)
    return {
        "view": "evidence",
        "colour": colour(group.number),
        "chance": verdict_props(state, evidence.chance),
        "histogram": _histogram(state, group),
        "fragility": verdict_props(state, evidence.fragility),
        "spreads": [_spread(state, spread) for spread in evidence.spreads],
        "running": state.validating,
        "canStart": state.job is None and any(each.repeatable for each in state.deck.groups),
        "fraction": fraction_done(state),
        "status": _status(state),
        "holdout": _holdout(state, group),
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
    if result is None or result.stops_early:
        return ""
    done = counted(result.n_permutations, "permutation")
    if result.n_permutations < result.n_requested:
        return f"Stopped. The {done} that finished, of {result.n_requested:,}, are kept."
    return f"Finished {done}."


def _histogram(state: ExplorerState, group: Subgroup) -> Props | None:
    result = state.study.record.permutations
    if result is None or (j := result.position(group)) is None or not len(result.null_of(j)):
        return None
    null, score = result.null_of(j), float(result.scores[j])
    low, high = min(float(null.min()), score, 0.0), max(float(null.max()), score)
    high += 0.05 * (high - low) or 1.0
    counts = np.histogram(null, _BINS, (low, high))[0]
    return {
        # A single shuffle beyond the subgroup must be visible.
        "heights": np.where(counts, np.maximum(0.75 * counts / counts.max(), 0.04), 0).tolist(),
        "observed": (score - low) / (high - low),
    }


def _spread(state: ExplorerState, spread: Spread) -> str:
    sign = "≥" if spread.side == "lower" else "≤"
    bound = f"{feature_name(state.study.info, spread.feature)} {sign} {short_text(spread.value)}"
    if not spread.share:
        return f"{bound}: in no resample."
    ends = spread.lower, spread.upper
    whole = float(spread.value).is_integer() and spread.upper - spread.lower >= 3
    lower, upper = (short_text(round(end), 9) if whole else short_text(end, 4) for end in ends)
    return f"{bound}: in {spread.share:.0%}, from {lower} to {upper}."


def _holdout(state: ExplorerState, group: Subgroup) -> Props:
    study = state.study
    n_sealed = int(study.require_data().sealed.sum())
    sealed, unseen = counted(n_sealed, "subject"), study.record.holdout.get(group.rule)
    if not n_sealed:
        sentences = ["None are held out. To seal some, start with explore(..., holdout=0.3)."]
    elif not study.n_reveals:
        sentences = [
            f"{sealed} are sealed. Reveal them when your subgroups are final: "
            "rules made afterwards cannot be tested on them."
        ]
    elif unseen is None or chosen_after_reveal(study, group):
        sentences = [f"The holdout cannot test it: {wording.AFTER_REVEAL}."]
    else:
        ratio = wording.estimate_text(unseen.effects.headline)
        members = counted(unseen.effects.size, "member")
        sentences = [unseen.verdict, f"{members} among {sealed}, with a ratio of {ratio}."]
    return {"sentences": sentences, "canReveal": bool(n_sealed) and unseen is None}

"""The evidence for the subgroup on show, as three pictures: chance, strength and stability."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.phrases import counted
from sysurv_widget.inference import wording
from sysurv_widget.inference.attempts import count_as_high
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.inference.permutation import testable
from sysurv_widget.present.palette import colour
from sysurv_widget.rules.readable import rule_text, unbroken
from sysurv_widget.scene.forest import Forest
from sysurv_widget.scene.rows import ratio_title
from sysurv_widget.scene.scales import round_ticks, short_text
from sysurv_widget.scene.schema import Span
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.panels.cards import verdict_props
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.prose import no_card

_BINS = 30
_BY_BASIS = {
    "as searched": "A search overstates what it finds. This is not corrected yet.",
    "corrected": "A search overstates what it finds: quote the corrected ratio.",
    "held out": "Quote the held-out ratio: the search never saw those subjects.",
    "own rule": "It needs no correction only if the rule was planned in advance.",
}


def content(state: ExplorerState) -> Props:
    if (group := state.described) is None:
        return no_card(state)
    evidence = state.findings.evidence(group)
    return {
        "view": "evidence",
        "colour": colour((state.card or group).number),
        "chance": _chance(state, evidence),
        "size": _size(state, group, evidence),
        "resamples": _resamples(state, state.card or group),
        "test": {
            "running": state.validating,
            "canStart": state.job is None and bool(testable(state.study, state.deck.groups)),
            "fraction": fraction_done(state),
            "status": _status(state),
        },
        "reveal": None if state.preview else _reveal(state, group),
    }


def fraction_done(state: ExplorerState) -> float:
    result = state.job.latest if state.job and state.validating else None
    return 0.0 if result is None else result.n_permutations / result.n_requested


def _status(state: ExplorerState) -> str:
    if not (state.job and state.validating):
        return ""
    if (running := state.job.latest) is None or not fraction_done(state):
        return "Running the first shuffles…"
    left = state.job.seconds * (1 / fraction_done(state) - 1)
    wait = f"{math.ceil(left)} s" if left < 90 else f"{round(left / 60)} min"
    return f"{running.n_permutations:,} of {running.n_requested:,}, about {wait} left"


def _histogram(
    values: Floats, span: Span, marks: dict[str, float], title: str, text: Callable[[float], str]
) -> Props:
    """The first of the ``marks`` is the subgroup's own."""
    low, high = span
    counts = np.histogram(values.clip(low, high), _BINS, span)[0]
    # A single value beyond the subgroup's must be visible.
    heights = np.where(counts, np.maximum(0.7 * counts / max(counts.max(), 1), 0.04), 0)
    return {
        "heights": heights.round(3).tolist(),
        "marks": [
            {"at": (value - low) / (high - low), "text": name, "own": not place}
            for place, (name, value) in enumerate(marks.items())
            if math.isfinite(value)
        ],
        "ticks": [((at - low) / (high - low), text(at)) for at in round_ticks(*span).tolist()],
        "title": title,
        "reach": None,
    }


def _chance(state: ExplorerState, evidence: Evidence) -> Props:
    verdict = verdict_props(state, evidence.chance)
    null, own, needed = (
        np.asarray(evidence.null, dtype=float),
        evidence.statistic,
        evidence.critical,
    )
    line = verdict["short"].capitalize()
    answer = {"hint": verdict["long"], "tone": verdict["tone"], "histogram": None}
    if verdict["tone"] == "none":
        return answer | {"line": verdict["long"]}
    if verdict["tone"] == "open" or not math.isfinite(own):
        return answer | {"line": line}
    known = np.append(null, [own, needed, 0.0])
    low, high = (float(end(known[np.isfinite(known)])) for end in (np.min, np.max))
    title, reason = "score of the rule", "Luck hardly ever gets a rule this far."
    if len(null):
        title = "best rule's score on shuffled outcomes"
        reason = f"{count_as_high(null, own):,} of {counted(len(null), 'shuffle')} did as well."
    span = low, high + (0.05 * (high - low) or 1.0)
    picture = _histogram(null, span, {"this rule": own, "needed": needed}, title, short_text)
    if not len(null) and math.isfinite(needed):
        picture["reach"] = picture["marks"].pop()["at"]
    if len(null) and verdict["tone"] == "bad" and evidence.unadjusted_p <= wording.ALPHA:
        return answer | {"line": verdict["long"], "histogram": picture}  # The count would mislead.
    if not len(null):  # Beside a count of shuffles, an adjusted p would seem not to add up.
        line += f" ({wording.p_phrase(evidence.chance_p)})"
    return answer | {"line": f"{line}. {reason}", "histogram": picture}


def _size(state: ExplorerState, group: Subgroup, evidence: Evidence) -> Props:
    bases = {
        "own rule" if evidence.basis == "own rule" else "as searched": evidence.searched,
        "corrected": evidence.corrected,
        "held out": evidence.held_out,
    }
    ratios = {basis: ratio for basis, ratio in bases.items() if ratio}
    forest, study = Forest(ratios.values()), state.study
    line, tone = _BY_BASIS[evidence.basis], "none"
    if evidence.basis == "held out":
        line, tone = f"{evidence.verdict.short.capitalize()}. {line}", evidence.verdict.tone
    elif evidence.verdict.tone != evidence.chance.tone:
        line, tone = f"{evidence.verdict.short.capitalize()}, so it may well be weaker.", "bad"
    elif study.n_reveals and study.require_data().sealed.any():
        unseen = study.record.holdout.get(group.rule)
        caveat = study.record.holdout_caveat or (unseen and unseen.caveat)
        line = f"The holdout cannot test it: {caveat}." if caveat else line
    return {
        "axis": forest.axis(f"{ratio_title(state.study)[0].lower()}, 95% interval"),
        "ratios": [forest.ratio(ratio, basis) for basis, ratio in ratios.items()],
        "line": line,
        "hint": f"{evidence.sentence} {evidence.basis_note}",
        "tone": tone,
    }


def _resamples(state: ExplorerState, group: Subgroup) -> Props:
    """Always of the row itself, so that its rivals stay at hand while one is previewed."""
    evidence = state.findings.evidence(group)
    verdict = verdict_props(state, evidence.fragility)
    lines = {
        "good": "Stable: most resamples of the subjects lead to similar members.",
        "bad": "Fragile: resamples often lead to other rules, so do not rely on its conditions.",
        "none": verdict["long"],
        "open": verdict["short"].capitalize(),
    }
    picture = None
    if evidence.overlaps:
        overlaps = np.array(evidence.overlaps)
        marks = {"median": float(np.median(overlaps)), "needed": evidence.overlap_needed}
        title = "overlap of a resample's members with these"
        picture = _histogram(overlaps, (0.0, 1.0), marks, title, "{:.0%}".format)
    return {
        "line": f"Of {group.name} itself. " * bool(state.preview) + lines[verdict["tone"]],
        "hint": verdict["long"],
        "tone": verdict["tone"],
        "histogram": picture,
        "rivals": [
            {
                "text": unbroken(rule_text(state.study.info, rival.group.rule)),
                "share": rival.frequency or 0.0,
                "label": f"in {rival.frequency or 0:.0%}",
                "hint": f"{rival.group.why} Click to preview it.",
                "shown": rival is state.preview,
            }
            for rival in state.findings.rivals(group)
        ],
    }


def _reveal(state: ExplorerState, group: Subgroup) -> Props | None:
    study = state.study
    n_sealed = int(study.require_data().sealed.sum())
    if not n_sealed or group.rule in study.record.holdout:
        return None
    warning = "This cannot be undone: rules that you make afterwards cannot be tested on them."
    if study.n_reveals:
        warning = "They have been seen, so they give a figure for this rule, but no test."
    return {"label": f"Reveal {counted(n_sealed, 'subject')}", "warning": warning}

"""All the figures of the subgroup on show, for whatever design the study has."""

from __future__ import annotations

from functools import partial

from sysurv_widget.inference import wording
from sysurv_widget.inference.evidence import Evidence
from sysurv_widget.present.names import arm_name
from sysurv_widget.reading.values.dates import date_text
from sysurv_widget.rules.readable import abridged, condition_text, feature_name, printable
from sysurv_widget.scene.scales import short_text
from sysurv_widget.scene.spreads import spread_text
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Effects, Estimate, TreatmentEffects
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.prose import frame_table, no_card, prose, text_table

_SIDES = ["", "members", "rest"]


def content(state: ExplorerState) -> Props:
    if (group := state.described) is None:
        return no_card(state)
    effects, evidence = state.findings.effects(group), state.findings.evidence(group)
    trial = effects.treatment
    sides = _arms(state, effects, trial) if trial else _sides(state, effects)
    info, parts = state.study.info, state.findings.explanation(group)
    read = {abridged(str(each)): condition_text(info, each) for each in group.rule}
    tables = [
        _ratios(state, group, effects),
        sides,
        frame_table("What each condition does", parts.conditions, lambda text: read[text]),
    ]
    notes = [evidence.sentence, parts.conditions.attrs["caption"]]
    if parts.levels is not None:
        tables.append(frame_table("Each label in the rule", parts.levels, printable))
        notes.append(parts.levels.attrs["caption"])
    if evidence.spreads:
        tables.append(_spreads(state, evidence))
    if parts.modifiers is not None:
        named = partial(feature_name, info)
        tables.append(frame_table("What modifies the treatment's effect", parts.modifiers, named))
        notes.append(parts.modifiers.attrs["caption"])
    return prose(tables=tables, footnotes=notes)


def _spreads(state: ExplorerState, evidence: Evidence) -> Props:
    rows = [
        (
            f"{feature_name(state.study.info, each.feature)} "
            f"{'≥' if each.side == 'lower' else '≤'} "
            f"{(date_text if each.dates else short_text)(each.value)}",
            f"{each.share:.0%}",
            spread_text(each) if each.share else "",
        )
        for each in evidence.spreads
    ]
    return text_table("The bounds in resamples", ["bound", "found in", "ran from"], rows)


def _sides(state: ExplorerState, effects: Effects) -> Props:
    medians = map(state.time_axis.text, (effects.median, effects.rest_median))
    counts = {
        "Subjects": (effects.size, effects.rest_size),
        "Events": (effects.events, effects.rest_events),
        "Competing events": (effects.competing_events, effects.rest_competing_events),
    }
    rows = [[name, f"{a:,}", f"{b:,}"] for name, (a, b) in counts.items() if a is not None]
    if effects.effective_size and effects.rest_effective_size:
        sizes = effects.effective_size, effects.rest_effective_size
        rows.insert(1, ["Effective size", *(f"{size:,.0f}" for size in sizes)])
    return text_table("As searched", _SIDES, [*rows, [f"Median{_unadjusted(effects)}", *medians]])


def _arms(state: ExplorerState, effects: Effects, trial: TreatmentEffects) -> Props:
    columns = [
        (
            f"{arms.treated_events:,} of {arms.treated_size:,}",
            f"{arms.control_events:,} of {arms.control_size:,}",
            _duration(state, arms.rmst_difference),
        )
        for arms in (trial.inside, trial.outside)
    ]
    events = [f"{arm_name(state.study.info, treated)}, events" for treated in (True, False)]
    names = [*events, _gain(state, effects)]
    return text_table("As searched", _SIDES, zip(names, *columns, strict=True))


def _ratios(state: ExplorerState, group: Subgroup, effects: Effects) -> Props:
    evidence, trial = state.findings.evidence(group), effects.treatment
    ratios = {
        "Held out": evidence.held_out,
        "Corrected for the search": evidence.corrected,
    }
    if evidence.basis == "as searched" and evidence.ratio != evidence.searched:
        ratios["As searched, interval widened for the search"] = evidence.ratio
    ratios["As searched, ordinary interval"] = evidence.searched
    if trial:
        ratios |= {
            f"Treatment among members, {evidence.basis}": evidence.inside,
            f"Treatment among the rest, {evidence.basis}": evidence.outside,
            "Treatment among all subjects": trial.overall,
        }
    else:
        ratios |= {
            "Unadjusted, as searched": effects.hazard_ratio if _unadjusted(effects) else None,
            "Cause-specific, as searched": effects.cause_specific_hazard_ratio,
            "Competing event, as searched": effects.competing_hazard_ratio,
        }
    rows = [(name, wording.ratio_text(ratio)) for name, ratio in ratios.items() if ratio]
    if not trial:
        rows.append((_gain(state, effects), _duration(state, effects.rmst_difference)))
        rows.append(("Exceptionality", state.time_axis.text(group.exceptionality)))
    return text_table(f"{evidence.contrast.capitalize()}, with 95% CI", [], rows)


def _gain(state: ExplorerState, effects: Effects) -> str:
    return f"RMST difference by {state.time_axis.text(effects.horizon)}{_unadjusted(effects)}"


def _unadjusted(effects: Effects) -> str:
    """Medians and restricted means are of the plain curves, also where others are on show."""
    trial = effects.treatment
    adjusted = [effects.adjusted_hazard_ratio, effects.given_hazard_ratio]
    if trial:
        adjusted = [trial.inside.unadjusted_hazard_ratio, trial.given_interaction]
    return ", unadjusted" * any(adjusted)


def _duration(state: ExplorerState, estimate: Estimate) -> str:
    return wording.estimate_text(Estimate(*(end * state.time_axis.factor for end in estimate)))

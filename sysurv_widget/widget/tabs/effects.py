"""All the figures of the card on show, for whatever design the study has."""

from __future__ import annotations

from sysurv_widget.export.names import arm_name
from sysurv_widget.results import wording
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Effects, Estimate, TreatmentEffects
from sysurv_widget.validation.summary import design_notes
from sysurv_widget.widget.panels.base import Props
from sysurv_widget.widget.state import ExplorerState
from sysurv_widget.widget.tabs.prose import no_card, prose, text_table

_SIDES = ["", "members", "rest"]


def content(state: ExplorerState) -> Props:
    if (group := state.card) is None:
        return no_card(state)
    effects, evidence = state.findings.effects(group), state.findings.evidence(group)
    trial = effects.treatment
    sides = _arms(state, effects, trial) if trial else _sides(state, effects)
    tables = [sides, _ratios(state, group, effects)]
    notes = design_notes(state.study, group, effects)
    return prose(*notes, f"{group.name}. {evidence.basis_note}", tables=tables)


def _sides(state: ExplorerState, effects: Effects) -> Props:
    medians = map(state.time_axis.text, (effects.median, effects.rest_median))
    counts = {
        "Subjects": (effects.size, effects.rest_size),
        "Events": (effects.events, effects.rest_events),
        "Competing events": (effects.competing_events, effects.rest_competing_events),
    }
    rows = [[name, f"{a:,}", f"{b:,}"] for name, (a, b) in counts.items() if a is not None]
    return text_table("As searched", _SIDES, [*rows, ["Median", *medians]])


def _arms(state: ExplorerState, effects: Effects, trial: TreatmentEffects) -> Props:
    columns = [
        (
            f"{arms.treated_events:,} of {arms.treated_size:,}",
            f"{arms.control_events:,} of {arms.control_size:,}",
            wording.estimate_text(arms.hazard_ratio),
            _duration(state, arms.rmst_difference),
        )
        for arms in (trial.inside, trial.outside)
    ]
    events = [f"{arm_name(state.study.info, treated)}, events" for treated in (True, False)]
    names = [*events, "Hazard ratio", _gain(state, effects)]
    return text_table("As searched", _SIDES, zip(names, *columns, strict=True))


def _ratios(state: ExplorerState, group: Subgroup, effects: Effects) -> Props:
    evidence, trial = state.findings.evidence(group), effects.treatment
    ratios = {"Held out": evidence.held_out, "Corrected": evidence.corrected}
    if trial:
        ratios |= {
            "All subjects": trial.overall,
            "Interaction": trial.interaction,
            "Interaction given earlier": trial.given_interaction,
        }
    else:
        ratios |= {
            "Given earlier, as searched": effects.given_hazard_ratio,
            "Adjusted, as searched": effects.adjusted_hazard_ratio,
            "Plain, as searched": effects.hazard_ratio,
            "Cause-specific": effects.cause_specific_hazard_ratio,
            "Of the competing event": effects.competing_hazard_ratio,
        }
    rows = [(name, wording.estimate_text(ratio)) for name, ratio in ratios.items() if ratio]
    if not trial:
        rows.append((_gain(state, effects), _duration(state, effects.rmst_difference)))
        rows.append(("Exceptionality", state.time_axis.text(group.exceptionality)))
    return text_table("Hazard ratios and more, with 95% intervals", [], rows)


def _gain(state: ExplorerState, effects: Effects) -> str:
    return f"RMST difference by {state.time_axis.text(effects.horizon)}"


def _duration(state: ExplorerState, estimate: Estimate) -> str:
    return wording.estimate_text(Estimate(*(end * state.time_axis.factor for end in estimate)))

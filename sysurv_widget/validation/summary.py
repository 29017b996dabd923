"""The subgroups on the searched data, one row each."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from numbers import Real

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import listed
from sysurv_widget.results import wording
from sysurv_widget.results.display import result_table
from sysurv_widget.results.effect_columns import Figure, estimate_columns, figures_for, gaps
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.pruning import jaccard
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.effects import Effects, describe
from sysurv_widget.survival.ratios import Estimate

_TREATMENT_NOTE = (
    "Exploratory, and for randomised arms. Hazard ratios and restricted means compare treated with "
    "control, among the members or the rest, with 95% intervals. The interaction is the members' "
    "ratio over the rest's: below 1 is more benefit."
)
_COMPETING_NOTE = (
    "Curves and medians are of cumulative incidence, and restricted means of time without the "
    "event. Hazard ratios are of the subdistribution, but for the cause-specific one and the "
    "competing event's, which are rates among those still at risk."
)
_CORRECTED_NOTE = (
    " The corrected ratio has the search's optimism taken out, and allows for all that "
    "its round knew. A rule that a person chose has none."
)
_GIVEN_NOTE = "A ratio 'given' earlier subgroups or features is what they leave unexplained."


def summary(study: Study, horizon: float | None = None) -> pd.DataFrame:
    """See ``Sysurv.summary``."""
    groups = study.subgroups
    effects = [searched_effects(study, group, horizon) for group in groups]
    corrected = _corrected_columns(study, effects)
    frame = subgroup_frame(groups).assign(direction=[group.direction for group in groups])
    if any(group.given for group in groups):
        frame["given"] = [", ".join(given_names(group, groups)) for group in groups]
    for figure in figures(study, [group.given for group in groups]):
        if figure.name == "hazard_ratio":
            frame = frame.assign(**corrected)
        frame = frame.assign(**figure.columns(effects))
    frame["exceptionality"] = np.array([group.exceptionality for group in groups], dtype=float)
    if (test := study.record.permutations) is not None:
        places = [test.position(group) for group in groups]
        p_values = {"permutation_p": test.p_values, "adjusted_p": test.adjusted_p_values}
        for name, values in p_values.items():
            frame[name] = np.array([math.nan if j is None else values[j] for j in places])
        frame["verdict"] = [chance_verdict(study, group) for group in groups]
    frame["note"] = [_note(study, *each) for each in zip(groups, effects, strict=True)]
    stopped = f" The search stopped. {study.stop_reason}" if study.stop_reason else ""
    return result_table(frame, caption(study) + (_CORRECTED_NOTE if corrected else "") + stopped)


def searched_effects(
    study: Study,
    group: Subgroup,
    horizon: float | None = None,
    given: Sequence[Rule] | None = None,
) -> Effects:
    """A subgroup against the rest of the searched subjects, from the file if data is absent."""
    check_horizon(horizon)
    given = group.given if given is None else given
    if study.data is None and horizon is None:
        stored = study.record.stored_effects[group.rule]
        return stored if given else _without_given(stored)
    table = study.table
    known = [rule.covers(table) for rule in given]
    return describe(table.outcome, group.rule.covers(table), horizon, known)


def _without_given(effects: Effects) -> Effects:
    """Subgroups that share a rule share its stored effects, though only one came after others."""
    trial = effects.treatment and replace(effects.treatment, given_interaction=None)
    return replace(effects, given_hazard_ratio=None, treatment=trial)


def check_horizon(horizon: float | None) -> None:
    """Refuse a horizon that is not a time."""
    if horizon is not None and not (isinstance(horizon, Real) and 0 < horizon < math.inf):
        raise SysurvError(f"horizon must be a positive time, or None, not {horizon!r}.")


def chance_of(study: Study, group: Subgroup) -> wording.Verdict:
    """What the last permutation test says of a subgroup, or why it says nothing."""
    if group.repeatable is None:
        return wording.EDITED
    test = study.record.permutations
    if test is None or (place := test.position(group)) is None:
        return wording.UNTESTED
    return test.verdict(place)


def chance_verdict(study: Study, group: Subgroup) -> str:
    return chance_of(study, group).long


def chosen_after_reveal(study: Study, group: Subgroup) -> bool:
    """Whether the holdout had been seen before this rule stood."""
    return study.n_reveals > 0 and group.rule not in study.record.committed


def subgroup_frame(groups: Sequence[Subgroup]) -> pd.DataFrame:
    """The columns with which every table of subgroups begins."""
    return pd.DataFrame(
        {"name": [group.name for group in groups], "rule": [str(group.rule) for group in groups]},
        index=pd.Index([group.number for group in groups], name="number", dtype=int),
        dtype=object,
    )


def figures(study: Study, given: Sequence[Sequence[Rule]]) -> list[Figure]:
    """The figures for a table of subgroups, each of which is ``given`` some rules or none."""
    return figures_for({*study.info.options, *["given"] * any(given)})


def given_names(group: Subgroup, numbered: Sequence[Subgroup] = ()) -> tuple[str, ...]:
    """The rules and features that its round took as known. Rules in ``numbered`` go by number."""
    if (request := group.request) is None:
        return ()
    numbers = {each.rule: str(each.number) for each in reversed(numbered)}
    rules = (rule for rule in request.away_from if rule in group.given)
    return *(numbers.get(rule, f"[{rule}]") for rule in rules), *request.beyond


def design_notes(study: Study, group: Subgroup, effects: Effects) -> list[str]:
    """The sentences that must stand on a subgroup, wherever its effects are shown."""
    doubts = study.info.doubts
    return [*(doubts[name] for name in group.rule.features if name in doubts), *cautions(effects)]


def cautions(effects: Effects) -> list[str]:
    """What could mislead in these figures."""
    notes = []
    if effects.competing_hazard_ratio and effects.owed_to_competing:
        more = effects.more_competing
        notes.append(
            f"Members have {'more' if more else 'less'} of the competing event (hazard ratio "
            f"{wording.estimate_text(effects.competing_hazard_ratio)}), which by itself "
            f"{'lowers' if more else 'raises'} their incidence. Before calling them "
            f"{'protected' if more else 'at risk'}, see the cause-specific ratio: "
            f"{wording.estimate_text(effects.cause_specific_hazard_ratio or Estimate())}."
        )
    if effects.thin_until is not None:
        until = wording.number_text(effects.thin_until)
        notes.append(
            f"Few had entered one of the groups before time {until}, so its curve, median and "
            "restricted mean may be far off."
        )
    return notes


def caption(study: Study) -> str:
    """How to read a table of effects."""
    options, groups = study.info.options, study.subgroups
    trial = "treatment" in options
    plain = "Effects are against the rest, with 95% intervals."
    notes = [_TREATMENT_NOTE if trial else plain, wording.OPTIMISTIC_NOTE]
    if adjusted := options.get("adjust_for"):
        which = "Ratios not called unadjusted" if trial else "All ratios but the plain hazard_ratio"
        notes.append(f"{which} allow for {listed(adjusted)}; medians and restricted means do not.")
    if "competing" in options:
        notes.append(_COMPETING_NOTE)
    if "entry" in options:
        notes.append(
            "Subjects are at risk from their entry. Restricted means start once every group "
            "has an entrant."
        )
    if any(group.given for group in groups):
        notes.append(_GIVEN_NOTE)
    if any(group.direction == "any" for group in groups):
        notes.append(wording.CROSSING_NOTE)
    if any(group.is_nested for group in groups):
        notes.append(wording.NESTED_NOTE)
    if study.info.cause_specific:
        notes.append(wording.CAUSE_SPECIFIC_NOTE)
    return " ".join(notes)


def _corrected_columns(study: Study, effects: Sequence[Effects]) -> dict[str, Floats]:
    """None until resamples have corrected some subgroup as it stands."""
    result = study.record.stability
    refits = [result.of(group) if result else None for group in study.subgroups]
    ratios = [each.corrected if each else None for each in refits]
    if not any(ratios):
        return {}
    columns = estimate_columns("corrected_hazard_ratio", ratios, stem="corrected")
    if "treatment" in study.info.options:
        ratios = [
            r.correct(e.contrast) if r else None for r, e in zip(refits, effects, strict=True)
        ]
        columns |= estimate_columns("corrected_interaction", ratios)
    return columns


def _note(study: Study, group: Subgroup, effects: Effects) -> str:
    labels = ["exploratory"] if effects.treatment else []
    labels += [wording.OPTIMISTIC, *gaps(effects)]
    if chosen_after_reveal(study, group):
        labels.append(wording.AFTER_REVEAL)
    return ". ".join(
        filter(None, ["; ".join(labels), " ".join(design_notes(study, group, effects))])
    )


def overlap_matrix(study: Study) -> pd.DataFrame:
    """Each pair's Jaccard similarity among the searched subjects, labelled by number."""
    members = [group.members[study.require_data().searched] for group in study.subgroups]
    numbers = pd.Index([group.number for group in study.subgroups], name="number", dtype=int)
    similarities = np.array([jaccard(first, second) for first in members for second in members])
    return pd.DataFrame(similarities.reshape(len(members), len(members)), numbers, numbers)

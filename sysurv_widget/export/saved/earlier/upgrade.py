"""Gives an older file's subgroups their comparisons, and keeps what was said of each."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sysurv_widget.export.saved.checks import EFFECTS
from sysurv_widget.export.saved.earlier.format_2 import saved_p_values, with_saved_checks
from sysurv_widget.export.saved.earlier.format_3 import Searches
from sysurv_widget.export.saved.schema import PLAIN, by_rule
from sysurv_widget.inference import wording
from sysurv_widget.inference.assess import as_planned, untested, without_test
from sysurv_widget.inference.attempts import Attempt
from sysurv_widget.inference.record import Record, SavedEvidence
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.survival.effects import Effects

_NO_P = wording.Verdict(
    wording.NOT_TESTABLE.short,
    "No p-value: a person chose this rule, and the release that saved it had no test for that. "
    "The interval ignores that choice.",
    "none",
)


def upgrade(parts: dict[str, Any], version: int) -> None:
    """Complete the parts of a study, as they were read."""
    record: Record = parts["record"]
    old, labels = record.superseded, parts["info"].labels
    groups = parts["subgroups"] = [_upgraded(group, version) for group in parts["subgroups"]]
    effects = by_rule(EFFECTS).read(old["stored_effects"], version)
    worse = by_rule(PLAIN).read(old["stored_worse"], version)
    searches = Searches(old.get("searches", []), groups, saved_p_values(old["permutations"]))
    record.attempts = searches.attempts
    for group in groups:
        own = _own_effects(effects[group.rule], group, searches)
        record.stored_effects[group.number], record.stored_worse[group.number] = (
            own,
            worse[group.rule],
        )
        evidence, claim = untested(own), Attempt.of(group).claim
        refits = record.stability.of(group) if record.stability else None
        if tested := searches.evidence(group, refits, labels):
            saved = SavedEvidence(group.number, claim, tested, group.crosses, narrowed=True)
        elif group.repeatable:
            evidence = with_saved_checks(evidence, group, old["permutations"], refits)
            saved = SavedEvidence(group.number, claim, evidence)
        else:
            evidence = as_planned(evidence, 1) if group.planned else without_test(evidence, _NO_P)
            saved = SavedEvidence(group.number, claim, evidence)
        record.saved_evidence += (saved,)


def _upgraded(group: Subgroup, version: int) -> Subgroup:
    """An edit was set against everybody else. Only format 3 took a typed rule as planned."""
    if (request := group.request) is None:
        return replace(group, planned=version == 3 and group.parent is None and not group.why)
    crosses = group.direction == "any" and request.settings.by_evidence
    return replace(group, comparison=request.comparison, crosses=crosses)


def _own_effects(stored: Effects, group: Subgroup, searches: Searches) -> Effects:
    """Subgroups with one rule shared the effects of the last, though not what was given."""
    if not group.given:
        trial = stored.treatment and replace(stored.treatment, given_interaction=None)
        return replace(stored, given_hazard_ratio=None, treatment=trial)
    is_whole = not (stored.treatment or group.crosses or group.comparison.is_narrowed)
    if is_whole and stored.given_hazard_ratio is None and (test := searches.test_of(group)):
        return replace(stored, given_hazard_ratio=test.contrast.wald())
    return stored

"""Could a subgroup be chance? Its own test, read together with those that it builds on."""

from __future__ import annotations

import math

from sysurv_widget.inference import wording
from sysurv_widget.inference.searches import ChanceTest, Searches, divisor_of
from sysurv_widget.inference.study import Study
from sysurv_widget.inference.wording import ALPHA, Verdict
from sysurv_widget.rules.rule import Rule

_PLAIN = "No search of all rules this long would reach that by chance, so no permutations were run."


def judge(study: Study, place: int, searches: Searches | None = None) -> tuple[float, Verdict]:
    """The adjusted p of the search at this place, NaN while that is open, and its verdict."""
    searches = searches or study.record.searches
    search, divisor = searches[place], divisor_of(searches, place)
    if (test := search.test) is None:
        return saved_p(study, place), wording.UNTESTED
    if math.isnan(own := test.p(divisor)):
        return own, _open(test, divisor)
    p, inherited = own, ""
    if search.builds_on is not None:
        before = judge(study, search.builds_on, searches)[0]
        name = name_of(study, searches[search.builds_on].rule)
        if math.isnan(before):
            return before, wording.UNTESTED._replace(long=f"Its verdict waits for that of {name}.")
        p = max(own, before)
        if own <= ALPHA < before:
            inherited = (
                f"By itself it has {wording.p_phrase(own)}, but rounds are tested in order, and it "
                f"builds on {name}, which {wording.FAILED}."
            )
    reason = _PLAIN
    if test.is_permuted(divisor):
        reason = wording.permutation_count(test.n_as_high, test.n_counted)
    if test.n_counted and test.permutation_p * divisor <= ALPHA < own:
        reason += " But its ratio is within chance even by the ordinary test."
    return p, wording.chance(p, wording.adjusted_for(divisor, "searches"), inherited or reason)


def saved_p(study: Study, place: int) -> float:
    """The adjusted p with which a file from before format 3 settled this search, or NaN."""
    saved, rule = study.record.permutations, study.record.searches[place].rule
    for j, each in enumerate(saved.tested if saved else ()):
        if saved and each.rule == rule and saved.verdict(j).tone in ("good", "bad"):
            return float(saved.adjusted_p_values[j])
    return math.nan


def name_of(study: Study, rule: Rule | None) -> str:
    """The subgroup with this rule. One that has since been deleted or changed is spelt out."""
    return next((group.name for group in study.subgroups if group.rule == rule), f"[{rule}]")


def _open(test: ChanceTest, divisor: int) -> Verdict:
    if not test.stops_early:
        return wording.too_few_permutations(test.n_counted, divisor)
    return wording.unsettled(len(test.null)) if len(test.null) else wording.UNTESTED

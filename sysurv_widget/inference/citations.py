"""How a figure and a verdict were made, in sentences for a paper's methods section."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

from sysurv_widget.core.phrases import counted, some
from sysurv_widget.inference.chance import ENOUGH_AS_HIGH, Test
from sysurv_widget.inference.contrast import Contrast
from sysurv_widget.inference.record import Unseen
from sysurv_widget.search.comparison import Comparison

UNTESTED = (
    "The ratio and its Wald interval are from the subjects on whom the rule was chosen, and so are "
    "optimistic; the rule was not tested against chance."
)
SAVED = "These results were saved by an earlier release of sysurv-widget, and follow its method."
_BY_BOUND = "The p-value was Bonferroni-adjusted for every possible rule."
_INTERVAL = "The 95% interval's bound towards 1 inverts the test (Stefansson, Kim and Hsu 1988)."
CORRECTION = (
    "Selection bias was corrected by shrinkage to the chi-square's estimated noncentrality (Saxena "
    "and Alam 1982)."
)


def planned(n_planned: int) -> str:
    shared = f", with Bonferroni's correction for {n_planned} such rules" * (n_planned > 1)
    return f"The rule was taken as planned in advance, and has a Wald test and interval{shared}."


def ratio(contrast: Contrast, labels: Mapping[str, str]) -> list[str]:
    """Whatever sets it apart from the design's usual ratio."""
    sentences = []
    if contrast.crossing:
        sentences.append(
            "The ratio is early over late: the hazard ratio in the first third of the events, "
            "over that in the rest."
        )
    if contrast.by_expected_events:
        sentences.append(
            "As one side had no events, observed over expected events, with half an event added "
            "to each side, took the place of the regression."
        )
    if contrast.prognostic:
        sentences.append(risk_score(contrast.prognostic, labels))
    return sentences


def risk_score(features: Iterable[str], labels: Mapping[str, str]) -> str:
    named = some((labels.get(name, name) for name in features), 10)
    return f"The interaction was adjusted for a prognostic score from {named}."


def by_scan(test: Test, comparison: Comparison, design: Collection[str]) -> list[str]:
    if test.by_bound:
        return [_BY_BOUND, _INTERVAL]
    permuted = "the outcomes and arms" if "treatment" in design else "the outcomes"
    if "adjust_for" in design or comparison.given:
        permuted += " among subjects alike in what was taken as known"
    sentences = [
        "The rule's penalised chi-square was tested against the best of any rule in "
        f"{counted(len(test.null), 'permutation')} of {permuted} (Westfall and Young 1993)."
    ]
    if "cluster" in design:
        sentences.append(
            "Clusters of one size swapped outcomes as wholes, but those of a rare size could be "
            "split."
        )
    return [*sentences, _INTERVAL]


def by_algorithm_4(test: Test, *, stops_early: bool) -> list[str]:
    shared = f", with Bonferroni's correction for {test.divisor} searches" * (test.divisor > 1)
    stopping = f", stopping once {ENOUGH_AS_HIGH} scored as high (Besag and Clifford 1991)"
    return [
        "The search's score was tested against the whole search on "
        f"{counted(len(test.null), 'permutation')} of the outcomes (Algorithm 4 of the Sysurv "
        f"paper){stopping * stops_early}{shared}.",
        _INTERVAL,
    ]


def error_rate(n_comparisons: int, *, uses_reserve: bool) -> str:
    if n_comparisons == 1:
        return "The familywise error rate over all rules tried is 5%."
    return (
        f"The {n_comparisons} comparisons tried were tested in order (Wiens 2003), for a "
        f"familywise error rate of {'5.5%' if uses_reserve else '5%'}."
    )


def held_out(unseen: Unseen, *, test_based: bool = False) -> str:
    shared = f", with Bonferroni's correction for {unseen.n_tested} subgroups" * (
        unseen.n_tested > 1
    )
    interval = (
        "an interval based on that test (Miettinen 1976)" if test_based else "a Wald interval"
    )
    return (
        f"The rule was tested in the holdout by the {unseen.test} test{shared}, and we report its "
        f"ratio there with {interval}."
    )

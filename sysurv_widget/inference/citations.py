"""How a figure and a verdict were made, in sentences for a paper's methods section."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping

from sysurv_widget.core.phrases import counted, some
from sysurv_widget.inference.record import Unseen
from sysurv_widget.inference.searches import ENOUGH_AS_HIGH, ChanceTest
from sysurv_widget.search.request import Request

UNTESTED = (
    "The ratio and its Wald interval are from the subjects on whom the rule was chosen, and so are "
    "optimistic; the rule was not tested against chance."
)
OWN_RULE = (
    "The rule was chosen by hand, and its Wald interval does not allow for that choice or for "
    "other rules tried."
)
SHRINKAGE = (
    "The ratio was corrected for selection bias by heuristic shrinkage (van Houwelingen and le "
    "Cessie 1990)."
)
SAVED = "These results were saved by an earlier release of sysurv-widget, and follow its method."
_ORDER = (
    "The familywise error rate was held at 5% by testing each round after the one that it built "
    "on, and sharing the level among all other searches tried, deleted ones included (Bretz et al. "
    "2009)."
)
_INTERVAL = (
    "The interval's bound towards 1 was tied to the test, so that it excludes 1 only if the test "
    "is passed (Stefansson, Kim and Hsu 1988)."
)
ALLOWANCE = (
    "The interval was widened for the correction by an allowance that is sysurv-widget's own, and "
    "whose coverage has been checked by simulation only."
)


def testing(test: ChanceTest, divisor: int, request: Request, design: Collection[str]) -> str:
    if not test.is_permuted(divisor):
        first = (
            "The ratio's p-value was multiplied by a weighted Bonferroni factor that covers every "
            "rule that a search could have chosen."
        )
        return f"{first} {_ORDER} {_INTERVAL}"
    statistic = "The ratio's chi-square, less a penalty for the rule's length,"
    if "weights" in design:
        statistic += " and in small groups at most that of the robust score test,"
    source = "Westfall and Young 1993"
    if test.score is not None:
        statistic, source = "The search's score", "Algorithm 4 of the Sysurv paper"
    permuted = "the outcomes and arms" if "treatment" in design else "the outcomes"
    permuted += " of whole clusters" * ("cluster" in design)
    if "adjust_for" in design or request.given or len(request.within):
        permuted += " among subjects alike in what was taken as known"
    runs = counted(test.n_counted, "permutation")
    if test.stops_early:
        permuted += f", stopping once {ENOUGH_AS_HIGH} had scored as high (Besag and Clifford 1991)"
    first = f"{statistic} was set against what the whole search reached ({source})"
    return f"{first} after permuting {permuted}. The test took {runs}. {_ORDER} {_INTERVAL}"


def risk_score(features: Iterable[str], labels: Mapping[str, str]) -> str:
    named = some((labels.get(name, name) for name in features), 10)
    return f"The interaction was adjusted for a prognostic score from {named}."


def bootstrap(n_resamples: int) -> str:
    return (
        "The ratio was corrected for selection bias by the .632 bootstrap, or by .632+ if it could "
        "be chance (Efron and Tibshirani 1997), repeating the search on "
        f"{counted(n_resamples, 'resample')}."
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


def saved_test(n_permutations: int) -> str:
    return (
        f"The search's score was set against {counted(n_permutations, 'permutation')}, with "
        "Bonferroni's correction for the subgroups tested."
    )


def saved_correction(n_resamples: int) -> str:
    return (
        f"The ratio was shrunk towards its value out of bag in {counted(n_resamples, 'resample')}, "
        "by a formula of that release, whose interval need not agree with the test."
    )

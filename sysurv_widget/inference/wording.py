"""The plain words for figures and verdicts, shared by tables, cards and reports."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

from sysurv_widget.core.phrases import counted


class Verdict(NamedTuple):
    """A check's answer in a few words and in full. It is "open" until known, "none" if never."""

    short: str
    long: str
    tone: Literal["good", "bad", "open", "none"]


ALPHA = 0.05
NOT_REACHED = "not reached"
NOT_ESTIMABLE = "not estimable"
OPTIMISTIC = "optimistic"
AFTER_REVEAL = "chosen after a reveal"
AFTER_LOOK = "chosen after a look at this cohort"
SEARCHED_EARLIER = "an earlier fit searched these subjects"
REVEALED_EARLIER = "an earlier fit revealed these subjects"
NOT_UNSEEN = "overlaps the searched data"
IN_HOLDOUT = "overlaps the holdout"
UNCHECKED_NOTE = (
    "Overlap with the searched data could not be checked, as the model does not hold its data."
)
OPTIMISTIC_NOTE = (
    "Figures from the searched data are optimistic: the rules were chosen to make them large. "
    "Quote those of evidence(), or check them on a holdout or an outside cohort."
)
CAUSE_SPECIFIC_NOTE = (
    "Other kinds of event count as censored, so hazard ratios are cause-specific and one minus "
    "survival overstates the risk of this event."
)
CROSSING_NOTE = (
    "Where the direction is 'any', the members' hazard crosses the rest's or they mix short and "
    "long survivors: the hazard ratio averages opposite effects, and log-rank has little power."
)
EARLY_OVER_LATE_NOTE = (
    "Where hazards cross, the ratio is that of the first third of the events over that of the rest."
)
AS_SEARCHED_NOTE = "As searched: likely too strong, as the rule was chosen to make it so."
HELD_OUT_NOTE = "Held out: measured on subjects that the search never saw."
CORRECTED_NOTE = "Corrected: the search's optimism (selection bias) is taken out."
NESTED_OPTIMISM = "That of the group within which it was found stays in."
NO_CORRECTION = "Not corrected for the choice of the rule. Measure it on unseen subjects."
PLANNED_NOTE = "Own rule: it needs no correction if it was planned before the outcomes were seen."
BASIS_PHRASES = {
    "as searched": " as searched, which is likely too strong",
    "corrected": " after correction for the search",
    "held out": " on held-out subjects",
    "own rule": " for this rule of your own",
}
PASSED, FAILED = "unlikely to be chance", "could be chance"
PLAIN_CASE = "No rule of this length would reach that by chance, however it was chosen."
UNTESTED_VERDICT = "Not tested against chance yet."
SAVED_CLASH = "An earlier release made this interval and this test apart. Believe the test."
NOT_TESTABLE = Verdict(
    "needs new subjects",
    "No p-value against chance: the rule uses a feature that was barred or set aside, which the "
    "test does not cover. The interval ignores how the rule was chosen.",
    "none",
)
NOT_ESTIMABLE_VERDICT = Verdict(
    "too few events", "No p-value: its ratio cannot be estimated.", "none"
)
NOT_PERMUTED = Verdict("planned", "It is taken as planned, so it has the ordinary test.", "none")
UNTESTED = Verdict("not tested yet", UNTESTED_VERDICT, "open")
WAITING = UNTESTED._replace(long="Its verdict waits for the test of an earlier comparison.")
UNCHECKED = Verdict("not checked", "Not checked for fragility yet.", "open")
NOT_REPEATABLE = Verdict("", "A person chose this rule, so there is no search to repeat.", "none")


def number_text(value: float, digits: int = 3) -> str:
    """So many significant digits, or all the whole ones."""
    if not math.isfinite(value):
        return NOT_ESTIMABLE
    size = abs(value)
    if size == 0:
        return "0"
    if not 1e-4 <= size < 1e9:
        return f"{value:.{digits - 1}e}"
    decimals = digits - 1 - math.floor(math.log10(float(f"{size:.{digits}g}")))
    return f"{value:,.{max(decimals, 0)}f}"


def median_text(median: float) -> str:
    """A median survival time, "not reached" or "not estimable"."""
    return NOT_REACHED if median == math.inf else number_text(median)


def estimate_text(estimate: tuple[float, float, float]) -> str:
    """A figure with its interval, such as "2.31 (1.70 to 3.14)", or "not estimable"."""
    if not all(map(math.isfinite, estimate)):
        return NOT_ESTIMABLE
    return "{} ({} to {})".format(*map(number_text, estimate))


def ratio_text(ratio: tuple[float, float, float]) -> str:
    """A ratio with its interval in two significant digits, as in "3.4 (2.4 to 4.7)".

    All get more where two of them would look alike. A bound that would look like 1 gets more alone.
    """
    if not all(math.isfinite(each) and each > 0 for each in ratio):
        return NOT_ESTIMABLE
    apart = (d for d in (2, 3, 4) if len({number_text(x, d) for x in ratio}) == len(set(ratio)))
    digits = next(apart, 3)

    def bound_text(bound: float) -> str:
        unlike_1 = (d for d in range(digits, 6) if f"{bound:.{d}g}" != "1")
        return number_text(bound, next(unlike_1, digits))

    return f"{number_text(ratio[0], digits)} ({bound_text(ratio[1])} to {bound_text(ratio[2])})"


def interval_text(ratio: tuple[float, float, float]) -> str:
    """As in "2.3 (95% CI 1.7 to 3.1)"."""
    return ratio_text(ratio).replace("(", "(95% CI ")


def p_text(p: float) -> str:
    """A p-value to two decimals from 0.1 up and to three below, "< 0.001", or "none"."""
    if math.isnan(p):
        return "none"
    if p < 0.001:
        return "< 0.001"
    # A p just over the line must not print as if it were on it.
    return "0.051" if ALPHA < p < 0.051 else f"{p:.{2 if p >= 0.1 else 3}f}"


def share_text(share: float) -> str:
    """A part of a whole as a percentage."""
    return NOT_ESTIMABLE if math.isnan(share) else f"{share:.0%}"


def permutations_needed(n_tested: int) -> int:
    """The fewest permutations with which an adjusted p can reach 0.05."""
    return round(n_tested / ALPHA) - 1


def too_few_permutations(n_permutations: int, divisor: int) -> Verdict:
    shared = f", as {divisor} searches share it" if divisor > 1 else ""
    long = (
        f"Too few permutations to tell: {n_permutations:,} run, and at least "
        f"{permutations_needed(divisor):,} are needed to reach {ALPHA}{shared}."
    )
    return Verdict(UNTESTED.short, long, "open")


def unsettled(n_permutations: int) -> Verdict:
    runs = counted(n_permutations, "permutation")
    return Verdict(UNTESTED.short, f"The test against chance is not settled after {runs}.", "open")


def chance(p: float, adjustment: str, *reasons: str) -> Verdict:
    """What a test on the searched subjects says of one subgroup."""
    short = PASSED if p <= ALPHA else FAILED
    head = f"{short.capitalize()}: {p_phrase(p)}{adjustment}."
    return Verdict(short, " ".join([head, *filter(None, reasons)]), "good" if p <= ALPHA else "bad")


def permutation_count(as_high: int, n_permutations: int, who: str) -> str:
    runs = counted(n_permutations, "permutation")
    if as_high:
        return f"{who} scored as high in {as_high:,} of {runs}."
    return f"None of {runs} scored as high, which is the best that they can show."


def built_on_chance(own_p: float, name: str) -> str:
    return f"By itself it has {p_phrase(own_p)}, but it builds on {name}, which {FAILED}."


def level_spent(own_p: float, divisor: int) -> str:
    return (
        f"By itself it has {p_phrase(own_p)}. But an earlier comparison showed nothing and used "
        f"up the 5%, so this one must be {divisor} times as clear."
    )


def own_rule(p: float, n_planned: int) -> Verdict:
    """What the ordinary test says of a rule that is taken as planned."""
    phrase = p_phrase(p) + adjusted_for(n_planned, "planned rules")
    if p > ALPHA:
        return Verdict(FAILED, f"{FAILED.capitalize()}: {phrase}.", "none")
    long = (
        f"{PASSED.capitalize()} only if this rule was planned before the outcomes were seen: "
        f"{phrase}. Otherwise add it as not planned, and its verdict allows for that."
    )
    return Verdict("clear, if planned", long, "none")


def fragility(overlap: float, needed: float, n_resamples: int) -> Verdict:
    """What resamples say of one subgroup, given the median overlap of their members with its."""
    figure = (
        f"The median overlap with its members is {overlap:.0%} in {n_resamples:,} resamples, "
        f"and a group of this size needs {needed:.0%}"
    )
    if overlap >= needed:
        long = f"Stable: redraw the subjects, and the search finds much the same group. {figure}."
        return Verdict("stable", long, "good")
    long = (
        f"Fragile: redraw the subjects, and the search often finds another group. {figure}. "
        "The effect may still be real, but do not rely on these conditions and bounds."
    )
    return Verdict("fragile", long, "bad")


def too_few_resamples(n_resamples: int) -> Verdict:
    long = f"Too early to tell whether it is fragile, after {counted(n_resamples, 'resample')}."
    return Verdict("not settled", long, "open")


def p_phrase(p: float, n_tested: int = 1) -> str:
    text = p_text(p)
    return (f"p {text}" if text.startswith("<") else f"p = {text}") + adjusted_for(n_tested)


def adjusted_for(count: int, plural: str = "subgroups") -> str:
    return f" adjusted for {count} {plural}" if count > 1 else ""

"""The plain words for figures and verdicts, shared by tables, cards and reports."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from sysurv_widget.core.phrases import counted, some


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
NOT_UNSEEN = "overlaps the searched data"
IN_HOLDOUT = "overlaps the holdout"
UNCHECKED_NOTE = (
    "Overlap with the searched data could not be checked, as the model does not hold its data."
)
OPTIMISTIC_NOTE = (
    "Figures from the searched data are optimistic: the rules were chosen to make them large. "
    "Check them with a permutation test, a holdout or an outside cohort."
)
CAUSE_SPECIFIC_NOTE = (
    "Other kinds of event count as censored, so hazard ratios are cause-specific and one minus "
    "survival overstates the risk of this event."
)
CROSSING_NOTE = (
    "Where the direction is 'any', the members' hazard crosses the rest's or they mix short and "
    "long survivors: the hazard ratio averages opposite effects, and log-rank has little power."
)
NESTED_NOTE = (
    "The direction of a subgroup found within another is against the others there, so it can "
    "differ from that of its effects."
)
AS_SEARCHED_NOTE = "As searched: likely too strong, as the rule was chosen to make it so."
HELD_OUT_NOTE = "Held out: measured on subjects that the search never saw."
NO_CORRECTION = (
    "As searched, and not corrected: a person chose this rule, and resamples cannot repeat that "
    "choice. Measure it on unseen subjects."
)
NOT_CORRECTABLE = (
    "As searched, and not corrected: there are too few events to measure the rules of resamples "
    "on the subjects that they left out."
)
EDITED_VERDICT = (
    "No p-value against chance: a person chose this rule, so only unseen data can test it. "
    "A log-rank p on these subjects ignores that choice."
)
UNTESTED_VERDICT = "Not tested against chance yet."
LATER_ROUND_CAVEAT = "Approximate for a later round or a nested search."
EDITED = Verdict("your rule", EDITED_VERDICT, "none")
UNTESTED = Verdict("not tested", UNTESTED_VERDICT, "open")
UNCHECKED = Verdict("not checked", "Not checked for fragility yet.", "open")
NOT_REPEATABLE = Verdict("", "A person chose this rule, so there is no search to repeat.", "none")


def number_text(value: float) -> str:
    """Three significant digits, or all the whole ones."""
    if not math.isfinite(value):
        return NOT_ESTIMABLE
    size = abs(value)
    if size == 0:
        return "0"
    if not 1e-4 <= size < 1e9:
        return f"{value:.2e}"
    decimals = 2 - math.floor(math.log10(float(f"{size:.3g}")))
    return f"{value:,.{max(decimals, 0)}f}"


def median_text(median: float) -> str:
    """A median survival time, "not reached" or "not estimable"."""
    return NOT_REACHED if median == math.inf else number_text(median)


def estimate_text(estimate: tuple[float, float, float]) -> str:
    """A figure with its interval, such as "2.31 (1.70 to 3.14)", or "not estimable"."""
    if not all(map(math.isfinite, estimate)):
        return NOT_ESTIMABLE
    return "{} ({} to {})".format(*map(number_text, estimate))


def p_text(p: float) -> str:
    """A p-value to three decimals, "< 0.001", or "none"."""
    if math.isnan(p):
        return "none"
    if p < 0.001:
        return "< 0.001"
    # A p just over the line must not print as if it were on it.
    return "0.051" if ALPHA < p < 0.051 else f"{p:.3f}"


def share_text(share: float) -> str:
    """A part of a whole as a percentage."""
    return NOT_ESTIMABLE if math.isnan(share) else f"{share:.0%}"


def permutations_needed(n_tested: int) -> int:
    """The fewest permutations with which an adjusted p can reach 0.05."""
    return round(n_tested / ALPHA) - 1


def too_few_permutations(n_permutations: int, n_tested: int) -> Verdict:
    long = (
        f"Too few permutations to tell: {n_permutations:,} run, and at least "
        f"{permutations_needed(n_tested):,} are needed to reach {ALPHA} with "
        f"{counted(n_tested, 'subgroup')}."
    )
    return Verdict("too few runs", long, "open")


def unsettled(n_permutations: int) -> Verdict:
    runs = counted(n_permutations, "permutation")
    return Verdict("not settled", f"The test against chance is not settled after {runs}.", "open")


def chance(
    adjusted_p: float,
    as_high: int,
    n_permutations: int,
    n_tested: int,
    given: Sequence[str] = (),
    caveat: str = "",
) -> Verdict:
    """What a permutation test says of one subgroup, given its Bonferroni-adjusted p."""
    passed = adjusted_p <= ALPHA
    finding = "Unlikely to be chance" if passed else "Could be chance"
    beyond = f", beyond {some(given, 3)}" if given else ""
    runs = counted(n_permutations, "permutation")
    if as_high:
        reason = f"The same search scored as high in {as_high:,} of {runs}."
    else:
        reason = f"None of {runs} scored as high, so this is the smallest p that they can give."
    long = f"{finding}{beyond}: {p_phrase(adjusted_p, n_tested)}. {reason} {caveat}".rstrip()
    if passed:
        return Verdict("unlikely by chance", long, "good")
    return Verdict("could be chance", long, "bad")


def fragility(overlap: float, needed: float, n_resamples: int) -> Verdict:
    """What resamples say of one subgroup, given the median overlap of their members with its."""
    figure = (
        f"the median overlap with its members is {overlap:.0%} in {n_resamples:,} resamples, "
        f"and a group of this size needs {needed:.0%}"
    )
    if overlap >= needed:
        long = f"Stable: redraw the subjects, and the search finds much the same group; {figure}."
        return Verdict("stable", long, "good")
    long = (
        f"Fragile: redraw the subjects, and the search often finds another group; {figure}. "
        "The effect may still be real, but do not rely on these conditions and bounds."
    )
    return Verdict("fragile", long, "bad")


def corrected_note(n_resamples: int, *, nested: bool) -> str:
    stays = " That of the group within which it was found stays in." if nested else ""
    runs = counted(n_resamples, "resample")
    return f"Corrected: the search's optimism is taken out, as measured in {runs}.{stays}"


def too_few_resamples(n_resamples: int) -> Verdict:
    long = f"Too early to tell whether it is fragile, after {counted(n_resamples, 'resample')}."
    return Verdict("not settled", long, "open")


def p_phrase(p: float, n_tested: int) -> str:
    text = p_text(p)
    phrase = f"p {text}" if text.startswith("<") else f"p = {text}"
    return phrase if n_tested == 1 else f"{phrase} adjusted for {n_tested} subgroups"

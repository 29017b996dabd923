"""The plain words for figures and verdicts, shared by tables, cards and reports."""

from __future__ import annotations

import math

from sysurv_widget.core.phrases import counted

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
EDITED_VERDICT = "No p-value: a person chose this rule, so only unseen data can test it."
UNTESTED_VERDICT = "Not tested against chance yet."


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


def permutation_verdict(
    adjusted_p: float, n_permutations: int, n_tested: int, *, exact: bool = True
) -> str:
    """What a permutation test says of one subgroup, given its Bonferroni-adjusted p."""
    needed = permutations_needed(n_tested)
    runs = counted(n_permutations, "permutation")
    if n_permutations < needed:
        return (
            f"Too few permutations to tell: {n_permutations:,} run, and at least {needed:,} "
            f"are needed to reach {ALPHA} with {counted(n_tested, 'subgroup')}."
        )
    finding = "Unlikely to be chance" if adjusted_p <= ALPHA else "Could be chance"
    caveat = "" if exact else " Approximate for a later round or a nested search."
    return f"{finding}: {_p_phrase(adjusted_p, n_tested)}, {runs}.{caveat}"


def unseen_verdict(
    adjusted_p: float,
    n_tested: int,
    *,
    same_direction: bool,
    within: str = "",
    checked: bool = True,
) -> str:
    """What unseen subjects say of one subgroup, given its Bonferroni-adjusted log-rank p."""
    against = within and f", against the others with {within}"
    if math.isnan(adjusted_p):
        verdict = f"Too few unseen members, others or events to tell{against}."
    else:
        significant = "Confirmed" if same_direction else "Reversed"
        finding = "Not confirmed" if adjusted_p > ALPHA else significant
        where = "on unseen subjects" if checked else "only if these subjects are new"
        if not checked and finding != "Confirmed":
            where = "on this cohort"
        verdict = f"{finding} {where}{against}: log-rank {_p_phrase(adjusted_p, n_tested)}."
    return verdict if checked else f"{verdict} {UNCHECKED_NOTE}"


def _p_phrase(p: float, n_tested: int) -> str:
    text = p_text(p)
    phrase = f"p {text}" if text.startswith("<") else f"p = {text}"
    return phrase if n_tested == 1 else f"{phrase} adjusted for {n_tested} subgroups"

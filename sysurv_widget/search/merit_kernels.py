"""Compiled loops that score a group from its sums, and find the best condition on a feature.

They share a file because numba's cache does not notice a change in a kernel of another file.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.search.jit import kernel
from sysurv_widget.search.questions import (
    AREA,
    EARLY_EXPECTED,
    EARLY_OBSERVED,
    EXPECTED,
    FRESH,
    N_SUMS,
    OBSERVED,
    OVERALL_EXCESS,
    SIZE,
)

_COARSE_CUTS = 12
# How much the members' exceptionality counts beside the evidence. More gives smaller, more
# extreme groups; docs/method.md has the trade-off.
_AREA_POWER = 0.1
# The gamma at which the paper's objective gives groups about as large as the automatic ones.
_NEUTRAL_GAMMA = 0.2


class Terms(NamedTuple):
    """The constants of a round's merit. ``sign`` is 1 for worse, -1 for better and 0 for any."""

    n: float
    n_fresh: float
    n_events: float
    n_early_events: float
    mean_area: float
    min_size: float
    max_size: float
    min_events: float
    sign: float
    may_cross: bool
    by_evidence: bool
    gamma: float  # NaN for automatic size
    free_cost: float  # A typical condition's cost, which a rule's first is spared.


@kernel
def _chi_square(observed: float, expected: float, n_events: float) -> float:
    """Observed against expected events inside and outside: the power divergence of order 1/2.

    The log-rank's own order, 1, is swayed by a few early events in a tiny group.
    """
    observed_outside, expected_outside = n_events - observed, n_events - expected
    if min(expected, expected_outside) < 1e-9:
        return 0.0
    inside = observed * math.sqrt(max(observed, 0.0) / expected)
    outside = observed_outside * math.sqrt(max(observed_outside, 0.0) / expected_outside)
    return 8 / 3 * (inside + outside - n_events)


@kernel
def evidence(sums: Floats, terms: Terms) -> tuple[float, bool]:
    """A group's chi-square, and whether that is for hazards that cross."""
    excess = sums[OBSERVED] - sums[EXPECTED]
    steady = 0.0
    if excess * terms.sign >= 0 and excess * sums[OVERALL_EXCESS] > 0:
        steady = _chi_square(sums[OBSERVED], sums[EXPECTED], terms.n_events)
    early_excess = sums[EARLY_OBSERVED] - sums[EARLY_EXPECTED]
    if terms.may_cross and early_excess * (excess - early_excess) < 0:
        early = _chi_square(sums[EARLY_OBSERVED], sums[EARLY_EXPECTED], terms.n_early_events)
        late = _chi_square(
            sums[OBSERVED] - sums[EARLY_OBSERVED],
            sums[EXPECTED] - sums[EARLY_EXPECTED],
            terms.n_events - terms.n_early_events,
        )
        crossing = early + late - terms.free_cost
        if min(early, late) > terms.free_cost and crossing > steady:
            return crossing, True
    return steady, False


@kernel
def merit(sums: Floats, cost: float, terms: Terms) -> float:
    """What the search maximises; minus infinity for a group that is not allowed."""
    size, fresh = sums[SIZE], sums[FRESH]
    if min(fresh, terms.n_fresh - fresh) < terms.min_size:
        return -math.inf
    if not 1 <= size <= min(terms.max_size, 2 * fresh):
        return -math.inf
    # Long survivors have few events by definition, so theirs are the events they were spared.
    events = max(sums[OBSERVED], sums[EXPECTED])
    if terms.sign:
        events = sums[OBSERVED] if terms.sign > 0 else sums[EXPECTED]
    if events < terms.min_events - 1e-9:
        return -math.inf
    area, automatic = max(sums[AREA], 0.0) / size, math.isnan(terms.gamma)
    if not terms.by_evidence:
        if not automatic:
            return area * size**terms.gamma
        return (area - terms.mean_area) * math.sqrt(size * terms.n / max(terms.n - size, 1.0))
    chi_square = evidence(sums, terms)[0]
    if chi_square <= 1e-9:
        return -math.inf
    net = chi_square - max(cost - terms.free_cost, 0.0)
    if net <= 0:
        return net
    # The floor leaves the evidence in charge where the curves are all alike.
    value = math.sqrt(net) * (area * size / fresh + 1e-4) ** _AREA_POWER
    return value if automatic else value * (size / terms.n) ** (terms.gamma - _NEUTRAL_GAMMA)


@kernel
def _run_merit(
    running: Floats, first: int, stop: int, base: Floats, cost: float, terms: Terms, sums: Floats
) -> float:
    for s in range(N_SUMS):
        sums[s] = base[s] + running[stop, s] - running[first, s]
    return merit(sums, cost, terms)


@kernel
def _best_run(
    running: Floats, base: Floats, cost: float, far_cost: float, two_sided: bool, terms: Terms
) -> tuple[float, int, int]:
    """The best run of neighbouring bins, given their running sums. ``base`` is always inside."""
    n, sums = len(running) - 1, np.empty(N_SUMS)
    best, best_first, best_stop = -math.inf, 0, n
    for cut in range(n + 1):
        for first, stop in ((0, cut), (cut, n)):
            value = _run_merit(running, first, stop, base, cost, terms, sums)
            if value > best:
                best, best_first, best_stop = value, first, stop
    if not two_sided or n < 3:
        return best, best_first, best_stop
    # Inner runs: a coarse grid, then each end in turn.
    cost, stride = cost + far_cost, max(1, n // _COARSE_CUTS)
    inner, low, high = -math.inf, 1, n - 1
    for first in range(1, n - 1, stride):
        for stop in range(n - 1, first, -stride):
            value = _run_merit(running, first, stop, base, cost, terms, sums)
            if value > inner:
                inner, low, high = value, first, stop
    for turn in range(4 if stride > 1 else 0):
        centre = high if turn % 2 else low
        for cut in range(max(1, centre - stride), min(n, centre + stride + 1)):
            first, stop = (low, cut) if turn % 2 else (cut, high)
            if first < stop:
                value = _run_merit(running, first, stop, base, cost, terms, sums)
                if value > inner:
                    inner, low, high = value, first, stop
    return (inner, low, high) if inner > best else (best, best_first, best_stop)


@kernel
def best_condition(
    codes: Ints,
    counts: Ints,
    ordered: Mask,
    features: Ints,
    rows: Ints,
    parts: Floats,
    other_cost: float,
    costs: Floats,
    terms: Terms,
    allowed: Mask,
) -> tuple[float, int]:
    """The merit and feature of the best condition to put on ``rows``; its bins go in ``allowed``.

    ``costs`` holds, per feature, the cost of a condition and of its second bound.
    """
    best, best_feature = -math.inf, -1
    histogram = np.empty((counts.max() + 1, N_SUMS))
    running = np.zeros((counts.max() + 1, N_SUMS))
    order, risk = np.empty(counts.max(), np.int64), np.empty(counts.max())
    for j in features:
        n_bins, n = counts[j], 0
        histogram[: n_bins + 1] = 0.0
        for i in rows:
            code = codes[j, i]
            for s in range(N_SUMS):
                histogram[code, s] += parts[i, s]
        for b in range(n_bins):
            if histogram[b, SIZE] == 0:
                continue
            place = n
            if not ordered[j]:  # Levels line up by risk, so that the best set is a run.
                level = histogram[b, AREA] / histogram[b, SIZE]
                if terms.by_evidence:
                    level = (histogram[b, OBSERVED] + 1) / (histogram[b, EXPECTED] + 1)
                while place and risk[place - 1] > level:
                    order[place], risk[place] = order[place - 1], risk[place - 1]
                    place -= 1
                risk[place] = level
            order[place], n = b, n + 1
        for place in range(n):
            for s in range(N_SUMS):
                running[place + 1, s] = running[place, s] + histogram[order[place], s]
        for missing in range(2 if histogram[n_bins, SIZE] else 1):
            base = histogram[n_bins] if missing else running[0]
            cost = other_cost + costs[j, 0]
            value, first, stop = _best_run(
                running[: n + 1], base, cost, costs[j, 1], ordered[j], terms
            )
            if value > best:
                best, best_feature = value, j
                allowed[:] = False
                allowed[n_bins] = missing == 1
                for place in range(first, stop):
                    allowed[order[place]] = True
                if ordered[j] and first < stop:
                    low = order[first] if first else 0
                    allowed[low : order[stop - 1] + 1 if stop < n else n_bins] = True
    return best, best_feature

"""The scan's beam search, on histograms of the subjects' tallies.

A step narrows a group by one condition: a run of a feature's bins, in their own order if the
feature has one, and else in the order of their effects. Missing values have the last bin.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.forest.jit import kernel
from sysurv_widget.search.costs import CHI_SQUARE_PER_LOG
from sysurv_widget.search.scores import (
    AS_COUNTS,
    CONTROL_EVENTS,
    EARLY_EXPECTED,
    EARLY_OBSERVED,
    EXPECTED,
    N_TALLIES,
    OBSERVED,
    SANDWICH,
    SCORE,
    SIZE,
    TREATED_EVENTS,
    VARIANCE,
    Sums,
    clustering_effect,
    signed_chi_square,
)

WORSE, BETTER, CROSSING = range(3)
_PRIOR_EVENTS = 2.0  # They keep rare labels from the ends of the order.


class Layout(NamedTuple):
    """All that a scan needs besides the tallies. ``codes`` is features by subjects.

    A bound on feature j, or a set of its labels, costs at least ``costs[j]``. The beam has a place
    for each entry of ``kinds``. Steps after the first try the ``most_features`` best features.
    """

    codes: Ints
    counts: Ints
    ordered: Mask
    costs: Floats
    kinds: Ints
    terms: Terms
    correlation: float
    most_features: int


class Terms(NamedTuple):
    """What every group is held to."""

    trial: bool
    least_size: float
    least_events: float
    crossing_cost: float


class Beams(NamedTuple):
    """Steps by places: each group's score and cost, its parent's place, and the added condition.

    ``by_feature`` has the best score that a step on each feature reached.
    """

    scores: Floats
    costs: Floats
    parents: Ints
    features: Ints
    admitted: Mask
    by_feature: Floats


class Workspace(NamedTuple):
    """Arrays made in Python, because numba takes seconds to compile each way of making one."""

    beams: Beams
    rows: Ints  # Steps by places by subjects: the members. Two steps' worth is used in turn.
    n_rows: Ints
    own: Floats  # The tallies of the group that is being narrowed.
    sums: Floats
    running: Floats
    order: Ints  # Of the features, and of one feature's bins.
    effects: Floats
    best: Floats  # Kinds by the score to beat, the chi-square and the cost.
    admitted: Mask
    in_clusters: Floats

    @classmethod
    def of(cls, layout: Layout, depth: int, n_clusters: int) -> Workspace:
        (n_features, n), most_bins = layout.codes.shape, int(layout.counts.max()) + 1
        shape = depth, len(layout.kinds)
        beams = Beams(
            np.zeros(shape),
            np.zeros(shape),
            np.zeros(shape, np.intp),
            np.zeros(shape, np.intp),
            np.zeros((*shape, most_bins), bool),
            np.zeros(n_features),
        )
        return cls(
            beams,
            rows=np.empty((2, len(layout.kinds) + 1, n + 1), np.uint32),
            n_rows=np.zeros((2, len(layout.kinds)), np.intp),
            own=np.empty((n, N_TALLIES)),
            sums=np.empty((most_bins, N_TALLIES)),
            running=np.zeros((most_bins, N_TALLIES)),
            order=np.empty((2, max(n_features, most_bins)), np.intp),
            effects=np.empty(most_bins),
            best=np.empty((3, 3)),
            admitted=np.empty((3, most_bins), bool),
            in_clusters=np.empty(n_clusters),
        )


@kernel
def scan(
    layout: Layout, tallies: Floats, total: Sums, cluster: Ints, sizes: Floats, space: Workspace
) -> None:
    """Fill the beams. ``cluster`` has codes from 0, or none if the subjects are independent."""
    beams, kinds, best, own = space.beams, layout.kinds, space.best, space.own
    features, n_features = space.order[0], len(layout.codes)
    for j in range(n_features):
        features[j], beams.by_feature[j] = j, -math.inf
    for row in range(len(tallies)):
        space.rows[0, 0, row] = row
    for step in range(len(beams.scores)):
        scores, now = beams.scores[step], step % 2
        for place in range(len(kinds)):
            scores[place] = -math.inf
        for parent in range(len(kinds) if step else 1):
            rows = space.rows[now, parent, : space.n_rows[now, parent] if step else len(tallies)]
            spent = beams.costs[step - 1, parent] if step else 0.0
            for i in range(len(rows)):
                for k in range(N_TALLIES):
                    own[i, k] = tallies[rows[i], k]
            for j in features[: n_features if len(rows) else 0]:
                codes = layout.codes[j]
                _histogram(space.sums, layout.counts[j] + 1, codes, rows, own, total[AS_COUNTS] > 0)
                for kind in range(3):
                    best[kind, 0], best[kind, 1] = math.inf, 0.0
                for place in range(len(kinds)):
                    kind = kinds[place]
                    if step == 0:  # Every feature is scored, so that they can be ranked.
                        best[kind, 0] = -math.inf
                    elif kind == kinds[parent]:
                        best[kind, 0] = min(best[kind, 0], scores[place] + spent)
                _best_runs(
                    layout.terms,
                    layout.counts[j],
                    layout.ordered[j],
                    layout.costs[j],
                    total,
                    space.sums,
                    space.running,
                    space.order[1],
                    space.effects,
                    best,
                    space.admitted,
                )
                for kind in range(3):
                    chi_square = best[kind, 1]
                    if chi_square > 0 and len(cluster):
                        spare = space.rows[now, len(kinds)]
                        members = spare[: _narrow(rows, codes, space.admitted[kind], spare)]
                        chi_square /= clustering_effect(
                            members, cluster, sizes, layout.correlation, space.in_clusters
                        )
                    if chi_square <= 0:
                        continue
                    cost = spent + best[kind, 2]
                    score = chi_square - cost - layout.terms.crossing_cost * (kind == CROSSING)
                    beams.by_feature[j] = max(beams.by_feature[j], score)
                    place = _place_for(score, kind, scores, kinds)
                    if place >= 0:
                        scores[place], beams.costs[step, place] = score, cost
                        beams.parents[step, place], beams.features[step, place] = parent, j
                        for code in range(layout.counts[j] + 1):
                            beams.admitted[step, place, code] = space.admitted[kind, code]
        for place in range(len(kinds) if step + 1 < len(beams.scores) else 0):
            space.n_rows[1 - now, place] = 0
            if scores[place] > -math.inf:
                parent = beams.parents[step, place]
                space.n_rows[1 - now, place] = _narrow(
                    space.rows[now, parent, : space.n_rows[now, parent] if step else len(tallies)],
                    layout.codes[beams.features[step, place]],
                    beams.admitted[step, place],
                    space.rows[1 - now, place],
                )
        if n_features > layout.most_features:
            _sort_descending(features, n_features, beams.by_feature)
            n_features = layout.most_features


@kernel
def _histogram(
    sums: Floats, n_codes: int, codes: Ints, rows: Ints, tallies: Floats, weighted: bool
) -> None:
    for b in range(n_codes):
        for k in range(N_TALLIES):
            sums[b, k] = 0
    for i in range(len(rows)):
        code = codes[rows[i]]
        for k in range(SANDWICH):
            sums[code, k] += tallies[i, k]
        if weighted:
            for k in range(SANDWICH, N_TALLIES):
                sums[code, k] += tallies[i, k]


@kernel
def _best_runs(
    terms: Terms,
    n_bins: int,
    ordered: bool,
    least_cost: float,
    total: Sums,
    sums: Floats,
    running: Floats,
    order: Ints,
    effects: Floats,
    best: Floats,
    admitted: Mask,
) -> None:
    """For each kind, note the feature's best condition, if it beats the score in ``best``."""
    may_cross, may_be_steady = best[CROSSING, 0] < math.inf, best[WORSE, 0] < math.inf
    may_be_steady |= best[BETTER, 0] < math.inf
    for crossing in range(0 if may_be_steady else 1, 2 if may_cross else 1):
        for b in range(n_bins):
            excess = sums[b, SCORE] if terms.trial else sums[b, OBSERVED] - sums[b, EXPECTED]
            excess -= 3 * crossing * (sums[b, EARLY_OBSERVED] - sums[b, EARLY_EXPECTED])
            order[b], effects[b] = b, excess
        if not ordered:
            for b in range(n_bins):
                effects[b] /= abs(sums[b, EXPECTED]) + _PRIOR_EVENTS
            _sort_descending(order, n_bins, effects)
        for b in range(n_bins):
            for k in range(N_TALLIES):
                running[b + 1, k] = running[b, k] + sums[order[b], k]
        size, surcharge = running[n_bins, SIZE] + sums[n_bins, SIZE], terms.crossing_cost * crossing
        stride = 1 if n_bins <= 8 else 2
        for first in range(n_bins):
            # A run reaches an end of the order, or lies between two coarser bounds of a number.
            between = first > 0 and ordered and first % stride == 0
            start = first + stride if between else n_bins if first else 0
            gap = stride if between else 1
            for edge in range(start, n_bins + gap, gap):
                last = min(edge, n_bins)
                cost = least_cost * (2 if first and last < n_bins else 1)
                if not ordered:
                    cost += CHI_SQUARE_PER_LOG * log_label_choices(n_bins, last - first)
                for missing in range(2 if sums[n_bins, SIZE] else 1):
                    inside = (
                        running[last, 0] - running[first, 0] + missing * sums[n_bins, 0],
                        running[last, 1] - running[first, 1] + missing * sums[n_bins, 1],
                        running[last, 2] - running[first, 2] + missing * sums[n_bins, 2],
                        running[last, 3] - running[first, 3] + missing * sums[n_bins, 3],
                        running[last, 4] - running[first, 4] + missing * sums[n_bins, 4],
                        running[last, 5] - running[first, 5] + missing * sums[n_bins, 5],
                        running[last, 6] - running[first, 6] + missing * sums[n_bins, 6],
                    )
                    rough = _rough_chi_square(inside, total, terms.trial, crossing > 0)
                    kind = CROSSING if crossing else WORSE if rough > 0 else BETTER
                    bar = max(best[kind, 0] + cost + surcharge, 0.0)
                    if abs(rough) <= bar or inside[SIZE] == size:
                        continue
                    if not _is_allowed(terms, inside, total):
                        continue
                    chi_square = abs(signed_chi_square(inside, total, terms.trial, crossing > 0))
                    if chi_square > bar:
                        best[kind, 0] = chi_square - cost - surcharge
                        best[kind, 1], best[kind, 2] = chi_square, cost
                        for b in range(n_bins):
                            admitted[kind, order[b]] = first <= b < last
                        admitted[kind, n_bins] = missing > 0


@kernel
def log_label_choices(n_labels: int, n_chosen: int) -> float:
    """The logarithm of how many unlike sets of so many labels there are, roughly."""
    n_chosen = min(max(n_chosen, 1), n_labels)
    sets = math.lgamma(n_labels + 1) - math.lgamma(n_chosen + 1)
    return max(min(sets - math.lgamma(n_labels - n_chosen + 1), (n_labels - 2) / 2), 0.0)


@kernel
def _is_allowed(terms: Terms, inside: Sums, total: Sums) -> bool:
    """A few early events would otherwise fill the tail of the null, and hide real subgroups."""
    least = terms.least_events
    if min(inside[SIZE], total[SIZE] - inside[SIZE]) < terms.least_size:
        return False
    if terms.trial:
        treated, control = inside[TREATED_EVENTS], inside[CONTROL_EVENTS]
        others = min(total[TREATED_EVENTS] - treated, total[CONTROL_EVENTS] - control)
        return min(treated, control, others) >= least / 2
    others = max(total[OBSERVED] - inside[OBSERVED], total[EXPECTED] - inside[EXPECTED])
    return min(max(inside[OBSERVED], inside[EXPECTED]), others) >= least


@kernel
def _rough_chi_square(inside: Sums, total: Sums, trial: bool, crossing: bool) -> float:
    """A signed figure that the chi-square hardly ever exceeds, and that needs no logarithm."""
    if trial:
        own, score = inside[VARIANCE], inside[SCORE]
        return score * abs(score) * total[VARIANCE] / max(own * (total[VARIANCE] - own), 1e-9)
    if not crossing:
        return _bound(inside[OBSERVED], inside[EXPECTED], total[EXPECTED])
    early = inside[EARLY_OBSERVED], inside[EARLY_EXPECTED], total[EARLY_EXPECTED]
    late = inside[OBSERVED] - early[0], inside[EXPECTED] - early[1], total[EXPECTED] - early[2]
    if (early[0] - early[1]) * (late[0] - late[1]) >= 0:
        return 0.0
    return abs(_bound(*early)) + abs(_bound(*late))


@kernel
def _bound(observed: float, expected: float, all_expected: float) -> float:
    """Pearson's chi-square, with the smaller of the observed and the mean count as the variance."""
    excess = observed - expected
    own, others = expected + min(excess, 0.0) / 2, all_expected - expected - max(excess, 0.0) / 2
    return excess * abs(excess) * (own + others) / max(own * others, 1e-9)


@kernel
def _sort_descending(order: Ints, count: int, values: Floats) -> None:
    """Shell's sort of the first entries by their values. numba's own takes seconds to compile."""
    gap = count
    while gap > 1:
        gap = max(gap * 5 // 11, 1)
        for i in range(gap, count):
            moved, at = order[i], i
            while at >= gap and values[order[at - gap]] < values[moved]:
                order[at] = order[at - gap]
                at -= gap
            order[at] = moved


@kernel
def _narrow(rows: Ints, codes: Ints, admitted: Mask, kept: Ints) -> int:
    """Write down the rows whose bin is admitted, and count them."""
    count = 0
    for row in rows:
        kept[count] = row
        count += admitted[codes[row]]
    return count


@kernel
def _place_for(score: float, kind: int, scores: Floats, kinds: Ints) -> int:
    """The weakest place of this kind, or -1 if it is stronger or the group has one already."""
    weakest, lowest = -1, score
    for place in range(len(kinds)):
        if kinds[place] == kind:
            if abs(scores[place] - score) < 1e-9:
                return -1
            if scores[place] < lowest:
                weakest, lowest = place, scores[place]
    return weakest

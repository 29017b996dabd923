"""Compiled loops that grow survival trees and send subjects down them.

They allocate nothing and call no NumPy routine, which keeps the first fit's compilation short.
A tree is a table of nodes with the columns below, parents before children.
"""

from __future__ import annotations

from numpy import uintp as _index  # An index that cannot be negative spares numba a check.

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.forest.jit import kernel

# CHILD is the left child (the right one follows it) or, where FEATURE is -1, the leaf's number.
# A split sends the bins from FIRST to LAST, and perhaps the missing values, to the left.
NODE_COLUMNS = 5
FEATURE, FIRST, LAST, MISSING, CHILD = range(NODE_COLUMNS)
# A subject is at risk after the slot ENTRY, and up to the slot EXIT, of the time grid.
ENTRY, EXIT, EVENT, COMPETING = range(4)
FEATURES_AT_ONCE = 16  # Their histograms stay in the processor's cache.


@kernel
def _partition(codes: Ints, node: Ints, order: Ints, start: int, stop: int) -> int:
    """Put the rows that go left first, with no branch to mispredict. Return where they end."""
    j, first, last, missing, middle = node[FEATURE], node[FIRST], node[LAST], node[MISSING], start
    for r in range(start, stop):
        i = order[_index(r)]
        order[_index(r)], order[_index(middle)] = order[_index(middle)], i
        code = codes[i, _index(j)]
        middle += ((code >= first) & (code <= last)) | (code == missing)
    return middle


@kernel
def grow_tree(
    codes: Ints,
    counts: Ints,
    ordered: Mask,
    risk_intervals: Ints,
    weight: Floats,
    beyond: Floats,
    bag: Ints,
    min_leaf: int,
    max_depth: int,
    nodes: Ints,
    leaves: Floats,
    importance: Floats,
    order: Ints,
    spans: Ints,
    copies: Floats,
    steps: Floats,
    sums: Floats,
) -> None:
    """Fill ``nodes``, the curves in ``leaves``, and each feature's total score.

    A split has the highest log-rank score (O-E)^2 (1/E_left + 1/E_right). A leaf holds one minus
    the cumulative incidence, which with no competing event is Kaplan-Meier's curve. Where it has
    nobody at risk, it follows the hazards ``beyond``. ``bag`` is sorted, each draw counts its
    subject's ``weight``, and the arrays from ``order`` on are working space.
    """
    n_rows, n_nodes, n_leaves, n_slots = 0, 1, 0, len(steps)
    for r in range(len(bag)):
        new = r == 0 or bag[r] != bag[r - 1]
        order[n_rows], n_rows = bag[r], n_rows + new
        copies[bag[r]] = weight[bag[r]] + (0.0 if new else copies[bag[r]])
    spans[0, 0], spans[0, 1], spans[0, 2] = 0, n_rows, 0
    for at in range(len(nodes)):
        if at == n_nodes:
            return
        node, start, stop, depth = nodes[at], spans[at, 0], spans[at, 1], spans[at, 2]
        for t in range(n_slots):
            steps[t, EXIT] = steps[t, EVENT] = steps[t, COMPETING] = 0.0
        for r in range(start, stop):
            i = order[r]
            steps[risk_intervals[i, ENTRY], EXIT] -= copies[i]
            steps[risk_intervals[i, EXIT], EXIT] += copies[i]
            steps[risk_intervals[i, EXIT], EVENT] += copies[i] * risk_intervals[i, EVENT]
            steps[risk_intervals[i, EXIT], COMPETING] += copies[i] * risk_intervals[i, COMPETING]
        # From here on EXIT holds one over the number at risk, and ENTRY the cumulative hazard.
        at_risk = hazard = best = total = 0.0
        for t in range(n_slots - 1, -1, -1):
            at_risk += steps[t, EXIT]
            steps[t, EXIT] = 1 / at_risk if at_risk > 1e-9 else 0.0
        node[FEATURE] = -1
        if stop - start >= 2 * min_leaf and depth < max_depth:
            for t in range(n_slots):
                hazard += steps[t, EVENT] * steps[t, EXIT]
                steps[t, ENTRY], total = hazard, total + steps[t, EVENT]
            fewest, most = float(min_leaf), float(stop - start - min_leaf)
            for offset in range(0, len(counts), FEATURES_AT_ONCE):
                width = len(counts) - offset
                width = width if width < FEATURES_AT_ONCE else FEATURES_AT_ONCE
                for k in range(width):
                    for b in range(counts[offset + k] + 1):
                        sums[k, b, 0] = sums[k, b, 1] = sums[k, b, 2] = 0.0
                for r in range(start, stop):
                    i = order[r]
                    entering, leaving = risk_intervals[i, ENTRY], risk_intervals[i, EXIT]
                    due = copies[i] * (steps[leaving, ENTRY] - steps[entering, ENTRY])
                    gain = copies[i] * risk_intervals[i, EVENT] - due
                    for k in range(width):
                        code = codes[i, _index(offset + k)]
                        sums[_index(k), code, 0] += 1.0
                        sums[_index(k), code, 1] += gain
                        sums[_index(k), code, 2] += due
                for k in range(width):
                    j, n_bins = offset + k, counts[offset + k]
                    for missing in range(2 if sums[k, n_bins, 0] else 1):
                        size = gain = due = 0.0
                        for b in range(n_bins):
                            if b == 0 or not ordered[j]:
                                size = missing * sums[k, n_bins, 0]
                                gain = missing * sums[k, n_bins, 1]
                                due = missing * sums[k, n_bins, 2]
                            size += sums[k, b, 0]
                            gain += sums[k, b, 1]
                            due += sums[k, b, 2]
                            spread = due * (total - due)
                            roomy = (fewest <= size) & (size <= most)
                            if (
                                gain * gain * total > best * spread + 1e-9
                                and roomy
                                and spread > 1e-9
                            ):
                                best, node[FEATURE] = gain * gain * total / spread, j
                                node[FIRST], node[LAST] = 0 if ordered[j] else b, b
                                node[MISSING] = n_bins if missing else -1
        if node[FEATURE] < 0:
            alive = spared = 1.0
            for t in range(1, n_slots):
                if steps[t, EXIT] == 0:
                    steps[t, EVENT], steps[t, COMPETING] = beyond[t, 0], beyond[t, 1]
                    steps[t, EXIT] = 1.0
                spared -= alive * steps[t, EVENT] * steps[t, EXIT]
                alive *= 1 - (steps[t, EVENT] + steps[t, COMPETING]) * steps[t, EXIT]
                leaves[n_leaves, t - 1] = spared
            node[CHILD], n_leaves = n_leaves, n_leaves + 1
            continue
        importance[node[FEATURE]] += best
        middle = _partition(codes, node, order, start, stop)
        node[CHILD], left, right, n_nodes = n_nodes, n_nodes, n_nodes + 1, n_nodes + 2
        spans[left, 0], spans[left, 1], spans[left, 2] = start, middle, depth + 1
        spans[right, 0], spans[right, 1], spans[right, 2] = middle, stop, depth + 1


@kernel
def add_curves(
    codes: Ints,
    nodes: Ints,
    leaves: Floats,
    counted: Mask,
    curves: Floats,
    order: Ints,
    spans: Ints,
) -> None:
    """Add each tree's leaf to the curves of the subjects for whom the tree is ``counted``."""
    for tree in range(len(nodes)):
        n_rows, n_nodes = 0, 1
        for i in range(len(curves)):
            order[n_rows], n_rows = i, n_rows + counted[tree, i]
        spans[0, 0], spans[0, 1] = 0, n_rows
        for at in range(nodes.shape[1]):
            if at == n_nodes:
                break
            node, start, stop = nodes[tree, at], spans[at, 0], spans[at, 1]
            if node[FEATURE] >= 0:
                middle, left = _partition(codes, node, order, start, stop), node[CHILD]
                spans[left, 0], spans[left, 1], n_nodes = start, middle, n_nodes + 2
                spans[left + 1, 0], spans[left + 1, 1] = middle, stop
                continue
            leaf = leaves[tree, node[CHILD]]
            for r in range(start, stop):
                curve = curves[order[r]]
                for t in range(len(curve)):
                    curve[t] += leaf[t]


@kernel
def sum_nodes(
    codes: Ints, nodes: Ints, statistics: Floats, sums: Floats, order: Ints, all_spans: Ints
) -> None:
    """Fill ``sums``, trees by nodes by statistics, over the subjects that reach each node.

    The last of each node's three ``all_spans`` becomes its depth.
    """
    for tree in range(len(nodes)):
        spans = all_spans[tree]
        for i in range(len(statistics)):
            order[i] = i
        spans[0, 0], spans[0, 1], n_nodes = 0, len(statistics), 1
        for at in range(nodes.shape[1]):
            node, start, stop = nodes[tree, at], spans[at, 0], spans[at, 1]
            if at < n_nodes and node[FEATURE] >= 0:
                middle, left = _partition(codes, node, order, start, stop), node[CHILD]
                spans[left, 0], spans[left, 1], n_nodes = start, middle, n_nodes + 2
                spans[left + 1, 0], spans[left + 1, 1] = middle, stop
                spans[left, 2] = spans[left + 1, 2] = spans[at, 2] + 1
        for at in range(n_nodes - 1, -1, -1):
            own, child = sums[tree, at], nodes[tree, at, CHILD]
            if nodes[tree, at, FEATURE] >= 0:
                for k in range(len(own)):
                    own[k] = sums[tree, child, k] + sums[tree, child + 1, k]
                continue
            for r in range(spans[at, 0], spans[at, 1]):
                for k in range(len(own)):
                    own[k] += statistics[order[r], k]

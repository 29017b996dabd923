"""Compiled loops that grow one survival tree and send subjects down a forest.

A tree is a table of nodes with the columns below. A subject's ``slot`` is the last point of the
time grid at which they are at risk, counted from 1.
"""

from __future__ import annotations

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.search.jit import kernel

# CHILD is the left child (the right one follows it) or, where FEATURE is -1, the leaf's number.
FEATURE, BIN, MISSING_LEFT, CHILD = range(4)


@kernel
def _goes_left(code: int, n_bins: int, ordered: bool, split: int, missing_left: int) -> bool:
    if code == n_bins:
        return missing_left == 1
    return code <= split if ordered else code == split


@kernel
def _hazards(rows: Ints, weight: Floats, slot: Ints, event: Mask, hazard: Floats) -> None:
    """Fill ``hazard`` with the rows' events over their number at risk, per slot."""
    leaving = np.zeros(len(hazard))
    hazard[:] = 0.0
    for i in rows:
        leaving[slot[i]] += weight[i]
        hazard[slot[i]] += weight[i] * event[i]
    at_risk = 0.0
    for t in range(len(hazard) - 1, -1, -1):
        at_risk += leaving[t]
        if hazard[t] > 0:
            hazard[t] /= at_risk


@kernel
def _best_split(
    codes: Ints,
    counts: Ints,
    ordered: Mask,
    rows: Ints,
    excess: Floats,
    expected: Floats,
    min_leaf: int,
    node: Ints,
) -> float:
    """Write the split with the highest log-rank score (O-E)^2 (1/E_left + 1/E_right)."""
    sums = np.empty((counts.max() + 1, 3))
    total, best = expected[: len(rows)].sum(), 0.0
    for j in range(len(codes)):
        n_bins = counts[j]
        sums[: n_bins + 1] = 0.0
        for r in range(len(rows)):
            code = codes[j, rows[r]]
            sums[code, 0] += 1.0
            sums[code, 1] += excess[r]
            sums[code, 2] += expected[r]
        for missing_left in range(2 if sums[n_bins, 0] else 1):
            size = gain = due = 0.0
            for b in range(n_bins):
                if b == 0 or not ordered[j]:
                    size = missing_left * sums[n_bins, 0]
                    gain = missing_left * sums[n_bins, 1]
                    due = missing_left * sums[n_bins, 2]
                size, gain, due = size + sums[b, 0], gain + sums[b, 1], due + sums[b, 2]
                spread = due * (total - due)
                roomy = min_leaf <= size <= len(rows) - min_leaf and spread > 1e-9
                if roomy and gain * gain * total > best * spread + 1e-9:
                    best = gain * gain * total / spread
                    node[FEATURE], node[BIN], node[MISSING_LEFT] = j, b, missing_left
    return best


@kernel
def grow_tree(
    codes: Ints,
    counts: Ints,
    ordered: Mask,
    weight: Floats,
    slot: Ints,
    event: Mask,
    min_leaf: int,
    max_depth: int,
    nodes: Ints,
    leaves: Floats,
    importance: Floats,
) -> None:
    """Fill ``nodes``, the Kaplan-Meier curves in ``leaves``, and each feature's total score."""
    order, spare = np.arange(len(weight)), np.empty(len(weight), np.int64)
    excess, expected = np.empty(len(weight)), np.empty(len(weight))
    hazard = np.empty(leaves.shape[1] + 1)
    waiting, n_nodes, n_leaves = [(0, 0, len(weight), 0)], 1, 0
    while waiting:
        at, start, stop, depth = waiting.pop()
        rows, node = order[start:stop], nodes[at]
        _hazards(rows, weight, slot, event, hazard)
        node[FEATURE] = -1
        if len(rows) >= 2 * min_leaf and depth < max_depth:
            cumulative = np.cumsum(hazard)
            for r, i in enumerate(rows):
                expected[r] = weight[i] * cumulative[slot[i]]
                excess[r] = weight[i] * event[i] - expected[r]
            score = _best_split(codes, counts, ordered, rows, excess, expected, min_leaf, node)
            if score > 0:
                importance[node[FEATURE]] += score
        j = node[FEATURE]
        if j < 0:
            alive = 1.0
            for t in range(leaves.shape[1]):
                alive *= 1.0 - hazard[t + 1]
                leaves[n_leaves, t] = alive
            node[CHILD], n_leaves = n_leaves, n_leaves + 1
            continue
        n_left = n_right = 0
        for i in rows:
            if _goes_left(codes[j, i], counts[j], ordered[j], node[BIN], node[MISSING_LEFT]):
                rows[n_left], n_left = i, n_left + 1
            else:
                spare[n_right], n_right = i, n_right + 1
        for r in range(n_right):
            rows[n_left + r] = spare[r]
        node[CHILD], n_nodes = n_nodes, n_nodes + 2
        waiting.append((n_nodes - 2, start, start + n_left, depth + 1))
        waiting.append((n_nodes - 1, start + n_left, stop, depth + 1))


@kernel
def add_curves(
    codes: Ints,
    counts: Ints,
    ordered: Mask,
    nodes: Ints,
    leaves: Floats,
    left_out: Ints,
    start: int,
    curves: Floats,
    votes: Ints,
) -> None:
    """Add each tree's leaf to the curves of subjects ``start`` onwards, bar its ``left_out``."""
    skip = np.empty(len(curves), np.bool_)
    for tree in range(len(nodes)):
        skip[:] = False
        for i in left_out[tree]:
            if start <= i < start + len(curves):
                skip[i - start] = True
        for r in range(len(curves)):
            if skip[r]:
                continue
            at = 0
            while nodes[tree, at, FEATURE] >= 0:
                j, split = nodes[tree, at, FEATURE], nodes[tree, at, BIN]
                missing_left = nodes[tree, at, MISSING_LEFT]
                left = _goes_left(codes[j, start + r], counts[j], ordered[j], split, missing_left)
                at = nodes[tree, at, CHILD] + (not left)
            leaf, curve = leaves[tree, nodes[tree, at, CHILD]], curves[r]
            for t in range(len(curve)):
                curve[t] += leaf[t]
            votes[r] += 1

"""A start for refinement: the box around the most exceptional subjects.

Bounds that close in from outside can come to rest on a broad trend, and never reach a small
subgroup in the middle of the data, although its members' curves stand out the most.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from sysurv_widget.arrays import Floats, Ints, Mask
from sysurv_widget.learner.bins import Bins
from sysurv_widget.learner.refine import Box

_CORE_SHARE, _SMALLEST_CORE = 0.02, 10
_TAIL = 0.1
_LEAST_LIFT = 1.5
_MOST_CONDITIONS = 3


def core_box(bins: Bins, credit: Floats, rows: Ints, features: Iterable[int]) -> Box:
    """Conditions on the features in which the top of ``rows`` by ``credit`` lie closest."""
    size = max(_SMALLEST_CORE, int(_CORE_SHARE * len(rows)))
    core = rows[np.argsort(-credit[rows], kind="stable")[:size]]
    box, lifts = {}, {}
    for j in features:
        ours, theirs = (
            np.bincount(bins.codes[j, part], minlength=bins.counts[j] + 1) / len(part)
            for part in (core, rows)
        )
        allowed = _around(ours, theirs, bool(bins.ordered[j]))
        if ours[allowed].sum() > _LEAST_LIFT * theirs[allowed].sum():
            box[j], lifts[j] = allowed, ours[allowed].sum() / theirs[allowed].sum()
    return {j: box[j] for j in sorted(box, key=lambda j: -lifts[j])[:_MOST_CONDITIONS]}


def _around(core: Floats, everyone: Floats, ordered: bool) -> Mask:
    """The bins that hold the core's bulk, given each bin's share. The last is for missing."""
    allowed = core > everyone
    if ordered and (known := core[:-1].sum()):
        up_to = np.cumsum(core[:-1]) / known
        allowed[:-1] = (up_to > _TAIL) & (up_to - core[:-1] / known < 1 - _TAIL)
    return allowed

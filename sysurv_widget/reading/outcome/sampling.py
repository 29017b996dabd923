"""How subjects were sampled: the columns of ``weights`` and ``cluster``."""

from __future__ import annotations

import numpy as np
import pandas as pd

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.errors import DataError
from sysurv_widget.core.phrases import counted, quoted
from sysurv_widget.reading.info import Notes
from sysurv_widget.reading.rows.merging import number_subjects
from sysurv_widget.reading.values.cells import raw_numbers

FEWEST_CLUSTERS = 5


def read_weights(column: pd.Series, usable: Mask) -> Floats:
    """The weights as given. Only the ``usable`` rows need a valid one, which may be 0."""
    weights = raw_numbers(column)
    for fault, rows, fix in (
        ("missing or no number", np.isnan(weights), "Fill them in, or give 0 to leave a row out."),
        ("infinite", np.isinf(weights), "A propensity of 0 or 1 does that: cap the weights."),
        ("negative", weights < 0, "Correct them, or give 0 to leave a row out."),
    ):
        if count := int((rows & usable).sum()):
            raise DataError(
                f"The weights in {quoted(column.name)} must be finite numbers of 0 or more, but "
                f"they are {fault} in {counted(count, 'row')}. {fix}"
            )
    return weights


def with_mean_of_one(weights: Floats, usable: Mask) -> Floats:
    """Weights whose unit no longer matters. A row that is left out gets 1."""
    scaled = np.ones(len(weights))
    if usable.any():
        shares = weights[usable] / weights[usable].max()  # Their sum cannot overflow.
        scaled[usable] = shares / shares.mean()
    return scaled


def read_clusters(ids: pd.Series, usable: Mask, notes: Notes, *, strict: bool) -> Ints:
    """A code from 0 for each cluster. A subject with no id is a cluster of their own."""
    codes = np.zeros(len(ids), dtype=np.intp)
    codes[usable], n_blank = number_subjects(ids[usable])
    sizes = np.bincount(codes[usable])
    if strict and len(sizes) < min(FEWEST_CLUSTERS, usable.sum()):
        raise DataError(
            f"{quoted(ids.name)} makes {counted(len(sizes), 'cluster')}, and robust intervals need "
            f"at least {FEWEST_CLUSTERS}. To compare subjects within these groups, pass "
            f"adjust_for={ids.name!r} in place of cluster=."
        )
    if n_blank:
        notes.alerts.append(
            f"{quoted(ids.name)} is missing for {counted(n_blank, 'subject')}, who count as "
            "independent of all others."
        )
    if len(sizes):
        span = f"{sizes.min():,}" + f" to {sizes.max():,}" * bool(np.ptp(sizes))
        notes.routine.append(
            f"{quoted(ids.name)} makes {counted(len(sizes), 'cluster')}, of size {span}."
        )
    return codes

"""What the forest and training know of each dot. Its curves and degrees of membership are large."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sysurv_widget.core.table import Table
from sysurv_widget.forest.individual_curves import Curves
from sysurv_widget.scene.packing import packed
from sysurv_widget.scene.schema import Bytes, IndividualData, Numbers
from sysurv_widget.scene.subjects import SentSubjects
from sysurv_widget.search.subgroup import Snapshot


def exceptionality_data(curves: Curves, sent: SentSubjects) -> Numbers:
    return packed(curves.from_population[sent.dot_rows], "f4")


def individual_data(curves: Curves, sent: SentSubjects) -> IndividualData:
    return {
        "times": packed(curves.times, "f8"),
        "survival": packed(np.round(65535 * curves.survival[sent.dot_rows].ravel()), "u2"),
        "average": packed(curves.mean(), "f4"),
    }


def soft_data(table: Table, sent: SentSubjects, states: Sequence[Snapshot]) -> list[Bytes | None]:
    """Each state's degrees of membership, in 255ths. Only those of training have any."""
    dots = table.take(sent.dot_rows)
    return [
        None if state.soft is None else packed(np.round(255 * state.membership(dots)), "u1")
        for state in states
    ]

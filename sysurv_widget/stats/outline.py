"""The few facts about a model's data that it still knows when loaded without it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from sysurv_widget.arrays import Floats

if TYPE_CHECKING:
    from sysurv_widget.learner.estimator import Sysurv


@dataclass(frozen=True)
class Outline:
    """The shape of the table given to ``fit``, whether ``y`` was too, and the searched part."""

    n_rows: int
    n_columns: int
    outcome_apart: bool
    n_searched: int
    n_events: int
    follow_up: float


def outline(model: Sysurv) -> Outline:
    """From the data or, if that is absent, from the file."""
    if model._prepared is None:
        assert model._record.stored_outline is not None
        return model._record.stored_outline
    frame, table = model._prepared.frame, model._searched
    apart = model.data_.options.get("event") not in frame
    return Outline(*frame.shape, apart, len(table), int(table.event.sum()), follow_up(table.time))


def follow_up(time: Floats) -> float:
    """The time by which 90% have left follow-up, to three digits: a scale, and nobody's value."""
    return float(f"{np.quantile(time, 0.9):.3g}")

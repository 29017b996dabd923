"""Each subject's share in the score test of a treatment-by-subgroup interaction."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.stats import rankdata

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.table import Table, common_levels
from sysurv_widget.survival.cox import expected_events
from sysurv_widget.survival.sampling import weights_of

_TINY = 1e-9
_BENDS, _EVENTS_TO_BEND, _RIDGE_PER_COLUMN = (0.25, 0.5, 0.75), 20, 0.5


def interaction_scores(table: Table, given: Sequence[Mask] = ()) -> tuple[Floats, Floats]:
    """Each subject's score, positive for less benefit, and its variance under the model.

    They come from one Cox model with the arm and the features' main effects. Without those, a
    merely prognostic feature would seem to change the effect, as hazard ratios do not collapse.
    The treatment's effects in the ``given`` groups are taken as known. Neither array is multiplied
    by the subjects' weights, but the weighted scores sum to zero.
    """
    outcome = table.outcome
    event, arm = outcome.event, outcome.arm
    assert arm is not None
    weight = weights_of(outcome)
    effects = [*_main_effects(table), *given, *(arm & each for each in given)]
    columns = np.array(effects, dtype=float).T
    expected = expected_events(outcome, columns, ridge=_RIDGE_PER_COLUMN * columns.shape[1]).total
    # Where events compete, a subject's expectation can be negative, and is then no variance.
    excess, expected = event - expected, expected.clip(0)
    centred: Floats = arm - (weight * expected) @ arm / max(float(weight @ expected), _TINY)
    score, variance = centred * excess, centred**2 * expected
    # What the overall effect, and those in the given groups, explain is taken out.
    groups = np.array([np.ones(len(arm)), *given], dtype=float)
    information = (groups * weight * variance) @ groups.T
    shared = np.linalg.lstsq(information, groups @ (weight * score), rcond=1e-9)[0]
    return score - variance * (shared @ groups), variance


def _main_effects(table: Table) -> Iterator[Floats | Mask]:
    """Each level, and each number's rank with bends at its quartiles if events allow for them."""
    bends = _BENDS if table.outcome.event.sum() >= _EVENTS_TO_BEND * len(table.features) else ()
    for feature, values in zip(table.features, table.values.T, strict=True):
        missing = np.isnan(values)
        if missing.any():
            yield missing
        if feature.kind == "categorical":
            yield from (values == level for level in common_levels(feature, values))
            continue
        rank = np.nan_to_num(
            rankdata(values, nan_policy="omit") / max((~missing).sum(), 1), nan=0.5
        )
        yield rank
        if feature.kind != "boolean":
            yield from (np.abs(rank - bend) for bend in bends)

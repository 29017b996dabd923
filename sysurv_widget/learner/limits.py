"""The limits on a subgroup's size, events and overlap, as one differentiable margin."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
import torch
from torch import Tensor

from sysurv_widget.core.arrays import Floats
from sysurv_widget.learner.contrasts import CONTRASTS, TINY
from sysurv_widget.learner.settings import LARGEST_SHARE, Restart, Settings
from sysurv_widget.learner.statistics import CREDITED, EVENTS, SIZE, Blocks, SubjectStatistics

_MOST_OVERLAP = 0.5
_NO_LIMIT = 1e9


class Limits:
    """The limits for a batch of problems. ``totals`` are problems by statistics."""

    def __init__(
        self,
        statistics: Sequence[SubjectStatistics],
        totals: Blocks[Floats],
        restarts: Sequence[Restart],
        settings: Settings,
        tensor: Callable[[Floats], Tensor],
    ) -> None:
        n_subjects, n_events = totals.counts[:, SIZE], totals.counts[:, EVENTS]
        design_effect = np.array([each.design_effect for each in statistics])
        self.min_size = _min_size(settings, n_subjects, design_effect)
        self.min_events = _min_events(settings, n_events, design_effect)
        # Problems by restarts by counts by sides.
        least = np.zeros((len(statistics), len(restarts), totals.counts.shape[1], 2))
        if settings.min_size:
            least[:, :, CREDITED] = self.min_size[:, None, None]
            least[:, :, SIZE, 1] = (1 - LARGEST_SHARE) * n_subjects[:, None]
        else:
            least[:, :, SIZE, 0] = 1
        per_event = CONTRASTS[statistics[0].contrast].least_counts(restarts)
        least[:, :, EVENTS:] = np.multiply.outer(self.min_events, per_event)
        self._per_count = tensor((least > 0) / np.maximum(least, TINY)).flatten(2)
        self._unlimited = tensor(_NO_LIMIT * (least <= 0)).flatten(2)
        self._earlier = tensor(totals.overlaps[:, None])
        self._distinct = settings.diversity == "distinct"

    def slack(self, counts: Tensor, overlaps: Tensor, sizes: Tensor) -> Tensor:
        """How well the tightest limit is met: a group is allowed at 1 or more.

        ``counts`` are inside and outside the group, and ``sizes`` its members and the credited.
        """
        slack = torch.addcmul(self._unlimited, counts, self._per_count).min(-1).values
        if self._distinct:
            slack = slack.minimum(sizes[..., CREDITED] / sizes[..., SIZE] / _MOST_OVERLAP)
        if self._earlier.numel():
            either_per_shared = (sizes[..., :CREDITED] + self._earlier) / overlaps - 1
            slack = slack.minimum(_MOST_OVERLAP * either_per_shared.min(-1).values)
        return slack


def _min_size(settings: Settings, n_subjects: Floats, design_effect: Floats) -> Floats:
    """The fewest subjects allowed inside a subgroup, and outside it."""
    if settings.min_size == "auto":
        return np.maximum(_ten_independent(n_subjects, design_effect), np.ceil(n_subjects / 200))
    return np.ceil(settings.min_size * (n_subjects if settings.min_size < 1 else n_subjects**0))


def _min_events(settings: Settings, n_events: Floats, design_effect: Floats) -> Floats:
    if settings.min_events == "auto":
        return _ten_independent(n_events, design_effect)
    return np.full_like(n_events, settings.min_events)


def _ten_independent(available: Floats, design_effect: Floats) -> Floats:
    """As many as are worth ten independent ones, or a quarter of all if that is fewer."""
    return np.clip(available // 4, 1, np.round(10 * design_effect))

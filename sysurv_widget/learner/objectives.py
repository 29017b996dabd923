"""What training maximises: the paper's objective, a user's own, and what all scores share.

Memberships have the shape (problems, restarts, subjects), and their sums (problems, restarts,
statistics). With a single problem, the first axis may hold any number of groups.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cache, cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np
import torch
from torch import Tensor

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.learner.contrasts import CONTRASTS, TINY
from sysurv_widget.learner.limits import Limits
from sysurv_widget.learner.settings import Restart, Settings
from sysurv_widget.learner.statistics import CREDITED, SIZE, Blocks, SubjectStatistics


def paper_objective(
    membership: Tensor, exceptionality: Tensor, gamma: float | Tensor = 0.1
) -> Tensor:
    """The paper's objective: the size to the power gamma, times the members' mean exceptionality.

    Parameters
    ----------
    membership, exceptionality : Tensor
        With the subjects on the last axis. To steer away from earlier subgroups, add the
        exceptionality against each one's mean curve to that against the population's.
    gamma : float
        From 0, which favours a small and extreme group, to 1, which favours a large one.

    Returns
    -------
    Tensor
        One score for each rule, to be maximised.

    References
    ----------
    Al Rahwanji, Xu, Walter and Vreeken, arXiv 2602.22179, Algorithm 1, lines 11 to 22.

    Examples
    --------
    >>> paper_objective(torch.tensor([1.0, 1.0, 0.0]), torch.tensor([2.0, 4.0, 9.0]), gamma=0)
    tensor(3.)
    """
    size = membership.sum(-1).clamp(min=1e-12)
    return (membership * exceptionality).sum(-1) * size ** (gamma - 1)


class GroupSums(NamedTuple):
    """A group's sums by name, each with a last axis of its own."""

    sizes: Tensor  # The members, and those of them who are credited.
    areas: Tensor
    overlaps: Tensor
    # These three have each sum inside the group, then outside.
    counts: Tensor
    contrast: Tensor
    weighting: Tensor
    others: Tensor  # What a score has measured that is no sum over subjects.


@cache
def _arrangement(sizes: Blocks[int]) -> tuple[Floats, list[int]]:
    """The matrix of 1, 0 and -1 that takes sums to `GroupSums`, and the width of each field.

    One product costs autograd far less than a dozen slices and subtractions.
    """
    rows = Blocks(*np.split(np.eye(sum(sizes)), np.cumsum(sizes)[:-1]))
    two_sided = [
        np.kron(each, [[1], [-1]]) for each in (rows.counts, rows.contrast, rows.weighting)
    ]
    fields = [rows.counts[: CREDITED + 1], rows.areas, rows.overlaps, *two_sided]
    return np.concatenate(fields).T.copy(), [len(each) for each in fields]


class Objective(ABC):
    """The score of each restart in a batch of problems, soft for training and crisp for judging."""

    floor: ClassVar[float] = -math.inf  # A rule must score more than this to be returned.

    def __init__(
        self,
        statistics: Sequence[SubjectStatistics],
        restarts: Sequence[Restart],
        settings: Settings,
        device: str = "cpu",
        dtype: torch.dtype = torch.float64,
    ) -> None:
        self.statistics, self.restarts, self.settings = statistics, restarts, settings
        self.device, self._dtype, first = device, dtype, statistics[0]
        values = first.values if len(statistics) == 1 else np.array([s.values for s in statistics])
        self._values = self.tensor(values).mT
        every_total = np.array([each.totals for each in statistics])
        totals = Blocks(*np.split(every_total, np.cumsum(first.sizes)[:-1], axis=1))
        self.contrast = CONTRASTS[first.contrast]
        self.limits = Limits(statistics, totals, restarts, settings, self.tensor)
        totals.contrast[:] = self.contrast.balanced(totals.contrast)
        arrangement, self._widths = _arrangement(first.sizes)
        self._arrangement = self.tensor(arrangement)
        self._offsets = self.tensor((every_total @ (arrangement < 0) + TINY)[:, None])
        self.n_subjects = self.tensor(totals.counts[:, SIZE, None])
        self._total_areas = self.tensor(totals.areas[:, None])
        own = np.array([[r.sign >= 0 or r.crossing, r.sign <= 0 or r.crossing] for r in restarts])
        self._area_sides = {
            diverse: self.tensor(np.hstack([own, own * diverse])) for diverse in (True, False)
        }

    def tensor(self, values: Any) -> Tensor:
        """A copy in torch's own memory, since a product's rounding can depend on alignment."""
        return torch.tensor(values, dtype=self._dtype, device=self.device)

    @property
    def is_additive(self) -> bool:
        """Whether `measure` gives sums alone, so that adding up per-subject statistics will do."""
        return True

    @abstractmethod
    def soft(self, membership: Tensor, *, diverse: bool = True) -> Tensor:
        """What training maximises, with or without the diversity term."""

    @abstractmethod
    def crisp(self, sums: Tensor, cost: Tensor | float = 0.0) -> Tensor:
        """The score net of the conditions' cost: minus infinity for a group that is not allowed."""

    @abstractmethod
    def reported(self, sums: Tensor, cost: Tensor, typical_cost: float) -> Tensor:
        """A subgroup's score, with no diversity term, so that it means the same in every round."""

    def judged(self, sums: Tensor, cost: Tensor, typical_cost: float) -> Tensor:
        """The score by which trained rules compete."""
        return self.crisp(sums)

    def loss(self, membership: Tensor) -> Tensor:
        """The rules in a batch share no parameter, so one sum trains them all."""
        return -self.soft(membership).sum()

    @property
    def unit(self) -> float:
        """What turns `soft` and `judged` into the units that users see."""
        return 1.0

    def measure(self, membership: Tensor) -> Tensor:
        """The members' sums of the per-subject statistics."""
        return membership @ self._values

    def named(self, sums: Tensor) -> GroupSums:
        others = self._offsets[..., :0]
        if (n_others := sums.shape[-1] - len(self._arrangement)) > 0:
            sums, others = sums.split_with_sizes([len(self._arrangement), n_others], -1)
        arranged = sums @ self._arrangement + self._offsets
        return GroupSums._make([*arranged.split_with_sizes(self._widths, -1), others])

    def area(self, areas: Tensor, diverse: bool) -> Tensor:
        """The summed area on each restart's side of the curves."""
        return (areas * self._area_sides[diverse]).sum(-1)

    def slack(self, group: GroupSums) -> Tensor:
        return self.limits.slack(group.counts, group.overlaps, group.sizes)

    def if_allowed(self, group: GroupSums, value: Tensor) -> Tensor:
        return torch.where(self.slack(group) >= 1 - 1e-6, value, -math.inf)

    @cached_property
    def _exceptionality(self) -> dict[bool, Tensor]:
        """Each subject's, on each restart's side, with and without the diversity term."""
        areas = self._values[..., : self.statistics[0].sizes.areas].mT
        return {diverse: sides @ areas for diverse, sides in self._area_sides.items()}

    @cached_property
    def _mean_exceptionality(self) -> Tensor:
        return (self.area(self._total_areas, True) / self.n_subjects).clamp(min=1e-12)


class PaperObjective(Objective):
    """`paper_objective`, with each restart's own gamma."""

    @cached_property
    def _gamma(self) -> Tensor:
        return self.tensor([restart.gamma for restart in self.restarts])

    @property
    def unit(self) -> float:
        return self.statistics[0].last_time

    def soft(self, membership: Tensor, *, diverse: bool = True) -> Tensor:
        return paper_objective(membership, self._exceptionality[diverse], self._gamma)

    def loss(self, membership: Tensor) -> Tensor:
        """Adam does not care for the scale, as long as its epsilon stays negligible."""
        return -(self.soft(membership) / self._mean_exceptionality).sum()

    def crisp(self, sums: Tensor, cost: Tensor | float = 0.0) -> Tensor:
        return self._crisp(self.named(sums), self.settings.diversity == "paper")

    def reported(self, sums: Tensor, cost: Tensor, typical_cost: float) -> Tensor:
        """The paper reports the members' mean exceptionality, in units of time."""
        group = self.named(sums)
        mean = self.area(group.areas, False) / group.sizes[..., SIZE].clamp(min=1)
        value = self._crisp(group, False) if self.settings.gamma == "auto" else mean
        return value.clamp(min=0) * self.unit

    def _crisp(self, group: GroupSums, diverse: bool) -> Tensor:
        n, size = self.n_subjects, group.sizes[..., SIZE].clamp(min=1)
        mean = self.area(group.areas, diverse) / size
        if self.settings.gamma != "auto":
            return self.if_allowed(group, mean * size**self._gamma)
        # Rules of different gammas compete on how far their mean stands out.
        excess = mean - self.area(self._total_areas, diverse) / n
        return self.if_allowed(group, excess * (size * n / (n - size).clamp(min=1)).sqrt())


class CustomObjective(Objective):
    """A user's function of membership and exceptionality, in place of `paper_objective`."""

    @property
    def is_additive(self) -> bool:
        return False

    @cached_property
    def _last_time(self) -> Tensor:
        return self.tensor([[each.last_time] for each in self.statistics])

    def soft(self, membership: Tensor, *, diverse: bool = True) -> Tensor:
        function = self.settings.objective
        assert callable(function)
        exceptionality = self._exceptionality[diverse] * self._last_time[..., None]
        # The function may hold tensors of its own, so it always gets one precision.
        members, exceptionality = (
            each.to(torch.get_default_dtype())
            for each in torch.broadcast_tensors(membership, exceptionality)
        )
        shape = tuple(members.shape)
        advice = (
            f"It gets membership and exceptionality as {members.dtype} tensors of one shape, here "
            f"{shape}, with the subjects on the last axis, and must return a tensor with one score "
            "for each rule: sum with dim=-1."
        )
        try:
            score = function(members, exceptionality)
        except SysurvError:
            raise
        except (RuntimeError, TypeError, ValueError, IndexError) as error:
            raise SysurvError(f"objective failed: {str(error).rstrip('.')}. {advice}") from error
        if not isinstance(score, Tensor) or score.shape != shape[:-1]:
            kind = f"the shape {tuple(score.shape)}" if isinstance(score, Tensor) else repr(score)
            raise SysurvError(f"objective returned {kind[:60]}. {advice}")
        return score.to(membership.dtype)

    def loss(self, membership: Tensor) -> Tensor:
        score = self.soft(membership)
        if not score.requires_grad:
            raise SysurvError(
                "objective has no gradient in membership, so it cannot be trained. Compute it "
                "from membership with torch operations, with no comparison, detach or NumPy."
            )
        return -(score / self._mean_exceptionality / self._last_time).sum()

    @torch.no_grad()
    def measure(self, membership: Tensor) -> Tensor:
        scores = torch.stack([self.soft(membership, diverse=each) for each in (False, True)], -1)
        return torch.cat([super().measure(membership).expand(*scores.shape[:-1], -1), scores], -1)

    def crisp(self, sums: Tensor, cost: Tensor | float = 0.0) -> Tensor:
        group = self.named(sums)
        value = group.others[..., int(self.settings.diversity == "paper")]
        return self.if_allowed(group, value.nan_to_num(-math.inf, -math.inf, -math.inf))

    def reported(self, sums: Tensor, cost: Tensor, typical_cost: float) -> Tensor:
        return self.named(sums).others[..., 0]

"""The default recipe's score: a z-score, weighted by small powers of size and exceptionality."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import hardtanh

from sysurv_widget.learner.contrasts import clustering_effect, weighting_effect
from sysurv_widget.learner.objectives import GroupSums, Objective
from sysurv_widget.learner.statistics import CREDITED

# The gamma at which the paper's objective gives groups about as large as the automatic ones.
NEUTRAL_GAMMA = 0.2
# Higher powers give smaller, more extreme groups, with a lower log-rank on unseen subjects.
_AREA_POWER, _SMALLNESS_POWER, _USUAL_AREA = 0.15, 0.1, 0.1
_AREA_FLOOR = 1e-3  # It leaves the z-score in charge where the curves are all alike.
_TIE_POWER = 0.02  # Of a group and its complement, which have the same z-score, the smaller wins.
_LIMIT_MARGIN = 1.1  # Training keeps this far inside the limits, for the crisp rule's sake.
_CROSSING_COST = 2.0  # In costs of a typical condition.
_FIRST_RIVAL = 3  # The z-scores before it are the overall, the early and the late one.


class DefaultScore(Objective):
    """sqrt(z^2 - cost) * (members' share)^-0.1 * (members' mean exceptionality / 0.1)^0.15"""

    floor = 0.0

    @property
    def is_additive(self) -> bool:
        return self.statistics[0].cluster is None

    def measure(self, membership: Tensor) -> Tensor:
        sums = super().measure(membership)
        if self.is_additive:
            return sums
        effect = clustering_effect(membership, *self._clusters)
        return torch.cat([sums, effect[..., None]], -1)

    def soft(self, membership: Tensor, *, diverse: bool = True) -> Tensor:
        return self.of_soft_sums(self.measure(membership), diverse=diverse)

    def of_soft_sums(self, sums: Tensor, *, diverse: bool = True) -> Tensor:
        """The score with no cost. Outside the limits it fades, so that a gradient leads back."""
        group = self.named(sums)
        z = self._in_direction(self._z_scores(group))
        within_limits = hardtanh(self.slack(group) / _LIMIT_MARGIN, 0.0, 1.0).where(z > 0, 1.0)
        return z * self._weight(group, diverse) * (within_limits * within_limits)

    def crisp(self, sums: Tensor, cost: Tensor | float = 0.0) -> Tensor:
        group = self.named(sums)
        return self._crisp(group, self._z_scores(group), cost, diverse=True)

    def judged(self, sums: Tensor, cost: Tensor, typical_cost: float) -> Tensor:
        return self._judged(self.named(sums), cost, typical_cost, diverse=True)

    def reported(self, sums: Tensor, cost: Tensor, typical_cost: float) -> Tensor:
        return self._judged(self.named(sums), cost, typical_cost, diverse=False).clamp(min=0)

    def z(self, sums: Tensor) -> Tensor:
        """The z-score in each restart's direction."""
        return self._in_direction(self._z_scores(self.named(sums)))

    def _judged(self, group: GroupSums, cost: Tensor, typical: float, diverse: bool) -> Tensor:
        """Each rule is spared a typical condition's cost, and crossing hazards pay extra."""
        z, surcharge = self._z_scores(group), _CROSSING_COST * typical
        net_cost = (cost - typical).clamp(min=0) + surcharge * self._crossing
        scores = self._crisp(group, z, net_cost, diverse)
        if not any(restart.crossing for restart in self.restarts):
            return scores
        # Each period must beat chance by itself.
        weak = torch.minimum(z[..., 1] * self._sign, -z[..., 2] * self._sign) < math.sqrt(surcharge)
        return scores.masked_fill(weak & (self._crossing > 0), -math.inf)

    def _crisp(
        self, group: GroupSums, z_scores: Tensor, cost: Tensor | float, diverse: bool
    ) -> Tensor:
        z = self._in_direction(z_scores)
        net = z * z - cost
        value = torch.where(net > 0, net.abs().sqrt() * self._weight(group, diverse), net)
        return self.if_allowed(group, value.where(z > 1e-4, -math.inf))

    def _z_scores(self, group: GroupSums) -> Tensor:
        """The contrast's z-scores, studentised for weights and clusters."""
        z = self.contrast.z_scores(group.contrast)
        if group.weighting.numel():
            share = group.sizes[..., :CREDITED] / self.n_subjects[..., None]
            z = z * weighting_effect(group.weighting, share).rsqrt()
        return z * group.others.rsqrt() if group.others.numel() else z

    def _in_direction(self, z_scores: Tensor) -> Tensor:
        n_scores = z_scores.shape[-1]
        z = (z_scores * self._combination[:, :n_scores]).sum(-1)
        if n_scores <= _FIRST_RIVAL:
            return z
        # Two risks need not multiply. Where they do not, a rule must not gain from extra
        # conditions that only cut the earlier subgroups' members away.
        rival = z_scores[..., _FIRST_RIVAL] * self._combination[:, 0]
        return torch.where((z > 0) & (rival > z), rival, z)

    def _weight(self, group: GroupSums, diverse: bool) -> Tensor:
        size, credited = group.sizes.unbind(-1)
        log_weight = (size / self.n_subjects).log() * self._size_power
        if not self.statistics[0].reads_curves:
            return log_weight.exp()
        area = self.area(group.areas, diverse) / credited + _AREA_FLOOR
        return log_weight.add(area.log(), alpha=_AREA_POWER).exp() * _USUAL_AREA**-_AREA_POWER

    @cached_property
    def _size_power(self) -> Tensor:
        smallness = _SMALLNESS_POWER if self.statistics[0].reads_curves else _TIE_POWER
        return self.tensor([r.gamma for r in self.restarts]) - (NEUTRAL_GAMMA + smallness)

    @cached_property
    def _sign(self) -> Tensor:
        return self.tensor([restart.sign for restart in self.restarts])

    @cached_property
    def _crossing(self) -> Tensor:
        return self.tensor([restart.crossing for restart in self.restarts])

    @cached_property
    def _combination(self) -> Tensor:
        """What each z-score counts for: the overall one, or early less late if hazards cross."""
        steady, crossing = np.array([1, 0, 0, 0]), np.array([0, 1, -1, 0]) / math.sqrt(2)
        rows = [r.sign * (crossing if r.crossing else steady) for r in self.restarts]
        return self.tensor(np.array(rows))

    @cached_property
    def _clusters(self) -> tuple[Tensor, Tensor]:
        codes = [np.unique(np.asarray(s.cluster), return_inverse=True)[1] for s in self.statistics]
        correlation = self.tensor([[each.correlation] for each in self.statistics])
        return torch.as_tensor(np.array(codes)[:, None], device=self.device), correlation

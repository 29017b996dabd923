"""Adam (Kingma and Ba, 2015) for a soft rule.

``torch.optim.Adam`` takes the same steps, as a test shows. But its first use imports torch's
compiler, which takes longer than a whole round, and each step costs as much as a small epoch.
"""

from __future__ import annotations

import math

import torch
from torch import Tensor

from sysurv_widget.learner.soft_rule import SoftRule

_EPSILON = 1e-8


class Adam:
    """The weights' learning rate is the bounds' times ``weight_rate``."""

    def __init__(self, rule: SoftRule, betas: tuple[float, float], weight_rate: float) -> None:
        self._bounds, self._weights = rule.bounds, rule.weights
        self._betas, self._weight_rate, self._steps = betas, weight_rate, 0
        # Views that autograd does not follow, for updates in place.
        self._values = rule.bounds.detach(), rule.weights.detach()
        self._sizes = [rule.bounds.shape[-1], rule.weights.shape[-1]]
        self._first_moment = torch.zeros_like(torch.cat([rule.bounds, rule.weights], -1))
        self._second_moment = torch.zeros_like(self._first_moment)

    def minimise(self, loss: Tensor, learning_rate: float) -> None:
        """One step down the gradient that autograd gives."""
        gradient = torch.cat(torch.autograd.grad(loss, [self._bounds, self._weights]), -1)
        self._steps += 1
        beta1, beta2 = self._betas
        self._first_moment.lerp_(gradient, 1 - beta1)
        self._second_moment.lerp_(gradient.square_(), 1 - beta2)
        unbias = math.sqrt(1 - beta2**self._steps)
        rate = learning_rate * unbias / (1 - beta1**self._steps)
        step = self._first_moment / self._second_moment.sqrt().add_(_EPSILON * unbias)
        for_bounds, for_weights = step.split_with_sizes(self._sizes, -1)
        self._values[0].sub_(for_bounds, alpha=rate)
        self._values[1].sub_(for_weights, alpha=rate * self._weight_rate)

    def hold_weights(self, held: Tensor) -> None:
        """Take away these weights' momentum, which would switch a pruned condition on again."""
        self._first_moment[..., self._sizes[0] :].masked_fill_(held, 0.0)

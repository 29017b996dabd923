"""Membership as one matrix product, for subjects on whom a rule trains for many epochs."""

from __future__ import annotations

import math
from typing import Any

import torch
from torch import Tensor

from sysurv_widget.learner.equations import membership_from


class PreparedSubjects:
    """``positions`` is bounds by subjects.

    The odds are exp(bound / temperature) times exp(-position / temperature). The second factor
    changes only with the temperature, so an epoch is a matrix product, with no exponential per
    subject. The caller chooses a precision in which neither factor overflows.
    """

    def __init__(self, positions: Tensor) -> None:
        self.positions = positions
        self._temperature, self._factors = math.nan, positions

    def factors(self, temperature: float) -> Tensor:
        if temperature != self._temperature:
            self._factors = self.positions.div(-temperature).exp_().nan_to_num_(0.0)
            self._temperature = temperature
        return self._factors


def membership_of(
    subjects: PreparedSubjects,
    bounds: Tensor,
    weights: Tensor,
    condition: Tensor,
    temperature: float,
) -> Tensor:
    """The memberships in any batch of rules, with the subjects on the last axis."""
    factors = subjects.factors(temperature)
    return _Membership.apply(bounds, weights, condition, factors, temperature)


class _Membership(torch.autograd.Function):
    """Membership, with its derivative written out.

    Autograd would make twice as many passes over the subjects.
    """

    @staticmethod
    def forward(
        ctx: Any, bounds: Tensor, weights: Tensor, condition: Tensor, factors: Tensor, tau: float
    ) -> Tensor:
        weights = weights.relu()
        total = weights.sum(-1, keepdim=True).clamp_min_(1e-12)
        weight = weights.index_select(-1, condition)
        odds_per_weight = (bounds / tau).exp_().mul_(weight.sign().div_(total))
        membership = membership_from(odds_per_weight * weight, factors)
        ctx.save_for_backward(membership)
        ctx.inner = weights, total, weight, odds_per_weight, condition, factors, tau
        return membership

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> tuple[Tensor | None, ...]:
        (membership,), (gradient,) = ctx.saved_tensors, gradients
        weights, total, weight, odds_per_weight, condition, factors, tau = ctx.inner
        # As membership is 1 / (1 + odds), it falls by its own square for each unit of odds.
        fall = ((gradient * membership).mul_(membership) @ factors.mT).mul_(odds_per_weight)
        weighted = fall * weight
        # A greater weight raises its own bounds' shares, and lowers those of all.
        by_weight = weighted.sum(-1, keepdim=True).div_(total).mul(weights.sign())
        by_weight.index_add_(-1, condition, fall.neg_())
        return weighted.div_(-tau), by_weight, None, None, None

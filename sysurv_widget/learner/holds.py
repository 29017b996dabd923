"""Constraints in training: after each step, the rules are projected back onto those allowed."""

from __future__ import annotations

from typing import NamedTuple

import torch
from torch import Tensor

from sysurv_widget.learner.equations import shares
from sysurv_widget.learner.soft_rule import SoftRule

_FAR_OUT = -1000.0  # A bound here feels no subject at any temperature.
_LEAST_WEIGHT = 0.25


class Holds(NamedTuple):
    """For each rule and bound: whether it is ``barred``, and the ``least`` that it must cut at.

    That is minus infinity, but for one bound of each required feature.
    """

    barred: Tensor
    least: Tensor

    def required(self, rule: SoftRule) -> Tensor:
        """The conditions that must stay."""
        anchors = self.least.isfinite().to(rule.weights)
        return torch.zeros_like(rule.weights).index_add_(-1, rule.condition, anchors) > 0

    @torch.no_grad()
    def apply(self, rule: SoftRule) -> None:
        rule.weights.copy_(
            rule.weights.clamp(min=_LEAST_WEIGHT).where(self.required(rule), rule.weights)
        )
        least = self.least
        if not rule.paired:  # Its threshold lies below it, by more the smaller its share is.
            share = shares(rule.weights, rule.condition).where(least.isfinite(), 1.0)
            least = least - rule.temperature * share.log()
        rule.bounds.clamp_(min=least).masked_fill_(self.barred, _FAR_OUT)

"""The paper's Algorithm 1: training soft rules by gradient descent while the temperature falls."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import torch
from torch import Tensor

from sysurv_widget.learner.adam import Adam
from sysurv_widget.learner.equations import shares
from sysurv_widget.learner.holds import Holds
from sysurv_widget.learner.prepared import PreparedSubjects
from sysurv_widget.learner.soft_rule import SoftRule


class Pruning(NamedTuple):
    """Of up to ``before`` conditions keep ``least``, and up to ``most`` if they pay their cost."""

    before: int
    least: int
    most: int


class Phase(NamedTuple):
    """The epochs up to ``end``, after a ``pruning`` if there is one.

    If it ``settles``, the rules at its end compete to be the result.
    """

    end: int
    temperature: float
    learning_rate: float
    pruning: Pruning | None = None
    settles: bool = False


@dataclass(frozen=True, eq=False)
class Checkpoint:
    """A batch of rules at one moment. It is ``pruned`` just after conditions were dropped."""

    epoch: int
    temperature: float
    bounds: Tensor
    weights: Tensor
    pruned: bool = False
    settled: bool = False


def learn_subgroup(
    rule: SoftRule,
    subjects: PreparedSubjects,
    loss_of: Callable[[Tensor], Tensor],
    adam: Adam,
    schedule: Sequence[Phase],
    *,
    prune: Callable[[Pruning], None],
    every: int,
    holds: Holds | None = None,
) -> Iterator[Checkpoint]:
    """Algorithm 1, LearnSubgroup. It yields the rule ``every`` so many epochs, and after a phase.

    ``rule`` comes initialised (lines 3 to 6), and ``loss_of`` holds each subject's exceptionality
    (lines 7 and 8), which does not change with the epochs. The paper's schedule has three phases,
    never prunes, and has no ``holds``.
    """
    epoch = 0

    def checkpoint(*, pruned: bool = False, settled: bool = False) -> Checkpoint:
        bounds, weights = rule.bounds.detach().clone(), rule.weights.detach().relu()
        return Checkpoint(epoch, rule.temperature, bounds, weights, pruned, settled)

    def hold() -> None:
        if holds is not None:
            holds.apply(rule)

    hold()
    yield checkpoint()
    for phase in schedule:
        if phase.pruning is not None:
            prune(phase.pruning)
            yield checkpoint(pruned=True)
        _anneal(rule, phase.temperature)  # Lines 24 and 25
        hold()
        while epoch < phase.end:
            membership = rule(subjects)  # Line 10
            loss = loss_of(membership)  # Lines 11 to 22
            adam.minimise(loss, phase.learning_rate)  # Line 23
            rule.clamp_bounds()
            hold()
            epoch += 1
            if epoch % every == 0 and epoch < phase.end:
                yield checkpoint()
        yield checkpoint(settled=phase.settles)


@torch.no_grad()
def _anneal(rule: SoftRule, temperature: float) -> None:
    """Lower the temperature. The paper's paired bounds stay as they stand.

    A one-sided bound is read where it alone makes membership one half, so it moves to keep that
    threshold. One that has drifted off the data comes back to their edge.
    """
    if not rule.paired and temperature != rule.temperature:
        log_share = shares(rule.weights, rule.condition).log_().nan_to_num_(0.0, 0.0, 0.0)
        rule.bounds.add_(log_share, alpha=rule.temperature - temperature)
        rule.bounds.clamp_(rule.everybody, rule.ceiling)
    rule.temperature = temperature

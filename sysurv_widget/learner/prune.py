"""Shorter rules: the paper's Algorithm 3 for crisp ones, and the default's for soft ones."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterator
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.table import Table
from sysurv_widget.learner.adam import Adam
from sysurv_widget.learner.default_score import DefaultScore
from sysurv_widget.learner.equations import shares
from sysurv_widget.learner.prepared import PreparedSubjects, membership_of
from sysurv_widget.learner.soft_rule import SoftRule
from sysurv_widget.learner.train import Pruning
from sysurv_widget.reading.files.frames import as_frame
from sysurv_widget.rules.conditions import Condition
from sysurv_widget.rules.rule import Rule
from sysurv_widget.rules.similarity import jaccard

# Leaving out each of very many conditions would cost too much, so only these few more than are
# to be kept are examined.
_RUNNERS_UP = 2


class PruningStep(NamedTuple):
    """A shorter rule, the condition dropped, and the similarity to the first rule's members."""

    rule: Rule
    dropped: Condition
    similarity: float


def prune_rule(rule: Rule, data: Any, threshold: float = 0.95) -> Rule:
    """Drop the conditions that hardly change a rule's members: the paper's Algorithm 3.

    Parameters
    ----------
    rule : Rule
        The rule to shorten.
    data : DataFrame or ndarray
        The subjects, with the features that the rule names. An array's are x0, x1 and so on.
    threshold : float
        The least Jaccard similarity between the members before and after.

    Returns
    -------
    Rule
        The conditions that remain, with their thresholds unchanged.

    References
    ----------
    Al Rahwanji, Xu, Walter and Vreeken, arXiv 2602.22179, Algorithm 3.

    Examples
    --------
    >>> import pandas as pd
    >>> data = pd.DataFrame({"age": range(100), "dose": [1] * 99 + [9]})
    >>> print(prune_rule(Rule.parse("age >= 50 and dose <= 5"), data))
    age >= 50
    """
    if not 0 < threshold <= 1:
        raise SysurvError(f"threshold must be over 0 and up to 1, not {threshold!r}.")
    subjects = data if isinstance(data, Table) else as_frame(data)
    return [rule, *(step.rule for step in pruning_steps(rule, subjects, threshold))][-1]


def pruning_steps(
    rule: Rule,
    data: Any,
    threshold: float,
    acceptable: Callable[[Mask], bool] = lambda _: True,
    required: Container[str] = (),
) -> Iterator[PruningStep]:
    """Algorithm 3, PruneRule, step by step. It also stops at members that are not acceptable."""
    conditions = list(rule)
    failing = [np.flatnonzero(~Rule([condition]).covers(data)) for condition in conditions]
    failures = np.zeros(len(data), dtype=np.int32)
    for rows in failing:
        failures[rows] += 1
    original = failures == 0
    while optional := [k for k, each in enumerate(conditions) if each.feature not in required]:
        # Dropping only ever adds members, so the fewest added is the most similar.
        least = min(optional, key=lambda k: np.count_nonzero(failures[failing[k]] == 1))
        failures[failing.pop(least)] -= 1
        similarity = jaccard(original, failures == 0)
        if similarity < threshold or not acceptable(failures == 0):
            return
        dropped = conditions.pop(least)
        yield PruningStep(Rule(conditions), dropped, similarity)


@torch.no_grad()
def keep_strongest(
    rule: SoftRule,
    subjects: PreparedSubjects,
    score: DefaultScore,
    costs: Tensor,
    adam: Adam,
    pruning: Pruning,
    required: Tensor,
) -> None:
    """Switch off all but each rule's conditions that are ``required``, or worth most.

    A condition is worth the chi-square that is lost without it, less its cost. The thresholds of
    the kept conditions stay where they are.
    """
    on, temperature = rule.weights > 0, rule.temperature
    share, membership = shares(rule.weights, rule.condition), rule(subjects)
    odds = (membership @ subjects.factors(temperature).mT) * (rule.bounds / temperature).exp()
    activity = torch.zeros_like(rule.weights).index_add_(-1, rule.condition, odds * share)
    activity = activity.where(on, -1).masked_fill_(required, math.inf)
    examined = activity.argsort(dim=-1, descending=True, stable=True)
    examined = examined[..., : min(pruning.before, max(pruning.least + _RUNNERS_UP, pruning.most))]

    def sums_without(condition: Tensor) -> Tensor:
        bounds = rule.bounds.masked_fill(rule.condition == condition[..., None], -math.inf)
        return score.measure(
            membership_of(subjects, bounds, rule.weights, rule.condition, temperature)
        )

    sums = score.measure(membership)
    without = score.of_soft_sums(torch.stack([sums_without(k) for k in examined.unbind(-1)]))
    ratio = without.clamp(min=0) / score.of_soft_sums(sums).clamp(min=1e-9)
    lost = (score.z(sums) ** 2 * (1 - ratio**2)).movedim(0, -1)
    worth = (lost - costs.expand_as(on).gather(-1, examined)).where(
        on.gather(-1, examined), -math.inf
    )
    worth.masked_fill_(required.gather(-1, examined), math.inf)
    worth, order = worth.sort(dim=-1, descending=True, stable=True)
    rank = torch.arange(worth.shape[-1], device=worth.device)
    stays = (rank < pruning.least) | ((rank < pruning.most) & (worth > 0))
    kept = torch.zeros_like(on).scatter_(-1, examined.gather(-1, order), stays) & on | required

    before = rule.weights.relu().sum(-1, keepdim=True)
    rule.weights.mul_(kept)
    adam.hold_weights(~kept)
    remaining = rule.weights.sum(-1, keepdim=True) / before
    rule.bounds.add_(remaining.log_().nan_to_num_(0.0, 0.0, 0.0), alpha=temperature)

"""Problems turned into tensors and a batch of soft rules, and handed to the learner."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import torch
from torch import Tensor

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.learner.adam import Adam
from sysurv_widget.learner.default_score import DefaultScore
from sysurv_widget.learner.holds import Holds
from sysurv_widget.learner.objectives import Objective
from sysurv_widget.learner.prepared import PreparedSubjects, membership_of
from sysurv_widget.learner.prune import keep_strongest
from sysurv_widget.learner.runtime import check_device
from sysurv_widget.learner.settings import Restart
from sysurv_widget.learner.soft_rule import BOUND_MARGIN, BoundLayout, SoftRule
from sysurv_widget.learner.train import Checkpoint, Pruning, learn_subgroup
from sysurv_widget.search.held_bounds import barred_bounds, least_cuts
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.starts import starting_bounds, starting_cuts

_FLOAT32_EXPONENT = 75.0


class Training:
    """Problems whose encodings have one layout. Tensors are problems by restarts by the rest."""

    def __init__(self, problems: Sequence[Problem], device: str) -> None:
        self._problems, self._device, first = problems, device, problems[0]
        self.schedule = first.recipe.schedule(
            len(first.rows),
            first.encoding.n_conditions,
            from_everyone=all(restart.start == "open" for restart in first.restarts),
        )
        encodings = [problem.encoding for problem in problems]
        if all(each is first.encoding for each in encodings):
            encodings = encodings[:1]
        lowest, highest = np.array([each.ends for each in encodings]).swapaxes(0, 1)[:, :, None]
        exponent = (0.5 + BOUND_MARGIN) * np.max(highest - lowest) / self.schedule[-1].temperature
        self._dtype = torch.float32 if exponent < _FLOAT32_EXPONENT else torch.float64
        check_device(device, self._dtype)

        self.objective = self.objective_of(first.restarts)
        tensor = self.objective.tensor
        positions = tensor(np.array([each.positions for each in encodings]))
        self.subjects = PreparedSubjects(positions.squeeze(0))
        cuts = [starting_cuts(problem) for problem in problems]
        layout = BoundLayout(
            torch.tensor(first.encoding.condition, device=device),
            tensor(np.array(list(map(starting_bounds, problems, cuts)))),
            tensor(np.array([each.open_bounds for each in encodings])[:, None]),
            tensor(lowest),
            tensor(highest),
            first.encoding.n_conditions,
            first.recipe.paired,
        )
        self.rule = SoftRule(layout, temperature=self.schedule[0].temperature)
        barred = np.array([barred_bounds(problem) for problem in problems])
        least = np.array(list(map(least_cuts, problems, cuts, barred)))
        self._holds = Holds(torch.tensor(barred, device=device), tensor(least))
        self._is_held = bool(barred.any() or np.isfinite(least).any())

    def objective_of(self, restarts: Sequence[Restart]) -> Objective:
        first, statistics = self._problems[0], [p.training_statistics for p in self._problems]
        return first.recipe.objective(
            statistics, restarts, first.settings, self._device, self._dtype
        )

    def run(self, every: int) -> Iterator[Checkpoint]:
        """Train, and give the rules ``every`` so many epochs. Run it under `repeatable_torch`."""
        rule, subjects, objective = self.rule, self.subjects, self.objective
        adam = Adam(rule, self._problems[0].recipe.betas, self._problems[0].recipe.weight_rate)
        costs = objective.tensor(np.array([_condition_costs(p) for p in self._problems])[:, None])

        def prune(pruning: Pruning) -> None:
            assert isinstance(objective, DefaultScore)
            keep_strongest(
                rule, subjects, objective, costs, adam, pruning, self._holds.required(rule)
            )

        holds = self._holds if self._is_held else None
        for checkpoint in learn_subgroup(
            rule,
            subjects,
            objective.loss,
            adam,
            self.schedule,
            prune=prune,
            every=every,
            holds=holds,
        ):
            if self._problems[0].settings.is_custom and checkpoint.bounds.isnan().any():
                raise SysurvError(
                    f"objective's gradient was not finite by epoch {checkpoint.epoch}. Guard its "
                    "divisions, logarithms and square roots, for example with .clamp(min=1e-9)."
                )
            yield checkpoint

    def membership(self, bounds: Tensor, weights: Tensor, temperature: float) -> Tensor:
        """The memberships in earlier states of the rules."""
        return membership_of(self.subjects, bounds, weights, self.rule.condition, temperature)


def as_array(tensor: Tensor) -> Floats:
    return tensor.cpu().numpy().astype(float)


def _condition_costs(problem: Problem) -> Floats:
    encoding = problem.encoding
    costs = np.zeros(encoding.n_conditions)
    costs[encoding.condition] = problem.costs.of_trained[encoding.feature_of]
    return costs

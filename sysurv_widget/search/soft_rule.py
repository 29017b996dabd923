"""Gradient training of many soft rules at once (the paper's Algorithm 1).

The paper's soft condition simplifies to 1/pi = 1 + exp((a - x)/tau) + exp((x - b)/tau), so the
weighted harmonic mean is s = 1 / (1 + c . f), with f = (exp(-x/tau), exp(x/tau)) fixed between
temperature drops and c = (exp(a/tau), exp(-b/tau)) w / sum(w). Forward and backward are then one
matrix product each. Tensors are problems x lanes x ...: a lane is one rule.
"""

from __future__ import annotations

import math
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import torch

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.search.request import Settings
from sysurv_widget.search.soft_state import BOUND_MARGIN, LAST_COOLING

_CHECKPOINTS = 100
_FLOAT32_EXPONENT = 85.0
_BETA1, _BETA2, _EPSILON = 0.9, 0.999, 1e-8


@dataclass(frozen=True)
class Checkpoint:
    """``parameters`` is problems x lanes x (lower, upper, weight) x columns."""

    epoch: int
    temperature: float
    parameters: Floats


class SoftRules:
    """Rules that each maximise size^gamma times their members' mean ``credit``.

    ``x`` is (1 or problems) x columns x subjects, NaN where a condition does not apply.
    ``credit`` is problems x lanes x subjects, and ``gammas`` has one entry per lane.
    """

    def __init__(
        self, x: Floats, credit: Floats, gammas: Floats, start: Floats, tau: float, device: str
    ) -> None:
        low, high = np.fmin.reduce(x, axis=2), np.fmax.reduce(x, axis=2)
        exponent = (1 + BOUND_MARGIN) * np.max(high - low) / (tau * LAST_COOLING)
        dtype = torch.float32 if exponent < _FLOAT32_EXPONENT else torch.float64

        def tensor(array: Floats) -> torch.Tensor:
            return torch.tensor(array, dtype=dtype, device=device)

        try:
            self.x = tensor(x)
            self.x[0, 0, 0].item()  # Some devices take a tensor that they cannot give back.
        except (RuntimeError, AssertionError, TypeError, ImportError) as error:
            cause = str(error).partition("\n")[0].rstrip(".")
            raise SysurvError(
                f"torch cannot train on device={device!r}: {cause}. Use device='cpu'."
            ) from error
        self.credit, self.gammas = tensor(credit), tensor(gammas[:, None])
        # Upper bounds are kept negated, which makes both sides' formulas the same.
        self.signs = tensor(np.array([[1.0], [-1.0], [1.0]]))
        self.parameters = tensor(start) * self.signs
        margin = BOUND_MARGIN * (high - low)
        self.floor = tensor(np.stack([low - margin, -high - margin], axis=1)[:, None])
        self.ceiling = -self.floor.flip(2)
        self.gradient = torch.zeros_like(self.parameters)
        self.momentum = torch.zeros_like(self.parameters)
        self.energy = torch.zeros_like(self.parameters)
        self.bounds, self.weight = self.parameters[:, :, :2], self.parameters[:, :, 2:]
        self.steps = 0
        self.cool_to(tau)

    def cool_to(self, tau: float) -> None:
        self.tau = tau
        factors = torch.cat([-self.x, self.x], dim=1).div_(tau).exp_().nan_to_num_(0.0)
        self.factors = factors[0] if len(factors) == 1 else factors

    def backward(self) -> torch.Tensor:
        """The loss's gradient in (lower, -upper, weight)."""
        weight = self.weight.relu()
        total = weight.sum(3, keepdim=True).clamp_min_(1e-12)
        alive = weight.sign()
        reach = (self.bounds / self.tau).exp_().mul_(alive.div(total))
        member = ((reach * weight).flatten(2) @ self.factors).add_(1).reciprocal_()
        size = member.sum(2, keepdim=True)
        earned = member * self.credit
        shrink = self.gammas - 1
        bar = earned.sum(2, keepdim=True).div_(size).mul_(shrink)
        pull = earned.addcmul_(member, bar).mul_(member) @ self.factors.mT
        slope = pull.mul_(size.pow_(shrink)).view_as(reach).mul_(reach)
        torch.mul(slope, weight / self.tau, out=self.gradient[:, :, :2])
        per_weight = slope.sum(2, keepdim=True)
        shared = (per_weight * weight).sum(3, keepdim=True).div_(total)
        torch.mul(per_weight.sub_(shared), alive, out=self.gradient[:, :, 2:])
        return self.gradient

    def step(self, learning_rate: float) -> None:
        """One step of Adam, then sort and clamp the bounds.

        Written out because ``torch.optim`` takes longer per call than a small epoch does.
        """
        gradient = self.backward()
        self.steps += 1
        self.momentum.lerp_(gradient, 1 - _BETA1)
        self.energy.lerp_(gradient.square_(), 1 - _BETA2)
        unbias = math.sqrt(1 - _BETA2**self.steps)
        rate = learning_rate * unbias / (1 - _BETA1**self.steps)
        scale = self.energy.sqrt().add_(_EPSILON * unbias)
        self.parameters.addcdiv_(self.momentum, scale, value=-rate)
        ascending = torch.minimum(self.bounds, self.bounds.flip(2).neg_())
        torch.clamp(ascending, self.floor, self.ceiling, out=self.bounds)

    def checkpoint(self) -> Checkpoint:
        return Checkpoint(self.steps, self.tau, (self.parameters * self.signs).cpu().numpy())


def train(
    x: Floats, credit: Floats, gammas: Floats, start: Floats, settings: Settings, device: str
) -> Iterator[Checkpoint]:
    """Train, halving the temperature after half and three quarters of the epochs."""
    epochs = settings.epochs
    drops = [epochs // 2, epochs * 3 // 4]
    stops = sorted({*range(0, epochs, -(-epochs // _CHECKPOINTS)), *drops, epochs})
    with repeatable_torch():
        rules = SoftRules(x, credit, gammas, start, settings.temperature, device)
    for stop in stops:
        with repeatable_torch():
            if stop > rules.steps and rules.steps in drops:
                rules.cool_to(rules.tau / 2 ** drops.count(rules.steps))
            while rules.steps < stop:
                rules.step(settings.learning_rate)
            checkpoint = rules.checkpoint()
        yield checkpoint


_LOCK = threading.Lock()
# The user's thread count, once for each of our threads that is training now. A thread that
# starts meanwhile inherits our 1, so it must restore the count that the first one saw.
_saved_counts: list[int] = []


@contextmanager
def repeatable_torch() -> Iterator[None]:
    """One thread, since sums depend on how they are shared out, and no slow denormal numbers."""
    with _LOCK:
        count = torch.get_num_threads()
        _saved_counts.append(_saved_counts[0] if _saved_counts else count)
        torch.set_num_threads(1)
    was_flushing = _flushes_denormals()
    torch.set_flush_denormal(True)
    try:
        with torch.inference_mode():
            yield
    finally:
        torch.set_flush_denormal(was_flushing)
        with _LOCK:
            torch.set_num_threads(_saved_counts.pop())


def _flushes_denormals() -> bool:
    """torch has no getter. The setting is the processor's, so Python's own floats show it."""
    return sys.float_info.min / 2 == 0

"""Gradient training of many soft rules at once (the paper's Algorithm 1).

A bound t on a column z has the odds exp((t - z) / tau) against a subject. The paper's weighted
harmonic mean of soft conditions is then s = 1 / (1 + c . f), with f = exp(-z / tau) fixed between
temperature drops and c = exp(t / tau) w / sum(w). Forward and backward are two matrix products
each. Tensors are problems x lanes x ...: a lane is one rule.
"""

from __future__ import annotations

import math
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import torch

from sysurv_widget.core.arrays import Floats, Ints, Mask
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.search.design import BOUND_MARGIN, Design

_FLOAT32_EXPONENT = 75.0
# A short run, whose gradients change at every pruning, needs a shorter memory than Adam's usual.
_PAPER_BETAS, _BETAS, _EPSILON = (0.9, 0.999), (0.8, 0.95), 1e-8
# A weight that reaches zero never comes back, so at the default's pace weights move more slowly.
_WEIGHT_INERTIA = 3.0


class SoftRules:
    """Rules that each climb a score of their members' sums.

    The ``designs`` share a layout. ``parts`` is problems x parts x subjects, and ``bounds`` is
    problems x lanes x columns. Sums are parts x problems x lanes, as NumPy arrays.
    """

    def __init__(
        self,
        designs: Sequence[Design],
        parts: Floats,
        bounds: Floats,
        tau: float,
        coldest: float,
        device: str,
    ) -> None:
        layout = designs[0]
        if all(design is layout for design in designs):
            designs = designs[:1]
        low, high = (np.array([d.ends[end] for d in designs])[:, None] for end in (0, 1))
        exponent = (0.5 + BOUND_MARGIN) * np.max(high - low) / coldest
        self._dtype = torch.float32 if exponent < _FLOAT32_EXPONENT else torch.float64
        self._device = device
        try:
            self._columns = self._tensor(np.array([design.columns for design in designs]))
            self._columns[0, 0, 0].item()  # Some devices take a tensor that they cannot give back.
        except (RuntimeError, AssertionError, TypeError, ImportError) as error:
            cause = str(error).partition("\n")[0].rstrip(".")
            raise SysurvError(
                f"torch cannot train on device={device!r}: {cause}. Use device='cpu'."
            ) from error
        self._parts = self._tensor(parts)
        margin = BOUND_MARGIN * (high - low)
        self._floor, self._ceiling = self._tensor(low - margin), self._tensor(high + margin)
        self._open = self._tensor(np.array([design.open_bounds for design in designs])[:, None])
        self._owner = torch.tensor(layout.owner, device=device)
        self._paired = layout.paired
        weights = np.ones((*bounds.shape[:2], layout.n_conditions))
        self._parameters = self._tensor(np.concatenate([bounds, weights], axis=2))
        self._gradient, self._momentum, self._energy = torch.zeros(
            (3, *self._parameters.shape), dtype=self._dtype, device=device
        )
        sizes = [bounds.shape[2], layout.n_conditions]
        self._bounds, self._weights = self._parameters.split(sizes, dim=2)
        self._bound_slope, self._weight_slope = self._gradient.split(sizes, dim=2)
        self._member, self._pull = torch.empty(
            (2, *bounds.shape[:2], parts.shape[2]), dtype=self._dtype, device=device
        )
        self._inertia = self._tensor(np.repeat([1, 1 if layout.paired else _WEIGHT_INERTIA], sizes))
        self.steps, self.tau = 0, math.nan
        self.cool_to(tau)

    @property
    def bounds(self) -> Floats:
        return self._bounds.cpu().numpy().astype(float)

    @property
    def weights(self) -> Floats:
        return self._weights.relu().cpu().numpy().astype(float)

    def cool_to(self, tau: float) -> None:
        if tau == self.tau:
            return
        if self.steps and not self._paired:
            # Each bound keeps its cut. One that has drifted off the data comes back to its edge.
            weights = self._weights.relu()
            share = weights.div(weights.sum(2, keepdim=True)).index_select(2, self._owner)
            self._bounds.add_(share.log_().nan_to_num_(0.0, 0.0, 0.0), alpha=self.tau - tau)
            torch.clamp(self._bounds, self._open, self._ceiling, out=self._bounds)
        self.tau = tau
        factors = self._columns.div(-tau).exp_().nan_to_num_(0.0)
        self._factors = factors[0] if len(factors) == 1 else factors
        self._factors_turned = self._factors.mT.contiguous()

    def forward(self) -> Floats:
        """The members' sums."""
        weights = self._weights.relu()
        self._total = weights.sum(2, keepdim=True).clamp_min_(1e-12)
        self._weight = weights.index_select(2, self._owner)
        self._reach = (self._bounds / self.tau).exp_().mul_(self._weight.sign().div_(self._total))
        torch.matmul(self._reach * self._weight, self._factors, out=self._member)
        return self._sums(self._member.add_(1).reciprocal_())

    def backward(self, slopes: Floats) -> torch.Tensor:
        """The loss's gradient in bounds and weights, given the score's in the last sums."""
        member, by_sum = self._member, self._tensor(slopes.transpose(1, 2, 0))
        pull = torch.bmm(by_sum, self._parts, out=self._pull).mul_(member).mul_(member)
        slope = (pull @ self._factors_turned).mul_(self._reach)
        weighted = slope * self._weight
        torch.div(weighted, self.tau, out=self._bound_slope)
        shared = weighted.sum(2, keepdim=True).div_(self._total)
        per_weight = torch.zeros_like(self._weights).index_add_(2, self._owner, slope)
        torch.mul(per_weight.sub_(shared), self._weights > 0, out=self._weight_slope)
        return self._gradient

    def step(self, slopes: Callable[[Floats], Floats], learning_rate: float) -> None:
        """One step of Adam, written out as ``torch.optim`` takes longer than a small epoch."""
        gradient = self.backward(slopes(self.forward()))
        self.steps += 1
        beta1, beta2 = _PAPER_BETAS if self._paired else _BETAS
        self._momentum.lerp_(gradient, 1 - beta1)
        self._energy.lerp_(gradient.square_(), 1 - beta2)
        unbias = math.sqrt(1 - beta2**self.steps)
        rate = learning_rate * unbias / (1 - beta1**self.steps)
        scale = self._energy.sqrt().add_(_EPSILON * unbias).mul_(self._inertia)
        self._parameters.addcdiv_(self._momentum, scale, value=-rate)
        bounds = self._bounds
        if self._paired:  # A lower bound that has passed its upper one changes places with it.
            bounds = torch.minimum(bounds, bounds.roll(bounds.shape[2] // 2, 2).neg_())
        torch.clamp(bounds, self._floor, self._ceiling, out=self._bounds)

    def keep(self, kept: Mask) -> None:
        """Switch the other conditions off, and leave the kept ones' thresholds where they are."""
        before = self._weights.relu().sum(2, keepdim=True)
        mask = self._tensor(kept)
        self._weights.mul_(mask)
        self._momentum[:, :, -kept.shape[2] :].mul_(mask)
        after = self._weights.relu().sum(2, keepdim=True)
        self._bounds.add_(after.div_(before).log_().nan_to_num_(0.0, 0.0, 0.0), alpha=self.tau)

    def odds(self) -> Floats:
        """For each condition, its odds against the members, summed. Call `forward` first."""
        per_column = (self._member @ self._factors_turned).mul_(self._reach * self._weight)
        return torch.zeros_like(self._weights).index_add_(2, self._owner, per_column).cpu().numpy()

    def sums_without(self, conditions: Ints) -> Floats:
        """The sums with one condition of each lane left out. Call `forward` first."""
        others = self._owner != torch.tensor(conditions[..., None], device=self._device)
        torch.matmul(self._reach * self._weight * others, self._factors, out=self._pull)
        return self._sums(self._pull.add_(1).reciprocal_())

    def _sums(self, member: torch.Tensor) -> Floats:
        sums = torch.bmm(member, self._parts.mT).cpu().numpy()
        return np.ascontiguousarray(sums.transpose(2, 0, 1), dtype=float)

    def _tensor(self, array: np.ndarray) -> torch.Tensor:
        return torch.from_numpy(np.ascontiguousarray(array)).to(
            self._device, self._dtype, copy=True
        )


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

"""The paper's differentiable rule, as a torch module.

The soft condition that a feature x lies between a lower bound a and an upper bound b is

    1 / (1 + exp((a - x) / temperature) + exp((x - b) / temperature)),

and a subject's membership is the harmonic mean of the conditions, weighted by w. So each bound adds
its odds against the subject, times its condition's share of the weights:

    membership = 1 / (1 + sum over bounds of share * exp((bound - position) / temperature)).

An upper bound on x is a lower bound on -x, which is why one vector holds all the bounds.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np
import torch
from torch import Tensor, nn

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.rules.rule import Rule

BOUND_MARGIN = 0.2  # How far a bound may leave the data, as a share of their range.
_GREATEST_LOG_ODDS = 60.0  # Membership is zero long before, and single precision still holds it.
_PRINTED_PRECISION = 0.005  # In standard deviations of the feature.


class BoundLayout(NamedTuple):
    """For each bound: its ``condition``, its place around ``everybody``, and the data's range.

    If ``paired``, the second half of the bounds are the upper bounds to the first half.
    """

    condition: Tensor
    everybody: Tensor
    lowest: Tensor
    highest: Tensor
    n_conditions: int
    paired: bool


class PreparedSubjects:
    """Subjects on whom a rule trains for many epochs: ``positions`` is bounds by subjects.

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


class SoftRule(nn.Module):
    """A rule with a learnable interval and weight for each feature.

    Calling it on subjects gives their membership, from 0 to 1. It starts as a box around everybody.
    Its parameters are on the scale of standardised features, so Adam with a learning rate of 0.01
    suits data in any units. ``Sysurv.fit`` and the widget train this same module.

    Parameters
    ----------
    x : Tensor, ndarray or DataFrame of shape (subjects, features)
        Numbers in the data's own units, with categories one-hot encoded. They set the scale, the
        first bounds, and the parameters' precision and device. NaN meets every bound.
    feature_names : sequence of str, optional
        The names for ``to_rule``. By default they are a DataFrame's columns, or x0, x1 and so on.
    temperature : float
        How soft the bounds are, in standard deviations. Lower it as training goes on.

    Attributes
    ----------
    bounds : Parameter of shape (2 * features,)
        The standardised lower bounds, and then minus the standardised upper bounds.
    weights : Parameter of shape (features,)
        A feature whose weight is zero or less has no part in the rule.
    temperature : float
        It can be set, and ``state_dict`` holds it.

    References
    ----------
    Al Rahwanji, Xu, Walter and Vreeken, arXiv 2602.22179, "Rule Learner".

    Examples
    --------
    >>> import torch
    >>> age = torch.arange(20.0, 80.0)[:, None]
    >>> reward = torch.where(age[:, 0] >= 60, 1.0, -1.0)
    >>> rule = SoftRule(age, ["age"], temperature=0.1)
    >>> adam = torch.optim.Adam(rule.parameters(), lr=0.05)
    >>> for epoch in range(150):
    ...     adam.zero_grad()
    ...     (-rule(age) @ reward).backward()
    ...     adam.step()
    >>> print(rule.to_rule())
    age >= 59.5
    """

    bounds: nn.Parameter
    weights: nn.Parameter
    # Buffers with an entry per bound. A subject's position is (x[feature] - centre) / scale.
    feature: Tensor
    centre: Tensor
    scale: Tensor
    has_gaps: Tensor
    condition: Tensor
    everybody: Tensor
    floor: Tensor
    ceiling: Tensor
    _tau: float

    def __init__(
        self, x: Any, feature_names: Sequence[str] | None = None, temperature: float = 0.2
    ) -> None:
        super().__init__()
        data = _as_tensor(x).detach()
        if data.ndim != 2 or not data.numel():
            raise SysurvError(
                f"x must be subjects by features, but its shape is {tuple(data.shape)}. "
                "For a single feature, pass x[:, None]."
            )
        self.feature_names = _checked_names(x, feature_names, data.shape[1])
        if unusable := (data.isinf().any(0) | data.isnan().all(0)).nonzero().flatten().tolist():
            raise SysurvError(
                f"{self.feature_names[unusable[0]]!r} has infinite values, or none at all. "
                "Replace infinite values by NaN, and drop empty columns."
            )
        centre = data.nanmean(0)
        spread = (data - centre).square().nanmean(0).sqrt()
        varies = data.nan_to_num(-math.inf).amax(0) > data.nan_to_num(math.inf).amin(0)
        scale = torch.where(varies, spread, 1.0)
        feature = torch.arange(data.shape[1], device=data.device).repeat(2)
        self._read(feature, centre.repeat(2), torch.cat([scale, -scale]), data.isnan().any(0))
        positions = self._positions(data)
        lowest = positions.nan_to_num(math.inf).amin(-1)
        highest = positions.nan_to_num(-math.inf).amax(-1)
        layout = BoundLayout(feature, lowest, lowest, highest, data.shape[1], paired=True)
        self._lay_out(layout, lowest, temperature)

    @classmethod
    def from_layout(cls, layout: BoundLayout, bounds: Tensor, temperature: float) -> Self:
        """A batch of rules on columns that are scaled already, one column for each bound.

        The search uses it for its restarts, for one-sided conditions and for sets of categories.

        :meta private:
        """
        rule = cls.__new__(cls)
        nn.Module.__init__(rule)
        ones = bounds.new_ones(bounds.shape[-1])
        rule.feature_names = tuple(f"x{j}" for j in range(len(ones)))
        rule._read(torch.arange(len(ones), device=ones.device), 0 * ones, ones, ones < 0)
        rule._lay_out(layout, bounds, temperature)
        return rule

    def _read(self, feature: Tensor, centre: Tensor, scale: Tensor, has_gaps: Tensor) -> None:
        buffers = {"feature": feature, "centre": centre, "scale": scale, "has_gaps": has_gaps}
        for name, values in buffers.items():
            self.register_buffer(name, values)

    def _lay_out(self, layout: BoundLayout, bounds: Tensor, temperature: float) -> None:
        margin = BOUND_MARGIN * (layout.highest - layout.lowest)
        self.register_buffer("condition", layout.condition.clone())
        self.register_buffer("everybody", layout.everybody.clone())
        self.register_buffer("floor", layout.lowest - margin)
        self.register_buffer("ceiling", layout.highest + margin)
        self.bounds = nn.Parameter(bounds.clone())
        self.weights = nn.Parameter(bounds.new_ones(*bounds.shape[:-1], layout.n_conditions))
        self.paired, self.temperature = layout.paired, temperature

    def forward(self, x: Any) -> Tensor:
        """Each subject's membership. Call the module itself, as ``rule(x)``.

        Parameters
        ----------
        x : Tensor, ndarray or DataFrame of shape (subjects, features)
            Any subjects, with the features and units that the rule was made for.

        Returns
        -------
        Tensor of shape (subjects,)
            Near 1 inside the box, and near 0 outside it.

        Examples
        --------
        >>> rule = SoftRule(torch.tensor([[0.0], [1.0], [2.0]]))
        >>> rule(torch.tensor([[1.0], [9.0]])).detach().round(decimals=1)
        tensor([1., 0.])
        """
        if isinstance(x, PreparedSubjects):
            return membership_of(x, self.bounds, self.weights, self.condition, self.temperature)
        positions = self._positions(self._checked(x))
        log_odds = (self.bounds[..., None] - positions.nan_to_num()) / self.temperature
        odds = log_odds.clamp(max=_GREATEST_LOG_ODDS).exp() * ~positions.isnan()
        return 1 / (1 + (shares(self.weights, self.condition)[..., None] * odds).sum(-2))

    @property
    def temperature(self) -> float:
        """How soft the bounds are, in standard deviations."""
        return self._tau

    @temperature.setter
    def temperature(self, value: float) -> None:
        if not isinstance(value, Real) or not 0 < value < math.inf:
            raise SysurvError(f"temperature must be a number over 0, not {value!r}.")
        self._tau = float(value)

    @torch.no_grad()
    def clamp_bounds(self) -> None:
        """Keep each lower bound under its upper bound, and both near the data.

        Call it after a step of the optimiser. A bound that strays far feels no subject, and so
        never comes back.

        Examples
        --------
        >>> rule = SoftRule(torch.tensor([[-1.0], [1.0]]))
        >>> rule.bounds.data -= 10
        >>> rule.clamp_bounds()
        >>> rule.bounds.detach()
        tensor([-1.4000, -1.4000])
        """
        bounds: Tensor = self.bounds
        if self.paired:
            bounds = torch.minimum(bounds, -bounds.roll(bounds.shape[-1] // 2, -1))
        torch.clamp(bounds, self.floor, self.ceiling, out=self.bounds)

    @torch.no_grad()
    def to_rule(self) -> Rule:
        """The crisp rule, in the data's own units.

        Each threshold lies where its bound alone brings membership down to one half. Thresholds
        that exclude none of the subjects given at the start are left out.

        Returns
        -------
        Rule
            An interval for each feature that has a threshold.

        Examples
        --------
        >>> print(SoftRule(torch.rand(50, 3)).to_rule())
        everyone
        """
        cuts = self.bounds + self.temperature * shares(self.weights, self.condition).log()
        conditions = []
        for k in (cuts > self.everybody + 1e-6).nonzero().flatten().tolist():
            j, scale = int(self.feature[k]), float(self.scale[k])
            digits = -math.floor(math.log10(abs(scale) * _PRINTED_PRECISION * 2))
            threshold = round(float(self.centre[k]) + scale * float(cuts[k]), digits)
            lower, upper = (threshold, math.inf) if scale > 0 else (-math.inf, threshold)
            conditions.append(Interval(self.feature_names[j], lower, upper, bool(self.has_gaps[j])))
        return Rule(sorted(conditions, key=lambda each: self.feature_names.index(each.feature)))

    def get_extra_state(self) -> Tensor:
        """The temperature, for ``state_dict``.

        :meta private:
        """
        return torch.tensor(self.temperature, dtype=torch.float64)

    def set_extra_state(self, state: Tensor) -> None:
        """The temperature, from ``load_state_dict``.

        :meta private:
        """
        self.temperature = float(state)

    def extra_repr(self) -> str:
        """What ``repr`` shows.

        :meta private:
        """
        return f"features={len(self.feature_names)}, temperature={self.temperature:g}"

    def _positions(self, x: Tensor) -> Tensor:
        """Bounds by subjects."""
        return ((x[..., self.feature] - self.centre) / self.scale).mT

    def _checked(self, x: Any) -> Tensor:
        names = list(self.feature_names)
        if set(names) <= set(getattr(x, "columns", ())):
            x = x[names]
        data = _as_tensor(x)
        if data.ndim < 2 or data.shape[-1] != len(names):
            raise SysurvError(
                f"This rule needs subjects by {len(names)} features, but x has the shape "
                f"{tuple(data.shape)}. Pass the columns that it was made with."
            )
        return data.to(self.centre)


def shares(weights: Tensor, condition: Tensor) -> Tensor:
    """For each bound, its condition's share of the weights."""
    weights = weights.relu()
    return (weights / (weights.sum(-1, keepdim=True) + 1e-12)).index_select(-1, condition)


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
    """The module's equation as a matrix product, with its derivative written out.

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
        membership = ((odds_per_weight * weight) @ factors).add_(1).reciprocal_()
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


def _as_tensor(x: Any) -> Tensor:
    if isinstance(x, Tensor):
        return x if x.is_floating_point() else x.to(torch.get_default_dtype())
    try:
        values = x.to_numpy(float, na_value=np.nan) if hasattr(x, "columns") else np.asarray(x)
        return torch.from_numpy(np.array(values, np.float32 if values.dtype == "f4" else float))
    except (TypeError, ValueError) as error:
        raise SysurvError(
            f"x must hold numbers only ({error}). Encode categories first, for example with "
            "pandas.get_dummies."
        ) from error


def _checked_names(x: Any, given: Sequence[str] | None, n_features: int) -> tuple[str, ...]:
    if given is None:
        given = getattr(x, "columns", [f"x{j}" for j in range(n_features)])
    names = (given,) if isinstance(given, str) else tuple(map(str, given))
    if len(names) != n_features or len(set(names)) != n_features:
        raise SysurvError(
            f"x has {n_features} features, but there are {len(set(names))} different names. "
            "Give feature_names one name for each column."
        )
    return names

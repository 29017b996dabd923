"""The paper's differentiable rule, as a torch module. ``equations`` has its formulas."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.phrases import listed
from sysurv_widget.learner.equations import crisp_thresholds, membership_from, odds_against, shares
from sysurv_widget.learner.prepared import PreparedSubjects, membership_of
from sysurv_widget.learner.runtime import without_autocast
from sysurv_widget.rules.conditions import Interval
from sysurv_widget.rules.rule import Rule

BOUND_MARGIN = 0.2  # How far a bound may leave the data, as a share of their range.
_PRINTED_PRECISION = 0.005  # In standard deviations of the feature.
# The entries of a state that follow the order of the features, once or for each side.
_BY_FEATURE = ("weights", "has_gaps", "bounds", "centre", "scale", "everybody", "floor", "ceiling")


class BoundLayout(NamedTuple):
    """For each bound: its ``condition``, ``start``, place around ``everybody``, and range.

    Leading axes of ``start`` make a batch of rules, as for the restarts of a search. If
    ``paired``, the second half of the bounds are the upper bounds to the first half.
    """

    condition: Tensor
    start: Tensor
    everybody: Tensor
    lowest: Tensor
    highest: Tensor
    n_conditions: int
    paired: bool


class _Columns(NamedTuple):
    """How subjects are read: a position on a bound is (x[feature] - centre) / scale."""

    feature: Tensor
    centre: Tensor
    scale: Tensor
    has_gaps: Tensor

    @classmethod
    def standardising(cls, data: Tensor) -> _Columns:
        """A lower and an upper bound on each column's z-score."""
        centre = data.nanmean(0)
        spread = (data - centre).square().nanmean(0).sqrt()
        varies = data.nan_to_num(-math.inf).amax(0) > data.nan_to_num(math.inf).amin(0)
        scale = torch.where(varies, spread, 1.0)
        feature = torch.arange(data.shape[1], device=data.device).repeat(2)
        return cls(feature, centre.repeat(2), torch.cat([scale, -scale]), data.isnan().any(0))

    @classmethod
    def scaled_already(cls, bounds: Tensor) -> _Columns:
        """A column of positions for each bound."""
        ones = bounds.new_ones(bounds.shape[-1])
        return cls(torch.arange(len(ones), device=ones.device), 0 * ones, ones, ones < 0)

    def positions(self, x: Tensor) -> Tensor:
        """Bounds by subjects."""
        return ((x[..., self.feature] - self.centre) / self.scale).mT

    def box_around(self, data: Tensor) -> BoundLayout:
        positions = self.positions(data)
        lowest = positions.nan_to_num(math.inf).amin(-1)
        highest = positions.nan_to_num(-math.inf).amax(-1)
        return BoundLayout(self.feature, lowest, lowest, lowest, highest, data.shape[1], True)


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
        The names for ``to_rule``, by which a DataFrame's columns and a loaded state's features are
        matched too. By default they are a DataFrame's columns, or x0, x1 and so on.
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
    # Buffers, from `_Columns` and the `BoundLayout`.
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
        if isinstance(x, BoundLayout):  # The search scales its columns and lays out its bounds.
            layout, columns = x, _Columns.scaled_already(x.start)
            self.feature_names = _numbered(len(columns.feature))
        else:
            data, self.feature_names = _first_subjects(x, feature_names)
            columns = _Columns.standardising(data)
            layout = columns.box_around(data)
        for name, values in columns._asdict().items():
            self.register_buffer(name, values)
        margin = BOUND_MARGIN * (layout.highest - layout.lowest)
        self.register_buffer("condition", layout.condition.clone())
        self.register_buffer("everybody", layout.everybody.clone())
        self.register_buffer("floor", layout.lowest - margin)
        self.register_buffer("ceiling", layout.highest + margin)
        self.bounds = nn.Parameter(layout.start.clone())
        batch = layout.start.shape[:-1]
        self.weights = nn.Parameter(layout.start.new_ones(*batch, layout.n_conditions))
        self.paired, self.temperature = layout.paired, temperature

    def forward(self, x: Any) -> Tensor:
        """Each subject's membership. Call the module itself, as ``rule(x)``.

        Parameters
        ----------
        x : Tensor, ndarray or DataFrame of shape (subjects, features)
            Any subjects, with the features and units that the rule was made for. If the rule's
            features have names, a DataFrame's columns are found by name.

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
        # Half precision holds neither the odds nor most features in their own units.
        dtype = torch.promote_types(self.bounds.dtype, torch.float32)
        subjects = self._checked(x).to(self.centre.device, dtype)
        columns = _Columns(self.feature, self.centre, self.scale, self.has_gaps)
        positions = columns.positions(subjects).nan_to_num(math.inf, math.inf)
        odds = odds_against(self.bounds.to(dtype), positions, self.temperature)
        share = shares(self.weights.to(dtype), self.condition)[..., None, :]
        with without_autocast(odds.device.type):
            return membership_from(share, odds).squeeze(-2).to(self.bounds.dtype)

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
        bounds, share, everybody = (
            each.detach().cpu().double().numpy()
            for each in (self.bounds, shares(self.weights, self.condition), self.everybody)
        )
        cuts = crisp_thresholds(bounds, share, self.temperature)
        conditions = []
        for k in np.flatnonzero(cuts > everybody + 1e-6).tolist():
            j, scale = int(self.feature[k]), float(self.scale[k])
            digits = -math.floor(math.log10(abs(scale) * _PRINTED_PRECISION * 2))
            threshold = round(float(self.centre[k]) + scale * float(cuts[k]), digits)
            lower, upper = (threshold, math.inf) if scale > 0 else (-math.inf, threshold)
            conditions.append(Interval(self.feature_names[j], lower, upper, bool(self.has_gaps[j])))
        return Rule(sorted(conditions, key=lambda each: self.feature_names.index(each.feature)))

    def get_extra_state(self) -> Tensor:
        """The temperature and the names, as bytes, since many formats hold only tensors.

        :meta private:
        """
        text = json.dumps([self.temperature, self.feature_names])
        return torch.tensor(list(text.encode()), dtype=torch.uint8)

    def set_extra_state(self, state: Tensor) -> None:
        """The temperature, and the names if this rule has none, from ``load_state_dict``.

        :meta private:
        """
        self.temperature, names = _extra_state(state)
        if not _are_names(self.feature_names) and len(names) == len(self.feature_names):
            self.feature_names = names

    def _load_from_state_dict(self, state: dict[str, Tensor], prefix: str, *rest: Any) -> None:
        """Match the features by name. torch hands over a copy of the state, to be changed."""
        extra, own = state.get(f"{prefix}_extra_state"), self.feature_names
        saved = () if extra is None else _extra_state(extra)[1]
        if _are_names(own) and _are_names(saved) and saved != own:
            if set(saved) != set(own):
                raise SysurvError(
                    f"This state is of a rule on {listed(saved)}, not on {listed(own)}. Make the "
                    "rule with those columns, or give it their names in feature_names."
                )
            order = [saved.index(name) for name in own]
            for key in state.keys() & {prefix + name for name in _BY_FEATURE}:
                state[key] = state[key].reshape(-1, len(own))[:, order].flatten()
        super()._load_from_state_dict(state, prefix, *rest)

    def extra_repr(self) -> str:
        """What ``repr`` shows.

        :meta private:
        """
        return f"features={len(self.feature_names)}, temperature={self.temperature:g}"

    def _checked(self, x: Any) -> Tensor:
        names, columns = self.feature_names, getattr(x, "columns", ())
        given = {str(column): column for column in columns}
        if not (absent := [name for name in names if name not in given]):
            x = x[[given[name] for name in names]]
        elif _are_names(names) and _are_names(tuple(given)):
            raise SysurvError(
                f"x has no column {listed(absent)}, which this rule was made with. Rename its "
                "columns, or pass x.to_numpy() to have them taken by position."
            )
        data = _as_tensor(x)
        if data.ndim < 2 or data.shape[-1] != len(names):
            raise SysurvError(
                f"This rule needs subjects by {len(names)} features, but x has the shape "
                f"{tuple(data.shape)}. Pass the columns that it was made with."
            )
        return data


def _as_tensor(x: Any) -> Tensor:
    if isinstance(x, Tensor):
        return x if x.is_floating_point() else x.to(torch.get_default_dtype())
    try:
        is_frame = hasattr(x, "columns")
        values = x.to_numpy(float, na_value=np.nan) if is_frame else np.asarray(x)
        floats = {str(each).lower() for each in (x.dtypes if is_frame else [values.dtype])}
        # Flags, such as one-hot columns, fit any precision.
        single = floats - {"bool"} == {"float32"}
        return torch.from_numpy(np.array(values, np.float32 if single else float))
    except (TypeError, ValueError) as error:
        raise SysurvError(
            f"x must hold numbers only ({error}). Encode categories first, for example with "
            "pandas.get_dummies."
        ) from error


def _first_subjects(x: Any, given: Sequence[str] | None) -> tuple[Tensor, tuple[str, ...]]:
    """The subjects that a rule is made with, and the names of their features."""
    data = _as_tensor(x).detach()
    if data.ndim != 2 or not data.numel():
        raise SysurvError(
            f"x must be subjects by features, but its shape is {tuple(data.shape)}. "
            "For a single feature, pass x[:, None]."
        )
    names = _checked_names(x, given, data.shape[1])
    if unusable := (data.isinf().any(0) | data.isnan().all(0)).nonzero().flatten().tolist():
        raise SysurvError(
            f"{names[unusable[0]]!r} has infinite values, or none at all. "
            "Replace infinite values by NaN, and drop empty columns."
        )
    return data, names


def _extra_state(state: Tensor) -> tuple[float, tuple[str, ...]]:
    """The temperature and the names. An earlier release saved the temperature alone."""
    if not state.ndim:
        return float(state), ()
    temperature, names = json.loads(bytes(state.to(torch.uint8).tolist()))
    return temperature, tuple(names)


def _numbered(n_features: int, prefix: str = "x") -> tuple[str, ...]:
    return tuple(f"{prefix}{j}" for j in range(n_features))


def _are_names(names: tuple[str, ...]) -> bool:
    """Whether they say more than the position, as ours and pandas' default ones do not."""
    return names not in (_numbered(len(names)), _numbered(len(names), ""))


def _checked_names(x: Any, given: Sequence[str] | None, n_features: int) -> tuple[str, ...]:
    if given is None:
        given = getattr(x, "columns", _numbered(n_features))
    names = (given,) if isinstance(given, str) else tuple(map(str, given))
    if len(names) != n_features or len(set(names)) != n_features:
        raise SysurvError(
            f"x has {n_features} features, but there are {len(set(names))} different names. "
            "Give feature_names one name for each column."
        )
    return names

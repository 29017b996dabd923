"""The columns that soft rules train on, and their bounds read as a rule in users' units."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.learner.equations import crisp_thresholds, membership_from, odds_against, shares
from sysurv_widget.rules.conditions import Condition, Interval, OneOf
from sysurv_widget.rules.multiples import Step, multiple_below
from sysurv_widget.rules.rule import Rule, admits, condition_on
from sysurv_widget.rules.thresholds import interval_between

_MIN_WEIGHT = 0.1  # The paper counts a condition with a lower weight as switched off.
_GATE_REACH = 0.5  # How far a gate's bound may go, either way.

AxisReading = int | Literal["value", "missing"]


class Scale(NamedTuple):
    """Whether numbers become ranks or z-scores, and the limit to which z-scores are pulled in.

    A feature in ``steps`` can be cut only at their multiples. One in ``ranked`` has many levels,
    of which a rule may list the first few that do worse, or the first few that do better.
    """

    by_rank: bool
    limit: float
    steps: Mapping[str, Step]
    ranked: Mapping[str, tuple[Ints, Ints]]


@dataclass(frozen=True, eq=False)
class FeatureAxis:
    """A feature's value, or whether it has one level, or whether it is missing.

    It maps the distinct ``raw`` values to ``scaled`` ones, centred on the middle of their range.
    """

    feature: Feature
    reads: AxisReading
    raw: Floats
    scaled: Floats

    @property
    def reach(self) -> float:
        return float(self.scaled[-1])

    @property
    def sides(self) -> tuple[int, ...]:
        """Those from which its values are bounded, where each side is a condition."""
        return (1, -1)

    def place(self, table: Table) -> Floats:
        read = _read(table.values[:, table.positions[self.feature.name]], self.reads)
        return np.where(np.isnan(read), np.nan, np.interp(read, self.raw, self.scaled))

    def span(self, lower: float, upper: float) -> tuple[int, int]:
        """The first and last of ``raw`` between two bounds."""
        # The slack absorbs float32 rounding of a bound that starts on the outermost value.
        first = int(self.scaled.searchsorted(lower - 1e-6))
        return first, int(self.scaled.searchsorted(upper + 1e-6, "right")) - 1


@dataclass(frozen=True, eq=False)
class RankedLevels(FeatureAxis):
    """The ``listed`` levels, which do worse (``sign`` 1) or better, from 1 down to 0.

    All other levels lie at -1, so a bound that shuts out anybody shuts out those.
    """

    listed: Ints
    sign: int

    @classmethod
    def of(cls, feature: Feature, listed: Ints, sign: int) -> RankedLevels:
        codes, scaled = np.arange(float(len(feature.levels))), np.full(len(feature.levels), -1.0)
        scaled[listed] = np.linspace(1, 0, len(listed))
        return cls(feature, "value", codes, scaled, listed, sign)

    @property
    def reach(self) -> float:
        return 1.0

    @property
    def sides(self) -> tuple[int, ...]:
        return (1,)

    def labels_above(self, bound: float) -> list[str]:
        codes = self.listed[self.scaled[self.listed] >= bound - 1e-6]
        return [self.feature.levels[code] for code in codes]


class Bound(NamedTuple):
    """A bound on an axis, from below (``side`` 1) or above (-1), and its condition's number.

    A gate has side 0, and shuts out the axis' level if its bound is positive.
    """

    axis: FeatureAxis
    side: int
    condition: int

    def place(self, table: Table) -> Floats:
        """Subjects under the bound are shut out. It does not apply where this is NaN."""
        if self.side:
            return self.side * self.axis.place(table)
        values = table.values[:, table.positions[self.axis.feature.name]]
        return np.where(_read(values, self.axis.reads), 0.0, np.nan)


class Encoding(ABC):
    """``positions`` is bounds by subjects. Each condition has some bounds, and one weight."""

    paired: ClassVar[bool]  # Whether the second half of the bounds are the first half's upper ones.

    def __init__(self, table: Table, features: Sequence[int], scale: Scale) -> None:
        self._steps, self.has_ranked_levels = scale.steps, bool(scale.ranked)
        self.layout = self._lay_out([list(self._axes(table, j, scale)) for j in features])
        self.positions = np.array([bound.place(table) for bound in self.layout])
        self.condition = np.array([bound.condition for bound in self.layout])
        self.sides = np.array([bound.side for bound in self.layout])
        self.n_conditions = int(self.condition.max()) + 1
        self.bounds_on: dict[str, list[int]] = {}
        for k, bound in enumerate(self.layout):
            self.bounds_on.setdefault(bound.axis.feature.name, []).append(k)
        self.features = list(self.bounds_on)
        places = {name: k for k, name in enumerate(self.features)}
        self.feature_of = np.array([places[bound.axis.feature.name] for bound in self.layout])
        self.ends = np.array(
            [
                (-axis.reach, axis.reach) if side else (-_GATE_REACH, _GATE_REACH)
                for axis, side, _ in self.layout
            ]
        ).T

    @abstractmethod
    def _lay_out(self, axes_by_feature: list[list[FeatureAxis]]) -> list[Bound]: ...

    @abstractmethod
    def thresholds(self, bounds: Floats, weights: Floats, temperature: float) -> Floats:
        """Where each bound cuts once the rule is crisp: minus infinity if it is switched off."""

    @abstractmethod
    def _condition(self, feature: Feature, cuts: list[tuple[Bound, float]]) -> Condition: ...

    @cached_property
    def open_bounds(self) -> Floats:
        """The box around everybody."""
        return np.where(self.sides, self.ends[0], 0.0)

    def bounds_of(self, rule: Rule) -> Floats:
        """The bounds around a rule's members, NaN where it has none."""
        bounds = np.full(len(self.layout), np.nan)
        for k, (axis, side, _) in enumerate(self.layout):
            if (condition := condition_on(rule, axis.feature.name)) is None:
                continue
            if axis.reads == "value":
                if len(inside := axis.scaled[admits(condition, axis.feature, axis.raw)]):
                    bounds[k] = np.min(side * inside)
                continue
            level = np.array([np.nan if axis.reads == "missing" else axis.reads], dtype=float)
            if side <= 0 and not admits(condition, axis.feature, level)[0]:
                bounds[k] = self.ends[1, k]
        return bounds

    def rule(self, thresholds: Floats) -> Rule:
        cuts: dict[Feature, list[tuple[Bound, float]]] = defaultdict(list)
        binding = np.flatnonzero(thresholds > self.open_bounds + 1e-6)
        for k in binding[self.feature_of[binding].argsort(kind="stable")].tolist():
            cuts[self.layout[k].axis.feature].append((self.layout[k], float(thresholds[k])))
        return Rule(self._condition(feature, own) for feature, own in cuts.items())

    @cached_property
    def _gappy(self) -> set[Feature]:
        return {axis.feature for axis, _, _ in self.layout if axis.reads == "missing"}

    def _admitting(
        self, feature: Feature, span: tuple[FeatureAxis, int, int] | None, shut: list[AxisReading]
    ) -> Condition:
        """``span`` is the values that are let in, and ``shut`` the levels that are not."""
        missing = feature in self._gappy and "missing" not in shut
        if span and span[1] > span[2]:
            return OneOf(feature.name, (), missing)
        if feature.kind != "numeric":
            low, high = span[0].raw[[span[1], span[2]]] if span else (0, np.inf)
            labels = (v for k, v in enumerate(feature.levels) if low <= k <= high and k not in shut)
            return OneOf(feature.name, tuple(labels), missing)
        below = above = None
        if span:
            raw, (_, first, last) = span[0].raw, span
            below = (raw[first - 1], raw[first]) if first > 0 else None
            above = (raw[last + 1], raw[last]) if last < len(raw) - 1 else None
        return interval_between(feature, below, above, missing, self._steps.get(feature.name))

    def _axes(self, table: Table, j: int, scale: Scale) -> Iterator[FeatureAxis]:
        """Categories are one-hot, with no level dropped."""
        feature, values = table.features[j], table.values[:, j]
        readings: list[AxisReading] = ["value"]
        if ranked := scale.ranked.get(feature.name):
            yield from map(RankedLevels.of, (feature, feature), ranked, (1, -1))
            readings = []
        elif feature.kind == "categorical":
            readings = list(range(len(feature.levels)))
        if np.isnan(values).any():
            readings.append("missing")
        for reads in readings:
            if reads != "value" and not self.paired:
                yield FeatureAxis(feature, reads, np.arange(2.0), np.arange(2.0))
                continue
            read = _read(values, reads)
            raw, copies = np.unique(read[~np.isnan(read)], return_counts=True)
            if len(raw):
                step = scale.steps.get(feature.name) if reads == "value" else None
                # The values between two multiples share a place, so that no bound can part them.
                rounded = raw if step is None else multiple_below(raw, step)
                places, which = np.unique(rounded, return_inverse=True)
                scaled = _scale(places, np.bincount(which, copies), scale)[which]
                yield FeatureAxis(feature, reads, raw, scaled - (scaled[0] + scaled[-1]) / 2)


class PairedEncoding(Encoding):
    """A condition is both bounds of one axis, and they are read as they stand."""

    paired = True

    def _lay_out(self, axes_by_feature: list[list[FeatureAxis]]) -> list[Bound]:
        axes = [axis for own in axes_by_feature for axis in own]
        return [Bound(axis, side, k) for side in (1, -1) for k, axis in enumerate(axes)]

    def thresholds(self, bounds: Floats, weights: Floats, temperature: float) -> Floats:
        return np.where(weights[..., self.condition] > _MIN_WEIGHT, bounds, -np.inf)

    def _condition(self, feature: Feature, cuts: list[tuple[Bound, float]]) -> Condition:
        limits: dict[FeatureAxis, dict[int, float]] = defaultdict(dict)
        for (axis, side, _), threshold in cuts:
            limits[axis][side] = side * threshold
        span = None
        demanded: list[AxisReading] = []
        shut: list[AxisReading] = []
        for axis, limit in limits.items():
            lower, upper = limit.get(1, axis.scaled[0]), limit.get(-1, axis.scaled[-1])
            first, last = axis.span(lower, upper)
            if first > last:  # Bounds that hold no value take the nearest.
                nearest = axis.scaled[np.abs(axis.scaled - (lower + upper) / 2).argmin()]
                first, last = axis.span(nearest, nearest)
            if axis.reads == "value":
                span = axis, first, last
            elif last - first + 1 < len(axis.raw):
                (demanded if axis.raw[first] else shut).append(axis.reads)
        if demanded:
            labels = tuple(feature.levels[level] for level in demanded if isinstance(level, int))
            return OneOf(feature.name, labels, "missing" in demanded)
        return self._admitting(feature, span, shut)


class SidedEncoding(Encoding):
    """A condition is one side of a number, or a gate for each level of a category.

    So pruning can drop half of an interval. Each condition also has a gate for missing values.
    """

    paired = False

    def _lay_out(self, axes_by_feature: list[list[FeatureAxis]]) -> list[Bound]:
        layout: list[Bound] = []
        for axes in axes_by_feature:
            gates = [axis for axis in axes if axis.reads != "value"]
            cuts = [(axis, side) for axis in axes if axis.reads == "value" for side in axis.sides]
            for own in [[cut] for cut in cuts] or [[]]:
                condition = layout[-1].condition + 1 if layout else 0
                layout += [Bound(axis, side, condition) for axis, side in own]
                layout += [Bound(axis, 0, condition) for axis in gates]
        return layout

    def thresholds(self, bounds: Floats, weights: Floats, temperature: float) -> Floats:
        return crisp_thresholds(bounds, shares(weights, self.condition), temperature)

    def _condition(self, feature: Feature, cuts: list[tuple[Bound, float]]) -> Condition:
        shut = [axis.reads for (axis, side, _), _ in cuts if not side]
        if feature.has_many_levels:
            lists = [a.labels_above(cut) for (a, _, _), cut in cuts if isinstance(a, RankedLevels)]
            if not lists:
                return Interval(feature.name)
            labels = tuple(lists[0]) if len(lists) == 1 else ()  # None does both worse and better.
            return OneOf(feature.name, labels, feature in self._gappy and not shut)
        limit = {side: side * threshold for (_, side, _), threshold in cuts if side}
        axis = next((axis for (axis, side, _), _ in cuts if side), None)
        lower, upper = limit.get(1, -np.inf), limit.get(-1, np.inf)
        span = (axis, *axis.span(lower, upper)) if axis else None
        return self._admitting(feature, span, shut)


@dataclass(frozen=True, eq=False)
class SoftState:
    """One soft rule at one epoch."""

    layout: Sequence[Bound]
    bounds: Floats
    weights: Floats
    temperature: float
    within: Rule

    def membership(self, table: Table) -> Floats:
        """The paper's weighted harmonic mean of soft conditions."""
        share = shares(self.weights, [bound.condition for bound in self.layout])
        on = np.flatnonzero(share).tolist()
        positions = np.array([self.layout[k].place(table) for k in on]).reshape(-1, len(table))
        positions[np.isnan(positions)] = np.inf
        odds = odds_against(self.bounds[on], positions, self.temperature)
        return self.within.covers(table) * membership_from(share[on], odds)


def _read(values: Floats, reads: int | str) -> Floats:
    if reads == "value":
        return values
    return (np.isnan(values) if reads == "missing" else values == reads).astype(float)


def _scale(raw: Floats, copies: Ints, scale: Scale) -> Floats:
    """Ranks or z-scores, both with a standard deviation of about 1."""
    if len(raw) == 1:
        return np.zeros(1)
    if scale.by_rank:
        return (np.cumsum(copies) - copies / 2) / copies.sum() * np.sqrt(12)
    unit = raw / np.abs(raw).max()
    centred = unit - np.average(unit, weights=copies)
    z = centred / np.sqrt(np.average(centred**2, weights=copies))
    return np.clip(z, -scale.limit, scale.limit)

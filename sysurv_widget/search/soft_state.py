"""The columns that a soft rule trains on, and its parameters read as a rule in users' units."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

import numpy as np

from sysurv_widget.core.arrays import Floats, Ints
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.rules.conditions import Condition, Interval, OneOf
from sysurv_widget.rules.rule import Rule, admits, condition_on
from sysurv_widget.search.pruning import shortest_between
from sysurv_widget.search.request import Settings

BOUND_MARGIN = 0.2
LAST_COOLING = 0.25
_MIN_WEIGHT = 0.1
_FLOAT64_EXPONENT = 680.0


@dataclass(frozen=True, eq=False)
class Axis:
    """A feature's value, or whether it has one level, or whether it is missing.

    It maps the distinct ``raw`` values to ``scaled`` ones, centred on the middle of their range.
    """

    feature: Feature
    reads: int | Literal["value", "missing"]
    raw: Floats
    scaled: Floats

    def place(self, values: Floats) -> Floats:
        read = _read(values, self.reads)
        return np.where(np.isnan(read), np.nan, np.interp(read, self.raw, self.scaled))

    def span(self, lower: float, upper: float) -> tuple[int, int]:
        """The first and last of ``raw`` between two bounds; if there is none, the nearest."""
        # The slack absorbs float32 rounding of a bound that starts on the outermost value.
        first = int(self.scaled.searchsorted(lower - 1e-6))
        last = int(self.scaled.searchsorted(upper + 1e-6, "right")) - 1
        if first > last:
            first = last = int(np.abs(self.scaled - (lower + upper) / 2).argmin())
        return first, last


def make_axes(table: Table, positions: Sequence[int], settings: Settings) -> list[Axis]:
    """The axes of some features: categories are one-hot, with no level dropped."""
    axes = []
    for j in positions:
        feature, values = table.features[j], table.values[:, j]
        readings: list[int | Literal["value", "missing"]] = ["value"]
        if feature.kind == "categorical":
            readings = list(range(len(feature.levels)))
        if np.isnan(values).any():
            readings.append("missing")
        for reads in readings:
            read = _read(values, reads)
            raw, copies = np.unique(read[~np.isnan(read)], return_counts=True)
            if len(raw):
                scaled = _scale(raw, copies, settings)
                axes.append(Axis(feature, reads, raw, scaled - (scaled[0] + scaled[-1]) / 2))
    return axes


def design_matrix(axes: Sequence[Axis], table: Table) -> Floats:
    """Axes by subjects."""
    return np.array([a.place(table.values[:, table.positions[a.feature.name]]) for a in axes])


def starting_point(axes: Sequence[Axis], rule: Rule) -> Floats:
    """Lower bounds, upper bounds and weights that span the data, or as much as ``rule`` does."""
    start = np.array([[axis.scaled[0], axis.scaled[-1], 1.0] for axis in axes]).T
    for column, axis in enumerate(axes):
        if (condition := condition_on(rule, axis.feature.name)) is None:
            continue
        if axis.reads == "value":
            probe = axis.raw
        else:
            probe = np.array([np.nan if axis.reads == "missing" else axis.reads], dtype=float)
        admitted = admits(condition, axis.feature, probe)
        if axis.reads != "value" and not admitted[0]:
            start[1, column] = axis.scaled[0]
        elif axis.reads == "value" and admitted.any():
            start[:2, column] = axis.scaled[admitted][[0, -1]]
    return start


@dataclass(frozen=True, eq=False)
class SoftState:
    """One soft rule at one epoch. ``parameters`` is (lower, upper, weight) by axes."""

    axes: Sequence[Axis]
    parameters: Floats
    temperature: float
    within: Rule

    def membership(self, table: Table) -> Floats:
        return self.membership_at(design_matrix(self.axes, table)) * self.within.covers(table)

    def membership_at(self, x: Floats) -> Floats:
        """The paper's weighted harmonic mean of soft conditions, on a design matrix."""
        odds, total = np.zeros(x.shape[1]), 0.0
        for row, (lower, upper, weight) in zip(x, self.parameters.T.tolist(), strict=True):
            if weight > 0:
                tau = self.temperature
                outside = np.exp((lower - row) / tau) + np.exp((row - upper) / tau)
                odds, total = odds + weight * np.fmax(outside, 0), total + weight
        return 1 / (1 + odds / (total or 1))

    def weights(self) -> dict[str, float]:
        """Each feature's greatest weight over its axes."""
        weights: dict[str, float] = {}
        for axis, weight in zip(self.axes, self.parameters[2].tolist(), strict=True):
            weights[axis.feature.name] = max(weights.get(axis.feature.name, 0.0), round(weight, 3))
        return weights

    def crisp(self) -> Rule:
        """The bounds that are switched on and exclude somebody."""
        binding = []
        for axis, (lower, upper, weight) in zip(self.axes, self.parameters.T.tolist(), strict=True):
            if weight > _MIN_WEIGHT and (lower > axis.scaled[0] or upper < axis.scaled[-1]):
                first, last = axis.span(lower, upper)
                if last - first + 1 < len(axis.raw):
                    binding.append((axis, first, last))
        by_feature = groupby(binding, key=lambda bound: bound[0].feature)
        gappy = {axis.feature.name for axis in self.axes if axis.reads == "missing"}
        return Rule(_condition(f, list(bounds), f.name in gappy) for f, bounds in by_feature)


def _condition(feature: Feature, bounds: list[tuple[Axis, int, int]], missing: bool) -> Condition:
    lower, upper = -np.inf, np.inf
    levels = np.ones(len(feature.levels), dtype=bool)
    demanded = []
    for axis, first, last in bounds:
        if axis.reads == "value" and feature.kind == "numeric":
            if first > 0:
                lower = shortest_between(axis.raw[first - 1], axis.raw[first])
            if last < len(axis.raw) - 1:
                upper = shortest_between(axis.raw[last + 1], axis.raw[last])
        elif axis.reads == "value":
            levels[: int(axis.raw[first])] = levels[int(axis.raw[last]) + 1 :] = False
        elif axis.raw[first] == 1:
            demanded.append(axis.reads)
        elif axis.reads == "missing":
            missing = False
        else:
            levels[axis.reads] = False
    if demanded:
        labels = tuple(feature.levels[level] for level in demanded if level != "missing")
        return OneOf(feature.name, labels, "missing" in demanded)
    if feature.kind == "numeric":
        return Interval(feature.name, lower, upper, missing)
    return OneOf(feature.name, tuple(feature.levels[b] for b in np.flatnonzero(levels)), missing)


def _read(values: Floats, reads: int | str) -> Floats:
    if reads == "value":
        return values
    return (np.isnan(values) if reads == "missing" else values == reads).astype(float)


def _scale(raw: Floats, copies: Ints, settings: Settings) -> Floats:
    """Ranks or z-scores, both with a standard deviation of about 1."""
    if len(raw) == 1:
        return np.zeros(1)
    if settings.scaling == "rank":
        return (np.cumsum(copies) - copies / 2) / copies.sum() * np.sqrt(12)
    unit = raw / np.abs(raw).max()
    centred = unit - np.average(unit, weights=copies)
    z = centred / np.sqrt(np.average(centred**2, weights=copies))
    # Outliers are pulled in just enough that exp(x / tau) cannot overflow.
    limit = _FLOAT64_EXPONENT * settings.temperature * LAST_COOLING / (2 + 2 * BOUND_MARGIN)
    return np.clip(z, -limit, limit)

"""The searched subjects as the panels need them: a bounded sample, and each feature's scale."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.table import Feature, Table
from sysurv_widget.rules.conditions import Condition, Interval, label_numbers
from sysurv_widget.rules.rule import admits, feature_position
from sysurv_widget.rules.thresholds import shortest_between
from sysurv_widget.search.subgroup import Snapshot

Span = tuple[float, float]
Tick = tuple[float, str]

MISSING_SPAN = (-0.11, -0.04)
_BINS = 24
_MOST_SLOTS = 20
_MOST_VALUES = 50_000
_MOST_LABELS = 8
_DRAG_PRECISION = 0.004


def scale_for(feature: Feature, values: Floats) -> NumberScale | LevelScale:
    return (NumberScale if feature.kind == "numeric" else LevelScale)(feature, values)


def round_ticks(low: float, high: float, most: int = 6) -> Floats:
    """Multiples of 1, 2, 2.5 or 5 times a power of ten."""
    rough = (high / most - low / most) or abs(high) or 1.0
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * power for factor in (1, 2, 2.5, 5, 10) if factor * power > rough)
    return step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)


def short_text(number: float, digits: int = 6) -> str:
    """A number for an axis."""
    return f"{number + 0.0:.{digits}g}".replace("e+0", "e").replace("e-0", "e-")


class _Scale:
    def __init__(self, feature: Feature, values: Floats) -> None:
        self.feature = feature
        self.remark = ""
        self.n_missing = int(np.isnan(values).sum())

    def admits(self, condition: Condition | None, values: Floats) -> Mask:
        if condition is None:
            return np.ones(len(values), dtype=bool)
        return admits(condition, self.feature, values)

    def admits_missing(self, condition: Condition | None) -> bool:
        return condition is None or condition.missing

    def spans(self, condition: Condition | None) -> list[Span]:
        """The stretches of the axis that a condition lets in."""
        beside = [MISSING_SPAN] if self.n_missing and self.admits_missing(condition) else []
        return beside + self._spans(condition)

    def scatter(self, values: Floats, noise: Floats) -> Floats:
        """Positions, with ``noise`` (-1 to 1) spreading the values that share a slot."""
        beside = np.mean(MISSING_SPAN) + 0.3 * np.ptp(MISSING_SPAN) * noise
        return np.where(np.isnan(values), beside, self._scatter(values, noise))

    def slots(self) -> list[tuple[float, Span]]:
        """Each value with its stretch of the axis, NaN for the missing. None if there are many."""
        values = self._few_values()
        own = [(v, (k / len(values), (k + 1) / len(values))) for k, v in enumerate(values)]
        return own + [(math.nan, MISSING_SPAN)] * bool(own and self.n_missing)

    def _few_values(self) -> list[float]:
        raise NotImplementedError

    def _spans(self, condition: Condition | None) -> list[Span]:
        raise NotImplementedError

    def _scatter(self, values: Floats, noise: Floats) -> Floats:
        raise NotImplementedError


class LevelScale(_Scale):
    """One slot per category."""

    def __init__(self, feature: Feature, values: Floats) -> None:
        super().__init__(feature, values)
        self._count = len(feature.levels)
        self.counts = np.bincount(values[~np.isnan(values)].astype(int), minlength=self._count)

    def chosen(self, condition: Condition | None) -> Mask:
        return self.admits(condition, np.arange(float(self._count)))

    def levels_between(self, start: float, end: float) -> tuple[str, ...]:
        """The categories whose dots a stretch of the axis reaches."""
        middles = (np.arange(self._count) + 0.5) / self._count
        reached = np.abs(middles - np.clip(middles, start, end)) < 0.3 / self._count
        return tuple(level for level, on in zip(self.feature.levels, reached, strict=True) if on)

    def ticks(self) -> list[Tick]:
        labelled = list(enumerate(self.feature.levels))[:: math.ceil(self._count / _MOST_LABELS)]
        return [((level + 0.5) / self._count, label) for level, label in labelled]

    def _few_values(self) -> list[float]:
        return np.arange(float(self._count)).tolist()

    def _spans(self, condition: Condition | None) -> list[Span]:
        edges = np.flatnonzero(np.diff(self.chosen(condition), prepend=False, append=False))
        return [(start, end) for start, end in (edges / self._count).reshape(-1, 2).tolist()]

    def _scatter(self, values: Floats, noise: Floats) -> Floats:
        return (values + 0.5 + 0.38 * noise) / self._count


class NumberScale(_Scale):
    """Linear, or close to logarithmic if a long tail would squeeze most subjects together.

    Whole numbers get a slot each, like categories, so that a bound falls between two of them.
    """

    def __init__(self, feature: Feature, values: Floats) -> None:
        super().__init__(feature, values)
        known = values[~np.isnan(values)] if self.n_missing < len(values) else np.zeros(1)
        self._whole = bool(np.all(known == np.round(known)))
        if len(known) > _MOST_VALUES:
            known = np.append(known[:: len(known) // _MOST_VALUES], [known.min(), known.max()])
        self.distinct = np.unique(known)
        self.least, self.most = float(self.distinct[0]), float(self.distinct[-1])
        self._few = self._whole and self.most - self.least < _MOST_SLOTS
        self._centre, self._knee = (0.0, 0.0) if self._few else _bend(known)
        if self._knee:
            self.remark = "pseudo-log"
        pad = 0.5 if self._whole or self.least == self.most else 0.0
        self._ends = self._warp(np.array([self.least - pad, self.most + pad]))
        bins = int(self.most - self.least) + 1 if self._few else _BINS
        # Spread over their slots, whole numbers leave no empty bins between them.
        spread = self._whole * np.random.default_rng(0).uniform(-0.49, 0.49, len(known))
        self.counts = np.histogram(self.place(known + spread), bins, (0, 1))[0]

    def place(self, values: Floats | float) -> Floats:
        low, high = self._ends / 2
        inside = np.clip(values, self.least - 1, self.most + 1)
        return np.clip((self._warp(inside) / 2 - low) / ((high - low) or 1), 0, 1)

    def edges(self, condition: Condition | None) -> Span:
        """The positions of a condition's lower and upper bound."""
        lower, upper = self.limits(condition)
        if self._whole:
            strict = isinstance(condition, Interval) and condition
            lower = np.floor(lower) + 1 if strict and strict.lower_strict else np.ceil(lower)
            upper = np.ceil(upper) - 1 if strict and strict.upper_strict else np.floor(upper)
            lower, upper = lower - 0.5, upper + 0.5
        return float(self.place(lower)), float(self.place(upper))

    def limits(self, condition: Condition | None) -> tuple[float, float]:
        """A condition's least and greatest value. "Is missing" has the lower over the upper."""
        if condition is None:
            return -math.inf, math.inf
        if isinstance(condition, Interval):
            return condition.lower, condition.upper
        listed = label_numbers(condition)
        return float(listed.min(initial=math.inf)), float(listed.max(initial=-math.inf))

    def bound_at(self, position: float, side: str) -> float:
        """The short number that a dragged bound stands for; infinite if it excludes nobody."""
        if side == "lower" and position <= _DRAG_PRECISION:
            return -math.inf
        if side == "upper" and position >= 1 - _DRAG_PRECISION:
            return math.inf
        value = self._short_at(position, _DRAG_PRECISION)
        if self._whole:
            value = float(math.ceil(value) if side == "lower" else math.floor(value))
        value = min(max(value, self.least), self.most)
        if side == "lower":
            return -math.inf if value == self.least else value
        return math.inf if value == self.most else value

    def bound_after(self, bound: float, side: str, steps: int) -> float:
        """A bound moved by keyboard: each step passes a fiftieth of the values, or one."""
        values, lower = self.distinct, side == "lower"
        at = values.searchsorted(bound) if lower else values.searchsorted(bound, "right") - 1
        to = min(max(int(at) + steps * max(len(values) // 50, 1), 0), len(values) - 1)
        beyond = to - 1 if lower else to + 1
        if not 0 <= beyond < len(values):
            return -math.inf if lower else math.inf
        return float(values[to]) if self._whole else shortest_between(values[beyond], values[to])

    def ticks(self) -> list[Tick]:
        values = round_ticks(self.least, self.most).tolist()
        if self._few:
            values = np.arange(
                self.least, self.most + 1, (self.most - self.least) // 8 + 1
            ).tolist()
        if self._knee:
            first = self.least if self._whole or not self.least else self._short_at(0.03, 0.03)
            inner = [self._short_at(position, 0.05) for position in np.linspace(0.27, 0.95, 4)]
            values = sorted({first, *(np.round(inner).tolist() if self._whole else inner)})
        values = [value for value in values if not self._whole or value == round(value)]
        return [(float(self.place(value)), short_text(value, 9)) for value in values]

    def _few_values(self) -> list[float]:
        return np.arange(self.least, self.most + 1).tolist() if self._few else []

    def _spans(self, condition: Condition | None) -> list[Span]:
        if condition is None or isinstance(condition, Interval):
            lower, upper = self.edges(condition)
            return [(lower, upper)] if lower <= upper else []
        name = self.feature.name
        return [self.edges(Interval(name, value, value)) for value in label_numbers(condition)]

    def _scatter(self, values: Floats, noise: Floats) -> Floats:
        return self.place(values + 0.35 * noise if self._whole else values)

    def _warp(self, values: Floats) -> Floats:
        return np.arcsinh((values - self._centre) / self._knee) if self._knee else values

    def _value_at(self, position: float) -> float:
        warped = float(self._ends[0] * (1 - position) + self._ends[1] * position)
        return self._centre + self._knee * math.sinh(warped) if self._knee else warped

    def _short_at(self, position: float, slack: float) -> float:
        low, high = (self._value_at(min(max(position + by, 0), 1)) for by in (-slack, slack))
        return low if low == high else shortest_between(low, high)


def _bend(values: Floats) -> tuple[float, float]:
    """The centre of a log-like scale and the distance within which it is linear; 0 for linear."""
    least, low, median, high, most = np.quantile(values, [0, 0.1, 0.5, 0.9, 1], method="nearest")
    reach = most / 2 - least / 2
    if high / 2 - low / 2 >= reach / 4 or reach > 1e300:
        return 0.0, 0.0
    if median - least < reach / 5:
        centre, knee = least, (np.median(values[values > least]) - least) / 3
    else:
        centre, knee = median, np.median(np.abs(values[values != median] - median))
    return float(centre), float(max(knee, reach * 1e-9))


class Window(NamedTuple):
    """A stretch of time, in the data's unit."""

    start: float
    end: float

    def place(self, times: Floats | float) -> Floats:
        return (np.asarray(times) - self.start) / (self.end - self.start or 1.0)

    def time_at(self, position: float) -> float:
        return self.start + position * (self.end - self.start)


MOST_POINTS = 4000
_SHARE_IN_VIEW, _LONG_TAIL = 0.97, 0.6


class PlottedSubjects:
    """The table, the bounded sample of it that goes to the browser, and each feature's scale."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.names = list(table.positions)
        stream = np.random.default_rng(0)
        self.rows = np.sort(stream.choice(len(table), min(len(table), MOST_POINTS), replace=False))
        self.sample = table.take(self.rows) if len(table) > MOST_POINTS else table
        self.noise = stream.uniform(-1, 1, (2, len(self.rows)))
        entry = table.outcome.entry
        start = 0.0 if entry is None else float(entry.min())
        end = float(table.outcome.time.max()) or 1.0
        self.follow_up = Window(start if start > end / 10 else 0.0, end)
        # A few subjects with a long follow-up must not squeeze everybody's curves into a corner.
        most = float(np.quantile(table.outcome.time, _SHARE_IN_VIEW))
        long_tail = 0 < self.follow_up.place(most) < _LONG_TAIL
        self.most_follow_up = self.follow_up._replace(end=most) if long_tail else self.follow_up
        self._scales: dict[str, NumberScale | LevelScale] = {}

    def scale(self, name: str) -> NumberScale | LevelScale:
        if name not in self._scales:
            j = feature_position(self.table, name)
            self._scales[name] = scale_for(self.table.features[j], self.table.values[:, j])
        return self._scales[name]

    def ranked(self, history: Sequence[Snapshot]) -> list[str]:
        """Feature names: the last rule's, then those that mattered on the way, then the rest."""
        presence: Counter[str] = Counter()
        for snapshot in history:
            weights = snapshot.weights
            presence.update({name: weights.get(name, 1.0) for name in snapshot.rule.features})
        ruled = sorted(history[-1].rule.features, key=lambda name: -presence[name])
        passing = [name for name, _ in presence.most_common()]
        # A typed rule may use a column that was set aside, and so has no scale.
        names = dict.fromkeys([*ruled, *passing, *self.names])
        return [name for name in names if name in self.table.positions]

    def is_numeric(self, name: str) -> bool:
        return self.table.features[self.table.positions[name]].kind == "numeric"

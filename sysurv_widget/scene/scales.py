"""Each feature's axis: its shape, ticks and histogram. js/model/scales.js places rules on it."""

from __future__ import annotations

import math

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.table import Feature
from sysurv_widget.reading.values.dates import date_text
from sysurv_widget.rules.thresholds import shortest_between
from sysurv_widget.scene.schema import NumberAxisData, Span

Tick = tuple[float, str]

MISSING_SPAN = (-0.11, -0.04)
_BINS = 24
_MOST_SLOTS = 20
_MOST_VALUES = 50_000
_MOST_LABELS, _MOST_DATES = 8, 5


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

    def slots(self) -> list[tuple[float, Span]]:
        """Each value with its stretch of the axis, NaN for the missing. None if there are many."""
        values = self._few_values()
        own = [(v, (k / len(values), (k + 1) / len(values))) for k, v in enumerate(values)]
        return own + [(math.nan, MISSING_SPAN)] * bool(own and self.n_missing)

    def _few_values(self) -> list[float]:
        raise NotImplementedError


class LevelScale(_Scale):
    """One slot per category."""

    def __init__(self, feature: Feature, values: Floats) -> None:
        super().__init__(feature, values)
        self._count = len(feature.levels)
        self.counts = np.bincount(values[~np.isnan(values)].astype(int), minlength=self._count)

    def ticks(self) -> list[Tick]:
        labelled = list(enumerate(self.feature.levels))[:: math.ceil(self._count / _MOST_LABELS)]
        return [((level + 0.5) / self._count, label) for level, label in labelled]

    def _few_values(self) -> list[float]:
        return np.arange(float(self._count)).tolist()


class NumberScale(_Scale):
    """Linear, or close to logarithmic if a long tail would squeeze most subjects together.

    Whole numbers get a slot each, like categories, so that a bound falls between two of them.
    """

    def __init__(self, feature: Feature, values: Floats) -> None:
        super().__init__(feature, values)
        known = values[~np.isnan(values)] if self.n_missing < len(values) else np.zeros(1)
        self._whole = bool(np.all(known == np.round(known)))
        self.least, self.most = float(known.min()), float(known.max())
        if len(known) > _MOST_VALUES:
            known = np.append(known[:: len(known) // _MOST_VALUES], [self.least, self.most])
        self._few = self._whole and self.most - self.least < _MOST_SLOTS
        self._centre, self._knee = (0.0, 0.0) if self._few or feature.dates else _bend(known)
        if self._knee:
            self.remark = "pseudo-log"
        pad = 0.5 if self._whole or self.least == self.most else 0.0
        self._ends = self._warp(np.array([self.least - pad, self.most + pad]))
        bins = int(self.most - self.least) + 1 if self._few else _BINS
        # Spread over their slots, whole numbers leave no empty bins between them.
        spread = self._whole * np.random.default_rng(0).uniform(-0.49, 0.49, len(known))
        self.counts = np.histogram(self.place(known + spread), bins, (0, 1))[0]

    def axis(self) -> NumberAxisData:
        return {
            "least": self.least,
            "most": self.most,
            "whole": self._whole,
            "dates": self.feature.dates,
            "centre": self._centre,
            "knee": self._knee,
            "ends": (float(self._ends[0]), float(self._ends[1])),
        }

    def place(self, values: Floats | float) -> Floats:
        low, high = self._ends / 2
        inside = np.clip(values, self.least - 1, self.most + 1)
        return np.clip((self._warp(inside) / 2 - low) / ((high - low) or 1), 0, 1)

    def text(self, value: float) -> str:
        return date_text(value) if self.feature.dates else short_text(value)

    def ticks(self) -> list[Tick]:
        if self.feature.dates:
            return [
                (float(self.place(day)), text) for day, text in _calendar(self.least, self.most)
            ]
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

    def _warp(self, values: Floats) -> Floats:
        return np.arcsinh((values - self._centre) / self._knee) if self._knee else values

    def _value_at(self, position: float) -> float:
        warped = float(self._ends[0] * (1 - position) + self._ends[1] * position)
        return self._centre + self._knee * math.sinh(warped) if self._knee else warped

    def _short_at(self, position: float, slack: float) -> float:
        low, high = (self._value_at(min(max(position + by, 0), 1)) for by in (-slack, slack))
        return low if low == high else shortest_between(low, high)


def _calendar(first: float, last: float) -> list[tuple[float, str]]:
    """The days on which some years begin between two days, or else months, or else some days."""
    for unit in "YMD":
        start, end = (np.datetime64(int(day), "D").astype(f"<M8[{unit}]") for day in (first, last))
        starts = np.arange(start, end + 1)
        days = starts.astype("<M8[D]").astype(float)
        ticks = [
            (day, str(each))
            for day, each in zip(days.tolist(), starts, strict=True)
            if day >= first
        ]
        if len(ticks) >= 2:
            break
    return ticks[:: math.ceil(len(ticks) / _MOST_DATES)]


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

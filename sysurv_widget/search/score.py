"""What a round maximises, as a function of its members' sums, and which groups it may return.

The same function trains soft rules and judges crisp ones. Sums have the parts on their first
axis and the lanes on their last. Their order is: the size, the subjects who earn credit, the
areas, the members shared with each earlier subgroup, and then the question's own parts.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.search.questions import Question
from sysurv_widget.search.request import LARGEST_SHARE, Direction, Request, Settings

# Areas below and above the reference curve, and the same for the earlier subgroups' curves.
SIZE, FRESH, BELOW, ABOVE, DIVERSE_BELOW, DIVERSE_ABOVE, SHARED = range(7)
MOST_OVERLAP = 0.5
_SIGNS = {"worse": 1.0, "better": -1.0, "any": 0.0}
_GAMMAS: tuple[float, ...] = (0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5)
# Higher powers give smaller, more extreme groups, with a lower log-rank on unseen subjects.
_AREA_POWER, _SMALLNESS_POWER, _USUAL_AREA = 0.15, 0.1, 0.1
_TIE_POWER = 0.02  # Of a group and its complement, which have the same evidence, the smaller wins.
# The gamma at which the paper's objective gives groups about as large as the automatic ones.
_NEUTRAL_GAMMA = 0.2
_LIMIT_MARGIN = 1.1  # Training keeps this far inside the limits, for the crisp rule's sake.


class Lane(NamedTuple):
    """One of the rules that train side by side. If ``crossing``, ``direction`` is the early one."""

    direction: Direction
    gamma: float
    start: str = "open"  # From everyone, from the forest's best "node", or from "given" bounds.
    crossing: bool = False


class Score(ABC):
    """``totals`` are everybody's sums, in a shape that broadcasts against a group's."""

    def __init__(
        self,
        question: type[Question],
        settings: Settings,
        lanes: Sequence[Lane],
        totals: Floats,
        n_earlier: int,
    ) -> None:
        self.question, self.settings, self.totals = question, settings, totals
        self.own = SHARED + n_earlier
        self.sign = np.array([_SIGNS[lane.direction] for lane in lanes])
        self.gamma = np.array([lane.gamma for lane in lanes])
        self.crossing = np.array([lane.crossing for lane in lanes])
        self.sides = (self.sign >= 0) | self.crossing, (self.sign <= 0) | self.crossing
        self.min_size = min_size(settings, totals[SIZE])
        self.min_events = min_events(settings, totals[self.own])

    @abstractmethod
    def soft(self, sums: Floats, *, diverse: bool = True) -> Floats:
        """What training climbs: minus the loss."""

    @abstractmethod
    def slopes(self, sums: Floats) -> Floats:
        """The derivative of `soft` in each sum, up to a factor for each lane."""

    @abstractmethod
    def crisp(self, sums: Floats, cost: Floats | float, *, diverse: bool = True) -> Floats:
        """The score net of the conditions' cost: minus infinity for a group that is not allowed."""

    def slack(self, sums: Floats, totals: Floats) -> Floats:
        """How well the tightest limit is met: a group is allowed at 1 or more."""
        size, fresh, own = sums[SIZE] + 1e-9, sums[FRESH], slice(self.own, None)
        slack = np.minimum(fresh, totals[FRESH] - fresh) / np.maximum(self.min_size, 1e-9)
        if self.settings.min_size:
            slack = np.minimum(slack, (1 - size / totals[SIZE]) / (1 - LARGEST_SHARE))
        else:
            slack = size
        if self.settings.min_events:
            events = self.question.events(sums[own], totals[own], self.sign * ~self.crossing)
            slack = np.minimum(slack, events / self.min_events)
        if self.settings.diversity == "distinct":
            slack = np.minimum(slack, fresh / size / MOST_OVERLAP)
        if self.own > SHARED:
            shared, earlier = sums[SHARED : self.own] + 1e-9, totals[SHARED : self.own]
            slack = np.minimum(slack, MOST_OVERLAP * np.min((size + earlier) / shared - 1, axis=0))
        return slack

    def z(self, sums: Floats, totals: Floats) -> Floats:
        """The evidence in each lane's direction."""
        z = self.question.evidence(sums[self.own :], totals[self.own :])
        steady = z[0] * self.sign
        # Two risks need not multiply. Where they do not, a rule must not gain from extra
        # conditions that only cut the earlier subgroups' members away.
        for rival in z[3:]:
            steady = np.where(steady > 0, np.maximum(steady, rival * self.sign), steady)
        if not self.crossing.any():
            return steady
        return np.where(self.crossing, (z[1] - z[2]) / math.sqrt(2) * self.sign, steady)

    def area(self, sums: Floats, diverse: bool) -> Floats:
        """The members' summed area on the lane's side of the curves."""
        below, above = sums[BELOW], sums[ABOVE]
        if diverse:
            below, above = below + sums[DIVERSE_BELOW], above + sums[DIVERSE_ABOVE]
        return below * self.sides[0] + above * self.sides[1]

    def _if_allowed(self, sums: Floats, value: Floats) -> Floats:
        return np.where(self.slack(sums, self.totals) >= 1 - 1e-6, value, -np.inf)


class Exceptionality(Score):
    """The paper's objective: size to the power gamma, times the members' mean area."""

    def soft(self, sums: Floats, *, diverse: bool = True) -> Floats:
        return self.area(sums, diverse) * np.maximum(sums[SIZE], 1e-30) ** (self.gamma - 1)

    def slopes(self, sums: Floats) -> Floats:
        size, slopes = np.maximum(sums[SIZE], 1e-30), np.zeros_like(sums)
        # Adam does not care for the scale, as long as its epsilon stays negligible.
        scale = size ** (self.gamma - 1) / self._mean_area
        slopes[SIZE] = scale * (self.gamma - 1) * self.area(sums, True) / size
        slopes[BELOW] = slopes[DIVERSE_BELOW] = scale * self.sides[0]
        slopes[ABOVE] = slopes[DIVERSE_ABOVE] = scale * self.sides[1]
        return slopes

    def crisp(self, sums: Floats, cost: Floats | float, *, diverse: bool = True) -> Floats:
        diverse &= self.settings.diversity == "paper"
        value = self.soft(sums, diverse=diverse)
        if self.settings.gamma == "auto":  # Sizes compete on how far their mean stands out.
            n, size = self.totals[SIZE], np.maximum(sums[SIZE], 1)
            excess = self.area(sums, diverse) / size - self.area(self.totals, diverse) / n
            value = excess * np.sqrt(size * n / np.maximum(n - size, 1))
        return self._if_allowed(sums, value)

    @property
    def _mean_area(self) -> Floats:
        return np.maximum(self.area(self.totals, True) / self.totals[SIZE], 1e-12)


class Evidence(Score):
    """The question's z-score, weighted by a small power of the members' mean area."""

    def soft(self, sums: Floats, *, diverse: bool = True) -> Floats:
        return self._soft(sums, self.totals, diverse)

    def slopes(self, sums: Floats) -> Floats:
        """By differences, so that a new question needs no derivative of its own."""
        step = 1e-7 * self.totals[SIZE]
        nudged = sums[:, None] + np.eye(len(sums), len(sums) + 1, 1)[..., None, None] * step
        values = self._soft(nudged, self.totals[:, None], True)
        return (values[1:] - values[0]) / step

    def crisp(self, sums: Floats, cost: Floats | float, *, diverse: bool = True) -> Floats:
        z = self.z(sums, self.totals)
        net = z * z - cost
        value = np.where(
            net > 0, np.sqrt(np.abs(net)) * self._weight(sums, self.totals, diverse), net
        )
        return self._if_allowed(sums, np.where(z > 1e-4, value, -np.inf))

    def _soft(self, sums: Floats, totals: Floats, diverse: bool) -> Floats:
        within_limits = np.clip(self.slack(sums, totals) / _LIMIT_MARGIN, 0, 1)
        z = self.z(sums, totals)
        return z * self._weight(sums, totals, diverse) * np.where(z > 0, within_limits**2, 1)

    def _weight(self, sums: Floats, totals: Floats, diverse: bool) -> Floats:
        power = (
            self.gamma
            - _NEUTRAL_GAMMA
            - (_SMALLNESS_POWER if self.question.reads_curves else _TIE_POWER)
        )
        weight = (np.maximum(sums[SIZE], 1e-9) / totals[SIZE]) ** power
        if not self.question.reads_curves:
            return weight
        # The floor leaves the evidence in charge where the curves are all alike.
        area = np.maximum(self.area(sums, diverse), 0) / np.maximum(sums[FRESH], 1e-9) + 1e-3
        return weight * (area / _USUAL_AREA) ** _AREA_POWER


def lanes_for(request: Request, may_cross: bool, has_trees: bool) -> list[Lane]:
    settings = request.settings
    by_evidence, start = (
        settings.objective == "evidence",
        "open" if request.start is None else "given",
    )
    directions: list[Direction] = ["worse", "better"]
    if settings.direction != "auto" and not (by_evidence and settings.direction == "any"):
        directions = [settings.direction]
    gammas: tuple[float, ...] = (_NEUTRAL_GAMMA,) if by_evidence else _GAMMAS
    gammas = gammas if settings.gamma == "auto" else (float(settings.gamma),)
    lanes = [Lane(direction, gamma, start) for direction in directions for gamma in gammas]
    if by_evidence and may_cross and len(directions) > 1:
        lanes += [lane._replace(crossing=True) for lane in lanes]
    if by_evidence and has_trees and request.start is None:
        lanes += [lane._replace(start="node") for lane in lanes]
    return lanes


def min_size(settings: Settings, n_subjects: Floats) -> Floats:
    """The fewest subjects allowed inside a subgroup, and outside it."""
    if settings.min_size == "auto":
        return np.maximum(np.clip(n_subjects // 4, 1, 10), np.ceil(n_subjects / 200))
    return np.ceil(settings.min_size * (n_subjects if settings.min_size < 1 else n_subjects**0))


def min_events(settings: Settings, n_events: Floats) -> Floats:
    if settings.min_events == "auto":
        return np.clip(n_events // 4, 1, 10)
    return np.full_like(n_events, settings.min_events)

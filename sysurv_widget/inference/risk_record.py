"""What a model remembers of its risk groups. None of it is about any one subject."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from sysurv_widget.rules.scorecard import Scorecard
from sysurv_widget.survival.ratios import Estimate

Basis = Literal["searched", "held out", "outside cohort", "cross-validated"]


@dataclass(frozen=True)
class GroupFigures:
    """One risk group among some subjects.

    ``observed`` is its survival at the horizon, or its cumulative incidence where events compete,
    and ``predicted`` is what the searched subjects led one to expect. The ``hazard_ratio`` is
    against the next lower group.
    """

    size: int
    events: int
    predicted: float
    observed: Estimate
    hazard_ratio: Estimate


@dataclass(frozen=True)
class Performance:
    """How well a card sorts some subjects: ``c_index`` by group, and ``points_c_index`` by total.

    ``number`` is that of the outside cohort, or counts the folds. ``caveats`` are sentences on why
    the figures may be optimistic all the same, and ``notes`` on any that are absent or doubtful.
    """

    card: Scorecard
    horizon: float
    basis: Basis
    number: int
    groups: tuple[GroupFigures, ...]
    c_index: Estimate
    points_c_index: Estimate
    notes: tuple[str, ...] = ()
    caveats: tuple[str, ...] = ()


@dataclass(frozen=True)
class Grouping:
    """Risk groups as they were made from the subgroups with these ``numbers``.

    ``shortfall`` says why there are fewer than ``n_asked``. ``survival`` has each group's curve
    at the even steps of ``times``, for a model that is loaded without its data.
    """

    numbers: tuple[int, ...]
    n_asked: int
    shortfall: str
    searched: Performance
    times: tuple[float, ...]
    survival: tuple[tuple[float, ...], ...]

    @property
    def card(self) -> Scorecard:
        return self.searched.card

    @property
    def horizon(self) -> float:
        return self.searched.horizon


@dataclass(frozen=True)
class RiskRecord:
    """The ``latest`` risk groups, and all ``validations`` of any, which never shrink.

    ``committed`` is the last card that was made while the holdout was sealed. ``stored_card``, of
    all subgroups, stands in for the data of a loaded model.
    """

    latest: Grouping | None = None
    validations: tuple[Performance, ...] = ()
    committed: Scorecard | None = None
    stored_card: Scorecard | None = None

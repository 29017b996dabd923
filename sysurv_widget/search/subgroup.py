"""A subgroup, and the record of how it was found."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from sysurv_widget.core.arrays import Floats, Mask
from sysurv_widget.core.table import Table
from sysurv_widget.learner.settings import Direction
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.comparison import Comparison
from sysurv_widget.search.encoding import SoftState
from sysurv_widget.search.request import Request


@dataclass(frozen=True)
class Snapshot:
    """One real state on the path to a subgroup's rule.

    Training states carry the epoch, the temperature, each feature's weight, and the loss with
    its two terms: ``loss == -(fit_term + diversity_term)``. A pruning state names the
    ``dropped`` condition and the ``jaccard`` similarity to the unpruned members. ``note`` says
    in plain words what a refinement or pruning step did.
    """

    stage: Literal["training", "refine", "prune", "final"]
    rule: Rule
    note: str = ""
    epoch: int | None = None
    temperature: float | None = None
    loss: float | None = None
    fit_term: float | None = None
    diversity_term: float | None = None
    weights: dict[str, float] = field(default_factory=dict, repr=False)
    score: float | None = None
    dropped: str | None = None
    jaccard: float | None = None
    soft: SoftState | None = field(default=None, repr=False, compare=False)

    def membership(self, table: Table) -> Floats:
        """Soft membership while training, 0 or 1 afterwards and in a loaded history."""
        if self.soft is None:
            return self.rule.covers(table).astype(float)
        return self.soft.membership(table)


@dataclass(frozen=True)
class Candidate:
    """One restart of a round, at its best length. A version 1 file has no ``gamma`` for some."""

    direction: Direction
    gamma: float | None
    size: int
    score: float | None
    won: bool
    start: str = "open"


@dataclass(frozen=True)
class Trial:
    """One length of a rule that pruning tried, and its score: None if it broke a limit."""

    epoch: int
    rule: Rule
    score: float | None
    best: bool


@dataclass(frozen=True, eq=False)
class Subgroup:
    """A group of subjects, described by a rule.

    Attributes
    ----------
    number : int
        Counts from 1 and is never reused within a model.
    name : str
        "Subgroup 1" and so on, until renamed.
    rule : Rule
    members : ndarray of bool
        What the rule selects, one entry per subject given to ``fit``. It is empty in a model that
        was loaded without its data.
    size : int
        Members among the searched subjects: held-out rows and rows with no outcome don't count.
    direction : {"worse", "better", "any"}
    exceptionality : float
        The members' mean area between their own curve and the population's, in units of time.
    score : float or None
        The statistic that the search maximised. None for a rule added by hand.
    history : tuple of Snapshot
        The path to the rule: epochs and pruning steps, the snap, then the final state.
    why : str
        Which size and direction won, in plain words.
    away_from : tuple of int
        The numbers of the subgroups that the search was steered away from.
    parent : int or None
        The number of the subgroup that this one was edited from, trained from or found within.
    edited : bool
        True if a person chose the rule, or the bounds that training started from.
    planned : bool
        True if the rule is taken to have been chosen before any outcome was seen.
    cautions : dict of str to str
        For a feature in the rule, why it may have been recorded after follow-up began (immortal
        time or target leakage). Empty if nothing points to that.
    """

    number: int
    name: str
    rule: Rule
    size: int
    direction: Direction
    exceptionality: float
    members: Mask = field(default_factory=lambda: np.zeros(0, dtype=bool), repr=False)
    score: float | None = field(default=None, repr=False)
    history: tuple[Snapshot, ...] = field(default=(), repr=False)
    why: str = field(default="", repr=False)
    away_from: tuple[int, ...] = field(default=(), repr=False)
    parent: int | None = field(default=None, repr=False)
    edited: bool = field(default=False, repr=False)
    candidates: tuple[Candidate, ...] = field(default=(), repr=False)
    request: Request | None = field(default=None, repr=False)
    cautions: dict[str, str] = field(default_factory=dict, repr=False)
    trials: tuple[Trial, ...] = field(default=(), repr=False)
    comparison: Comparison = field(default_factory=Comparison, repr=False)
    planned: bool = field(default=False, repr=False)
    # Whether the direction "any" means crossing hazards, not a mix of short and long survivors.
    crosses: bool = field(default=False, repr=False)

    def __post_init__(self) -> None:
        self.members.setflags(write=False)

    @property
    def given(self) -> tuple[Rule, ...]:
        """The rules that it was asked to stand out beyond."""
        return self.comparison.given

    @property
    def is_nested(self) -> bool:
        """Whether ``direction`` compares with the others in a group, not with all others."""
        return len(self.comparison.within) > 0

    @property
    def repeatable(self) -> Request | None:
        """The search behind it, unless a person had a hand in its rule."""
        request = self.request
        return None if self.edited or request is None or request.start is not None else request

    @property
    def resampling_request(self) -> Request | None:
        """The search to repeat on resamples, held to this subgroup's direction.

        Left free, the direction would flip between resamples, and mix two subgroups' figures.
        Crossing hazards, and the paper's absolute difference, have no one direction to hold.
        """
        request = self.repeatable
        if request is None or self.direction == "any":
            return request
        return replace(request, settings=replace(request.settings, direction=self.direction))

    @property
    def from_search(self) -> bool:
        """Whether a search proposed the rule, even one that was stopped or ran on a resample."""
        return self.request is not None or bool(self.why)

    @property
    def uses_diversity_term(self) -> bool:
        """Whether the paper's diversity term was a part of what training maximised."""
        return any(state.diversity_term for state in self.history)

"""A restart's path through a round, as snapshots and in words."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
import torch

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.phrases import listed
from sysurv_widget.core.table import MOST_ONE_HOT
from sysurv_widget.learner.train import Checkpoint
from sysurv_widget.rules.conditions import OneOf
from sysurv_widget.rules.rule import Rule
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.search.encoding import SoftState
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.selection import Standings, Winner
from sysurv_widget.search.subgroup import Candidate, Snapshot, Trial
from sysurv_widget.search.training import Training, as_array

_MOST_CELLS_AT_ONCE = 500_000


class Paths:
    """The checkpoints of one round so far, told restart by restart as they are asked for."""

    def __init__(self, problem: Problem, training: Training) -> None:
        self.checkpoints: list[Checkpoint] = []
        self._problem, self._training = problem, training
        self._told: dict[tuple[int, int], Snapshot | None] = {}

    @property
    def settled(self) -> list[Checkpoint]:
        return [each for each in self.checkpoints if each.settled]

    def latest_scores(self) -> Floats:
        """Each restart's soft score just now."""
        last = self.checkpoints[-1]
        membership = self._training.membership(last.bounds, last.weights, last.temperature)
        with torch.no_grad():
            return as_array(self._training.objective.soft(membership)[0])

    def of(self, restart: int, until: Checkpoint | None = None) -> tuple[Snapshot, ...]:
        places = range(
            len(self.checkpoints) if until is None else self.checkpoints.index(until) + 1
        )
        untold = [place for place in places if (restart, place) not in self._told]
        trained = [place for place in untold if not self.checkpoints[place].pruned]
        for place, terms in zip(trained, self._terms(restart, trained), strict=True):
            self._told[restart, place] = self._epoch(restart, place, *terms)
        for place in set(untold) - set(trained):
            self._told[restart, place] = self._pruning(restart, place)
        return tuple(filter(None, (self._told[restart, place] for place in places)))

    def forget(self) -> None:
        """A loss's last digits depend on the batch that it was computed in, and so on the clock."""
        self._told.clear()

    @torch.no_grad()
    def _terms(self, restart: int, places: Sequence[int]) -> list[list[float]]:
        """The score with the diversity term and without, at each of some checkpoints."""
        problem, training = self._problem, self._training
        objective = training.objective_of(problem.restarts[restart : restart + 1])
        at_once, terms = max(_MOST_CELLS_AT_ONCE // len(problem.rows), 1), []
        checkpoints = [self.checkpoints[place] for place in places]
        for temperature, same in groupby(checkpoints, lambda each: each.temperature):
            alike = list(same)
            for first in range(0, len(alike), at_once):
                batch = alike[first : first + at_once]
                bounds = torch.stack([each.bounds[:, restart] for each in batch])
                weights = torch.stack([each.weights[:, restart] for each in batch])
                membership = training.membership(bounds, weights, temperature)
                whole = fit = objective.soft(membership)
                if problem.earlier:
                    fit = objective.soft(membership, diverse=False)
                terms += (as_array(torch.cat([whole, fit], -1)) * objective.unit).tolist()
        return terms

    def _state(self, restart: int, place: int) -> tuple[Floats, Floats, float]:
        checkpoint = self.checkpoints[place]
        bounds, weights = checkpoint.bounds[0, restart], checkpoint.weights[0, restart]
        return as_array(bounds), as_array(weights), checkpoint.temperature

    def _by_feature(self, weights: Floats) -> dict[str, float]:
        """Each feature's greatest weight over its conditions."""
        encoding = self._problem.encoding
        greatest = np.zeros(len(encoding.features))
        np.maximum.at(greatest, encoding.feature_of, weights[encoding.condition])
        return dict(zip(encoding.features, greatest.round(3).tolist(), strict=True))

    def _epoch(self, restart: int, place: int, whole: float, fit: float) -> Snapshot:
        encoding, within = self._problem.encoding, self._problem.request.within
        bounds, weights, temperature = self._state(restart, place)
        return Snapshot(
            "training",
            within & encoding.rule(encoding.thresholds(bounds, weights, temperature)),
            epoch=self.checkpoints[place].epoch,
            temperature=temperature,
            loss=-(fit + (whole - fit)),
            fit_term=fit,
            diversity_term=whole - fit,
            weights=self._by_feature(weights),
            soft=SoftState(encoding.layout, bounds, weights, temperature, within),
        )

    def _pruning(self, restart: int, place: int) -> Snapshot | None:
        """None if the conditions that were switched off had shut nobody out."""
        encoding, table = self._problem.encoding, self._problem.table
        before = encoding.thresholds(*self._state(restart, place - 1))
        weights = self._state(restart, place)[1]
        kept = weights[encoding.condition] > 0
        if not (dropped := encoding.rule(np.where(kept, -np.inf, before))):
            return None
        rule = encoding.rule(np.where(kept, before, -np.inf))
        first = next(k for k, each in enumerate(self.checkpoints) if each.pruned)
        unpruned = encoding.rule(encoding.thresholds(*self._state(restart, first - 1)))
        return Snapshot(
            "prune",
            self._problem.request.within & rule,
            f"Drop {dropped}, which did least, and train on.",
            weights=self._by_feature(weights),
            dropped=str(dropped),
            jaccard=jaccard(unpruned.covers(table), rule.covers(table)),
        )


def ending(problem: Problem, winner: Winner, trained: Snapshot) -> Iterator[Snapshot]:
    """What followed the ``trained`` state: the paper's pruning, the snap, and the printed rule."""

    def weights(rule: Rule) -> dict[str, float]:
        return {name: w * (name in rule.features) for name, w in trained.weights.items()}

    for rule, condition, similarity in winner.pruned:
        shown = problem.request.within & rule
        dropped = str(problem.tidied(Rule([condition])) or condition)
        note = f"Drop {dropped}: the members stay {similarity:.1%} the same."
        yield Snapshot(
            "prune", shown, note, weights=weights(rule), dropped=dropped, jaccard=similarity
        )
    kept = weights(winner.rule)
    if winner.snapped:
        note = "Snap each threshold to the data, near where training left it."
        if _labels(winner.rule) != _labels(
            winner.pruned[-1].rule if winner.pruned else trained.rule
        ):
            note += " List only the labels that have evidence of their own."
        yield Snapshot("refine", winner.rule, note, weights=kept, score=winner.score)
    note = "The rule, with the shortest thresholds that keep its members."
    yield Snapshot("final", winner.rule, note, weights=kept, score=winner.score)


def _labels(rule: Rule) -> set[OneOf]:
    return {condition for condition in rule if isinstance(condition, OneOf)}


def trials(
    problem: Problem, standings: Standings, settled: Sequence[Checkpoint]
) -> Iterator[Trial]:
    """Each length that the best restart has tried."""
    best, restart = standings.best
    for length, checkpoint in enumerate(settled if problem.recipe.prunes_while_training else ()):
        rule = problem.request.within & problem.encoding.rule(standings.thresholds[length, restart])
        score = _shown(problem, standings.scores[length, restart])
        yield Trial(checkpoint.epoch, rule, score, best=length == best)


def candidates(problem: Problem, standings: Standings) -> Iterator[Candidate]:
    """Each restart at its best length, before the winner was finished."""
    for k, restart in enumerate(problem.restarts):
        length = int(standings.scores[:, k].argmax())
        yield Candidate(
            restart.reported_direction,
            restart.gamma,
            round(standings.sizes[length, k]),
            _shown(problem, standings.scores[length, k]),
            won=k == standings.best[1],
            start=restart.start,
        )


def reason(problem: Problem, entries: Sequence[Candidate]) -> str:
    """Which start won, and how close the other directions came."""
    words = problem.question.words | {"any": problem.recipe.either_direction}
    won = next(each for each in entries if each.won)
    start = {"open": "everyone", "node": "the forest's best node", "given": "the given bounds"}
    start |= {"pair": "the best pair of coarse cuts", "scan": "the scan's best box"}
    chosen = problem.settings.gamma != "auto" or len({each.gamma for each in entries}) > 1
    size = f" at size setting {won.gamma:g}" if chosen else ""
    text = f"The rule trained from {start[won.start]} for {words[won.direction]}{size}"
    text += f" did best of {len(entries)} starts." if len(entries) > 1 else " was the only one."
    others = [each for each in entries if each.direction != won.direction]
    if names := problem.too_many_levels:
        text += (
            f" It could not use {listed(names)}: this objective gives each level a column of its "
            f"own, and takes at most {MOST_ONE_HOT}."
        )
    if not others or won.score is None or won.score <= 0:
        return text
    other = max(others, key=lambda each: each.score or 0.0)
    if (other.score or 0.0) <= 0:
        return f"{text} No rule for {words[other.direction]} stood out within the limits."
    share = (other.score or 0.0) / won.score
    return f"{text} The best for {words[other.direction]} reached {share:.0%} of its score."


def _shown(problem: Problem, score: float) -> float | None:
    return float(score) * problem.objective.unit if math.isfinite(score) else None

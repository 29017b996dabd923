"""A lane's path through a round, as snapshots and in words."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.design import SoftState
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.pruning import jaccard, tidy
from sysurv_widget.search.selection import Finding, Standings
from sysurv_widget.search.subgroup import Candidate, Snapshot
from sysurv_widget.search.training import Checkpoint, batch_score


class Paths:
    """The checkpoints of one round so far, told lane by lane as they are asked for."""

    def __init__(self, problem: Problem) -> None:
        self.checkpoints: list[Checkpoint] = []
        self._problem, self._score = problem, batch_score([problem])
        self._told: dict[tuple[int, int], Snapshot | None] = {}

    @property
    def settled(self) -> list[Checkpoint]:
        return [each for each in self.checkpoints if each.settled]

    @property
    def leader(self) -> int:
        """The lane with the lowest loss just now."""
        return int(self._score.soft(self.checkpoints[-1].sums)[0].argmax())

    def of(self, lane: int, until: Checkpoint | None = None) -> Iterator[Snapshot]:
        for place, checkpoint in enumerate(self.checkpoints):
            if (lane, place) not in self._told:
                tell = self._pruning if checkpoint.pruned else self._training
                self._told[lane, place] = tell(lane, place)
            if snapshot := self._told[lane, place]:
                yield snapshot
            if checkpoint is until:
                return

    def _thresholds(self, lane: int, checkpoint: Checkpoint) -> np.ndarray:
        state = checkpoint.bounds[0, lane], checkpoint.weights[0, lane], checkpoint.temperature
        return self._problem.design.thresholds(*state)

    def _weights(self, lane: int, checkpoint: Checkpoint) -> dict[str, float]:
        """Each feature's greatest weight over its conditions."""
        design = self._problem.design
        greatest = np.zeros(len(design.features))
        np.maximum.at(greatest, design.feature_of, checkpoint.weights[0, lane, design.owner])
        return dict(zip(design.features, greatest.round(3).tolist(), strict=True))

    def _training(self, lane: int, place: int) -> Snapshot:
        problem, checkpoint = self._problem, self.checkpoints[place]
        whole, fit = (
            problem.score_unit * float(self._score.soft(checkpoint.sums, diverse=diverse)[0, lane])
            for diverse in (True, False)
        )
        within, state = problem.request.within, (checkpoint.bounds, checkpoint.weights)
        bounds, weights = (each[0, lane].copy() for each in state)
        return Snapshot(
            "training",
            within & problem.design.rule(self._thresholds(lane, checkpoint)),
            epoch=checkpoint.epoch,
            temperature=checkpoint.temperature,
            loss=-(fit + (whole - fit)),
            fit_term=fit,
            diversity_term=whole - fit,
            weights=self._weights(lane, checkpoint),
            soft=SoftState(problem.design.layout, bounds, weights, checkpoint.temperature, within),
        )

    def _pruning(self, lane: int, place: int) -> Snapshot | None:
        """None if the conditions that were switched off had shut nobody out."""
        design, table = self._problem.design, self._problem.table
        checkpoint = self.checkpoints[place]
        before = self._thresholds(lane, self.checkpoints[place - 1])
        kept = checkpoint.weights[0, lane, design.owner] > 0
        if not (dropped := design.rule(np.where(kept, -np.inf, before))):
            return None
        rule = design.rule(np.where(kept, before, -np.inf))
        first = next(k for k, each in enumerate(self.checkpoints) if each.pruned)
        unpruned = design.rule(self._thresholds(lane, self.checkpoints[first - 1]))
        return Snapshot(
            "prune",
            self._problem.request.within & rule,
            f"Drop {dropped}, which did least, and train on.",
            weights=self._weights(lane, checkpoint),
            dropped=str(dropped),
            jaccard=jaccard(unpruned.covers(table), rule.covers(table)),
        )


def ending(problem: Problem, finding: Finding, trained: Snapshot) -> Iterator[Snapshot]:
    """What followed the ``trained`` state: the paper's pruning, the snap, and the printed rule."""

    def weights(rule: Rule) -> dict[str, float]:
        return {name: w * (name in rule.features) for name, w in trained.weights.items()}

    for rule, condition, similarity in finding.pruned:
        shown = problem.request.within & rule
        dropped = str(tidy(Rule([condition]), problem.table) or condition)
        note = f"Drop {dropped}: the members stay {similarity:.1%} the same."
        yield Snapshot(
            "prune", shown, note, weights=weights(rule), dropped=dropped, jaccard=similarity
        )
    kept = weights(finding.rule)
    if finding.snapped:
        note = "Snap each threshold to the data, near where training left it."
        yield Snapshot("refine", finding.rule, note, weights=kept, score=finding.score)
    note = "The rule, with the shortest thresholds that keep its members."
    yield Snapshot("final", finding.rule, note, weights=kept, score=finding.score)


def candidates(problem: Problem, standings: Standings) -> Iterator[Candidate]:
    """Each lane at its best length, before the winner was finished."""
    for k, lane in enumerate(problem.lanes):
        length = int(standings.scores[:, k].argmax())
        score = float(standings.scores[length, k]) * problem.score_unit
        yield Candidate(
            "any" if lane.crossing else lane.direction,
            lane.gamma,
            round(standings.sizes[length, k]),
            score if math.isfinite(score) else None,
            won=k == standings.best[1],
            start=lane.start,
        )


def reason(problem: Problem, entries: Sequence[Candidate]) -> str:
    """Which start won, and how close the other directions came."""
    words = problem.question.words | {
        "any": "crossing hazards" if problem.by_evidence else "unusual survival"
    }
    won = next(each for each in entries if each.won)
    start = {"open": "everyone", "node": "the forest's best node", "given": "the given bounds"}
    size = (
        ""
        if problem.by_evidence and problem.settings.gamma == "auto"
        else f" at size setting {won.gamma:g}"
    )
    text = f"The rule trained from {start[won.start]} for {words[won.direction]}{size}"
    text += f" did best of {len(entries)} starts." if len(entries) > 1 else " was the only one."
    others = [each for each in entries if each.direction != won.direction]
    if not others or not won.score:
        return text
    other = max(others, key=lambda each: each.score or 0.0)
    if (other.score or 0.0) <= 0:
        return f"{text} No rule for {words[other.direction]} stood out within the limits."
    share = (other.score or 0.0) / won.score
    return f"{text} The best for {words[other.direction]} reached {share:.0%} of its score."

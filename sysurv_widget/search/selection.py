"""A whole round: train every lane, refine, pick the winner, prune."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.progress import Progress, Work
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.jit import is_compiled
from sysurv_widget.search.merit_kernels import best_condition, evidence
from sysurv_widget.search.problem import Contest
from sysurv_widget.search.pruning import Cut, jaccard, prune_steps, tidy
from sysurv_widget.search.questions import SIZE
from sysurv_widget.search.refine import Box, Climber, Step, core_box
from sysurv_widget.search.request import Direction
from sysurv_widget.search.soft_rule import Checkpoint, train
from sysurv_widget.search.soft_state import SoftState


@dataclass(frozen=True, eq=False)
class Entry:
    """Where one start ended up. ``lane`` is None for a start that was not trained.

    ``steps`` is its refinement, and ``cuts`` what was dropped instead to meet ``max_conditions``.
    """

    lane: int | None
    direction: Direction
    rule: Rule
    size: int
    merit: float
    steps: tuple[Step, ...] = ()
    cuts: tuple[Cut, ...] = ()
    head_start: float = 0.0  # How alike the trained and the refined members are.


@dataclass(frozen=True, eq=False)
class Finding:
    """A round's result. ``rule`` includes the rule that was searched within."""

    rule: Rule
    score: float
    direction: Direction
    winner: Entry
    pruning: tuple[Cut, ...]


def train_together(contests: Sequence[Contest], device: str) -> Iterator[Checkpoint]:
    """Train all lanes of contests whose designs have the same shape, in one batch."""
    designs, lanes = [contest.design for contest in contests], contests[0].arena.lanes
    shared = all(design is designs[0] for design in designs)
    x = designs[0].x[None] if shared else np.array([design.x for design in designs])
    credit = np.array([contest.training_credit() for contest in contests])
    start = np.array([[design.start] * len(lanes) for design in designs])
    gammas = np.array([gamma for _, gamma in lanes])
    return train(x, credit, gammas, start, contests[0].settings, device)


def soft_state(contest: Contest, parameters: Floats, temperature: float) -> SoftState:
    return SoftState(contest.design.axes, parameters, temperature, contest.arena.request.within)


def run_entries(contest: Contest, trained: Floats) -> Work[list[Entry]]:
    """Make each lane's soft rule crisp, and refine it."""
    arena, settings = contest.arena, contest.settings
    yield Progress("refine" if is_compiled(best_condition) else "compiling", 0.0)
    starts: list[tuple[int | None, Direction, Rule]] = [
        (lane, direction, soft_state(contest, trained[lane], settings.temperature).crisp())
        for lane, (direction, _) in enumerate(arena.lanes)
    ]
    if not settings.refine:
        return [_unrefined(contest, *start) for start in starts]
    boxes = [(lane, direction, _box(contest, rule)) for lane, direction, rule in starts]
    if arena.request.start is None:
        boxes += [(None, d, box) for d in arena.directions for box in _untrained(contest, d)]
    climbers = {direction: climber(contest, direction) for direction in arena.directions}
    entries: dict[tuple[int | None, Direction], Entry] = {}
    for done, (lane, direction, box) in enumerate(boxes):
        steps = []
        for step in climbers[direction].climb(box):
            steps.append(step)
            yield Progress("refine", done / len(boxes))
        # A direction's untrained starts enter as one.
        rival = entries.get((lane, direction))
        if rival is None or _beats(steps[-1].merit, rival.merit):
            entries[lane, direction] = _refined(climbers[direction], lane, tuple(steps))
    yield Progress("refine", 1.0)
    return list(entries.values())


def choose(contest: Contest, entries: Sequence[Entry]) -> Finding | None:
    """Prune the best entry. A tie goes to the start that was nearest to its end."""
    best = max(entry.merit for entry in entries)
    if best == -math.inf or (best <= 0 and contest.settings.objective == "evidence"):
        return None
    tied = [entry for entry in entries if entry.merit >= best - 1e-9 * abs(best)]
    winner = max(tied, key=lambda entry: entry.head_start)
    if contest.settings.objective == "evidence" and not contest.arena.fresh.all():
        objective = contest.objectives[winner.direction]
        chi_square, _ = evidence(objective.sums(winner.rule.covers(contest.table)), objective.terms)
        if chi_square <= _cost(contest, winner.direction, winner.rule):
            return None
    return finish(contest, winner)


def finish(contest: Contest, winner: Entry) -> Finding:
    """Prune a winner, shorten its text, and score what is left."""
    objective, threshold = contest.scoring[winner.direction], contest.settings.prune
    pruning: tuple[Cut, ...] = ()
    if threshold is not None:
        pruning = tuple(prune_steps(winner.rule, contest.table, threshold, objective.allows))
    rule = tidy(pruning[-1][0] if pruning else winner.rule, contest.table)
    sums = objective.sums(rule.covers(contest.table))
    direction = winner.direction
    if objective.terms.by_evidence and evidence(sums, objective.terms)[1]:
        direction = "any"
    score = max(objective.merit(sums, _cost(contest, winner.direction, rule)), 0.0)
    return Finding(contest.arena.request.within & rule, score, direction, winner, pruning)


def climber(contest: Contest, direction: Direction) -> Climber:
    arena, limit = contest.arena, contest.settings.max_conditions
    return Climber(arena.bins, contest.objectives[direction], arena.features, limit)


def _untrained(contest: Contest, direction: Direction) -> list[Box]:
    """Everyone, and the box around the most exceptional subjects if they have one."""
    arena = contest.arena
    features = dict.fromkeys(arena.table.positions[a.feature.name] for a in contest.design.axes)
    core = core_box(arena.bins, contest.fit_credit[direction], arena.training_rows, features)
    return [{}, core] if core else [{}]


def _beats(merit: float, other: float) -> bool:
    return merit > other and not math.isclose(merit, other)


def _refined(climbing: Climber, lane: int | None, steps: tuple[Step, ...]) -> Entry:
    first, last = steps[0], steps[-1]
    members = climbing.members(last.box)
    return Entry(
        lane,
        climbing.objective.direction,
        climbing.rule(last.box),
        int(members.sum()),
        last.merit,
        steps,
        head_start=-1.0 if lane is None else jaccard(climbing.members(first.box), members),
    )


def _unrefined(contest: Contest, lane: int | None, direction: Direction, rule: Rule) -> Entry:
    surplus = len(rule) - (contest.settings.max_conditions or len(rule))
    cuts = tuple(prune_steps(rule, contest.table, 0.0))[:surplus] if surplus > 0 else ()
    rule = cuts[-1][0] if cuts else rule
    objective = contest.objectives[direction]
    sums = objective.sums(rule.covers(contest.table))
    merit = objective.merit(sums, _cost(contest, direction, rule))
    return Entry(lane, direction, rule, int(sums[SIZE]), merit, cuts=cuts)


def _box(contest: Contest, rule: Rule) -> Box:
    positions = [contest.table.positions[name] for name in rule.features]
    return {j: contest.arena.bins.allowed(j, c) for j, c in zip(positions, rule, strict=True)}


def _cost(contest: Contest, direction: Direction, rule: Rule) -> float:
    return float(climber(contest, direction).cost(_box(contest, rule)))

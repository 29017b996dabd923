"""The winner's path through a round, as snapshots and in words."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from sysurv_widget.rules.rule import Rule, condition_on
from sysurv_widget.search.problem import Contest
from sysurv_widget.search.pruning import Cut, tidy
from sysurv_widget.search.selection import Entry, Finding, climber, soft_state
from sysurv_widget.search.soft_rule import Checkpoint
from sysurv_widget.search.subgroup import Candidate, Snapshot

_WORDS = {"worse": "shorter survival", "better": "longer survival", "any": "unusual survival"}


def path_to_winner(
    contest: Contest, checkpoints: Sequence[Checkpoint], entries: Sequence[Entry], winner: Entry
) -> Iterator[Snapshot]:
    """Training and refinement. If an untrained start won, the best lane's run comes first."""
    trained = winner
    if winner.lane is None:
        lanes = (e for e in entries if e.lane is not None and e.direction == winner.direction)
        trained = max(lanes, key=lambda entry: (entry.merit, entry.head_start))
    assert trained.lane is not None
    yield from _training(contest, checkpoints, trained.lane)
    yield from _refinement(contest, winner)
    yield from _dropping(contest, winner.cuts, "refine")


def ending(contest: Contest, finding: Finding) -> Iterator[Snapshot]:
    """Pruning, and the rule as it is printed."""
    yield from _dropping(contest, finding.pruning, "prune")
    note = "The rule, with the shortest thresholds that keep its members."
    yield Snapshot("final", finding.rule, note, score=finding.score)


def candidates(contest: Contest, entries: Sequence[Entry], winner: Entry) -> Iterator[Candidate]:
    for entry in entries:
        gamma = None if entry.lane is None else contest.arena.lanes[entry.lane][1]
        yield Candidate(entry.direction, gamma, entry.size, _finite(entry.merit), entry is winner)


def reason(contest: Contest, entries: Sequence[Entry], winner: Entry) -> str:
    """Which size and direction won, and by how much."""
    goal = _WORDS[winner.direction]
    if winner.lane is None:
        start = f"Refining from {_untrained_start(winner)} towards {goal} beat the trained rules"
    else:
        _, gamma = contest.arena.lanes[winner.lane]
        start = f"The rule trained for {goal} at size setting {gamma:g}"
        start += f" did best of {len(entries)} starts" if len(entries) > 1 else " was the only one"
    text = f"{start}, with a score of {winner.merit:.3g}."
    other = max(
        (entry for entry in entries if entry.direction != winner.direction),
        key=lambda entry: entry.merit,
        default=None,
    )
    if other is None:
        return text
    if other.merit == -math.inf:
        return f"{text} No rule for {_WORDS[other.direction]} met the limits."
    return f"{text} The best for {_WORDS[other.direction]} scored {other.merit:.3g}."


def _untrained_start(entry: Entry) -> str:
    return "a box around the most exceptional subjects" if entry.steps[0].box else "everyone"


def _training(contest: Contest, checkpoints: Sequence[Checkpoint], lane: int) -> Iterator[Snapshot]:
    arena = contest.arena
    direction, gamma = arena.lanes[lane]
    fit_credit = contest.fit_credit[direction][arena.training_rows]
    diversity_credit = contest.diversity_credit[direction][arena.training_rows]
    for checkpoint in checkpoints:
        state = soft_state(contest, checkpoint.parameters[0, lane].copy(), checkpoint.temperature)
        member = state.membership_at(contest.design.x)
        scale = contest.time_unit * member.sum() ** (gamma - 1)
        fit = float(scale * (member * fit_credit).sum())
        diversity = float(scale * (member * diversity_credit).sum())
        yield Snapshot(
            "training",
            state.within & state.crisp(),
            epoch=checkpoint.epoch,
            temperature=checkpoint.temperature,
            loss=-(fit + diversity),
            fit_term=fit,
            diversity_term=diversity,
            weights=state.weights(),
            soft=state,
        )


def _refinement(contest: Contest, winner: Entry) -> Iterator[Snapshot]:
    to_rule, before = climber(contest, winner.direction).rule, Rule()
    for step in winner.steps:
        rule = _readable(contest, to_rule(step.box))
        name = contest.table.features[step.feature].name
        note = {
            "start": "Start from the trained rule."
            if winner.lane is not None
            else f"Start again from {_untrained_start(winner)}, which ended better than training.",
            "drop": f"Drop {condition_on(before, name) or name}.",
            "move": f"Move to {condition_on(rule, name) or name}.",
            "add": f"Add {condition_on(rule, name) or name}.",
        }[step.move]
        within = contest.arena.request.within
        yield Snapshot("refine", within & rule, note, score=_finite(step.merit))
        before = rule


def _dropping(contest: Contest, steps: Sequence[Cut], stage: str) -> Iterator[Snapshot]:
    for rule, condition, similarity in steps:
        shown = contest.arena.request.within & _readable(contest, rule)
        dropped = str(_readable(contest, Rule([condition])))
        if stage == "prune":
            note = f"Drop {dropped}: the members stay {similarity:.1%} the same."
            yield Snapshot("prune", shown, note, dropped=dropped, jaccard=similarity)
        else:
            yield Snapshot("refine", shown, f"Drop {dropped}: too many conditions.")


def _readable(contest: Contest, rule: Rule) -> Rule:
    """Short thresholds, condition by condition, so that none vanishes before its step."""
    return Rule(next(iter(tidy(Rule([condition]), contest.table)), condition) for condition in rule)


def _finite(merit: float) -> float | None:
    return merit if math.isfinite(merit) else None

"""A round from start to end, as a generator that reports its progress."""

from __future__ import annotations

from dataclasses import dataclass
from time import monotonic

from sysurv_widget.core.progress import Progress, Work
from sysurv_widget.core.table import Table
from sysurv_widget.rules.rule import Rule, condition_on
from sysurv_widget.search import history
from sysurv_widget.search.individual_curves import Curves
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.request import SEARCH_VERSION, Direction, Request
from sysurv_widget.search.selection import choose, finish, judge
from sysurv_widget.search.subgroup import Candidate, Snapshot, Subgroup
from sysurv_widget.search.training import train

_LIVE_AFTER_SECONDS = 0.6


@dataclass(frozen=True)
class RoundResult:
    """A found rule, with the story of its round."""

    rule: Rule
    score: float
    direction: Direction
    history: tuple[Snapshot, ...]
    candidates: tuple[Candidate, ...]
    why: str


def run_round(
    table: Table, curves: Curves, request: Request, device: str
) -> Work[RoundResult | str]:
    """The round's result, or the reason why it has none."""
    yield Progress("training", 0.0)
    started, problem = monotonic(), Problem(table, request)
    if problem.is_empty:
        return _why_nothing(problem)
    yield Progress("training", 0.0)
    problem = problem.posed(curves)
    paths = history.Paths(problem)
    yield Progress("training", 0.0)
    for checkpoint in train([problem], device, record=True):
        paths.checkpoints.append(checkpoint)
        live = monotonic() - started > _LIVE_AFTER_SECONDS
        states = tuple(paths.of(paths.leader)) if live else ()
        yield Progress("training", checkpoint.epoch / request.settings.epochs, states)
    standings = judge(problem, paths.settled)
    yield Progress("refine", 0.5, states)
    if (finding := choose(problem, standings)) is None:
        return _why_nothing(problem)
    yield Progress("refine", 1.0, states)
    length, lane = standings.best
    path = tuple(paths.of(lane, paths.settled[length]))
    path += tuple(history.ending(problem, finding, path[-1]))
    entries = tuple(history.candidates(problem, standings))
    why = history.reason(problem, entries)
    return RoundResult(finding.rule, finding.score, finding.direction, path, entries, why)


def _why_nothing(problem: Problem) -> str:
    if not len(problem.features):
        return "Every feature is excluded. Allow at least one."
    if problem.fresh.sum() < 2:
        return "Nothing new is left: no subjects remain to be searched."
    if not problem.table.outcome.event.any():
        return "The subjects searched have no events, so none of them can stand out."
    if not problem.fresh.all() or problem.overlapping:
        return (
            "Nothing new is left: apart from the subgroups steered away from, no rule stands out "
            "within the limits on size and overlap."
        )
    score = problem.score(problem.lanes, problem.totals)
    if not problem.by_evidence and max(score.min_size, score.min_events) <= 1:
        return "The trained rule shrank until it selected nobody. Raise gamma."
    return (
        f"No rule stands out with at least {score.min_size:.0f} subjects on each side and "
        f"{problem.question.events_needed(score.min_events)}. Lower min_size or min_events, or try "
        "the other direction."
    )


def reprune(table: Table, curves: Curves, request: Request, group: Subgroup) -> RoundResult:
    """A finished round's result under the request's pruning threshold, with no new training."""
    current = request.search_version == SEARCH_VERSION
    searching = ("training",) if current else ("training", "refine")
    last = max(k for k, state in enumerate(group.history) if state.stage in searching)
    problem, trained = Problem(table, request).posed(curves), group.history[last]
    unpruned = _own(trained.rule, request)
    lanes = problem.lanes_towards(group.direction, next(c.gamma for c in group.candidates if c.won))
    lane = max(lanes, key=lambda lane: problem.reported_score(unpruned, [lane]))
    finding = finish(problem, lane, unpruned, snapping=current)
    states = (*group.history[: last + 1], *history.ending(problem, finding, trained))
    return RoundResult(
        finding.rule, finding.score, finding.direction, states, group.candidates, group.why
    )


def rescore(table: Table, curves: Curves, request: Request, group: Subgroup) -> float:
    """What today's search would score for a subgroup's rule."""
    problem = Problem(table, request).posed(curves)
    return problem.reported_score(_own(group.rule, request), problem.lanes_towards(group.direction))


def _own(rule: Rule, request: Request) -> Rule:
    return Rule(c for c in rule if c != condition_on(request.within, c.feature))

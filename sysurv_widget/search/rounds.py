"""A round from start to end, as a generator that reports its progress."""

from __future__ import annotations

from dataclasses import dataclass

from sysurv_widget.core.progress import Progress, Work
from sysurv_widget.core.table import Table
from sysurv_widget.rules.rule import Rule, condition_on
from sysurv_widget.search import history
from sysurv_widget.search.individual_curves import Curves
from sysurv_widget.search.problem import Arena, Contest
from sysurv_widget.search.request import Direction, Request
from sysurv_widget.search.selection import Entry, choose, finish, run_entries, train_together
from sysurv_widget.search.subgroup import Candidate, Snapshot, Subgroup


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
    """The round's outcome, or the reason why it has none."""
    yield Progress("training", 0.0)
    arena = Arena(table, request)
    if not len(arena.features):
        return "Every feature is excluded. Allow at least one."
    if arena.is_empty:
        return "Nothing new is left: no subjects remain to be searched."
    contest, checkpoints = Contest(arena, table, curves), []
    yield Progress("training", 0.0)
    for checkpoint in train_together([contest], device):
        checkpoints.append(checkpoint)
        yield Progress("training", checkpoint.epoch / request.settings.epochs)
    entries = yield from run_entries(contest, checkpoints[-1].parameters[0])
    finding = choose(contest, entries)
    if finding is None:
        return _why_nothing(contest)
    snapshots = []
    for snapshot in history.path_to_winner(contest, checkpoints, entries, finding.winner):
        snapshots.append(snapshot)
        yield Progress("refine", 1.0)
    return RoundResult(
        finding.rule,
        finding.score,
        finding.direction,
        (*snapshots, *history.ending(contest, finding)),
        tuple(history.candidates(contest, entries, finding.winner)),
        history.reason(contest, entries, finding.winner),
    )


def _why_nothing(contest: Contest) -> str:
    terms = next(iter(contest.objectives.values())).terms
    if not contest.table.outcome.event.any():
        return "The subjects searched have no events, so none of them can stand out."
    if not contest.arena.fresh.all():
        return (
            "Nothing new is left: outside the subgroups steered away from, no rule stands out "
            "more than chance would make it."
        )
    if not contest.settings.refine and max(terms.min_size, terms.min_events) <= 1:
        return "The trained rule shrank until it selected nobody. Raise gamma, or set refine=True."
    return (
        f"No rule stands out with at least {terms.min_size:.0f} subjects on each side and "
        f"{terms.min_events:.0f} events. Lower min_size or min_events, or try the other direction."
    )


def reprune(table: Table, curves: Curves, request: Request, group: Subgroup) -> RoundResult:
    """A finished round's outcome under the request's pruning threshold, with no new search."""
    path = [state for state in group.history if state.stage in ("training", "refine")]
    unpruned = Rule(c for c in path[-1].rule if c != condition_on(request.within, c.feature))
    won = next(candidate for candidate in group.candidates if candidate.won)
    contest = Contest(Arena(table, request), table, curves)
    finding = finish(contest, Entry(None, won.direction, unpruned, won.size, won.score or 0.0))
    states = (*path, *history.ending(contest, finding))
    return RoundResult(
        finding.rule, finding.score, finding.direction, states, group.candidates, group.why
    )

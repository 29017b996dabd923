"""A round from start to end, as a generator that reports its progress."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from time import monotonic

from sysurv_widget.core.phrases import joined
from sysurv_widget.core.progress import Progress, Work
from sysurv_widget.core.table import Table
from sysurv_widget.forest.individual_curves import Curves
from sysurv_widget.learner.runtime import repeatable_torch, repeatably
from sysurv_widget.learner.settings import Direction
from sysurv_widget.learner.train import Checkpoint
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search import history
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.request import Request
from sysurv_widget.search.selection import Judge, Standings, choose, finish
from sysurv_widget.search.stopping import StopReason
from sysurv_widget.search.subgroup import Candidate, Snapshot, Subgroup, Trial
from sysurv_widget.search.training import Training
from sysurv_widget.search.twins import twins_note

_LIVE_AFTER_SECONDS = 0.6
_TRAINING_PER_TELLING = 5  # Telling the path may take a fifth of the time that training does.
_CHECKPOINTS = 100
_LEAD_TO_TAKE_OVER = 1.1  # The restart on show changes only for one that is clearly better.


@dataclass(frozen=True)
class RoundResult:
    """A found rule, with the story of its round."""

    rule: Rule
    score: float
    direction: Direction
    history: tuple[Snapshot, ...]
    candidates: tuple[Candidate, ...]
    trials: tuple[Trial, ...]
    why: str


def run_round(
    table: Table, curves: Curves, request: Request, device: str
) -> Work[RoundResult | str]:
    """The round's result, or the reason why it has none. A progress's ``keep`` gives the same."""
    return repeatably(_steps(table, curves, request, device))


def _steps(table: Table, curves: Curves, request: Request, device: str) -> Work[RoundResult | str]:
    yield Progress("training", 0.0)
    next_telling, problem = monotonic() + _LIVE_AFTER_SECONDS, Problem(table, request)
    if problem.is_empty:
        return _why_empty(problem)
    yield Progress("training", 0.0)
    problem = problem.posed(curves)
    training = Training([problem], device)
    race, epochs = _Race(problem, training), request.settings.epochs
    live: tuple[tuple[Snapshot, ...], tuple[Trial, ...]] = (), ()
    yield Progress("training", 0.0)
    for checkpoint in training.run(every=max(epochs // _CHECKPOINTS, 1)):
        race.paths.checkpoints.append(checkpoint)
        if checkpoint.settled and live[0]:  # Every trial is told: it must be judged anyway.
            live = race.live()
        elif (now := monotonic()) > next_telling:
            live = race.live()
            next_telling = now + (monotonic() - now) * (1 + _TRAINING_PER_TELLING)
        keep = partial(race.result, race.paths.settled, checkpoint)
        yield Progress("training", checkpoint.epoch / epochs, *live, keep)
    yield Progress("refine", 0.5, *live, keep)
    result = race.result(race.paths.settled)
    yield Progress("refine", 1.0, *live, keep)
    return result


class _Race:
    """The restarts of one round, and which of them is best so far."""

    def __init__(self, problem: Problem, training: Training) -> None:
        self.paths = history.Paths(problem, training)
        self._problem, self._judge = problem, Judge(problem)
        self._on_show = 0
        self._standings: dict[tuple[Checkpoint, ...], Standings] = {}

    def live(self) -> tuple[tuple[Snapshot, ...], tuple[Trial, ...]]:
        """The path to the best rule so far, and the lengths that its restart has tried."""
        if settled := self.paths.settled:
            standings = self._judged(settled)
            if standings.scores[standings.best] > self._problem.objective.floor:
                length, self._on_show = standings.best
                trials = tuple(history.trials(self._problem, standings, settled))
                return self.paths.of(self._on_show, settled[length]), trials
        scores = self.paths.latest_scores()
        if scores.max() > _LEAD_TO_TAKE_OVER * scores[self._on_show]:
            self._on_show = int(scores.argmax())
        return self.paths.of(self._on_show), ()

    def result(
        self, settled: Sequence[Checkpoint], latest: Checkpoint | None = None
    ) -> RoundResult | str:
        """The best of the ``settled`` rules, or of the ``latest`` if none has settled yet."""
        problem, settled = self._problem, settled or ([latest] if latest else [])
        with repeatable_torch():
            standings = self._judged(settled)
            if (winner := choose(problem, standings)) is None:
                return _why_nothing(problem)
            length, restart = standings.best
            self.paths.forget()
            path = self.paths.of(restart, settled[length])
        path += tuple(history.ending(problem, winner, path[-1]))
        entries = tuple(history.candidates(problem, standings))
        trials = tuple(history.trials(problem, standings, settled))
        why = history.reason(problem, entries)
        why += twins_note(problem.question.table, problem.own_conditions(winner.rule))
        return RoundResult(winner.rule, winner.score, winner.direction, path, entries, trials, why)

    def _judged(self, settled: Sequence[Checkpoint]) -> Standings:
        if (key := tuple(settled)) not in self._standings:
            self._standings[key] = self._judge.standings(settled)
        return self._standings[key]


def _why_empty(problem: Problem) -> str:
    if not len(problem.features):
        return "Every feature is excluded. Allow at least one."
    if problem.credited.sum() < 2:
        return _nothing_new("no subjects remain to be searched")
    if not problem.table.outcome.event.any():
        return "The subjects searched have no events, so none of them can stand out."
    return _nothing_new("the subgroups steered away from hold all of the events")


def _nothing_new(why: str) -> StopReason:
    return StopReason.of("nothing new", f"Nothing new is left: {why}.")


def _why_nothing(problem: Problem) -> str:
    if clauses := problem.constraints.clauses({}, problem.question.words):
        finding = f"No rule stands out within the limits, given that {joined(clauses)}."
        return StopReason.of("constrained", finding, "Relax that.")
    if not problem.credited.all() or problem.overlapping:
        return _nothing_new(
            "apart from the subgroups steered away from, no rule stands out within the limits on "
            "size and overlap"
        )
    limits = problem.objective.limits
    size, events = limits.min_size.item(), limits.min_events.item()
    larger = "Raise gamma."
    if problem.settings.is_custom:
        larger = "Let your objective reward size, for example by membership.sum(dim=-1) ** 0.2."
    if not problem.recipe.prunes_while_training and max(size, events) <= 1:
        return f"The trained rule shrank until it selected nobody. {larger}"
    return StopReason.of(
        "too small",
        f"No rule stands out with at least {size:.0f} subjects on each side and "
        f"{problem.question.events_needed(events)}.",
        "Lower min_size or min_events, or try the other direction."
        + f" {larger}" * problem.settings.is_custom,
    )


def reprune(table: Table, curves: Curves, request: Request, group: Subgroup) -> RoundResult:
    """A finished round's result under the request's pruning threshold, with no new training."""
    snaps_last = request.search_version > 1  # The first release refined before it pruned.
    searching = ("training",) if snaps_last else ("training", "refine")
    last = max(k for k, state in enumerate(group.history) if state.stage in searching)
    trained, gamma = group.history[last], next(c.gamma for c in group.candidates if c.won)
    with repeatable_torch():
        problem = Problem(table, request).posed(curves)
        unpruned = problem.own_conditions(trained.rule)
        scores = problem.reported_scores(unpruned)
        restart = max(problem.restarts_towards(group.direction, gamma), key=lambda k: scores[k])
        winner = finish(problem, restart, unpruned, snapping=snaps_last)
    states = (*group.history[: last + 1], *history.ending(problem, winner, trained))
    story = states, group.candidates, group.trials, group.why
    return RoundResult(winner.rule, winner.score, winner.direction, *story)

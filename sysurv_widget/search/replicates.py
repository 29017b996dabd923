"""The whole search on many versions of a table, for permutation tests and resampling."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sysurv_widget.core.arrays import Ints, Mask
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.progress import drain
from sysurv_widget.core.table import Table
from sysurv_widget.forest.bins import Bins, bin_table
from sysurv_widget.forest.engine import Engine
from sysurv_widget.forest.individual_curves import Curves
from sysurv_widget.forest.population_model import individual_curves
from sysurv_widget.learner.runtime import repeatable_torch
from sysurv_widget.learner.settings import Direction
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.request import Request
from sysurv_widget.search.selection import Judge, Winner, choose
from sysurv_widget.search.training import Training

_CELLS_PER_BATCH = 120_000  # Restarts times subjects: more would fall out of the processor's cache.
_MOST_PER_BATCH = 25

# From the outcomes and their permutation strata, whose outcome each subject gets.
Permute = Callable[[Outcome, Ints, np.random.Generator], Ints]


def batch_size(table: Table, request: Request) -> int:
    """How many tables to search at once."""
    problem = Problem(table, request)
    cells = len(problem.restarts) * max(len(problem.table), len(table.features))
    return max(1, min(_MOST_PER_BATCH, _CELLS_PER_BATCH // cells))


@dataclass(frozen=True, eq=False)
class Replicate:
    """What the search found in one null data set or resample: ``rule`` is None if nothing.

    In a null data set, subject i has the outcome of ``rows[i]``. A resample consists of ``rows``.
    ``members`` are among all of the original table's subjects.
    """

    rule: Rule | None
    direction: Direction
    score: float
    members: Mask
    rows: Ints


def null_searches(
    table: Table,
    streams: Sequence[np.random.Generator],
    seeds: Sequence[int],
    engine: Engine,
    request: Request,
    permute: Permute,
) -> list[Replicate]:
    """Algorithm 4, BuildDFD: the whole search on one permutation of the outcomes per stream.

    The scores are the paper's distribution of false discoveries.
    """
    problem, seen = Problem(table, request), table.blanked(request.barred)
    bins, posed, drawn = bin_table(seen), [], []
    question, scope = problem.question, np.flatnonzero(problem.scope)[problem.credited]
    for stream, seed in zip(streams, seeds, strict=True):
        permutation = permute(question.outcome, question.permutation_strata, stream)  # Line 5
        rows = np.arange(len(table))
        rows[scope] = scope[permutation]
        null = replace(seen, outcome=table.outcome.take(rows))  # Lines 7 and 8
        curves = _curves(problem, null, engine, seed, bins)  # Line 9
        posed.append(problem.posed(curves, permutation))
        drawn.append(rows)
    return _replicates(table, posed, drawn, engine)  # Lines 10 and 11


def resample_searches(
    table: Table,
    drawn: Sequence[Ints],
    seeds: Sequence[int],
    engine: Engine,
    request: Request,
) -> list[Replicate]:
    """The search on each set of drawn rows, with a forest of its own."""
    tables = [table.take(rows) for rows in drawn]
    problems = [Problem(each, request) for each in tables]
    seen = (each.blanked(request.barred) for each in tables)
    posed = [
        None if problem.is_empty else problem.posed(_curves(problem, each, engine, seed))
        for problem, each, seed in zip(problems, seen, seeds, strict=True)
    ]
    return _replicates(table, posed, drawn, engine)


def _replicates(
    table: Table, problems: Sequence[Problem | None], drawn: Sequence[Ints], engine: Engine
) -> list[Replicate]:
    replicates = []
    for found, rows in zip(_solve(problems, engine.device), drawn, strict=True):
        if found is None:
            replicates.append(Replicate(None, "any", 0.0, np.zeros(len(table), bool), rows))
            continue
        members = found.rule.covers(table)
        replicates.append(Replicate(found.rule, found.direction, found.score, members, rows))
    return replicates


def _curves(
    problem: Problem, table: Table, engine: Engine, seed: int, bins: Bins | None = None
) -> Curves | None:
    if not problem.reads_curves:
        return None
    return drain(individual_curves(table, replace(engine, seed=int(seed)), bins=bins))


def _solve(problems: Sequence[Problem | None], device: str) -> list[Winner | None]:
    """Problems of one shape train in one batch."""
    batches: dict[Hashable, dict[int, Problem]] = defaultdict(dict)
    for place, problem in enumerate(problems):
        if problem is not None:
            shape = problem.training_statistics.values.shape
            batches[shape, problem.encoding.condition.tobytes()][place] = problem
    winners: list[Winner | None] = [None] * len(problems)
    with repeatable_torch():
        for batch in batches.values():
            training = Training(list(batch.values()), device)
            settled = [each for each in training.run(training.schedule[-1].end) if each.settled]
            for k, (place, problem) in enumerate(batch.items()):
                winners[place] = choose(problem, Judge(problem, k).standings(settled))
    return winners

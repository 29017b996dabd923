"""The whole search on many versions of a table, for permutation tests and resampling."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.progress import drain
from sysurv_widget.core.table import Table
from sysurv_widget.search.bins import Bins, bin_table
from sysurv_widget.search.forest import individual_curves
from sysurv_widget.search.individual_curves import Curves
from sysurv_widget.search.problem import Problem
from sysurv_widget.search.request import Engine, Request
from sysurv_widget.search.selection import Finding, choose, judge
from sysurv_widget.search.training import train

_CELLS_PER_BATCH = 120_000  # Lanes times subjects: more would fall out of the processor's cache.
_MOST_PER_BATCH = 25


def batch_size(table: Table, request: Request) -> int:
    """How many tables to search at once."""
    problem = Problem(table, request)
    cells = len(problem.lanes) * max(len(problem.table), len(table.features))
    return max(1, min(_MOST_PER_BATCH, _CELLS_PER_BATCH // cells))


def null_scores(
    table: Table,
    streams: Sequence[np.random.Generator],
    seeds: Sequence[int],
    engine: Engine,
    request: Request,
) -> Floats:
    """The score in one null data set per stream. Finding nothing scores 0, the lowest there is."""
    problem, bins, posed = Problem(table, request), bin_table(table), []
    scope = np.flatnonzero(problem.scope)[problem.fresh]
    for stream, seed in zip(streams, seeds, strict=True):
        dealt, rows = problem.question.null(stream), np.arange(len(table))
        rows[scope] = scope[dealt]
        null = replace(table, outcome=table.outcome.take(rows))
        posed.append(problem.posed(_curves(problem, null, engine, seed, bins), dealt))
    return np.array([found.score if found else 0.0 for found in _solve(posed, engine.device)])


def search_each(
    tables: Sequence[Table], seeds: Sequence[int], engine: Engine, request: Request
) -> list[Finding | None]:
    """Each table's finding, from its own forest."""
    problems = [Problem(table, request) for table in tables]
    posed = [
        None if problem.is_empty else problem.posed(_curves(problem, table, engine, seed))
        for problem, table, seed in zip(problems, tables, seeds, strict=True)
    ]
    return _solve(posed, engine.device)


def _curves(
    problem: Problem, table: Table, engine: Engine, seed: int, bins: Bins | None = None
) -> Curves | None:
    if not problem.reads_curves:
        return None
    return drain(individual_curves(table, replace(engine, seed=int(seed)), bins=bins))


def _solve(problems: Sequence[Problem | None], device: str) -> list[Finding | None]:
    """Problems of one shape train in one batch."""
    batches: dict[Hashable, dict[int, Problem]] = defaultdict(dict)
    for place, problem in enumerate(problems):
        if problem is not None:
            batches[problem.training_parts.shape, problem.design.owner.tobytes()][place] = problem
    findings: list[Finding | None] = [None] * len(problems)
    for batch in batches.values():
        settled = list(train(list(batch.values()), device, record=False))
        for k, (place, problem) in enumerate(batch.items()):
            findings[place] = choose(problem, judge(problem, settled, k))
    return findings

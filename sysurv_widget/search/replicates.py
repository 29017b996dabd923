"""The whole search on many versions of a table, for permutation tests and resampling."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.progress import drain
from sysurv_widget.core.table import Table
from sysurv_widget.search.bins import Bins, bin_table
from sysurv_widget.search.forest import FOREST_BINS, individual_curves
from sysurv_widget.search.problem import Arena, Contest
from sysurv_widget.search.questions import ask
from sysurv_widget.search.request import Engine, Request
from sysurv_widget.search.selection import Finding, choose, run_entries, train_together

_CELLS_PER_BATCH = 120_000  # Lanes times subjects: more would fall out of the processor's cache.
_MOST_PER_BATCH = 25


def batch_size(table: Table, request: Request) -> int:
    """How many tables to search at once."""
    arena = Arena(table, request)
    cells = len(arena.lanes) * max(len(arena.training_rows), len(table.features))
    return max(1, min(_MOST_PER_BATCH, _CELLS_PER_BATCH // cells))


def null_scores(
    table: Table,
    streams: Sequence[np.random.Generator],
    seeds: Sequence[int],
    engine: Engine,
    request: Request,
) -> Floats:
    """The score in one null data set per stream. Finding nothing scores 0, the lowest there is."""
    question, among = ask(table.outcome), request.within.covers(table)
    tables = [replace(table, outcome=question.null(among, stream)) for stream in streams]
    return np.array([f.score if f else 0.0 for f in search_each(tables, seeds, engine, request)])


def search_each(
    tables: Sequence[Table], seeds: Sequence[int], engine: Engine, request: Request
) -> list[Finding | None]:
    """Each table's finding, from its own forest, with all soft rules trained in one batch."""
    shared: dict[int, tuple[Arena, Bins]] = {}
    batches: dict[tuple[int, ...], dict[int, Contest]] = defaultdict(dict)
    for place, (table, seed) in enumerate(zip(tables, seeds, strict=True)):
        if id(table.values) not in shared:
            shared[id(table.values)] = Arena(table, request), bin_table(table, FOREST_BINS)
        arena, bins = shared[id(table.values)]
        if not arena.is_empty:
            curves = drain(individual_curves(table, replace(engine, seed=int(seed)), bins=bins))
            contest = Contest(arena, table, curves)
            batches[contest.design.x.shape][place] = contest
    findings: list[Finding | None] = [None] * len(tables)
    for batch in batches.values():
        (last,) = deque(train_together(list(batch.values()), engine.device), maxlen=1)
        for (place, contest), trained in zip(batch.items(), last.parameters, strict=True):
            findings[place] = choose(contest, drain(run_entries(contest, trained)))
    return findings

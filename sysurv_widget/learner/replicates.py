"""The whole search on many versions of a table, for permutation tests and resampling."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import replace

from sysurv_widget.data.table import Table
from sysurv_widget.learner.bins import Bins, bin_table
from sysurv_widget.learner.contest import Arena, Contest
from sysurv_widget.learner.forest import FOREST_BINS
from sysurv_widget.learner.population import individual_curves
from sysurv_widget.learner.progress import drain
from sysurv_widget.learner.request import Engine, Request
from sysurv_widget.learner.search import Finding, choose, run_entries, train_together

_CELLS_PER_BATCH = 120_000  # Lanes times subjects: more would fall out of the processor's cache.
_MOST_PER_BATCH = 25


def batch_size(table: Table, request: Request) -> int:
    """How many tables to search at once."""
    arena = Arena(table, request)
    cells = len(arena.lanes) * max(len(arena.training_rows), len(table.features))
    return max(1, min(_MOST_PER_BATCH, _CELLS_PER_BATCH // cells))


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

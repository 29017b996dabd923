"""Each subgroup's search, repeated on bootstrap resamples."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace

import numpy as np

from sysurv_widget.core.arrays import Mask
from sysurv_widget.core.table import Table
from sysurv_widget.results.stability import Refits, StabilityResult
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.pruning import jaccard
from sysurv_widget.search.request import Request
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.validation.replication import (
    Replication,
    capture_backend,
    checked_options,
    require_searched,
    with_progress,
)

Found = list[tuple[Rule | None, ...]]  # resamples by requests


def stability(
    study: Study, n_resamples: int, n_jobs: int | None, random_state: int | None
) -> StabilityResult:
    """See ``Sysurv.stability``."""
    require_searched(study, "A stability check")
    n_jobs, seed = checked_options(study, "n_resamples", n_resamples, n_jobs, random_state)
    groups = [group for group in study.subgroups if group.repeatable]
    requests = tuple(map(_refit_request, groups))
    replication = Replication(_refit, study.table, study.engine, requests, seed)
    with closing(replication.stream(n_resamples, n_jobs, capture_backend())) as batches:
        found = with_progress(
            _gathered(batches), len, n_resamples, "resamples", study.parameters["verbose"]
        )

    refits = []
    for group, rules in zip(groups, zip(*found, strict=True), strict=True):
        members = group.rule.covers(study.table)
        overlaps = [_overlap(members, rule, study.table) for rule in rules]
        refits.append(Refits(group.number, group.rule, rules, tuple(overlaps)))
    result = StabilityResult(
        tuple(refits), tuple(study.info.features), study.require_data().prepared
    )
    study.record.stability = result
    return result


def _refit_request(group: Subgroup) -> Request:
    # Left free, the direction would flip between resamples, and mix two subgroups' figures.
    # Crossing hazards have no one direction to hold.
    request = group.repeatable
    assert request is not None
    if request.settings.direction != "auto" or group.direction == "any":
        return request
    return replace(request, settings=replace(request.settings, direction=group.direction))


def _refit(replication: Replication[Found], runs: range) -> Found:
    from sysurv_widget.search.replicates import search_each

    streams, seeds = replication.draws(runs)
    tables = [_resampled(replication.table, stream) for stream in streams]
    rules = [
        [found and found.rule for found in search_each(tables, seeds, replication.engine, request)]
        for request in replication.requests
    ]
    return list(zip(*rules, strict=True))


def _resampled(table: Table, stream: np.random.Generator) -> Table:
    """Events and censored subjects are drawn apart, so that no resample is left without events."""
    strata = np.flatnonzero(table.outcome.event), np.flatnonzero(~table.outcome.event)
    return table.take(np.sort(np.concatenate([stream.choice(rows, len(rows)) for rows in strata])))


def _gathered(batches: Iterator[Found]) -> Iterator[Found]:
    found: Found = []
    for batch in batches:
        found += batch
        yield found


def _overlap(members: Mask, rule: Rule | None, table: Table) -> float:
    return 0.0 if rule is None else jaccard(members, rule.covers(table))

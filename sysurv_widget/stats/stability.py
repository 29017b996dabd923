"""Each subgroup's search, repeated on bootstrap resamples."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from sysurv_widget.arrays import Mask
from sysurv_widget.learner.pruning import jaccard
from sysurv_widget.learner.rule import Rule
from sysurv_widget.stats.spread import (
    Repeats,
    capture_backend,
    checked_options,
    require_searched,
    searched_request,
    with_progress,
)
from sysurv_widget.stats.stability_result import Refits, StabilityResult

if TYPE_CHECKING:
    from sysurv_widget.data.table import Table
    from sysurv_widget.learner.estimator import Sysurv
    from sysurv_widget.learner.request import Request
    from sysurv_widget.learner.subgroup import Subgroup

Found = list[tuple[Rule | None, ...]]  # resamples by requests


def stability(
    model: Sysurv, n_resamples: int, n_jobs: int | None, random_state: int | None
) -> StabilityResult:
    """See ``Sysurv.stability``."""
    require_searched(model, "A stability check")
    n_jobs, seed = checked_options(model, "n_resamples", n_resamples, n_jobs, random_state)
    groups = [group for group in model.subgroups_ if searched_request(group)]
    requests = tuple(map(_refit_request, groups))
    repeats = Repeats(_refit, model._searched, model._engine, requests, seed)
    with closing(repeats.stream(n_resamples, n_jobs, capture_backend())) as batches:
        found = with_progress(_gathered(batches), len, n_resamples, "resamples", model.verbose)

    refits = []
    for group, rules in zip(groups, zip(*found, strict=True), strict=True):
        members = group.rule.covers(model._searched)
        overlaps = [_overlap(members, rule, model._searched) for rule in rules]
        refits.append(Refits(group.number, group.rule, rules, tuple(overlaps)))
    result = StabilityResult(tuple(refits), tuple(model.data_.features), model._prepared)
    model._record.stability = result
    return result


def _refit_request(group: Subgroup) -> Request:
    # Left free, the direction would flip between resamples, and mix two subgroups' figures.
    # Crossing hazards have no one direction to hold.
    request = searched_request(group)
    assert request is not None
    if request.settings.direction != "auto" or group.direction == "any":
        return request
    return replace(request, settings=replace(request.settings, direction=group.direction))


def _refit(repeats: Repeats[Found], runs: range) -> Found:
    from sysurv_widget.learner.replicates import search_each

    streams, seeds = repeats.draws(runs)
    tables = [_resampled(repeats.table, stream) for stream in streams]
    rules = [
        [found and found.rule for found in search_each(tables, seeds, repeats.engine, request)]
        for request in repeats.requests
    ]
    return list(zip(*rules, strict=True))


def _resampled(table: Table, stream: np.random.Generator) -> Table:
    """Events and censored subjects are drawn apart, so that no resample is left without events."""
    strata = np.flatnonzero(table.event), np.flatnonzero(~table.event)
    return table.take(np.sort(np.concatenate([stream.choice(rows, len(rows)) for rows in strata])))


def _gathered(batches: Iterator[Found]) -> Iterator[Found]:
    found: Found = []
    for batch in batches:
        found += batch
        yield found


def _overlap(members: Mask, rule: Rule | None, table: Table) -> float:
    return 0.0 if rule is None else jaccard(members, rule.covers(table))

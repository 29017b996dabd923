"""Each subgroup's search, repeated on bootstrap resamples."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from dataclasses import replace

import numpy as np

from sysurv_widget.core.arrays import Ints
from sysurv_widget.core.outcome import Outcome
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

Found = list[Rule | None]


def stability(
    study: Study,
    n_resamples: int,
    n_jobs: int | None,
    random_state: int | None,
    check: str = "A stability check",
) -> StabilityResult:
    """See ``Sysurv.stability``. Resamples that were made with the same seed are not made again."""
    require_searched(study, check)
    n_jobs, seed = checked_options(study, "n_resamples", n_resamples, n_jobs, random_state)
    groups, backend = [group for group in study.subgroups if group.repeatable], capture_backend()

    def progress() -> Generator[int, None, None]:
        for done, group in enumerate(groups):
            refits = refits_so_far(study, group, seed, int(n_resamples))
            runs = range(len(refits.rules), n_resamples)
            with closing(_replication(study, group, seed).stream(runs, n_jobs, backend)) as batches:
                for batch in batches:
                    refits = _extended(study, refits, batch)
                    _record(study, refits, seed)
                    yield done * n_resamples + len(refits.rules)
            _record(study, refits, seed)
            yield (done + 1) * n_resamples

    with closing(progress()) as steps:
        total = n_resamples * len(groups)
        with_progress(steps, int, total, "resamples", study.parameters["verbose"])
    result = study.record.stability
    assert result is not None
    if all(len(each.rules) == n_resamples for each in result.refits):
        return result
    return replace(result, refits=tuple(each.first(n_resamples) for each in result.refits))


def refits_so_far(study: Study, group: Subgroup, seed: int, planned: int) -> Refits:
    """The resamples made for a subgroup as it is, to which more can be added."""
    earlier = study.record.stability
    refits = earlier.of(group) if earlier and earlier.seed == seed else None
    if refits is None:
        return Refits(group.number, group.rule, (), (), planned)
    return replace(refits, planned=min(refits.planned, planned))


def continue_refits(study: Study, group: Subgroup, seed: int, planned: int) -> None:
    """Record one more short batch of resamples."""
    earlier, replication = study.record.stability, _replication(study, group, seed)
    refits = refits_so_far(study, group, seed, planned)
    batch = _refit(replication, replication.short_batch(len(refits.rules), planned))
    # A cell may have made resamples of its own meanwhile.
    if study.record.stability is earlier:
        _record(study, _extended(study, refits, batch), seed)


def _record(study: Study, new: Refits, seed: int) -> None:
    """Keep these refits beside those of the other present subgroups."""
    earlier, refits = study.record.stability, []
    for group in study.subgroups:
        if new.describes(group):
            refits.append(new)
        elif earlier and earlier.seed == seed and (kept := earlier.of(group)):
            refits.append(kept)
    if refits:
        features, prepared = tuple(study.info.features), study.require_data().prepared
        study.record.stability = StabilityResult(tuple(refits), features, prepared, seed)


def _extended(study: Study, refits: Refits, found: Found) -> Refits:
    table, members = study.table, refits.rule.covers(study.table)
    overlaps = [0.0 if rule is None else jaccard(members, rule.covers(table)) for rule in found]
    return replace(refits, rules=(*refits.rules, *found), overlaps=(*refits.overlaps, *overlaps))


def _replication(study: Study, group: Subgroup, seed: int) -> Replication[Found]:
    return Replication(_refit, study.table, study.engine, (_refit_request(group),), seed)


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

    table, (request,) = replication.table, replication.requests
    streams, seeds = replication.draws(runs)
    tables = [table.take(resampled_rows(table.outcome, stream)) for stream in streams]
    findings = search_each(tables, seeds, replication.engine, request)
    return [found.rule if found else None for found in findings]


def resampled_rows(outcome: Outcome, stream: np.random.Generator) -> Ints:
    """Each arm's events and censored subjects are drawn apart, so that none is left without."""
    cells = ~outcome.event + (0 if outcome.arm is None else 2 * outcome.arm)
    strata = [np.flatnonzero(cells == cell) for cell in np.unique(cells)]
    return np.sort(np.concatenate([stream.choice(rows, len(rows)) for rows in strata]))

"""Each subgroup's search, repeated on bootstrap resamples."""

from __future__ import annotations

import math
from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from sysurv_widget.core.arrays import Ints
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.core.table import Table
from sysurv_widget.results.correction import Correction
from sysurv_widget.results.stability import Refits, StabilityResult
from sysurv_widget.rules.rule import Rule
from sysurv_widget.search.pruning import jaccard
from sysurv_widget.search.request import Direction, Request
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.study import Study
from sysurv_widget.survival.effects import Estimate, contrast_ratio
from sysurv_widget.validation.replication import (
    Replication,
    capture_backend,
    checked_options,
    require_searched,
    with_progress,
)
from sysurv_widget.validation.summary import searched_effects


class _Refit(NamedTuple):
    """What one resample found, and that rule's log contrast among the subjects left out."""

    rule: Rule | None
    left_out: float


Found = list[_Refit]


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
                    refits = _extended(study, group, refits, batch)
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
        return Refits(group.number, group.rule, (), (), planned, group.size / len(study.table))
    return replace(refits, planned=min(refits.planned, planned))


def continue_refits(study: Study, group: Subgroup, seed: int, planned: int) -> None:
    """Record one more short batch of resamples."""
    earlier, replication = study.record.stability, _replication(study, group, seed)
    refits = refits_so_far(study, group, seed, planned)
    batch = _refit(replication, replication.short_batch(len(refits.rules), planned))
    # A cell may have made resamples of its own meanwhile.
    if study.record.stability is earlier:
        _record(study, _extended(study, group, refits, batch), seed)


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


def _extended(study: Study, group: Subgroup, refits: Refits, found: Found) -> Refits:
    table, members = study.table, group.rule.covers(study.table)
    rules, left_out = zip(*found, strict=True)
    overlaps = [0.0 if rule is None else jaccard(members, rule.covers(table)) for rule in rules]
    correction = refits.correction or Correction(
        searched_effects(study, group).headline,
        _contrast(table, np.arange(len(table)), _refit_request(group), group.rule),
    )
    return replace(
        refits,
        rules=refits.rules + rules,
        overlaps=(*refits.overlaps, *overlaps),
        correction=replace(correction, left_out=correction.left_out + left_out),
    )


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
    drawn = [resampled_rows(table.outcome, stream) for stream in streams]
    findings = search_each(list(map(table.take, drawn)), seeds, replication.engine, request)
    return [
        _measured(table, rows, request, found.rule, found.direction) if found else _Refit(None, 0.0)
        for rows, found in zip(drawn, findings, strict=True)
    ]


def _measured(
    table: Table, rows: Ints, request: Request, rule: Rule, direction: Direction
) -> _Refit:
    left_out = np.flatnonzero(np.bincount(rows, minlength=len(table)) == 0)
    higher = direction == "worse"
    if direction == "any":
        higher = _contrast(table, rows, request, rule).value > 1
    log_ratio = math.log(_contrast(table, left_out, request, rule).value)
    return _Refit(rule, log_ratio if higher else -log_ratio)


def _contrast(table: Table, rows: Ints, request: Request, rule: Rule) -> Estimate:
    """What the round was after: within its scope, and beyond what it was steered from."""
    rows = rows[request.within.covers(table)[rows]]
    rules = rule, *request.away_from, *request.steps
    members, *known = (each.covers(table)[rows] for each in rules)
    return contrast_ratio(table.outcome.take(rows), members, known)


def resampled_rows(outcome: Outcome, stream: np.random.Generator) -> Ints:
    """Each arm's events and censored subjects are drawn apart, so that none is left without."""
    cells = ~outcome.event + (0 if outcome.arm is None else 2 * outcome.arm)
    strata = [np.flatnonzero(cells == cell) for cell in np.unique(cells)]
    return np.sort(np.concatenate([stream.choice(rows, len(rows)) for rows in strata]))

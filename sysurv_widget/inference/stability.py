"""Each subgroup's search, repeated on bootstrap resamples."""

from __future__ import annotations

import math
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from sysurv_widget.inference.compared import Comparison
from sysurv_widget.inference.permuting import resampled_rows
from sysurv_widget.inference.refits import Refits, StabilityResult
from sysurv_widget.inference.replication import (
    Replication,
    capture_backend,
    checked_options,
    require_searched,
    with_progress,
)
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.rule import Rule
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.search.subgroup import Subgroup


class _Refit(NamedTuple):
    """What one resample found, how like the subgroup it is, and its log contrast out of bag."""

    rule: Rule | None
    overlap: float
    out_of_bag: float


Found = list[_Refit]


def stability(
    study: Study,
    n_resamples: int,
    n_jobs: int | None,
    random_state: int | None,
) -> StabilityResult:
    """See ``Sysurv.stability``."""
    require_searched(study, "A stability check")
    n_jobs, seed = checked_options(study, "n_resamples", n_resamples, n_jobs, random_state)
    resample(
        study, [group for group in study.subgroups if group.repeatable], n_resamples, n_jobs, seed
    )
    result = study.record.stability
    assert result is not None
    if all(len(each.rules) == n_resamples for each in result.refits):
        return result
    return replace(result, refits=tuple(each.first(n_resamples) for each in result.refits))


def resample(
    study: Study, groups: Sequence[Subgroup], n_resamples: int, n_jobs: int | None, seed: int
) -> None:
    """Record so many refits of each. Those that were made with the same seed are not made again."""
    backend = capture_backend()

    def progress() -> Generator[int, None, None]:
        for done, group in enumerate(groups):
            refits = refits_so_far(study, group, seed, int(n_resamples))
            runs = range(len(refits.rules), n_resamples)
            with closing(_replication(study, group, seed).stream(runs, n_jobs, backend)) as batches:
                for batch in batches:
                    refits = _extended(refits, batch)
                    _record(study, refits, seed)
                    yield done * n_resamples + len(refits.rules)
            _record(study, refits, seed)
            yield (done + 1) * n_resamples

    with closing(progress()) as steps:
        total = n_resamples * len(groups)
        with_progress(steps, int, total, "resamples", study.parameters["verbose"])


def refits_so_far(study: Study, group: Subgroup, seed: int, planned: int) -> Refits:
    """The resamples made for a subgroup as it is, to which more can be added."""
    earlier = study.record.stability
    refits = earlier.of(group) if earlier and earlier.seed == seed else None
    # An older file's refits stay as they are, or make way: today's cannot be added to them.
    if refits is None or len(refits.out_of_bag) < len(refits.rules) < planned:
        return Refits(group.number, group.rule, (), (), planned, group.size / len(study.table))
    return replace(refits, planned=min(refits.planned, planned))


def continue_refits(study: Study, group: Subgroup, seed: int, planned: int) -> None:
    """Record one more short batch of resamples."""
    earlier, replication = study.record.stability, _replication(study, group, seed)
    refits = refits_so_far(study, group, seed, planned)
    batch = replication.run_batch(replication, replication.short_batch(len(refits.rules), planned))
    # A cell may have made resamples of its own meanwhile.
    if study.record.stability is earlier:
        _record(study, _extended(refits, batch), seed)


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


def _extended(refits: Refits, found: Found) -> Refits:
    rules, overlaps, out_of_bag = zip(*found, strict=True)
    return replace(
        refits,
        rules=refits.rules + rules,
        overlaps=refits.overlaps + overlaps,
        out_of_bag=refits.out_of_bag + out_of_bag,
    )


def _replication(study: Study, group: Subgroup, seed: int) -> Replication[Found]:
    request = group.resampling_request
    assert request is not None
    refit = partial(_refit, rule=group.rule, crossing=group.crosses)
    return Replication(refit, study.table, study.engine, (request,), seed)


def _refit(replication: Replication[Found], runs: range, rule: Rule, crossing: bool) -> Found:
    from sysurv_widget.search.replicates import resample_searches

    table, (request,) = replication.table, replication.requests
    streams, seeds = replication.draws(runs)
    drawn = [resampled_rows(table.outcome, stream) for stream in streams]
    comparison, members, refits = Comparison.of(table, request), rule.covers(table), []
    for found in resample_searches(table, drawn, seeds, replication.engine, request):
        if found.rule is None:
            refits.append(_Refit(None, 0.0, 0.0))
            continue
        in_bag = np.bincount(found.rows, minlength=len(table)) > 0
        sign = 1.0 if found.direction == "worse" else -1.0
        if crossing or found.direction == "any":
            seen = comparison.narrowed(in_bag).contrast(found.members, crossing=crossing)
            sign = math.copysign(1, seen.log_ratio)
        unseen = comparison.narrowed(~in_bag).contrast(found.members, crossing=crossing)
        refits.append(_Refit(found.rule, jaccard(members, found.members), sign * unseen.log_ratio))
    return refits

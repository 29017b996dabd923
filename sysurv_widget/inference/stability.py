"""Each subgroup's search, repeated on bootstrap resamples."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import NamedTuple

from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.table import Table
from sysurv_widget.forest.engine import Engine
from sysurv_widget.inference.permuting import resampled_rows
from sysurv_widget.inference.refits import Refits, StabilityResult
from sysurv_widget.inference.replication import (
    Replication,
    capture_backend,
    checked_options,
    require_subgroups,
    search_batch_size,
    search_draws,
    with_progress,
)
from sysurv_widget.inference.study import Study
from sysurv_widget.rules.rule import Rule
from sysurv_widget.rules.similarity import jaccard
from sysurv_widget.search.request import Request
from sysurv_widget.search.subgroup import Subgroup


class _Refit(NamedTuple):
    """What one resample found, and how like the subgroup that is."""

    rule: Rule | None
    overlap: float


Found = list[_Refit]


def stability(
    study: Study,
    n_resamples: int,
    n_jobs: int | None,
    random_state: int | None,
) -> StabilityResult:
    """See ``Sysurv.stability``."""
    require_subgroups(study, "A stability check")
    if not any(group.repeatable for group in study.subgroups):
        raise SysurvError(
            "A stability check repeats a search, but every rule here was edited or typed. "
            "evidence() gives such rules a verdict."
        )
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
    if refits is None or (not refits.can_grow and len(refits.rules) < planned):
        return Refits(group.number, group.rule, (), (), planned, group.size / len(study.table))
    return replace(refits, planned=min(refits.planned, planned))


def continue_refits(study: Study, group: Subgroup, seed: int, planned: int) -> None:
    """Record one more short batch of resamples."""
    earlier, replication = study.record.stability, _replication(study, group, seed)
    refits = refits_so_far(study, group, seed, planned)
    batch = replication.run(replication.short_batch(len(refits.rules), planned))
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
    rules, overlaps = zip(*found, strict=True)
    return replace(refits, rules=refits.rules + rules, overlaps=refits.overlaps + overlaps)


@dataclass(frozen=True, eq=False)
class _ResampledSearches:
    table: Table
    engine: Engine
    request: Request
    rule: Rule
    seed: int

    def __call__(self, runs: range) -> Found:
        from sysurv_widget.search.replicates import resample_searches

        streams, seeds = search_draws(self.seed, runs)
        drawn = [resampled_rows(self.table.outcome, stream) for stream in streams]
        members = self.rule.covers(self.table)
        return [
            _Refit(found.rule, jaccard(members, found.members))
            for found in resample_searches(self.table, drawn, seeds, self.engine, self.request)
        ]


def _replication(study: Study, group: Subgroup, seed: int) -> Replication[Found]:
    assert group.resampling_request is not None
    request = study.with_barred(group.resampling_request)
    searches = _ResampledSearches(study.table, study.engine, request, group.rule, seed)
    return Replication(searches, search_batch_size(study.table, request))

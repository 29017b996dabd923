"""The distribution of false discoveries: the whole search, run on permuted outcomes."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from contextlib import closing
from dataclasses import replace

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.inference.chance import judge, saved_p
from sysurv_widget.inference.compared import Comparison
from sysurv_widget.inference.permutation_result import PermutationResult, Tested
from sysurv_widget.inference.permuting import permuted_rows
from sysurv_widget.inference.replication import (
    Backend,
    Replication,
    capture_backend,
    checked_options,
    require_searched,
    with_progress,
)
from sysurv_widget.inference.rule_counts import RuleCounts
from sysurv_widget.inference.searches import (
    ChanceTest,
    TriedSearch,
    divisor_of,
    lineage,
    place_of,
    statistic_of,
)
from sysurv_widget.inference.study import Study
from sysurv_widget.search.request import SEARCH_VERSION, Request
from sysurv_widget.search.subgroup import Subgroup


def run_permutations(
    study: Study,
    n_permutations: int = 1000,
    *,
    n_jobs: int | None = None,
    random_state: int | None = None,
    backend: Backend | None = None,
) -> Generator[PermutationResult, None, None]:
    """Test the model's present subgroups, yielding the result so far after each batch.

    The call itself checks the arguments and notes the subgroups and joblib's backend. The
    generator may then be run, and closed to cancel, in another thread. The model remembers
    each result as it is yielded, unless it holds a longer run of the same test.
    """
    require_searched(study, "A permutation test")
    n_jobs, seed = checked_options(study, "n_permutations", n_permutations, n_jobs, random_state)
    backend, groups = backend or capture_backend(), list(study.subgroups)
    searches = {j: study.record.searches[j] for j in places_to_test(study, groups)}
    requests = _distinct(search.null_request for search in searches.values())
    replication = _replication(study, requests, seed)

    def results() -> Generator[PermutationResult, None, None]:
        tests = {
            j: replace(each.test or first_test(study, each), seed=seed, stops_early=False)
            for j, each in searches.items()
        }
        nulls = np.empty((len(requests), 0))
        with closing(replication.stream(range(n_permutations), n_jobs, backend)) as batches:
            for batch in batches:
                nulls = np.hstack([nulls, batch])
                for j, search in searches.items():
                    null = nulls[requests.index(search.null_request)]
                    tests[j] = replace(tests[j], null=null, n_counted=len(null))
                    kept = study.record.searches[j].test
                    if kept is None or kept.seed != seed or kept.n_counted <= len(null):
                        _record(study, j, tests[j])
                yield _result(study, groups, tests, int(n_permutations), seed)

    return results()


def permutation_test(
    study: Study, n_permutations: int, n_jobs: int | None, random_state: int | None
) -> PermutationResult:
    """Run all the permutations."""
    results = run_permutations(study, n_permutations, n_jobs=n_jobs, random_state=random_state)
    with closing(results):
        return with_progress(
            results,
            lambda so_far: so_far.n_permutations,
            n_permutations,
            "permutations",
            study.parameters["verbose"],
        )


def places_to_test(study: Study, groups: Iterable[Subgroup]) -> list[int]:
    """Of these subgroups' searches, and of those that they build on, even if deleted since."""
    searches = study.record.searches
    own = {place for group in groups if (place := place_of(searches, group)) is not None}
    earlier = {j for place in own for j in lineage(searches, place)}
    return sorted(own | {j for j in earlier if searches[j].test or np.isnan(saved_p(study, j))})


def first_test(study: Study, search: TriedSearch) -> ChanceTest:
    """A found rule's test before any permutation, which is all that a plain case needs."""
    assert search.rule is not None
    table, rule, crossing = study.table, search.rule, search.crossing
    comparison, counts = Comparison.of(table, search.request), RuleCounts(table, search.request)
    members, by_score = rule.covers(table), _is_papers(search.request)
    bounded = not by_score and comparison.is_large(members, crossing=crossing)
    contrast = comparison.described(members, crossing=crossing)
    return ChanceTest(
        contrast,
        counts.cost(rule, crossing=crossing),
        counts.penalty(rule, crossing=crossing) + comparison.overstatement(members, contrast),
        counts.log_count(rule) if bounded else None,
        _papers_score(study, search) if by_score else None,
        seed=study.engine.seed,
    )


def begin_test(study: Study, place: int, seed: int | None = None) -> None:
    """Record a search's first test, unless it has one already from this seed or from any."""
    search = study.record.searches[place]
    if search.test is None or seed not in (None, search.test.seed):
        test = first_test(study, search)
        _record(study, place, test if seed is None else replace(test, seed=seed))


def runs_left(study: Study, place: int) -> int:
    """At most, for a test that has begun."""
    test = study.record.searches[place].test
    assert test is not None
    return test.runs_left(divisor_of(study.record.searches, place))


def continue_test(study: Study, place: int) -> None:
    """Give a test that stops early one more short batch."""
    replication, runs = _runs_due(study, place)
    runs = replication.short_batch(runs.start, runs.stop)
    _extend(study, place, runs.start, null_statistics(study, place, runs), replication.seed)


def finish_test(study: Study, place: int, n_jobs: int | None) -> None:
    """Run a test until it stops."""
    if not runs_left(study, place):
        return
    replication, runs = _runs_due(study, place)
    done = runs.start
    with closing(replication.stream(runs, n_jobs, capture_backend(), short=True)) as batches:
        for (batch,) in batches:
            _extend(study, place, done, batch, replication.seed)
            done += len(batch)
            if not runs_left(study, place):
                return


def null_statistics(study: Study, place: int, runs: range) -> Floats:
    """Of these permutations of a test that has begun. Nothing is recorded."""
    return _null_statistics(_runs_due(study, place)[0], runs)[0]


def _replication(study: Study, requests: list[Request], seed: int) -> Replication[list[Floats]]:
    return Replication(_null_statistics, study.table, study.engine, tuple(requests), seed)


def _runs_due(study: Study, place: int) -> tuple[Replication[list[Floats]], range]:
    search = study.record.searches[place]
    assert search.test is not None
    done = len(search.test.null)
    replication = _replication(study, [search.null_request], search.test.seed)
    return replication, range(done, done + runs_left(study, place))


def _extend(study: Study, place: int, done: int, statistics: Floats, seed: int) -> None:
    """Add the runs from ``done`` on to every open test with the same null, as the paper's have."""
    searches = study.record.searches
    for j, search in enumerate(searches):
        test, divisor = search.test, divisor_of(searches, j)
        # A cell may have run a test of its own meanwhile.
        fits = test and (len(test.null), test.seed) == (done, seed) and test.runs_left(divisor)
        if test and fits and search.null_request == searches[place].null_request:
            _record(study, j, test.continued(statistics, divisor))


def _record(study: Study, place: int, test: ChanceTest) -> None:
    record = study.record
    tested = replace(record.searches[place], test=test)
    record.searches = (*record.searches[:place], tested, *record.searches[place + 1 :])


def _result(
    study: Study, groups: list[Subgroup], tests: dict[int, ChanceTest], n_requested: int, seed: int
) -> PermutationResult:
    searches = tuple(
        replace(s, test=tests.get(j, s.test)) for j, s in enumerate(study.record.searches)
    )
    untested = np.full(max(len(test.null) for test in tests.values()), np.nan)
    tested, columns = [], []
    for group in groups:
        each, null = Tested(group.number, group.rule, None), untested
        if (place := place_of(searches, group)) is not None:
            p, verdict = judge(study, place, searches)
            statistic, null = tests[place].statistic, tests[place].null
            # Too few permutations give no verdict, and the paper's test knows nothing of the ratio.
            if np.isnan(p) or tests[place].score is not None:
                p = min(tests[place].permutation_p * divisor_of(searches, place), 1)
            each = replace(
                each, score=group.score, rescored=statistic, adjusted_p=p, verdict=verdict
            )
            each = replace(each, exact=_is_exact(study, searches[place].request))
        tested.append(each)
        columns.append(null)
    return PermutationResult(np.transpose(columns), n_requested, tuple(tested), seed)


def _distinct(requests: Iterable[Request]) -> list[Request]:
    """Each once. A user's objective need not be hashable."""
    every = list(requests)
    return [request for j, request in enumerate(every) if request not in every[:j]]


def _is_exact(study: Study, request: Request) -> bool:
    """Whether a permutation is just what chance would do, and the same search runs on it."""
    modelled = {"covariates", "arm", "weight", "cluster"} & study.table.outcome.parts().keys()
    steered = request.away_from or request.within or request.beyond
    return not (modelled or steered) and request.search_version == SEARCH_VERSION


def _is_papers(request: Request) -> bool:
    """Whether the test is the paper's Algorithm 4, on the search's own score."""
    return request.settings.objective == "exceptionality"


def _papers_score(study: Study, search: TriedSearch) -> float:
    assert search.rule is not None
    found = Subgroup(0, "", search.rule, 0, search.direction, 0.0, score=search.score)
    return comparable_score(study, replace(found, request=search.request)) or 0.0


def _null_statistics(replication: Replication[list[Floats]], runs: range) -> list[Floats]:
    """For each request, the statistic of each run."""
    return [_permuted(replication, request, runs) for request in replication.requests]


def _permuted(replication: Replication[list[Floats]], request: Request, runs: range) -> Floats:
    from sysurv_widget.search.replicates import null_searches

    table, engine = replication.table, replication.engine
    replicates = null_searches(table, *replication.draws(runs), engine, request, permuted_rows)
    if _is_papers(request):
        return np.array([found.score for found in replicates])
    comparison, counts = Comparison.of(table, request), RuleCounts(table, request)
    statistics = np.zeros(len(replicates))
    for k, found in enumerate(replicates):
        if found.rule is not None:
            crossing = found.direction == "any" and request.settings.by_evidence
            null = comparison.permuted(found.rows)
            contrast = null.contrast(found.members, crossing=crossing)
            penalty = counts.penalty(found.rule, crossing=crossing)
            penalty += null.overstatement(found.members, contrast)
            statistics[k] = statistic_of(contrast, penalty)
    return statistics


def comparable_score(study: Study, group: Subgroup) -> float | None:
    """A subgroup's score on the scale of today's search, which a saved one may predate."""
    if group.request is None or group.request.search_version == SEARCH_VERSION:
        return group.score
    from sysurv_widget.search.rounds import rescore

    return rescore(study.table, study.curves(), group.request, group)

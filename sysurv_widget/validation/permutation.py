"""The distribution of false discoveries: the whole search, run on shuffled outcomes."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.results.permutation import (
    ENOUGH_AS_HIGH,
    PermutationResult,
    Tested,
    count_as_high,
    permutations_planned,
)
from sysurv_widget.search.request import SEARCH_VERSION, Request
from sysurv_widget.search.subgroup import Subgroup
from sysurv_widget.steering import comparable_score
from sysurv_widget.study import Study
from sysurv_widget.validation.replication import (
    Backend,
    Replication,
    capture_backend,
    checked_options,
    require_searched,
    with_progress,
)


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
    backend, record = backend or capture_backend(), study.record
    tested = tuple(_tested(study, group) for group in study.subgroups)
    nulls = [group.repeatable and group.repeatable.null for group in study.subgroups]
    requests = tuple(dict.fromkeys(request for request in nulls if request is not None))
    replication = Replication(_null_scores, study.table, study.engine, requests, seed)

    def results() -> Generator[PermutationResult, None, None]:
        scores = np.empty((0, len(nulls)))
        with closing(replication.stream(range(n_permutations), n_jobs, backend)) as batches:
            for batch in batches:
                untested = np.full(len(batch[0]), np.nan)
                columns = [batch[requests.index(null)] if null else untested for null in nulls]
                scores = np.vstack([scores, np.transpose(columns)])
                result = PermutationResult(scores, int(n_permutations), tested, seed)
                if record.permutations is None or not record.permutations.outlasts(result):
                    record.permutations = result
                yield result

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


@dataclass(frozen=True, eq=False)
class OpenTest:
    """One subgroup's test that stops early, as far as it has come. ``tested`` is None before it."""

    group: Subgroup
    tested: Tested | None
    null: Floats
    planned: int

    @property
    def runs_left(self) -> int:
        """At most."""
        if self.tested and count_as_high(self.null, self.tested.statistic) >= ENOUGH_AS_HIGH:
            return 0
        return max(self.planned - len(self.null), 0)

    @property
    def request(self) -> Request:
        assert self.group.request is not None
        return self.group.request.null

    @property
    def is_foreign(self) -> bool:
        """Whether an earlier version made the runs, to which today's cannot be added."""
        assert self.group.request is not None
        return _is_old(self.group.request) and bool(self.tested and self.tested.rescored is None)


def open_tests(study: Study) -> list[OpenTest]:
    """Those of the present subgroups, with the runs that were made for them as they are."""
    groups, earlier = [g for g in study.subgroups if g.repeatable], study.record.permutations
    planned, tests = permutations_planned(len(groups)), []
    for group in groups:
        test = OpenTest(group, None, np.empty(0), planned)
        if earlier is not None and (j := earlier.position(group)) is not None:
            begun = replace(test, tested=earlier.tested[j], null=earlier.null_of(j))
            test = test if begun.is_foreign and begun.runs_left else begun
        tests.append(test)
    return tests


def is_outdated(study: Study, tests: list[OpenTest]) -> bool:
    """Whether the record adjusts for other subgroups than these, or holds back a finished test."""
    earlier = study.record.permutations
    recorded = [each for each in earlier.tested if each.score is not None] if earlier else []
    held_back = any(test.tested and test.tested.pending and not test.runs_left for test in tests)
    return bool(tests) and (held_back or recorded != [test.tested for test in tests])


def continue_test(study: Study, tests: list[OpenTest], chosen: OpenTest) -> None:
    """Give one of the open tests its next batch, if it needs one, and record them all."""
    earlier = study.record.permutations
    seed = study.engine.seed if earlier is None else earlier.seed
    tests = [_advanced(study, test, tests, seed) if test is chosen else test for test in tests]
    scores = np.full((max(len(test.null) for test in tests), len(tests)), np.nan)
    tested = []
    for j, test in enumerate(tests):
        scores[: len(test.null), j] = test.null
        each = test.tested or _tested(study, test.group)
        tested.append(each if test.runs_left else replace(each, pending=0))
    # A cell may have run a test of its own meanwhile.
    if study.record.permutations is earlier:
        study.record.permutations = PermutationResult(
            scores, len(scores), tuple(tested), seed, stops_early=True
        )


def _advanced(study: Study, test: OpenTest, tests: list[OpenTest], seed: int) -> OpenTest:
    if not test.runs_left:
        return test
    replication = Replication(_null_scores, study.table, study.engine, (test.request,), seed)
    runs = replication.short_batch(len(test.null), test.planned)
    alike = (other for other in tests if other.request == test.request and not other.is_foreign)
    shared = max((other.null for other in alike), key=len)
    if len(shared) >= runs.stop:
        scores = shared[runs.start : runs.stop]
    else:
        (scores,) = _null_scores(replication, runs)
    tested = test.tested or _tested(study, test.group)
    tested = replace(tested, pending=tested.pending + len(runs))
    return replace(test, tested=tested, null=np.append(test.null, scores))


def _tested(study: Study, group: Subgroup) -> Tested:
    request = group.repeatable
    if request is None:
        return Tested(group.number, group.rule, None, exact=False)
    caveats = _caveats(study.table.outcome, request)
    earlier = [f"[{rule}]" for rule in request.null.away_from]
    return Tested(
        group.number,
        group.rule,
        group.score,
        exact=not caveats,
        given=(*earlier, *request.beyond),
        caveat=" ".join(caveats),
        rescored=comparable_score(study, group) if _is_old(request) else None,
    )


def _is_old(request: Request) -> bool:
    return request.search_version != SEARCH_VERSION


def _caveats(outcome: Outcome, request: Request) -> list[str]:
    """Why no shuffle is quite what chance would do."""
    reasons = {
        "an earlier version's search found it": _is_old(request),
        "it rests on earlier subgroups": request.away_from or request.within,
        "it rests on a model of known effects": (
            outcome.covariates is not None or outcome.arm is not None or request.beyond
        ),
    }
    why = " and ".join(reason for reason, holds in reasons.items() if holds)
    return [f"Approximate, as {why}."] if why else []


def _null_scores(replication: Replication[list[Floats]], runs: range) -> list[Floats]:
    """For each request, the score of each run."""
    from sysurv_widget.search.replicates import null_scores

    table, engine = replication.table, replication.engine
    return [
        null_scores(table, *replication.draws(runs), engine, request)
        for request in replication.requests
    ]

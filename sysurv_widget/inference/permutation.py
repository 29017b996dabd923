"""Making the nulls: a comparison's scan, or the paper's whole search, on permuted outcomes.

Each permutation depends only on the seed and its number, so a null can be continued at any time,
in batches of any size, on any joblib backend.
"""

from __future__ import annotations

import math
from collections.abc import Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.core.errors import SysurvError
from sysurv_widget.core.table import Table
from sysurv_widget.forest.engine import Engine
from sysurv_widget.inference import wording
from sysurv_widget.inference.attempts import Attempt, Null, permutation_p
from sysurv_widget.inference.chance import Judge, is_settled
from sysurv_widget.inference.permutation_result import PermutationResult, Tested
from sysurv_widget.inference.permuting import Permuter, permuted_rows
from sysurv_widget.inference.replication import (
    Backend,
    Replication,
    capture_backend,
    checked_options,
    require_subgroups,
    search_batch_size,
    search_draws,
    streams_of,
    with_progress,
)
from sysurv_widget.inference.study import Study
from sysurv_widget.search.request import Request
from sysurv_widget.search.subgroup import Subgroup

if TYPE_CHECKING:
    from sysurv_widget.search.scan import Scan

# The default number of permutations, for a scan of up to so many cells.
_PERMUTATIONS = {4_000_000: 999, 40_000_000: 199, math.inf: 99}
_QUICK_CELLS = min(_PERMUTATIONS)
_CELLS_PER_BATCH, _LARGEST_SCAN_BATCH = 6_000_000, 100
_CELLS_WORTH_WORKERS = 1_000_000_000  # Less is done before a new process has started.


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
    require_subgroups(study, "A permutation test")
    groups = list(study.subgroups)
    if not (tested := testable(study, groups)):
        raise SysurvError(
            "A permutation test allows for the choice of a rule, but every rule here is taken as "
            "planned, or uses a feature that was set aside. Give add() planned=False for a rule "
            "that you chose after seeing the outcomes."
        )
    n_jobs, seed = checked_options(study, "n_permutations", n_permutations, n_jobs, random_state)
    backend, n = backend or capture_backend(), int(n_permutations)

    def results() -> Generator[PermutationResult, None, None]:
        attempts = _one_per_null(begin_tests(study, tested, seed))
        study.forget_saved_evidence(tested)
        nulls = [_null(study, each) for each in attempts]
        runs = [_continued(study, null, n, n_jobs, backend) for null in nulls]
        try:
            while True:
                steps = [next(run, None) for run in runs]
                nulls = [new or old for new, old in zip(steps, nulls, strict=True)]
                for null in nulls:
                    study.keep_null(null.counting(n))
                shown = [null.counting(n) for null in nulls]
                yield _result(study, groups, shown, n, seed)
                if all(null.n_counted == n for null in shown):
                    return
        finally:
            for run in runs:
                run.close()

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


def complete_tests(
    study: Study, groups: Sequence[Subgroup], n_jobs: int | None, seed: int | None
) -> None:
    """Make what their verdicts still need. With no seed given, a test that has begun goes on."""
    n_jobs, backend = n_jobs or study.parameters["n_jobs"], capture_backend()
    attempts = begin_tests(study, groups, seed)
    study.forget_saved_evidence(groups)
    for attempt in attempts:
        if not (left := runs_left(study, attempt, for_edits=attempt.rule is not None)):
            continue
        null = _null(study, attempt)
        with closing(_continued(study, null, len(null.scores) + left, n_jobs, backend)) as steps:
            for step in steps:
                _keep(study, step)
                if not (attempt.is_scanned or runs_left(study, attempt)):
                    break


def testable(study: Study, groups: Iterable[Subgroup]) -> list[Subgroup]:
    """Those that permutations can test."""
    judge = Judge(study)
    return [g for g in groups if not g.planned and judge.can_test(Attempt.of(g))]


def attempts_to_test(study: Study, groups: Iterable[Subgroup]) -> list[Attempt]:
    """Theirs, and all that their verdicts wait for, even if deleted since. The earliest is first.

    One with no rule stands for an earlier comparison as a whole.
    """
    judge = Judge(study)
    due: list[Attempt] = []

    def add(attempt: Attempt) -> None:
        if any(map(attempt.repeats, due)):
            return
        if attempt.is_scanned and attempt.rule is not None:
            order = [*judge.comparisons, attempt.comparison]
            for comparison in order[: order.index(attempt.comparison)]:
                add(Attempt(comparison))
        for gate in judge.gates(attempt) if attempt.rule is not None else ():
            if math.isnan(study.saved_p(gate.claim)):
                add(gate)
        due.append(attempt)

    for group in groups:
        add(Attempt.of(group))
    return due


def begin_tests(study: Study, groups: Iterable[Subgroup], seed: int | None = None) -> list[Attempt]:
    """Give each attempt to test an empty null, unless it has one from this seed or from any."""
    attempts = attempts_to_test(study, groups)
    for attempt in attempts:
        begin_test(study, attempt, seed)
    return attempts


def begin_test(study: Study, attempt: Attempt, seed: int | None = None) -> None:
    """That is all that a plain case needs."""
    null = Judge(study).null_of(attempt)
    if null is None or seed not in (None, null.seed):
        seed = study.engine.seed if seed is None else seed
        study.keep_null(Null(attempt.comparison, attempt.papers_search, seed))
    if attempt.rule is not None:
        study.measurement(attempt.claim)


def runs_left(study: Study, attempt: Attempt, *, for_edits: bool = False) -> int:
    """At most, for a test that has begun. A plain case needs none.

    A null that is quickly made is still worth having ``for_edits``, and narrows its interval.
    """
    judge, null = Judge(study), _null(study, attempt)
    if not attempt.is_scanned:
        n_runs, is_done = judge.papers_runs(attempt, null)
        return 0 if is_done else n_runs - len(null.scores)
    if is_settled(null):
        return 0
    if attempt.rule is None:
        is_plain = judge.has_plain_case(attempt.comparison)
    else:
        is_plain = bool((measured := study.measurement(attempt.claim)) and measured.is_plain)
    if is_plain and not (for_edits and _n_cells(study, null) <= _QUICK_CELLS):
        return 0
    return max(_usual_number(study, null) - len(null.scores), 1)


def continue_test(study: Study, attempt: Attempt, left: int) -> None:
    """Give a test one more short batch."""
    null = _null(study, attempt)
    replication, done = _replication(study, null), len(null.scores)
    extended = _extended(study, null, replication.run(replication.short_batch(done, done + left)))
    if Judge(study).null_of(attempt) is null:  # A cell may have run a test of its own meanwhile.
        _keep(study, extended)


@dataclass(frozen=True, eq=False)
class _PermutedScans:
    scan: Scan
    permuter: Permuter
    seed: int

    def __call__(self, runs: range) -> Floats:
        return self.scan.best_scores(map(self.permuter.draw, streams_of(self.seed, runs)))


@dataclass(frozen=True, eq=False)
class _PermutedSearches:
    table: Table
    engine: Engine
    request: Request
    seed: int

    def __call__(self, runs: range) -> Floats:
        from sysurv_widget.search.replicates import null_searches

        draws = search_draws(self.seed, runs)
        found = null_searches(self.table, *draws, self.engine, self.request, permuted_rows)
        return np.array([each.score for each in found])


def _replication(study: Study, null: Null) -> Replication[Floats]:
    if null.search is not None:
        request = study.with_barred(null.search)
        searches = _PermutedSearches(study.table, study.engine, request, null.seed)
        return Replication(searches, search_batch_size(study.table, request))
    posed = study.posed(null.comparison)
    if posed.is_empty:
        return Replication(np.zeros_like, _LARGEST_SCAN_BATCH)
    permuter = Permuter(posed.question.outcome, posed.question.permutation_strata)
    size = int(np.clip(_CELLS_PER_BATCH // _n_cells(study, null), 1, _LARGEST_SCAN_BATCH))
    return Replication(_PermutedScans(posed.scan, permuter, null.seed), size)


def _continued(
    study: Study, null: Null, n: int, n_jobs: int | None, backend: Backend
) -> Generator[Null, None, None]:
    """The null after each batch, until it has ``n`` scores."""
    if not (runs := range(len(null.scores), n)):
        return
    is_slight = null.search is None and len(runs) * _n_cells(study, null) < _CELLS_WORTH_WORKERS
    n_jobs = 1 if is_slight and backend.is_default else n_jobs
    replication = _replication(study, null)
    # Even a short test has several batches, so that an interrupt keeps some.
    replication = replace(replication, batch_size=min(replication.batch_size, max(n // 10, 10)))
    with closing(replication.stream(runs, n_jobs, backend)) as batches:
        for batch in batches:
            yield (null := _extended(study, null, batch))


def _extended(study: Study, null: Null, scores: Floats) -> Null:
    if null.search is None and math.isnan(null.best):
        posed = study.posed(null.comparison)
        null = replace(null, best=0.0 if posed.is_empty else posed.scan.best_scores([None])[0])
    return replace(null, scores=np.append(null.scores, scores))


def _keep(study: Study, null: Null) -> None:
    """A scan's permutations come to count all at once."""
    is_whole = null.search is None and len(null.scores) >= (usual := _usual_number(study, null))
    study.keep_null(null.counting(usual) if is_whole else null)


def _usual_number(study: Study, null: Null) -> int:
    return next(n for cells, n in _PERMUTATIONS.items() if _n_cells(study, null) <= cells)


def _n_cells(study: Study, null: Null) -> int:
    from sysurv_widget.search.scan import scan_cells

    n_features = len(study.info.features) - len(study.barred)
    return max(scan_cells(int(study.posed(null.comparison).scope.sum()), n_features), 1)


def _null(study: Study, attempt: Attempt) -> Null:
    """An answer in another thread can drop a null, and its test then begins again."""
    found = next((null for null in study.record.nulls if null.serves(attempt)), None)
    return found or Null(attempt.comparison, attempt.papers_search, study.engine.seed)


def _one_per_null(attempts: Sequence[Attempt]) -> list[Attempt]:
    keys = [(each.comparison, each.papers_search) for each in attempts]
    return [each for j, each in enumerate(attempts) if keys[j] not in keys[:j]]


def _result(
    study: Study, groups: list[Subgroup], nulls: list[Null], n_requested: int, seed: int
) -> PermutationResult:
    judge, rows = Judge(study, nulls), []
    scores = np.full((min(null.n_counted for null in nulls), len(groups)), np.nan)
    for j, group in enumerate(groups):
        attempt = Attempt.of(group)
        can_test = not group.planned and judge.can_test(attempt)
        if not (can_test and (test := judge.test(attempt)) and (null := judge.null_of(attempt))):
            verdict = wording.NOT_PERMUTED if group.planned else wording.NOT_TESTABLE
            rows.append(Tested(group.number, group.rule, math.nan, math.nan, verdict))
            continue
        p, scores[:, j] = test.p, null.scores[: len(scores)]
        # Too few permutations give no verdict, and the paper's test knows nothing of the ratio.
        if math.isnan(p) or not attempt.is_scanned:
            p = min(permutation_p(scores[:, j], test.statistic) * test.divisor, 1)
        rows.append(Tested(group.number, group.rule, test.statistic, p, test.verdict))
    return PermutationResult(scores, n_requested, tuple(rows), seed)

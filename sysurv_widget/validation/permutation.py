"""The distribution of false discoveries: the whole search, run on shuffled outcomes."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing

import numpy as np

from sysurv_widget.core.arrays import Floats
from sysurv_widget.results.permutation import PermutationResult, Tested
from sysurv_widget.search.subgroup import Subgroup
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
    tested = tuple(map(_tested, study.subgroups))
    nulls = [group.repeatable and group.repeatable.null for group in study.subgroups]
    requests = tuple(dict.fromkeys(request for request in nulls if request is not None))
    replication = Replication(_null_scores, study.table, study.engine, requests, seed)

    def results() -> Generator[PermutationResult, None, None]:
        scores = np.empty((0, len(nulls)))
        with closing(replication.stream(n_permutations, n_jobs, backend)) as batches:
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


def _tested(group: Subgroup) -> Tested:
    request = group.repeatable
    if request is None:
        return Tested(group.number, group.rule, None, exact=False)
    return Tested(group.number, group.rule, group.score, not (request.away_from or request.within))


def _null_scores(replication: Replication[list[Floats]], runs: range) -> list[Floats]:
    """For each request, the score of each run."""
    from sysurv_widget.search.replicates import null_scores

    table, engine = replication.table, replication.engine
    return [
        null_scores(table, *replication.draws(runs), engine, request)
        for request in replication.requests
    ]

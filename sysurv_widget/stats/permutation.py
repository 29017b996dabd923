"""The distribution of false discoveries: the whole search, run on shuffled outcomes."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from sysurv_widget.arrays import Floats, Mask
from sysurv_widget.stats.permutation_result import PermutationResult, Tested
from sysurv_widget.stats.spread import (
    Backend,
    Repeats,
    capture_backend,
    checked_options,
    require_searched,
    searched_request,
    with_progress,
)

if TYPE_CHECKING:
    from sysurv_widget.data.table import Table
    from sysurv_widget.learner.estimator import Sysurv
    from sysurv_widget.learner.request import Request
    from sysurv_widget.learner.subgroup import Subgroup


def run_permutations(
    model: Sysurv,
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
    require_searched(model, "A permutation test")
    n_jobs, seed = checked_options(model, "n_permutations", n_permutations, n_jobs, random_state)
    backend, record = backend or capture_backend(), model._record
    tested = tuple(map(_tested, model.subgroups_))
    nulls = [_null_request(group) for group in model.subgroups_]
    requests = tuple(dict.fromkeys(request for request in nulls if request is not None))
    repeats = Repeats(_null_scores, model._searched, model._engine, requests, seed)

    def results() -> Generator[PermutationResult, None, None]:
        scores = np.empty((0, len(nulls)))
        with closing(repeats.stream(n_permutations, n_jobs, backend)) as batches:
            for batch in batches:
                untested = np.full(len(batch[0]), np.nan)
                columns = [batch[requests.index(null)] if null else untested for null in nulls]
                scores = np.vstack([scores, np.transpose(columns)])
                result = PermutationResult(scores, int(n_permutations), tested, seed)
                if record.permutations is None or not record.permutations._outlasts(result):
                    record.permutations = result
                yield result

    return results()


def permutation_test(
    model: Sysurv, n_permutations: int, n_jobs: int | None, random_state: int | None
) -> PermutationResult:
    """Run all the permutations."""
    results = run_permutations(model, n_permutations, n_jobs=n_jobs, random_state=random_state)
    with closing(results):
        return with_progress(
            results,
            lambda so_far: so_far.n_permutations,
            n_permutations,
            "permutations",
            model.verbose,
        )


def shuffled(table: Table, among: Mask, stream: np.random.Generator) -> Table:
    """The table with the outcomes of some rows, time and event together, dealt out anew."""
    rows = np.arange(len(table))
    rows[among] = stream.permutation(rows[among])
    return replace(table, time=table.time[rows], event=table.event[rows])


def _null_request(group: Subgroup) -> Request | None:
    # Earlier subgroups were found in the true outcomes, and mean nothing in shuffled ones.
    request = searched_request(group)
    return request and replace(request, away_from=())


def _tested(group: Subgroup) -> Tested:
    request = searched_request(group)
    if request is None:
        return Tested(group.number, group.rule, None, exact=False)
    return Tested(group.number, group.rule, group.score, not (request.away_from or request.within))


def _null_scores(repeats: Repeats[list[Floats]], runs: range) -> list[Floats]:
    """For each request, the score of each run. Finding nothing scores 0, the lowest there is."""
    from sysurv_widget.learner.replicates import search_each

    scores = []
    for request in repeats.requests:
        streams, seeds = repeats.draws(runs)
        among = request.within.covers(repeats.table)
        tables = [shuffled(repeats.table, among, stream) for stream in streams]
        findings = search_each(tables, seeds, repeats.engine, request)
        scores.append(np.array([0.0 if each is None else each.score for each in findings]))
    return scores

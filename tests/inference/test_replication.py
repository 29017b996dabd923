"""The same results on one core, on threads, on processes and on a Dask cluster."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import joblib
import pytest
from distributed import Client, KilledWorker, LocalCluster
from joblib.externals.loky import get_reusable_executor
from joblib.parallel import ThreadingBackend
from numpy.testing import assert_array_equal

from sysurv_widget import Sysurv
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.permutation import run_permutations
from sysurv_widget.inference.replication import capture_backend
from tests.inference.models import OUTCOME, cohorts, quick_fit

RUNS = 1000
KILL = getattr(signal, "SIGKILL", signal.SIGTERM)


@pytest.fixture(scope="module")
def fitted():
    return quick_fit(cohorts()[0].head(100), 1)


@pytest.fixture
def model(fitted):
    return afresh(fitted)


def afresh(model):
    """Permutations that are on record would not be made again."""
    study_of(model).record.nulls = ()
    return model


@pytest.fixture(scope="module")
def local(fitted):
    return afresh(fitted).permutation_test(RUNS).null_scores


@pytest.fixture(scope="module")
def client():
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )
    with cluster, Client(cluster) as client:
        yield client


@pytest.fixture(scope="module")
def subjects(fitted):
    return resampled(fitted)


def resampled(model, **options):
    study_of(model).record.stability = None
    return model.stability(24, **options).subjects


def tasks_done(client):
    return sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values())


@pytest.mark.parametrize("backend", ["threading", "loky", "multiprocessing"])
def test_local_workers_give_equal_results_and_can_be_cancelled(model, local, subjects, backend):
    with joblib.parallel_config(backend=backend):
        assert_array_equal(afresh(model).permutation_test(RUNS, n_jobs=2).null_scores, local)
        assert resampled(model, n_jobs=2).equals(subjects)
        run = run_permutations(study_of(afresh(model)), 100_000, n_jobs=2)
        first = next(run)
        run.close()
    assert_array_equal(first.null_scores, local[: first.n_permutations])
    if backend == "multiprocessing":
        get_reusable_executor().shutdown()


def test_the_papers_search_gives_equal_results_on_dask(client):
    settings = {"epochs": 10, "learning_rate": 0.3, "n_trees": 5, "random_state": 0}
    model = Sysurv.paper(n_subgroups=1, **settings).fit(cohorts()[0].head(100), **OUTCOME)
    here = model.permutation_test(12).null_scores
    with joblib.parallel_config(backend="dask"):
        assert_array_equal(afresh(model).permutation_test(12).null_scores, here)


def test_dask_gives_equal_results(model, local, subjects, client):
    before = tasks_done(client)
    with joblib.parallel_config(backend="dask"):
        assert_array_equal(afresh(model).permutation_test(RUNS).null_scores, local)
        assert resampled(model).equals(subjects)
    assert tasks_done(client) > before


def test_dask_from_another_thread_after_a_cancel(model, local, client):
    with joblib.parallel_config(backend="dask"):
        backend = capture_backend()

    def validate():
        cancelled = run_permutations(study_of(afresh(model)), 100_000, backend=backend)
        next(cancelled)
        cancelled.close()
        return list(run_permutations(study_of(afresh(model)), RUNS, backend=backend))

    before = tasks_done(client)
    with ThreadPoolExecutor(1) as thread:
        results = thread.submit(validate).result(timeout=300)
    assert_array_equal(results[-1].null_scores, local)
    assert 1 < len(results) <= tasks_done(client) - before < 100


def test_dask_survives_a_worker_killed_midway(model, local, client):
    address, pid = next(iter(client.run(os.getpid).items()))
    with joblib.parallel_config(backend="dask"):
        run = run_permutations(study_of(afresh(model)), RUNS)
        assert next(run).n_permutations < RUNS / 2
        os.kill(pid, KILL)
        *_, last = run
    assert address not in client.nthreads()
    assert_array_equal(last.null_scores, local)


def test_a_batch_that_dask_gives_up_on_is_an_error_and_not_a_hang(model, client, monkeypatch):
    monkeypatch.setattr(client.cluster.scheduler, "allowed_failures", 0)
    client.wait_for_workers(2)  # With one left, joblib would run everything in this process.
    with joblib.parallel_config(backend="dask"):
        run = run_permutations(study_of(afresh(model)), 100_000)
        next(run)
        for pid in client.run(os.getpid).values():
            os.kill(pid, KILL)
        with pytest.raises(KilledWorker):
            list(run)
    assert 0 < study_of(model).record.nulls[0].n_counted < 100_000


def test_a_backend_that_cannot_stream_is_run_in_waves(model, local):
    class AllAtOnce(ThreadingBackend):
        supports_return_generator = False

    with joblib.parallel_config(backend=AllAtOnce()):
        run = run_permutations(study_of(afresh(model)), 100_000, n_jobs=2)
        *_, third = islice(run, 3)
        run.close()
    assert_array_equal(third.null_scores, local[: third.n_permutations])

import numpy as np
import pandas as pd
import pytest

from sysurv_widget import Sysurv
from sysurv_widget.core.outcome import Outcome
from sysurv_widget.estimator import study_of
from sysurv_widget.inference.permuting import permuted_rows, resampled_rows
from tests.inference.models import OUTCOME


def clustered(sizes, rng):
    cluster = rng.permutation(np.repeat(np.arange(len(sizes)), sizes))
    return Outcome(rng.random(len(cluster)), rng.random(len(cluster)) < 0.3, cluster=cluster)


def test_clusters_of_a_common_size_swap_outcomes_as_wholes():
    rng = np.random.default_rng(0)
    outcome = clustered([1, 2, 5] * 20, rng)
    rows = permuted_rows(outcome, np.zeros(len(outcome), int), rng)
    assert sorted(rows) == list(range(len(outcome)))
    assert len(set(zip(outcome.cluster, outcome.cluster[rows], strict=True))) == 60
    assert np.mean(outcome.cluster == outcome.cluster[rows]) < 0.2


def test_clusters_of_rare_sizes_move_in_long_runs():
    rng = np.random.default_rng(0)
    outcome = clustered(range(10, 40), rng)
    rows = permuted_rows(outcome, np.zeros(len(outcome), int), rng)
    assert len(set(zip(outcome.cluster, outcome.cluster[rows], strict=True))) < 60
    assert np.mean(outcome.cluster == outcome.cluster[rows]) < 0.2


@pytest.mark.parametrize("with_clusters", [False, True])
def test_outcomes_stay_in_their_stratum(with_clusters):
    rng = np.random.default_rng(0)
    outcome, strata = clustered([4] * 50, rng), rng.integers(0, 3, 200)
    outcome = outcome if with_clusters else Outcome(outcome.time, outcome.event)
    rows = permuted_rows(outcome, strata, rng)
    assert (strata[rows] == strata).all()
    assert (sorted(rows), np.mean(rows == np.arange(200)) < 0.1) == (list(range(200)), True)


def test_a_resample_keeps_each_arm_and_its_events():
    rng = np.random.default_rng(0)
    outcome = Outcome(rng.random(200), rng.random(200) < 0.3, arm=rng.random(200) < 0.3)
    rows = resampled_rows(outcome, rng)
    drawn = outcome.take(rows)
    assert len(set(rows)) < 150
    assert pd.crosstab(drawn.arm, drawn.event).equals(pd.crosstab(outcome.arm, outcome.event))


def test_a_resample_draws_whole_clusters():
    rng = np.random.default_rng(0)
    outcome = clustered([1, 2, 5] * 20, rng)
    copies = pd.Series(np.bincount(resampled_rows(outcome, rng), minlength=len(outcome)))
    by_cluster = copies.groupby(outcome.cluster)
    assert (by_cluster.nunique() == 1).all()
    assert (by_cluster.first().sum(), by_cluster.first().min()) == (60, 0)


def test_a_holdout_seals_whole_clusters(frame):
    frame["family"] = np.random.default_rng(0).integers(0, 120, len(frame))
    model = Sysurv(0, holdout=0.3, random_state=0).fit(frame, **OUTCOME, cluster="family")
    sealed = study_of(model).data.sealed
    assert set(frame["family"][sealed]).isdisjoint(frame["family"][~sealed])
    assert sealed.mean() == pytest.approx(0.3, abs=0.06)
